package historytree

import "fmt"

// An Audit holds floors against the true sizes of their classes, which it finds by
// looking at every node. The zero Audit is ready.
type Audit struct {
	sizes [][]int32 // by level and handle
}

// An Audited is a machine that an [Audit] can read.
type Audited interface {
	// Audited returns nil floors at a node that keeps none.
	Audited() (*WideAgent, *Floors)
}

// Check must follow each round. It reads the levels whose floors may have risen in it.
func (d *Audit) Check(nodes int, machine func(node int) Audited) error {
	first, _ := machine(0).Audited()
	l := first.store.level(first.level)
	sizes := make([]int32, len(l.carried))
	for node := range nodes {
		a, _ := machine(node).Audited()
		sizes[l.parent(a.view.lineage())]++
	}
	d.sizes = append(d.sizes, sizes)
	for node := range nodes {
		if _, f := machine(node).Audited(); f != nil {
			if err := d.compare(f); err != nil {
				return fmt.Errorf("node %d %w", node, err)
			}
		}
	}
	return nil
}

func (d *Audit) compare(f *Floors) error {
	for level := f.risen; level < len(f.levels); level++ {
		for h, c := range f.levels[level] {
			if size := d.sizes[level][h]; c.floor() > size {
				return fmt.Errorf("has the floor %d for a class of %s at level %d",
					c.floor(), several(int64(size), "node"), level)
			}
		}
	}
	return nil
}

package script

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/internal/seeded"
)

// A node is the argument of start, send and step. It lasts for one call, and changes
// nothing in its machine.
type node struct {
	machine  *machine
	writable bool
	// touched has, by place, the fields that the call has set or may have changed.
	touched   []starlark.Value
	coin      seeded.Stream
	outdegree int // or -1 outside step
}

func (*node) String() string        { return "<node>" }
func (*node) Type() string          { return "node" }
func (*node) Freeze()               {}
func (*node) Truth() starlark.Bool  { return true }
func (*node) Hash() (uint32, error) { return 0, errors.New("unhashable type: node") }

// Attr implements [starlark.HasAttrs].
func (n *node) Attr(name string) (starlark.Value, error) {
	m := n.machine
	if place, ok := m.places[name]; ok {
		if v := n.field(place); v != nil {
			return v, nil
		}
	}
	place, isFact := factNamed(name)
	switch {
	case !isFact:
		return nil, starlark.NoSuchAttrError(fmt.Sprintf("node.%s is not set; give it a value in start", name))
	case m.told&(1<<place) == 0:
		return nil, starlark.NoSuchAttrError(fmt.Sprintf("node.%s is not known; add %[1]q to the list told", name))
	case name == "coin":
		return coin{n}, nil
	case name == "outdegree" && n.outdegree < 0:
		return nil, errors.New("node.outdegree is known only in step, once the message has gone out")
	case name == "outdegree":
		return starlark.MakeInt(n.outdegree), nil
	}
	return m.facts[place], nil
}

// field returns nil if the field is not set.
func (n *node) field(place int) starlark.Value {
	if v := n.touched[place]; v != nil {
		return v
	}
	f := n.machine.state[place]
	if !n.writable || f.code == "" {
		return f.value
	}
	v, mutable := thaw(f.value)
	if mutable {
		n.touched[place] = v
	}
	return v
}

// AttrNames implements [starlark.HasAttrs].
func (n *node) AttrNames() (names []string) {
	m := n.machine
	for place, name := range m.fields {
		if n.touched[place] != nil || m.state[place].value != nil {
			names = append(names, name)
		}
	}
	for place, fact := range facts {
		if m.told&(1<<place) != 0 {
			names = append(names, fact.name)
		}
	}
	return names
}

// SetField implements [starlark.HasSetField].
func (n *node) SetField(name string, v starlark.Value) error {
	if !n.writable {
		return fmt.Errorf("send may not change the node; set node.%s in step", name)
	}
	if place, ok := factNamed(name); ok && n.machine.told&(1<<place) != 0 {
		return fmt.Errorf("node.%s is told, and cannot be set; use a field of another name", name)
	}
	place := n.machine.places[name]
	if place == countField || place == estimateField {
		if _, ok := asOutput(v); !ok {
			return fmt.Errorf("node.%s cannot be %.60s; use a whole number from 0 to 2^63-1, as from // or round(x)",
				name, v.String())
		}
	}
	n.touched[place] = v
	return nil
}

// asOutput returns v as a number of nodes.
func asOutput(v starlark.Value) (int, bool) {
	whole, isInt := v.(starlark.Int)
	if !isInt {
		return 0, false
	}
	output, fits := whole.Int64()
	return int(output), fits && output >= 0
}

package temporal

import (
	"slices"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/seeded"
)

// Play returns an adversary that shows one snapshot in each round, and starts
// again after the last. With bridge it connects each by the fewest links, for
// which the run's Δ must be at least the survey's BridgedDegree.
func (t *Trace) Play(bridge bool) adversary.Oblivious {
	p := &player{trace: t, waiting: t.spans}
	if bridge {
		p.bridger = newBridger(len(t.nodes))
	}
	return p
}

type player struct {
	trace    *Trace
	bridger  *bridger // nil if snapshots are shown as they are
	snapshot int32
	up       []span
	waiting  []span
}

func (*player) Oblivious() {}

func (p *player) Pick(round adversary.Round, g *adversary.Graph) error {
	snapshot, _ := p.trace.Snapshot(round.Number)
	p.seek(int32(snapshot))
	for _, s := range p.up {
		g.Link(int(s.u), int(s.v))
		if g.Directed() && !p.trace.directed {
			g.Link(int(s.v), int(s.u))
		}
	}
	if p.bridger != nil {
		p.bridger.connect(p.up, round, g)
	}
	return nil
}

func (p *player) seek(snapshot int32) {
	if snapshot < p.snapshot {
		p.up, p.waiting = p.up[:0], p.trace.spans
	}
	p.snapshot = snapshot
	for ; len(p.waiting) > 0 && p.waiting[0].first <= snapshot; p.waiting = p.waiting[1:] {
		p.up = append(p.up, p.waiting[0])
	}
	p.up = slices.DeleteFunc(p.up, func(s span) bool { return s.last < snapshot })
}

// A bridger strings a snapshot's components into a chain. A chain asks just two
// link ends of each component, so that it seldom raises Δ.
type bridger struct {
	forest *forest
	degree []int
	order  []int32
	ports  [][2]int32 // at a component's root: where the chain enters and leaves
	chain  []int32
}

const noPort = -1

func newBridger(n int) *bridger {
	return &bridger{forest: newForest(n, 0), degree: make([]int, n), order: make([]int32, n), ports: make([][2]int32, n)}
}

// connect draws the order of the chain, and its ports, from the round's seed.
func (b *bridger) connect(up []span, round adversary.Round, g *adversary.Graph) {
	defer b.forest.rewind(0)
	clear(b.degree)
	for _, s := range up {
		b.forest.add(s)
		b.degree[s.u]++
		b.degree[s.v]++
	}
	if b.forest.parts == 1 {
		return
	}
	for v := range b.order {
		b.order[v], b.ports[v] = int32(v), [2]int32{noPort, noPort}
	}
	seeded.Shuffle(seeded.Stream(round.Seed), b.order)
	b.chain = b.chain[:0]
	for _, v := range b.order {
		root := b.forest.find(v)
		switch ports := &b.ports[root]; {
		case b.degree[v] >= round.Delta:
		case ports[0] == noPort:
			// If no other node has room, this one has room for both.
			*ports, b.chain = [2]int32{v, v}, append(b.chain, root)
		case ports[1] == ports[0]:
			ports[1] = v
		}
	}
	for i := 1; i < len(b.chain); i++ {
		g.Link(int(b.ports[b.chain[i-1]][1]), int(b.ports[b.chain[i]][0]))
	}
}

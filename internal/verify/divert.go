package verify

import (
	"cmp"
	"slices"
)

// A diversion changes the links in the middle of a run, after a look at the nodes. It
// lines them up by what they send or hold, so that those near one end seem to agree
// and those at the other are hidden. The network keeps the graphs that were played.
type diversion struct {
	*breeder
	// after is the round after which the nodes are lined up next. That is done so many
	// more times, with so many rounds between.
	after, again, every int

	// field chooses one of those that the nodes show, or is -1 for the weight of the message.
	field            int
	falling, leading bool
}

// diversion draws one that begins after a round.
func (b *breeder) diversion(after int) *diversion {
	d := &diversion{breeder: b, after: after, field: -1, falling: b.oneIn(4), leading: b.led && !b.oneIn(6)}
	if b.oneIn(2) {
		d.field = b.Below(1 << 16)
	}
	if b.oneIn(3) {
		d.again, d.every = b.upTo(32), b.upTo(max(b.horizon/16, 1))
	}
	return d
}

// divert gives the run its links from the coming round on.
func (d *diversion) divert(t *trial) {
	keys := make([]float64, d.nodes)
	for node := range keys {
		keys[node] = d.key(t, node)
	}
	played, rest := t.network.cut(d.after)
	order := d.breadthFirst(rest.phases()[0].graph, 0, identityOrder(d.nodes))
	sorted := order
	if d.leading {
		sorted = order[1:]
	}
	slices.SortStableFunc(sorted, func(a, b int) int {
		if d.falling {
			a, b = b, a
		}
		return cmp.Compare(keys[a], keys[b])
	})

	next := d.path(order)
	if d.oneIn(4) {
		next = d.shape(order)
	}
	t.network = d.repair(network{played, d.thin([]phase{{next, 1}}), rest.seed}, d.dice)
	_, rest = t.network.cut(d.after)
	t.player, t.cycle = rest.play(), cycleWatch{}

	d.after, d.again = d.after+d.every, d.again-1
	if d.again < 0 {
		t.diversion = nil
	}
}

func (d *diversion) key(t *trial, node int) float64 {
	if d.field >= 0 {
		if fields := numbers(t.loop.State(node)); len(fields) > 0 {
			return fields[d.field%len(fields)].value
		}
	}
	return float64(t.loop.Weight(node))
}

package adversary

import "github.com/headcount-adn/headcount/protocol"

var gridDefinition = Definition{
	Name:    "grid",
	Summary: "a random grid with the leader in a corner",
	Params: []protocol.Param{
		{Name: "columns", Default: 0, Most: 1 << 20, Summary: "nodes in a row, or 0 for a square"},
		{Name: "torus", Default: false, Summary: "join the ends of each row and column"},
	},
	NewWith:    func(p protocol.Params) Adversary { return &grid{columns: p.Int("columns"), torus: p.Bool("torus")} },
	LeastDelta: func(nodes int) int { return min(nodes-1, 4) },
	Shape:      protocol.Plane,
	Mixes:      true,
}

// grid fills rows with the nodes in a random order, and links each to those beside,
// above and below it. Only the last row can be short, so every column meets the first
// row, and the graph is connected.
type grid struct {
	blind
	columns int
	torus   bool
	order   lineup
}

func (d *grid) Pick(round Round, g *Graph) error {
	n := g.Nodes()
	if d.columns == 0 {
		d.columns = squareSide(n)
	}
	columns := min(d.columns, n)
	rows := (n + columns - 1) / columns
	d.order.shuffle(n, round.Seed)
	for first := 0; first < n; first += columns {
		d.linkLine(first, 1, min(first+columns, n), g)
	}
	for first := range columns {
		d.linkLine(first, columns, n, g)
	}
	for cell, node := range d.order {
		g.Place(int(node), float64(2*(cell%columns)+1)/float64(2*columns), float64(2*(cell/columns)+1)/float64(2*rows))
	}
	return nil
}

// linkLine joins the cells first, first+step and so on, up to end. The ends of a line
// of two are already joined.
func (d *grid) linkLine(first, step, end int, g *Graph) {
	cell := first
	for ; cell+step < end; cell += step {
		g.Link(int(d.order[cell]), int(d.order[cell+step]))
	}
	if d.torus && cell > first+step {
		g.Link(int(d.order[cell]), int(d.order[first]))
	}
}

// squareSide returns the side of the smallest square that has so many cells.
func squareSide(cells int) int {
	side := 1
	for side*side < cells {
		side++
	}
	return side
}

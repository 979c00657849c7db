package adversary

import (
	"slices"

	"github.com/headcount-adn/headcount/internal/parallel"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

var mobileDefinition = Definition{
	Name:    "mobile",
	Summary: "moving nodes, linked by distance",
	New:     func() Adversary { return new(mobile) },
	Links:   func(nodes, delta int) int { return nodes * min(delta, 8) / 2 },
	Shape:   protocol.Plane,
}

// mobile moves the nodes about the unit square and links those that are close.
//
// Distance alone keeps a network neither connected nor within Δ. So a backbone
// first joins the nodes in the order of a space-filling curve, which keeps most
// of its links short, and each node then adds its nearest neighbours within
// range while both ends have room.
//
// Coordinates are integers so that every platform picks the same links.
type mobile struct {
	blind
	walkers []walker
	side    int32   // the square is side × side cells, about a node to a cell
	curve   []int32 // the cells, numbered row by row, in the order of the curve

	// The rest is made anew for each graph. The nodes in cell c are
	// spots[starts[c]:starts[c+1]], so those of adjacent cells in a row are
	// adjacent too, and the search for neighbours stays in the cache.
	spots  []spot
	starts []int32
	route  []int32 // the spots in the order of the curve
	nearby []uint64
}

// A spot is a node where it stands in this round.
type spot struct {
	x, y, node int32
	// place is its index in the route, or full once it has Δ neighbours.
	place int32
	room  int32 // for further links
}

const full = -1

type walker struct{ x, y, dx, dy int32 }

const (
	cellSize = 1 << 16
	reach    = cellSize * 3 / 2
	topSpeed = cellSize / 8
	// spotBits of a candidate name its spot, and the rest are its squared distance.
	spotBits = 30
	// walkersPerCore repay the waking of another core.
	walkersPerCore = 1 << 15
)

func (m *mobile) Pick(round Round, g *Graph) error {
	random := seeded.Stream(round.Seed)
	if len(m.walkers) != g.Nodes() {
		m.scatter(g.Nodes(), &random)
	}
	m.move(random, g)
	m.sortByCell()
	m.linkBackbone(int32(min(round.Delta, g.Nodes())), g)
	for _, s := range m.route {
		if m.spots[s].place != full {
			m.linkNearest(&m.spots[s], g)
		}
	}
	return nil
}

func (m *mobile) scatter(n int, random *seeded.Stream) {
	m.side = int32(squareSide(n))
	m.curve = hilbertCurve(m.side)
	m.walkers = make([]walker, n)
	position := func() int32 { return int32(random.Below(int(m.side * cellSize))) }
	speed := func() int32 { return int32(random.Below(2*topSpeed+1)) - topSpeed }
	for i := range m.walkers {
		m.walkers[i] = walker{position(), position(), speed(), speed()}
	}
}

// move has every node take a step, on several cores if there are many nodes.
func (m *mobile) move(random seeded.Stream, g *Graph) {
	g.places = resize(g.places, len(m.walkers))
	if parallel.Parts(len(m.walkers), walkersPerCore) == 1 {
		m.moveSome(0, len(m.walkers), random, g.places) // without allocating a closure
		return
	}
	parallel.For(len(m.walkers), walkersPerCore, func(first, end int) { m.moveSome(first, end, random, g.places) })
}

func (m *mobile) moveSome(first, end int, random seeded.Stream, places []place) {
	random, extent := random.After(2*first), m.side*cellSize
	for node := first; node < end; node++ {
		w := &m.walkers[node]
		w.x, w.dx = walk(w.x, w.dx, extent, &random)
		w.y, w.dy = walk(w.y, w.dy, extent, &random)
		places[node] = place{float32(float64(w.x) / float64(extent)), float32(float64(w.y) / float64(extent))}
	}
}

// walk moves along one axis at a speed that drifts, and bounces off the walls.
func walk(position, speed, extent int32, random *seeded.Stream) (int32, int32) {
	const drift = topSpeed / 8
	speed = min(max(speed+int32(random.Below(2*drift+1))-drift, -topSpeed), topSpeed)
	if next := position + speed; next < 0 || next >= extent {
		speed = -speed
	}
	return position + speed, speed
}

func (m *mobile) cell(w walker) uint32 {
	return uint32(w.y)/cellSize*uint32(m.side) + uint32(w.x)/cellSize
}

// sortByCell is a counting sort, which leaves the nodes of a cell in order.
func (m *mobile) sortByCell() {
	starts, spots := zeroed(m.starts, len(m.curve)+2), resize(m.spots, len(m.walkers))
	for _, w := range m.walkers {
		starts[m.cell(w)+2]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for node, w := range m.walkers {
		next := &starts[m.cell(w)+1]
		spots[*next] = spot{x: w.x, y: w.y, node: int32(node)}
		*next++
	}
	m.starts, m.spots = starts, spots
}

// linkBackbone finds the route, and joins each node on it to the next.
func (m *mobile) linkBackbone(delta int32, g *Graph) {
	route := resize(m.route, len(m.spots))[:0]
	for _, cell := range m.curve {
		for s := m.starts[cell]; s < m.starts[cell+1]; s++ {
			route = append(route, s)
		}
	}
	m.route = route
	for place, s := range route {
		m.spots[s].place, m.spots[s].room = int32(place), delta
	}
	links := g.extend(len(route) - 1)
	for i := range links {
		links[i] = join(&m.spots[route[i]], &m.spots[route[i+1]])
	}
}

// join takes the room for a link, and returns it.
func join(a, b *spot) Link {
	a.fill()
	b.fill()
	return Link{a.node, b.node}
}

func (s *spot) fill() {
	s.room--
	s.place |= (s.room - 1) >> 31 // full if there is no room, without a branch
}

// linkNearest looks only at nodes later on the curve, and past the backbone's
// next one, so that no link is made twice. Of two at the same distance, it
// prefers the earlier spot.
func (m *mobile) linkNearest(from *spot, g *Graph) {
	cell := func(position int32) int32 { return min(max(position, 0)/cellSize, m.side-1) }
	left, right, x, y, earliest := cell(from.x-reach), cell(from.x+reach), from.x, from.y, from.place+2
	nearby := m.nearby[:0]
	for row, last := cell(y-reach)*m.side, cell(y+reach)*m.side; row <= last; row += m.side {
		first := m.starts[row+left]
		spots := m.spots[first:m.starts[row+right+1]]
		found := len(nearby)
		nearby = slices.Grow(nearby, len(spots))[:found+len(spots)]
		for i := range spots {
			s := &spots[i]
			dx, dy := int64(s.x-x), int64(s.y-y)
			distance := dx*dx + dy*dy
			// Every spot is written, and kept if both differences are negative.
			// A branch would be mispredicted most of the time.
			nearby[found] = uint64(distance)<<spotBits | uint64(int(first)+i)
			found += int(uint64((distance-reach*reach-1)&int64(earliest-1-s.place)) >> 63)
		}
		nearby = nearby[:found]
	}
	m.nearby = nearby
	var floor uint64
	for range min(len(nearby), int(from.room)) {
		nearest := leastFrom(floor, nearby)
		g.links = append(g.links, join(from, &m.spots[nearest&(1<<spotBits-1)]))
		floor = nearest + 1
	}
}

// leastFrom returns the least value that is not below floor; there must be one.
// Those below wrap around and lose. For a few values, this beats a sort.
func leastFrom(floor uint64, values []uint64) uint64 {
	least := ^uint64(0)
	for _, value := range values {
		least = min(least, value-floor)
	}
	return floor + least
}

// hilbertCurve returns the cells of a square, which are numbered row by row, in
// the order in which a Hilbert curve stretched over the square visits them.
func hilbertCurve(side int32) []int32 {
	size := int32(1)
	for size < side {
		size *= 2
	}
	curve, visited := make([]int32, 0, side*side), make([]bool, side*side)
	for step := range size * size {
		var x, y int32
		for span, rest := int32(1), step; span < size; span, rest = span*2, rest/4 {
			switch rest % 4 {
			case 0:
				x, y = y, x
			case 1:
				y += span
			case 2:
				x, y = x+span, y+span
			default:
				x, y = 2*span-1-y, span-1-x
			}
		}
		if cell := y*side/size*side + x*side/size; !visited[cell] {
			curve, visited[cell] = append(curve, cell), true
		}
	}
	return curve
}

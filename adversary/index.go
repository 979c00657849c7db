package adversary

import (
	"github.com/headcount-adn/headcount/internal/parallel"
	"github.com/headcount-adn/headcount/internal/seeded"
)

// index lays the links out by node with a counting sort. A node's neighbours are
// in the order of its links, on which the order of its inbox depends.
func (g *Graph) index() {
	// Counts go in two slots late, so that filling moves each offset into place.
	g.offsets = zeroed(g.offsets, g.nodes+2)
	countEnds(g.links, g.offsets[2:])
	var sum, most int32
	offsets := g.offsets
	for i, count := range offsets {
		sum, most = sum+count, max(most, count)
		offsets[i] = sum
	}
	g.maxDegree = int(most)
	g.makeRoom()
	placeEnds(g.links, g.offsets[1:], g.adjacent)
}

// indexInParts is index with the links divided into parts. Each part counts its
// own, and so learns where in each node's neighbours they begin.
func (g *Graph) indexInParts(parts int) {
	if parts == 1 {
		g.index()
		return
	}
	g.offsets, g.cursors = resize(g.offsets, g.nodes+1), resize(g.cursors, parts)
	linksOf := func(part int) []Link {
		first, end := parallel.Bounds(len(g.links), part, parts)
		return g.links[first:end]
	}
	parallel.Do(parts, func(part int) {
		g.cursors[part] = zeroed(g.cursors[part], g.nodes)
		countEnds(linksOf(part), g.cursors[part])
	})
	var sum int32
	for node := range g.nodes {
		g.offsets[node] = sum
		for _, cursors := range g.cursors {
			cursors[node], sum = sum, sum+cursors[node]
		}
	}
	g.offsets[g.nodes] = sum
	g.makeRoom()
	parallel.Do(parts, func(part int) { placeEnds(linksOf(part), g.cursors[part], g.adjacent) })
}

// makeRoom leaves spare capacity, for firstSuspect to read past the end.
func (g *Graph) makeRoom() {
	g.adjacent = resize(g.adjacent, 2*len(g.links)+window)[:2*len(g.links)]
}

func countEnds(links []Link, counts []int32) {
	for _, l := range links {
		counts[l.U]++
		counts[l.V]++
	}
}

// placeEnds writes each end of each link at the cursor of the other end. It finds
// a batch of places before it writes to any. A write whose address has yet to come
// from memory holds up the reads behind it, and the cache misses would not overlap.
func placeEnds(links []Link, cursors, adjacent []int32) {
	const cached = 1 << 14 // links, with all that they touch
	if len(links) <= cached {
		for _, l := range links {
			adjacent[cursors[l.U]] = l.V
			cursors[l.U]++
			adjacent[cursors[l.V]] = l.U
			cursors[l.V]++
		}
		return
	}
	var places [128]Link
	for len(links) > 0 {
		batch := links[:min(len(links), len(places))]
		for i, l := range batch {
			places[i].U = cursors[l.U]
			cursors[l.U]++
			places[i].V = cursors[l.V]
			cursors[l.V]++
		}
		for i, l := range batch {
			adjacent[places[i].U], adjacent[places[i].V] = l.V, l.U
		}
		links = links[len(batch):]
	}
}

func hashLinks(links []Link) (digest uint64) {
	for _, l := range links {
		digest += seeded.Mix(0, uint64(min(l.U, l.V))<<32|uint64(max(l.U, l.V)))
	}
	return digest
}

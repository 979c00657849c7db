package verify

import (
	"math/bits"
	"slices"

	"github.com/headcount-adn/headcount/protocol"
)

// A link is an arc from u to v if the model is directed. Otherwise u ≤ v.
type link struct{ u, v uint8 }

// A graph is the links of one round in rising order, as two bytes each. So it is
// small, cannot change, and is compared with ==.
type graph string

func (g graph) size() int { return len(g) / 2 }

func (g graph) links(yield func(link) bool) {
	for i := 0; i < len(g); i += 2 {
		if !yield(link{g[i], g[i+1]}) {
			return
		}
	}
}

// A space is the set of networks that an instance allows.
type space struct {
	nodes, delta int
	model        protocol.Model
}

func (s space) everyone() uint64 { return 1<<s.nodes - 1 }

// A draft is a graph that is being made. It keeps to Δ, but may not be connected.
type draft struct {
	space
	links []link
	// in and out are the degrees, which are equal with two-way links.
	in, out [MaxNodes]int16
}

// draft begins with those links of g that the space has room for.
func (s space) draft(g graph) *draft {
	d := &draft{space: s, links: make([]link, 0, max(g.size(), s.nodes)+2)}
	for l := range g.links {
		d.add(int(l.u), int(l.v))
	}
	return d
}

func (s space) link(u, v int) link {
	if !s.model.Directed && u > v {
		u, v = v, u
	}
	return link{uint8(u), uint8(v)}
}

// add reports whether the model has room for the link, and adds it if so.
func (d *draft) add(u, v int) bool {
	l := d.link(u, v)
	if max(u, v) >= d.nodes || !d.model.Parallel && (u == v || slices.Contains(d.links, l)) {
		return false
	}
	d.count(l, 1)
	if int(max(d.out[u], d.in[v])) > d.delta {
		d.count(l, -1)
		return false
	}
	d.links = append(d.links, l)
	return true
}

// join adds a link that carries messages both ways, whatever the model.
func (d *draft) join(u, v int) bool {
	added := d.add(u, v)
	if added && d.model.Directed {
		d.add(v, u)
	}
	return added
}

func (d *draft) remove(i int) {
	d.count(d.links[i], -1)
	d.links = slices.Delete(d.links, i, i+1)
}

func (d *draft) count(l link, change int16) {
	d.out[l.u] += change
	d.in[l.v] += change
	if !d.model.Directed {
		d.out[l.v] += change
		d.in[l.u] += change
	}
}

func (d *draft) graph() graph { return graphOf(d.links) }

func graphOf(links []link) graph {
	codes := make([]uint16, len(links))
	for i, l := range links {
		codes[i] = uint16(l.u)<<8 | uint16(l.v)
	}
	slices.Sort(codes)
	bytes := make([]byte, 0, 2*len(codes))
	for _, code := range codes {
		bytes = append(bytes, byte(code>>8), byte(code))
	}
	return graph(bytes)
}

// rename returns g with each node under its new name.
func (s space) rename(g graph, name func(node int) int) graph {
	links := make([]link, 0, g.size())
	for l := range g.links {
		links = append(links, s.link(name(int(l.u)), name(int(l.v))))
	}
	return graphOf(links)
}

// A reach has, for each node, the set of those that hear it and that it hears.
type reach struct{ to, from [MaxNodes]uint64 }

func (s space) addTo(r *reach, l link) {
	r.to[l.u] |= 1 << l.v
	r.from[l.v] |= 1 << l.u
	if !s.model.Directed {
		r.to[l.v] |= 1 << l.u
		r.from[l.u] |= 1 << l.v
	}
}

// spread returns the nodes that can be reached from node 0 along the arcs.
func spread(arcs *[MaxNodes]uint64) (seen uint64) {
	for fresh := uint64(1); fresh != 0; {
		node := bits.TrailingZeros64(fresh)
		seen |= 1 << node
		fresh = (fresh | arcs[node]) &^ seen
	}
	return seen
}

// reachOf returns the reach of some graphs together.
func (s space) reachOf(graphs ...graph) (r reach) {
	for _, g := range graphs {
		for l := range g.links {
			s.addTo(&r, l)
		}
	}
	return r
}

// connects reports whether the graphs together let every node reach every other.
func (s space) connects(graphs ...graph) bool {
	r := s.reachOf(graphs...)
	return spread(&r.to)&spread(&r.from) == s.everyone()
}

// connect returns g with links added until it connects the nodes, together with the
// graphs before it. If Δ leaves no room for those, it returns a ring.
func (s space) connect(g graph, before []graph, random *dice) graph {
	all := append(slices.Clip(before), g)
	if s.connects(all...) {
		return g
	}
	d, r := s.draft(g), s.reachOf(all...)
	for {
		senders := spread(&r.to)
		if senders == s.everyone() {
			senders &^= spread(&r.from)
		}
		if senders == 0 {
			return d.graph()
		}
		if !d.bridge(senders, random) {
			return s.ring(random.order(s.nodes))
		}
		s.addTo(&r, d.links[len(d.links)-1])
	}
}

// bridge adds a link from one of the senders to another node, if there is room.
func (d *draft) bridge(senders uint64, random *dice) bool {
	firstSender, firstHearer := random.Below(d.nodes), random.Below(d.nodes)
	for i := range d.nodes * d.nodes {
		u, v := (firstSender+i/d.nodes)%d.nodes, (firstHearer+i)%d.nodes
		if senders>>u&1 == 1 && senders>>v&1 == 0 && d.add(u, v) {
			return true
		}
	}
	return false
}

// ring is connected in every model, and keeps to any Δ that can connect the nodes.
func (s space) ring(order []int) graph {
	d := s.draft("")
	for i, node := range order {
		d.add(node, order[(i+1)%len(order)])
	}
	return d.graph()
}

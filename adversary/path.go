package adversary

// path lines the nodes up at random behind the leader.
type path struct {
	blind
	order lineup
}

func (p *path) Pick(round Round, g *Graph) error {
	p.order.shuffle(g.Nodes(), round.Seed)
	p.order.link(g)
	return nil
}

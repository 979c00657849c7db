package adversary

// star links every node to the leader.
type star struct{ blind }

func (star) Pick(_ Round, g *Graph) error {
	for node := 1; node < g.Nodes(); node++ {
		g.Link(0, node)
	}
	return nil
}

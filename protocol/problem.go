package protocol

// A Problem is what the nodes are to find out. The zero value is counting, with
// all nodes halting in one round.
type Problem struct {
	// Goal is the rule that judges the outputs. It is the protocol's own.
	Goal Goal `json:"goal,omitempty"`
	// Inputs has each node's input, or is empty. With inputs, the nodes must also
	// find how many of them have each one. If there is no leader, they need find only
	// the proportions, and not n.
	Inputs []string `json:"inputs,omitempty"`
}

// A Goal is what success means for a protocol. The emulator judges it, since it
// alone knows n.
type Goal uint8

const (
	// CountTogether is that all nodes halt in one round, with n in State.Count.
	CountTogether Goal = iota
	// CountApart is that every node halts with n in State.Count, each in its own round.
	CountApart
	// CountOnceAllKnow is CountApart, where no node may halt before all have n.
	CountOnceAllKnow
	// Bound is that all nodes halt in one round, with the same K ≥ n in State.Count.
	Bound
	// Settle lets no node halt. The run ends with the first round after which every
	// node has n in State.Estimate. That they would keep it is for the author of
	// the protocol to prove; but see [Traits.StableBy].
	Settle
)

// Halts reports whether the nodes are to halt.
func (g Goal) Halts() bool { return g != Settle }

// Exact reports whether the nodes are to find n itself.
func (g Goal) Exact() bool { return g != Bound }

// Output returns the word for a node's answer: "count", "bound" or "estimate".
func (g Goal) Output() string {
	switch g {
	case Bound:
		return "bound"
	case Settle:
		return "estimate"
	}
	return "count"
}

// A Tally says how many nodes have each input. Without a leader no protocol can
// find those numbers, so only their proportions count.
type Tally map[string]int

// Total returns the sum of the counts.
func (t Tally) Total() (total int) {
	for _, count := range t {
		total += count
	}
	return total
}

// Tally returns the true tally of the inputs, or nil if there are none.
func (p Problem) Tally() Tally {
	if len(p.Inputs) == 0 {
		return nil
	}
	tally := Tally{}
	for _, input := range p.Inputs {
		tally[input]++
	}
	return tally
}

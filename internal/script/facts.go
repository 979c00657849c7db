package script

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/protocol"
)

// A fact is something that a script can ask to be told. It becomes a field of the
// node, which cannot be set.
type fact struct {
	name  string
	needs protocol.Told
	// Either of is the value for a whole run, or now gives it during a call.
	of  func(protocol.Knowledge) starlark.Value
	now func(*node) (starlark.Value, error)
}

var facts = []fact{
	{name: "leader", needs: protocol.ToldLeader, of: func(k protocol.Knowledge) starlark.Value { return starlark.Bool(k.Leader) }},
	{name: "delta", needs: protocol.ToldDelta, of: func(k protocol.Knowledge) starlark.Value { return starlark.MakeInt(k.Delta) }},
	{name: "id", needs: protocol.ToldID, of: func(k protocol.Knowledge) starlark.Value { return starlark.MakeUint64(k.ID) }},
	{name: "coin", needs: protocol.ToldCoin, now: func(n *node) (starlark.Value, error) { return coin{n}, nil }},
	{name: "tau", needs: protocol.ToldTau | protocol.ToldDelta, of: tau},
	{name: "c", needs: protocol.ToldTau, of: func(k protocol.Knowledge) starlark.Value { return starlark.Float(k.C) }},
	{name: "leaders", needs: protocol.ToldModel, of: func(k protocol.Knowledge) starlark.Value { return starlark.MakeInt(k.Leaders) }},
	{name: "connected_every", needs: protocol.ToldModel, of: func(k protocol.Knowledge) starlark.Value {
		return starlark.MakeInt(k.ConnectedEvery)
	}},
	{name: "input", needs: protocol.ToldInput, of: func(k protocol.Knowledge) starlark.Value { return starlark.String(k.Input) }},
	{name: "outdegree", now: outdegree},
}

func factNamed(name string) (place int, ok bool) {
	for i := range facts {
		if facts[i].name == name {
			return i, true
		}
	}
	return 0, false
}

func outdegree(n *node) (starlark.Value, error) {
	if n.outdegree < 0 {
		return nil, errors.New("node.outdegree is known only in step, once the message has gone out")
	}
	return starlark.MakeInt(n.outdegree), nil
}

// tau returns the function that gives the length of collection for an estimate.
func tau(k protocol.Knowledge) starlark.Value {
	return function("tau", 1, 1, func(args starlark.Tuple) (starlark.Value, error) {
		estimate, err := starlark.AsInt32(args[0])
		if err != nil || estimate < 2 {
			return nil, fmt.Errorf("needs an estimate of 2 or more, not %s", show(args[0]))
		}
		schedule := protocol.Incremental{Delta: k.Delta, C: k.C, Tau: k.Tau}
		return starlark.MakeInt64(schedule.Rounds(estimate, protocol.Collection)), nil
	})
}

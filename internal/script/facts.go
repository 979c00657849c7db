package script

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/protocol"
)

// A fact is something that a script can ask to be told. It becomes a field of the
// node, which cannot be set.
type fact struct {
	name  string
	needs protocol.Told
	// of gives the value, if that is the same for a whole run.
	of func(knowledge) starlark.Value
}

type knowledge = protocol.Knowledge

var facts = []fact{
	{"leader", protocol.ToldLeader, func(k knowledge) starlark.Value { return starlark.Bool(k.Leader) }},
	{"delta", protocol.ToldDelta, func(k knowledge) starlark.Value { return starlark.MakeInt(k.Delta) }},
	{"id", protocol.ToldID, func(k knowledge) starlark.Value { return starlark.MakeUint64(k.ID) }},
	{"coin", protocol.ToldCoin, nil},
	{"tau", protocol.ToldTau | protocol.ToldDelta, tau},
	{"c", protocol.ToldTau, func(k knowledge) starlark.Value { return starlark.Float(k.C) }},
	{"leaders", protocol.ToldModel, func(k knowledge) starlark.Value { return starlark.MakeInt(k.Leaders) }},
	{"connected_every", protocol.ToldModel, func(k knowledge) starlark.Value { return starlark.MakeInt(k.ConnectedEvery) }},
	{"directed", protocol.ToldModel, func(k knowledge) starlark.Value { return starlark.Bool(k.Directed) }},
	{"input", protocol.ToldInput, func(k knowledge) starlark.Value { return starlark.String(k.Input) }},
	{"outdegree", 0, nil},
}

func factNamed(name string) (place int, ok bool) {
	for i := range facts {
		if facts[i].name == name {
			return i, true
		}
	}
	return 0, false
}

// tau returns the function that gives the length of collection for an estimate.
func tau(k knowledge) starlark.Value {
	return function("tau", 1, 1, func(args starlark.Tuple) (starlark.Value, error) {
		estimate, err := starlark.AsInt32(args[0])
		if err != nil || estimate < 2 {
			return nil, fmt.Errorf("needs an estimate of 2 or more, not %s", show(args[0]))
		}
		schedule := protocol.Incremental{Delta: k.Delta, C: k.C, Tau: k.Tau}
		return starlark.MakeInt64(schedule.Rounds(estimate, protocol.Collection)), nil
	})
}

package script

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/headcount-adn/headcount/protocol"
)

// A module is what the top level of a script leaves behind, for one choice of its
// parameters. It is frozen.
type module struct {
	*Program
	declarations
	params            []protocol.Param
	start, send, step *starlark.Function
	// printed is what the top level printed.
	printed []string
	// err is set if the top level failed. Only Program is then of use.
	err *Error

	given protocol.Params
}

// declarations are the globals that describe the protocol.
type declarations struct {
	told   uint // a bit for each of facts
	goal   protocol.Goal
	works  protocol.Extensions
	climbs bool
	grows  bool // without the limit on growth
}

// These are in the order of the constants in package protocol.
var (
	goals      = []string{"count-together", "count-apart", "count-once-all-know", "bound", "settle"}
	extensions = []string{
		"several-leaders", "no-leader", "connected-every", "disconnected", "directed", "parallel", "inputs",
	}
)

// load runs the top level.
func (p *Program) load(given protocol.Params) *module {
	m, c := &module{Program: p, given: given}, newCall()
	c.reset()
	c.thread.SetLocal(loadingKey, m)
	globals, err := p.code.Init(&c.thread, p.builtins)
	if err != nil {
		m.err = c.explain(p.File, err)
		m.err.Printed = c.printed
		return m
	}
	m.printed, m.err = c.printed, m.freezeGlobals(globals)
	if m.err == nil {
		m.err = m.declare(globals)
	}
	return m
}

// declare reads the globals that mean something to the emulator.
func (m *module) declare(globals starlark.StringDict) *Error {
	// Any model may be tried. The links of a file are still bridged, unless the user says otherwise.
	m.works = ^protocol.AnyConnectivity
	for _, global := range []struct {
		name string
		read func(starlark.Value) error
	}{
		{"told", m.readTold}, {"goal", m.readGoal}, {"works", m.readWorks},
		{"climbs", readBool(&m.climbs)}, {"grows", readBool(&m.grows)},
	} {
		if !globals.Has(global.name) {
			continue
		}
		if err := global.read(globals[global.name]); err != nil {
			return m.errorf(m.lines[global.name], "%s %v", global.name, err)
		}
	}
	for _, wanted := range []struct {
		name, params string
		function     **starlark.Function
	}{
		{"start", "node", &m.start}, {"send", "node", &m.send}, {"step", "node, inbox", &m.step},
	} {
		header := fmt.Sprintf("def %s(%s):", wanted.name, wanted.params)
		function, ok := globals[wanted.name].(*starlark.Function)
		if !ok {
			return m.errorf(m.lines[wanted.name], "the script has no function %s; add %s", wanted.name, header)
		}
		if function.NumParams() != strings.Count(wanted.params, ",")+1 {
			return m.errorf(function.Position().Line, "%s has the wrong arguments; write %s", wanted.name, header)
		}
		*wanted.function = function
	}
	return nil
}

func (m *module) readTold(v starlark.Value) (err error) {
	var names []string
	for _, fact := range facts {
		names = append(names, fact.name)
	}
	m.told, err = chooseSome(v, names)
	return err
}

func (m *module) readGoal(v starlark.Value) error {
	goal, err := choose(v, goals)
	m.goal = protocol.Goal(goal)
	return err
}

func (m *module) readWorks(v starlark.Value) error {
	works, err := chooseSome(v, extensions)
	m.works = protocol.Extensions(works)
	return err
}

func readBool(into *bool) func(starlark.Value) error {
	return func(v starlark.Value) error {
		truth, ok := v.(starlark.Bool)
		if !ok {
			return errors.New("must be True or False")
		}
		*into = bool(truth)
		return nil
	}
}

// choose returns the place of a string among the choices.
func choose(v starlark.Value, choices []string) (int, error) {
	text, _ := starlark.AsString(v)
	if place := slices.Index(choices, text); place >= 0 {
		return place, nil
	}
	return 0, fmt.Errorf(`does not know %.60s; use "%s"`, v.String(), strings.Join(choices, `", "`))
}

// chooseSome returns a bit for each of the choices that a list has.
func chooseSome(v starlark.Value, choices []string) (chosen uint, _ error) {
	list, ok := v.(starlark.Iterable)
	if !ok {
		return 0, fmt.Errorf(`must be a list, such as ["%s"]`, choices[0])
	}
	for item := range starlark.Elements(list) {
		place, err := choose(item, choices)
		if err != nil {
			return 0, err
		}
		chosen |= 1 << place
	}
	return chosen, nil
}

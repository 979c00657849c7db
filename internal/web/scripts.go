package web

import (
	"errors"
	"slices"
	"sync"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/internal/settings"
)

// ownScriptName is that of a visitor's script which comes without one.
const ownScriptName = "my-protocol.star"

// examples are part of the program, so every server runs them. Each is compiled once.
var examples = sync.OnceValue(headcount.ExampleScripts)

// A scriptText is a script as the page's editor takes it.
type scriptText struct {
	Name   string `json:"name"`
	Source string `json:"source"`
}

func textOf(s *headcount.Script) *scriptText { return &scriptText{s.Name(), s.Source()} }

// chooseScript sets the script of an order, if it has one: the visitor's text, the example
// that the protocol names, or the recording's. A name is never a path.
// Planning executes a script, so this must come first, and refuses one that may not run.
func (s *server) chooseScript(o *order) error {
	cfg, rec := &o.config, o.recording()
	named := func(e *headcount.Script) bool { return e.Name() == cfg.Protocol }
	example := slices.IndexFunc(examples(), named)
	switch {
	case cfg.Script != nil: // the order is planned again
	case o.source != "":
		name := plainName(cfg.Protocol)
		if !script.IsFile(name) {
			name = ownScriptName
		}
		cfg.Script = headcount.NewScript(name, o.source)
	case example >= 0:
		cfg.Script = examples()[example]
	case rec != nil && rec.Script != nil && (cfg.Protocol == "" || named(rec.Script)):
		cfg.Script = rec.Script
	default:
		return nil
	}
	cfg.Protocol = cfg.Script.Name()
	if !s.mayRun(cfg.Script) {
		return settings.Refuse("protocol", "%s is a visitor's script, and only examples run here", cfg.Protocol).
			Advise("use another protocol, or start the server with --allow-scripts")
	}
	return nil
}

func (s *server) mayRun(visitors *headcount.Script) bool {
	same := func(e *headcount.Script) bool { return e.Source() == visitors.Source() }
	return s.Scripts || slices.ContainsFunc(examples(), same)
}

// lineOf returns the line of a script that an error blames, or 0.
func lineOf(err error) int {
	if mistake, ok := errors.AsType[*headcount.ScriptError](err); ok {
		return mistake.Line
	}
	return 0
}

package sweep

import (
	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A Setup is all that decides a run but its size and its seed.
type Setup struct {
	Protocol string `json:"protocol"`
	// Tau and C are set for a protocol that is told them.
	Tau       string  `json:"tau,omitempty"`
	C         float64 `json:"c,omitempty"`
	Adversary string  `json:"adversary"`
	// Delta is 0 for the adversary's default, which can depend on the size.
	Delta       int `json:"delta,omitempty"`
	RewireEvery int `json:"rewire_every"`
	// NetworkDigest stands for the links that a file gave, as it was read.
	NetworkDigest string `json:"network_digest,omitempty"`

	Leaders        int  `json:"leaders"`
	ConnectedEvery int  `json:"connected_every"`
	Directed       bool `json:"directed,omitempty"`
	// ScriptDigest stands for the text of a protocol that is a script, and
	// ValuesDigest for the values of all parameters and for the inputs.
	ScriptDigest string `json:"script_digest,omitempty"`
	ValuesDigest string `json:"values_digest,omitempty"`
}

// Labels tell people what the digests of a [Setup] stand for. It is the digests
// that tell runs apart, so a spreadsheet may do what it likes to a label.
type Labels struct {
	// Network, Script and Inputs are as they were typed.
	Network string `json:"network,omitempty"`
	Script  string `json:"script,omitempty"`
	Inputs  string `json:"inputs,omitempty"`
	// Params has every parameter of the protocol and of the adversary.
	Params map[string]any `json:"params,omitempty"`
}

// A choice is a setup of the grid, with all that is needed to run it and to name it.
type choice struct {
	Setup
	Labels
	traits protocol.Traits
	// script is nil for a registered protocol.
	script *headcount.Script
	// given has the parameters that the grid sets.
	given assignment
	// optional says that the user did not name both the protocol and the adversary,
	// so the choice is dropped if it cannot run.
	optional bool
}

// config adds the settings of the choice to those that all share.
func (c *choice) config(shared *headcount.Config) headcount.Config {
	cfg := *shared
	cfg.Wording = headcount.AsFlags // a row's note is read beside the command
	cfg.Cluster = headcount.Cluster{}
	cfg.Protocol, cfg.Script, cfg.Tau, cfg.C, cfg.Params = c.Protocol, c.script, c.Tau, c.C, c.given
	cfg.Delta, cfg.RewireEvery = c.Delta, new(c.RewireEvery)
	if cfg.Network == nil {
		cfg.Adversary = c.Adversary
	}
	cfg.Model.Directed = c.Directed
	// A default stays zero, which keeps it out of a printed command. A file may have
	// leaders of its own, though.
	if cfg.MemoryLimit == settings.DefaultMemoryLimit {
		cfg.MemoryLimit = 0
	}
	if c.Leaders != 1 || cfg.Network != nil {
		cfg.Model.Leaders = new(c.Leaders)
	}
	if c.ConnectedEvery != 1 {
		cfg.Model.ConnectedEvery = c.ConnectedEvery
	}
	return cfg
}

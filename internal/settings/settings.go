// Package settings describes each setting of a run once: its flag, its field of
// headcount.Config, its help, its default and its range. The command line, the
// dashboard, validation and the command that repeats a run all read this table.
package settings

import (
	"strings"
	"time"
)

// MaxNodes is the size of the largest network.
const MaxNodes = 1 << 20

// The defaults that do not depend on another setting.
const (
	DefaultNodes       = 16
	DefaultAdversary   = "random"
	DefaultTau         = "spectral"
	DefaultC           = 2.33
	DefaultMemoryLimit = 4 << 30
)

// A Setting is a row of the table.
type Setting struct {
	// Flag is the name on the command line, and Short its letter, if it has one.
	Flag, Short string
	// Field is the name in headcount.Config, with dots if it is in a struct there.
	Field string
	// Usage is the line of help. A word in backquotes names the value.
	Usage string
	// Default is the command line's, as it would be typed.
	Default string
	// Remedy follows "use" in an error about the value.
	Remedy string

	// A number is at least 0. Unless it is 0, it is above Above, and at most
	// Most where that is set.
	Above, Most float64
	// ZeroCounts says that 0 is a value like any other. Elsewhere a zero field
	// stands for the default, so a zero that was typed is refused.
	ZeroCounts bool
	// Bytes says that the number is typed as a size, such as 8GiB.
	Bytes bool

	// Links says that the setting decides the links, so a recording fixes it.
	Links bool
	// Visitors says that a visitor of the dashboard may set it.
	Visitors bool
}

// All has the settings in the order in which a printed command names them.
var All = []Setting{
	{
		Flag: "nodes", Short: "n", Field: "Nodes", Default: "16", Most: MaxNodes, Links: true, Visitors: true,
		Usage: "size of the network, 1 to 1048576", Remedy: "1 to 1048576",
	},
	{
		Flag: "adversary", Field: "Adversary", Default: DefaultAdversary, Links: true, Visitors: true,
		Usage: "`name` of the strategy that picks the links", Remedy: "the name of an adversary",
	},
	{
		Flag: "protocol", Field: "Protocol", Default: "auto", Visitors: true,
		Usage: "`name` of the protocol", Remedy: "the name of a protocol",
	},
	{
		Flag: "param", Field: "Params", Visitors: true,
		Usage:  "set a parameter of the protocol or the adversary, as `NAME=VALUE`; may be repeated",
		Remedy: "NAME=VALUE, such as patience=5",
	},
	{
		Flag: "tau", Field: "Tau", Default: DefaultTau, Visitors: true,
		Usage: "`length` τ of a collection phase: spectral, paper or A*k^B", Remedy: "spectral, paper or A*k^B",
	},
	{
		Flag: "c", Field: "C", Default: "2.33", Above: 1, Most: 64, Visitors: true,
		Usage:  "exponent of the threshold 1/k^c that goes with τ, above 1",
		Remedy: "a number above 1 and up to 64, such as 2.33",
	},
	{
		Flag: "delta", Field: "Delta", Most: MaxNodes, Links: true, Visitors: true,
		Usage: "degree bound Δ (default: the adversary's own)", Remedy: "1 to 1048576",
	},
	{
		Flag: "rewire-every", Field: "RewireEvery", Default: "1", ZeroCounts: true, Links: true, Visitors: true,
		Usage:  "`rounds` between changes of the links; 0 is a static network",
		Remedy: "1 or more, or 0 for a static network",
	},
	{
		Flag: "leaders", Field: "Model.Leaders", Default: "1", Most: MaxNodes, ZeroCounts: true, Visitors: true,
		Usage: "`number` of leaders, 0 to n", Remedy: "0 to the number of nodes",
	},
	{
		Flag: "connected-every", Field: "Model.ConnectedEvery", Default: "1", Most: 1 << 20, Visitors: true,
		Usage: "any `T` consecutive rounds together connect the nodes, which are told T", Remedy: "1 to 1048576",
	},
	{
		Flag: "directed", Field: "Model.Directed", ZeroCounts: true, Links: true, Visitors: true,
		Usage: "links are one-way, and a node learns its outdegree after sending", Remedy: "true or false",
	},
	{
		Flag: "inputs", Field: "Inputs", Visitors: true,
		Usage:  "the nodes' inputs, as `counts` such as red=4,blue=rest, or a file of labels and values",
		Remedy: "counts such as red=4,blue=5",
	},
	{
		Flag: "seed", Field: "Seed", Default: "1", ZeroCounts: true, Links: true, Visitors: true,
		Usage: "seed of every random choice", Remedy: "a whole number from 0 to 2^64-1",
	},
	{
		Flag: "scheduler", Field: "Scheduler", Default: "goroutine", Visitors: true,
		Usage:  "`name` of the scheduler: goroutine (one for each node) or pool (nodes share the cores)",
		Remedy: "goroutine or pool",
	},
	{
		Flag: "max-rounds", Field: "MaxRounds", Visitors: true,
		Usage: "stop after this many `rounds`", Remedy: "1 or more, or leave it out",
	},
	{
		Flag: "memory-limit", Field: "MemoryLimit", Default: "4GiB", Bytes: true,
		Usage: "memory for a run whose messages grow, as a `size` such as 8GiB", Remedy: "a size such as 8GiB or 500MB",
	},
	{
		Flag: "round-timeout", Field: "RoundTimeout",
		Usage: "fail if a round stalls for this long (default 1m plus injected delays)", Remedy: "a time such as 30s",
	},
	{
		Flag: "jitter", Field: "Jitter", Most: float64(time.Minute), ZeroCounts: true, Visitors: true,
		Usage:  "delay each node's step by a random time up to this",
		Remedy: "a time with its unit, such as 5ms, up to 1m",
	},
	{
		Flag: "stragglers", Field: "Stragglers", ZeroCounts: true, Visitors: true,
		Usage: "make this many `nodes` always slow", Remedy: "the number of nodes that are to be slow",
	},
	{
		Flag: "crash-rate", Field: "CrashRate", Most: 1, ZeroCounts: true, Visitors: true,
		Usage: "`probability` that a node actor panics in a round, and is restarted", Remedy: "0 to 1",
	},
	{
		Flag: "check", Field: "Check", ZeroCounts: true,
		Usage: "verify the protocol's invariants in every round", Remedy: "true or false",
	},
}

// Lookup returns the setting that has this flag, which must exist.
func Lookup(flag string) Setting {
	s, known := find(flag)
	if !known {
		panic("there is no setting " + flag)
	}
	return s
}

func find(flag string) (Setting, bool) {
	for _, s := range All {
		if s.Flag == flag {
			return s, true
		}
	}
	return Setting{}, false
}

// Key returns the setting's name in JSON and in the dashboard's links.
func (s Setting) Key() string { return strings.ReplaceAll(s.Flag, "-", "_") }

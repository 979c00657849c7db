package headcount

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

// custom stands in Settings for a protocol or an adversary of the caller's own.
const custom = "custom"

// Settings are the values that a run uses: those of its [Config], with the
// defaults filled in and Auto resolved.
type Settings struct {
	// Protocol and Adversary are "custom" for the caller's own.
	Protocol  string `json:"protocol"`
	Adversary string `json:"adversary"`
	Scheduler string `json:"scheduler"`
	Nodes     int    `json:"nodes"`
	Delta     int    `json:"delta"`
	Seed      uint64 `json:"seed"`
	// RewireEvery is 0 for a static network.
	RewireEvery int `json:"rewire_every"`
	// Tau and C are set for Incremental alone.
	Tau        string        `json:"tau,omitempty"`
	C          float64       `json:"c,omitempty"`
	MaxRounds  int64         `json:"max_rounds,omitempty"`
	Check      bool          `json:"check,omitempty"`
	Jitter     time.Duration `json:"jitter_ns,omitempty"`
	Stragglers int           `json:"stragglers,omitempty"`
	CrashRate  float64       `json:"crash_rate,omitempty"`
	Workers    []string      `json:"workers,omitempty"`
	// Network is set if the links come from a file.
	Network *NetworkSummary `json:"network,omitempty"`
}

func (s Settings) usesHistory() bool { return s.Protocol == History || s.Protocol == HistoryOptimal }

// Command returns the command line that repeats the run, quoted for a POSIX
// shell. It is empty if the run needs the caller's own code. Workers that need a
// token or TLS are left out: the run is the same without them.
func (p *Plan) Command() string {
	if p.Protocol == custom || p.source.command == nil {
		return ""
	}
	words := append([]string{"headcount"}, p.source.command...)
	add := func(flag string, value any, isDefault bool) {
		if !isDefault {
			words = append(words, "--"+flag, fmt.Sprint(value))
		}
	}
	add("protocol", p.Protocol, false)
	add("tau", p.Tau, p.Tau == "" || p.Tau == defaultTau)
	add("c", p.C, p.C == 0 || p.C == defaultC)
	add("delta", p.Delta, p.Delta == p.source.delta)
	add("rewire-every", p.RewireEvery, p.RewireEvery == 1 || p.source.pinned)
	add("seed", p.Seed, p.source.pinned)
	add("scheduler", p.Scheduler, p.Scheduler == Goroutine)
	add("max-rounds", p.MaxRounds, p.MaxRounds == 0)
	add("memory-limit", p.config.MemoryLimit, p.config.MemoryLimit == 0)
	add("round-timeout", p.config.RoundTimeout, p.config.RoundTimeout == 0)
	add("jitter", p.Jitter, p.Jitter == 0)
	add("stragglers", p.Stragglers, p.Stragglers == 0)
	add("crash-rate", p.CrashRate, p.CrashRate == 0)
	add("workers", strings.Join(p.Workers, ","), len(p.Workers) == 0 || p.config.Cluster.Token != "" || p.config.Cluster.TLS != nil)
	if p.Check {
		words = append(words, "--check")
	}
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w.,:/+=@-]+$`)

package headcount

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/headcount-adn/headcount/protocol"
)

// A SettingError is why a run was refused before it began.
type SettingError struct {
	// Setting is the name of the command-line flag, such as "crash-rate".
	Setting string
	// Problem follows that name in a sentence, and ends with the remedy.
	Problem string
}

// Error returns the flag and the problem, on one line.
func (e *SettingError) Error() string { return "--" + e.Setting + " " + e.Problem }

func badSetting(setting, format string, values ...any) error {
	return &SettingError{Setting: setting, Problem: fmt.Sprintf(format, values...)}
}

const (
	maxJitter = time.Minute
	maxC      = 64
)

// settings fills in the defaults, all but the choice that Auto makes.
func (c Config) settings(s *source) Settings {
	rewireEvery := 1
	if c.RewireEvery != nil {
		rewireEvery = *c.RewireEvery
	} else if c.Network != nil {
		rewireEvery = c.Network.rewireEvery()
	}
	return Settings{
		Protocol: cmp.Or(c.Protocol, Auto), Adversary: s.name, Scheduler: cmp.Or(c.Scheduler, Goroutine),
		Nodes: s.nodes, Delta: cmp.Or(c.Delta, s.delta), Seed: c.Seed, RewireEvery: rewireEvery,
		Tau: cmp.Or(c.Tau, defaultTau), C: cmp.Or(c.C, defaultC), MaxRounds: c.MaxRounds, Check: c.Check,
		Jitter: c.Jitter, Stragglers: c.Stragglers, CrashRate: c.CrashRate,
		Workers: c.Cluster.Workers, Network: s.network,
	}
}

// validateNetwork checks the settings that decide the links.
func (p *Plan) validateNetwork() error {
	switch least := p.source.leastDelta; {
	case p.RewireEvery < 0:
		return badSetting("rewire-every", "%d is negative; use 1 or more, or 0 for a static network", p.RewireEvery)
	case p.Delta < 1 || p.Delta > MaxNodes:
		return badSetting("delta", "%d is out of range; use 1 to %d", p.Delta, MaxNodes)
	case p.Delta >= least:
		return nil
	case p.Adversary == "star":
		return badSetting("delta", "%d is below the degree of the leader in a star of %d nodes; use %d or more", p.Delta, p.Nodes, least)
	case p.Delta == 1:
		return badSetting("delta", "1 cannot connect %d nodes; use %d or more", p.Nodes, least)
	default:
		return badSetting("delta", "%d is below the largest degree in this network; use %d or more", p.Delta, least)
	}
}

// validateRuntime checks the settings that decide how the actors run.
func (p *Plan) validateRuntime() error {
	switch {
	case !slices.Contains(Schedulers(), p.Scheduler):
		return badSetting("scheduler", "%q is unknown; use %s", p.Scheduler, strings.Join(Schedulers(), " or "))
	case p.MaxRounds < 0:
		return badSetting("max-rounds", "%d is negative; use 1 or more, or leave it out", p.MaxRounds)
	case p.config.MemoryLimit < 0:
		return badSetting("memory-limit", "%d is negative; use a size such as 8GiB", p.config.MemoryLimit)
	case p.config.RoundTimeout < 0:
		return badSetting("round-timeout", "%v is negative; use a time such as 30s", p.config.RoundTimeout)
	case p.Jitter < 0 || p.Jitter > maxJitter:
		return badSetting("jitter", "%v is out of range; use 0 to %v", p.Jitter, maxJitter)
	case p.Stragglers < 0:
		return badSetting("stragglers", "%d is negative; use the number of nodes that are to be slow", p.Stragglers)
	case !(p.CrashRate >= 0 && p.CrashRate <= 1):
		return badSetting("crash-rate", "%g is no probability; use 0 to 1", p.CrashRate)
	}
	return nil
}

// validateProtocol checks the protocol and its parameters, and parses τ.
func (p *Plan) validateProtocol() error {
	if !slices.Contains(Protocols(), p.Protocol) {
		return badSetting("protocol", "%q is unknown; use one of %s", p.Protocol, strings.Join(Protocols(), ", "))
	}
	if math.IsNaN(p.C) || p.C <= 1 || p.C > maxC {
		return badSetting("c", "%g is out of range; use a value above 1 and up to %d, such as %g", p.C, maxC, defaultC)
	}
	tau, err := protocol.ParseTau(p.Tau)
	if err != nil {
		return badSetting("tau", "%q is not understood; %v", p.Tau, err)
	}
	p.tau, p.Tau = tau, tau.String()
	if setting := p.config.incrementalSetting(); setting != "" && p.Protocol != Auto && p.Protocol != Incremental {
		return badSetting(setting, "does not apply to %s; leave it out, or use --protocol incremental", p.Protocol)
	}
	return nil
}

// incrementalSetting names a setting that only Incremental uses, if one is set.
func (c Config) incrementalSetting() string {
	switch {
	case c.Tau != "":
		return "tau"
	case c.C != 0:
		return "c"
	}
	return ""
}

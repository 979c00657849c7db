package headcount

import (
	"fmt"

	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/internal/settings"
)

// Command returns the command line that repeats the run, quoted for a POSIX
// shell. It is empty if the run needs code that has no registered name. Workers
// that need a token or TLS are left out: the run is the same without them.
func (p *Plan) Command() string {
	if p.run == nil {
		return ""
	}
	return p.config.command(p.run)
}

// command returns the command line of a run that the planner has made of c.
func (c Config) command(run *planner.Run) string {
	source, s := run.Links, run.Scenario
	// No flag allows parallel links or a lack of connection, or has inputs without their file.
	beyondFlags := s.Model.Parallel && !source.Parallel || s.Model.Disconnected && !source.Disconnected ||
		c.InputsByLabel != nil && c.Inputs == ""
	if source.Command == nil || beyondFlags {
		return ""
	}
	// c is left with what the source's own words and the defaults do not say.
	c.Nodes, c.Adversary, c.Scheduler, c.RewireEvery = 0, "", "", nil
	c.Protocol, c.MaxRounds, c.Stragglers = run.Protocol.Name, s.MaxRounds, min(c.Stragglers, s.Nodes)
	c.Tau, c.C = unless(s.Tau.String(), settings.DefaultTau), unless(s.C, settings.DefaultC)
	c.Delta, c.Params = unless(s.Delta, source.Delta), run.Params()
	if program := run.Protocol.Script; program != nil {
		c.Protocol = program.Name
	}
	if rec := c.recording; rec != nil && rec.Script != nil && rec.holds(run.Protocol) {
		c.Protocol = "" // there may be no such file
	}
	c.Model.Directed = c.Model.Directed && !source.Directed
	if run.Pool {
		c.Scheduler = Pool
	}
	if source.Pinned {
		c.Params = s.Params.Map()
	} else {
		c.Model.Leaders = s.Model.Leaders // which is nil for the default
		if s.RewireEvery != 1 {
			c.RewireEvery = &s.RewireEvery
		}
	}
	command := settings.Command{Source: source.Command, Config: &c, Seeded: !source.Pinned}
	if c.Cluster.Token == "" && c.Cluster.TLS == nil {
		command.Workers = c.Cluster.Workers
	}
	return command.String()
}

// repeat says how to see a failure again.
func (p *Plan) repeat() string {
	if command := p.Command(); command != "" {
		return "to repeat it: " + command
	}
	return fmt.Sprintf("to repeat it, use the same Config: %d nodes, adversary %s, seed %d",
		p.Nodes, p.Adversary, p.Seed)
}

func unless[T comparable](value, standard T) (zero T) {
	if value == standard {
		return zero
	}
	return value
}

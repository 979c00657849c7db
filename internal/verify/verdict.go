package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// stamped returns a copy of the latest report, with the time so far.
func (c *campaign) stamped() *Report {
	r := *c.latest
	r.Seconds = time.Since(c.began).Seconds()
	return &r
}

func (c *campaign) report() *Report {
	s := c.targets[0].scenario
	r := &Report{
		Format: headcount.Format, Outcome: Proved, Protocol: c.protocol.Name, Params: s.Params.Map(), C: s.C,
		Model: s.Model, Inputs: c.config.Inputs, Seed: s.Seed,
	}
	if c.told(protocol.ToldTau) {
		r.Tau = s.Tau.String()
	}
	for rest := c.targets; len(rest) > 0; {
		same := 1
		for same < len(rest) && rest[same].nodes == rest[0].nodes {
			same++
		}
		size := sizeOf(rest[:same])
		r.Sizes, rest = append(r.Sizes, size), rest[same:]
		if !size.Proved {
			r.Outcome = Unbroken
		}
	}
	if f := c.best; f != nil {
		r.Outcome = Broken
		r.Counterexample = &Counterexample{
			Nodes: f.nodes, Delta: f.delta, Seed: f.network.seed, Rounds: f.rounds,
			Fault: f.fault, Reason: c.say(f.reason),
		}
	}
	r.Summary, r.Scope = r.summary(), c.scope(r)
	c.addWarnings(r)
	return r
}

func sizeOf(targets []*target) Size {
	size := Size{Nodes: targets[0].nodes, Outcome: Proved, MetAdversaries: true}
	var open []int
	for _, t := range targets {
		size.Deltas = append(size.Deltas, t.delta)
		size.Networks += t.tried
		size.Unfinished += t.unfinished
		size.Through = max(size.Through, t.prover.through)
		size.MetAdversaries = size.MetAdversaries && (t.proved || t.finisher.owed == 0)
		if t.slowest.rounds > size.Slowest {
			size.Slowest, size.SlowestDelta = t.slowest.rounds, t.delta
		}
		size.Outlasted = max(size.Outlasted, t.outlasted())
		if !t.proved {
			open = append(open, t.prover.through)
		}
		if t.found != nil {
			size.Outcome = Broken
		} else if size.Outcome == Proved && (!t.proved || t.ordered) {
			size.Outcome = Unbroken
		}
	}
	if open != nil {
		size.Through = slices.Min(open)
	}
	for _, t := range targets {
		if t.found != nil { // with other identifiers or coins, a fault may come sooner than in the proof
			size.Through = min(size.Through, max(t.found.rounds-1, 0))
		}
	}
	if size.Outlasted <= size.Slowest && size.Outlasted < targets[0].maxRounds {
		size.Outlasted = 0
	}
	size.Proved = size.Outcome == Proved
	return size
}

func (s *subject) warn(r *Report, format string, values ...any) {
	r.Warnings = append(r.Warnings, s.say(settings.Phrasef(format, values...)))
}

func (s *subject) say(p settings.Phrase) string { return settings.Wording(s.config.Wording).Say(p) }

// spellSizes lists the sizes that pass a test, as in "2 to 5 and 8", or returns "".
func (r *Report) spellSizes(test func(Size) bool) string {
	var numbers []int
	for _, size := range r.Sizes {
		if test(size) {
			numbers = append(numbers, size.Nodes)
		}
	}
	var runs []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		if run < 3 {
			runs, numbers = append(runs, strconv.Itoa(numbers[0])), numbers[1:]
		} else {
			runs, numbers = append(runs, fmt.Sprintf("%d to %d", numbers[0], numbers[run-1])), numbers[run:]
		}
	}
	return spellList(runs)
}

func spellList(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

func (r *Report) summary() string {
	proved := r.spellSizes(func(s Size) bool { return s.Proved })
	switch r.Outcome {
	case Proved:
		return fmt.Sprintf("%s is right on every network of %s nodes", r.Protocol, proved)
	case Broken:
		x := r.Counterexample
		return fmt.Sprintf("a network of %d nodes with Δ = %d breaks %s: %s", x.Nodes, x.Delta, r.Protocol, x.Reason)
	}
	text := fmt.Sprintf("nothing broke %s in %s networks, which is no proof",
		r.Protocol, humanize.Comma(int64(r.Networks())))
	if proved != "" {
		text += fmt.Sprintf(" for %s nodes; it is right on every network of %s nodes",
			r.spellSizes(func(s Size) bool { return !s.Proved }), proved)
	}
	return text
}

// scope says what the proofs, whole or through some round, have taken as given.
func (c *campaign) scope(r *Report) string {
	if !slices.ContainsFunc(r.Sizes, func(s Size) bool { return s.Through > 0 && s.Outcome != Broken }) {
		return ""
	}
	parts := []string{"any degrees"}
	switch {
	case c.config.Delta != 0:
		parts[0] = fmt.Sprintf("Δ = %d", c.config.Delta)
	case c.deltaMatters():
		parts[0] = "each Δ that is listed"
	}
	var drawn []string
	if c.told(protocol.ToldID) {
		drawn = append(drawn, "identifiers")
	}
	if c.told(protocol.ToldCoin) {
		drawn = append(drawn, "coins")
	}
	if slices.ContainsFunc(c.targets, func(t *target) bool { return t.prover.replays && !t.script }) {
		drawn = append(drawn, "order of inboxes")
	}
	if drawn != nil {
		parts = append(parts, fmt.Sprintf("only the %s that seed %d gives", spellList(drawn), r.Seed))
	}
	if len(c.targets[0].scenario.Problem.Inputs) > 0 {
		parts = append(parts, "only the inputs that are given")
	}
	return "what is proved holds for " + strings.Join(parts, ", and for ")
}

func (c *campaign) addWarnings(r *Report) {
	some := func(test func(*target) bool) bool { return slices.ContainsFunc(c.targets, test) }
	if some(func(t *target) bool { return t.ordered }) {
		c.warn(r, "the result depends on the order of the inbox, which is a coin that %s has not declared; "+
			"sort the inbox", r.Protocol)
	} else if some(func(t *target) bool { return t.prover.ordered }) {
		c.warn(r, "a node's state depends on the order of its inbox, which is a coin that %s has not declared, "+
			"so states cannot be merged; sort the inbox", r.Protocol)
	}
	if some(func(t *target) bool { return t.prover.unrepeatable }) {
		c.warn(r, "a fault among the merged states did not happen in a real run, so nothing is proved for that size; "+
			"check that the machines are deterministic, and that their key or encoding has all of their state")
	}
	tight := some(func(t *target) bool { return t.delta < t.nodes-1 })
	if c.told(protocol.ToldDelta) && !tight && r.Outcome != Broken {
		c.warn(r, "Δ is n − 1 or more at every size here, so a protocol could read n or a bound on n from it; "+
			"try more {--nodes} or a smaller {--delta}")
	}
	if sizes := r.spellSizes(func(s Size) bool { return s.Outlasted >= c.maxRounds }); sizes != "" {
		c.warn(r, "on %s nodes a run outlasted the limit of %s rounds, and may or may not end; see {--max-rounds}",
			sizes, humanize.Comma(int64(c.maxRounds)))
	}
	lagging := func(s Size) bool { return s.Outlasted < c.maxRounds && c.overlong(s.Outlasted, s.Slowest) }
	if sizes := r.spellSizes(lagging); sizes != "" {
		c.warn(r, "on %s nodes a run had not ended when the work did, though it was far longer than any that had; "+
			"it may or may not end", sizes)
	}
	if c.shortOfMemory {
		c.warn(r, "memory ran short, so the proofs and some long runs were given up; see {--memory-limit}")
	}
}

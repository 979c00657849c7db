package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// An Outcome is the verdict on a protocol.
type Outcome string

// The outcomes.
const (
	// Proved: the protocol is right on every network of every size that was asked for.
	Proved Outcome = "proved"
	// Unbroken: no counterexample was found. That is not a proof.
	Unbroken Outcome = "unbroken"
	// Broken: there is a counterexample.
	Broken Outcome = "broken"
)

// A Fault is the way in which a run goes wrong.
type Fault string

// The faults.
const (
	// Wrong and Missed are the outcomes of a run that have these names.
	Wrong  Fault = judge.Wrong
	Missed Fault = judge.Missed
	// Error: a script has an error, or a machine panics.
	Error Fault = "error"
	// Endless: the nodes come back to states that they had before, and so never finish.
	Endless Fault = "endless"
	// Unsettled: the outputs of a protocol that is to settle are right, and then wrong again.
	Unsettled Fault = "unsettled"
)

// A Report is all that is known of a protocol.
type Report struct {
	Format  int     `json:"format"`
	Outcome Outcome `json:"outcome"`
	// Summary says in a sentence what the outcome means here, and Scope for which Δ,
	// identifiers and coins the proofs hold. Scope is empty if nothing is proved.
	Summary string `json:"summary"`
	Scope   string `json:"scope,omitempty"`

	Protocol string         `json:"protocol"`
	Params   map[string]any `json:"params,omitempty"`
	Tau      string         `json:"tau,omitempty"`
	C        float64        `json:"c,omitempty"`
	Model    protocol.Model `json:"model,omitzero"`
	Inputs   string         `json:"inputs,omitempty"`
	Seed     uint64         `json:"seed"`

	Sizes []Size `json:"sizes"`
	// A report of progress may have a Counterexample that has only its nodes, Δ and rounds.
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	Slowest        *Slowest        `json:"slowest,omitempty"`
	Warnings       []string        `json:"warnings,omitempty"`

	Seconds     float64 `json:"seconds"`
	Interrupted bool    `json:"interrupted,omitempty"`
}

// A Size is what is known of one number of nodes, for all the Deltas that were tried.
type Size struct {
	Nodes  int   `json:"nodes"`
	Deltas []int `json:"deltas"`
	// Outcome is Unbroken for a size that was left because a smaller one broke.
	Outcome Outcome `json:"outcome"`
	Proved  bool    `json:"proved"`
	// Through is the round up to which every network has been tried without a fault.
	Through int `json:"through"`
	// Networks counts the runs of the search. Unfinished of them were given up early.
	Networks   int `json:"networks"`
	Unfinished int `json:"unfinished"`
	// Slowest is the most rounds that a right run took, with SlowestDelta, or 0.
	Slowest      int `json:"slowest"`
	SlowestDelta int `json:"slowest_delta,omitempty"`
	// Outlasted is set if a run went on for more rounds than that, and had still not ended.
	Outlasted int `json:"outlasted,omitempty"`
	// MetAdversaries says that Slowest and Outlasted take in the default run of every
	// registered adversary.
	MetAdversaries bool `json:"met_adversaries"`
}

// A Counterexample is a network that breaks the protocol on the actors.
type Counterexample struct {
	Nodes  int    `json:"nodes"`
	Delta  int    `json:"delta"`
	Seed   uint64 `json:"seed"`
	Rounds int    `json:"rounds"`
	Fault  Fault  `json:"fault"`
	Reason string `json:"reason"`
	// Round is the one that matters most, and Cause says what happens in it, if that is
	// more than Reason says.
	Round int    `json:"round"`
	Cause string `json:"cause,omitempty"`
	// Line is that of the script which has the error, for the fault Error.
	Line int `json:"line,omitempty"`
	// Network has the links of all its rounds.
	Network []Phase `json:"network"`

	// Transcript tells the run, or the rounds around Round if the whole is long.
	Transcript string `json:"-"`
	// Recording is nil if the run fails before its first round is over. That of an
	// Unsettled run ends where the outputs are first right, as any run does.
	Recording []byte `json:"-"`
}

// A Phase is the links of some consecutive rounds.
type Phase struct {
	First int      `json:"first"`
	Last  int      `json:"last"`
	Links [][2]int `json:"links"`
}

// Slowest is the longest run of all.
type Slowest struct {
	Nodes  int `json:"nodes"`
	Delta  int `json:"delta"`
	Rounds int `json:"rounds"`
	// Unfinished says that the run had not ended by then.
	Unfinished bool   `json:"unfinished,omitempty"`
	Recording  []byte `json:"-"`
}

func (r *Report) warn(format string, values ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, values...))
}

// Networks returns the number of runs of the search, at all sizes.
func (r *Report) Networks() (sum int) {
	for _, size := range r.Sizes {
		sum += size.Networks
	}
	return sum
}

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
			Nodes: f.nodes, Delta: f.delta, Seed: f.network.seed, Rounds: f.rounds, Fault: f.fault, Reason: c.say(f.reason),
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
		if !t.proved {
			open, size.Outlasted = append(open, t.prover.through), max(size.Outlasted, t.outlasted)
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
	if size.Outlasted <= size.Slowest {
		size.Outlasted = 0
	}
	size.Proved = size.Outcome == Proved
	return size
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
		return fmt.Sprintf("a network of %d nodes with Δ = %d breaks %s in round %d: %s",
			x.Nodes, x.Delta, r.Protocol, x.Rounds, x.Reason)
	}
	text := fmt.Sprintf("nothing broke %s in %s networks, which is no proof", r.Protocol, humanize.Comma(int64(r.Networks())))
	if proved != "" {
		text += fmt.Sprintf(" for %s nodes; it is right on every network of %s nodes",
			r.spellSizes(func(s Size) bool { return !s.Proved }), proved)
	}
	return text
}

// scope says what the proofs, whole or through some round, have taken as given.
func (c *campaign) scope(r *Report) string {
	if !slices.ContainsFunc(r.Sizes, func(s Size) bool { return s.Through > 0 }) {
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
		r.warn("the result depends on the order of the inbox, which is a coin that %s has not declared; sort the inbox", r.Protocol)
	} else if some(func(t *target) bool { return t.prover.ordered }) {
		r.warn("a node's state depends on the order of its inbox, which is a coin that %s has not declared, "+
			"so states cannot be merged; sort the inbox", r.Protocol)
	}
	if some(func(t *target) bool { return t.prover.unrepeatable }) {
		r.warn("a fault among the merged states did not happen in a real run, so nothing is proved for that size; " +
			"check that the machines are deterministic, and that their key or encoding has all of their state")
	}
	if c.told(protocol.ToldDelta) && some(func(t *target) bool { return t.nodes-1 == c.config.Delta && t.nodes > 1 }) {
		r.warn("%s", c.say(settings.Phrasef("Δ = %d is n − 1 for %d nodes, so a protocol that reads n from Δ would pass there; "+
			"leave out {--delta} to try others", c.config.Delta, c.config.Delta+1)))
	}
	if sizes := r.spellSizes(func(s Size) bool { return s.Outlasted == c.maxRounds || !s.Proved && s.Through == c.maxRounds }); sizes != "" {
		r.warn("%s", c.say(settings.Phrasef("on %s nodes a run outlasted the limit of %s rounds, and may or may not end; see {--max-rounds}",
			sizes, humanize.Comma(int64(c.maxRounds)))))
	}
	if c.shortOfMemory {
		r.warn("%s", c.say(settings.Phrasef("memory ran short, so the proofs and some long runs were given up; see {--memory-limit}")))
	}
}

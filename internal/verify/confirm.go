package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/transcript"
	"github.com/headcount-adn/headcount/protocol"
)

// conclude runs the counterexample and the slowest network on the actors.
func (c *campaign) conclude(ctx context.Context) {
	for _, t := range c.targets {
		t.release()
	}
	c.latest = c.report() // Progress may have kept parts of the last one
	// What is known is worth a moment more, even after an interruption.
	if ctx.Err() != nil {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
		defer stop()
	}
	if c.best != nil {
		c.confirmBest(context.WithoutCancel(ctx))
	}
	r := c.latest
	if r.Outcome == Broken && c.best.readsDelta(ctx) {
		c.warn(r, "%s outputs Δ + 1, so it seems to read n from Δ; "+
			"that is right only where Δ is n − 1, as on a star", r.Protocol)
	}
	slowest, err := c.recordSlowest(ctx)
	r.Slowest = slowest
	if err != nil {
		c.warn(r, "the slowest run is not recorded: %v", err)
	}
	sizes := r.spellSizes(func(s Size) bool { return !s.MetAdversaries })
	if sizes != "" && r.Outcome != Broken {
		c.warn(r, "on %s nodes the time was too short to run every built-in adversary to the end, "+
			"so one of them may be slower", sizes)
	}
}

func (c *campaign) confirmBest(ctx context.Context) {
	f, x := c.best, c.latest.Counterexample
	x.Network = f.phases()
	x.Round, x.Cause = f.cause()
	err := f.confirm(ctx, x)
	if err == nil {
		c.latest.Summary = c.latest.summary()
		return
	}
	for _, t := range c.targets {
		if t.found != nil {
			t.found, t.proved, t.prover.through = nil, false, 0
		}
	}
	c.best = nil
	c.latest = c.report()
	c.latest.Outcome = Unbroken
	c.latest.Summary = c.latest.summary()
	c.warn(c.latest, "a run of %d nodes went wrong on the plain loop (%s), but %v; "+
		"check that the machines are deterministic and share nothing", f.nodes, x.Reason, err)
}

// onActors returns the settings of a real run on a network.
func (in *instance) onActors(w network, rounds int) headcount.Config {
	c := in.configure(in.nodes, in.delta, w.seed)
	c.CustomAdversary, c.MaxRounds = w.play(), int64(rounds)
	return c
}

// longestTranscript is the most lines of a run that is told whole.
const longestTranscript = 120

// confirm runs a finding on the actors, and adds the recording and the transcript.
func (f *finding) confirm(ctx context.Context, x *Counterexample) error {
	scenario := f.scenario
	scenario.Seed = f.network.seed
	chosen := slices.Compact([]int{max(x.Round-2, 1), max(x.Round-1, 1), x.Round, f.rounds})
	whole, part := &shortText{lines: longestTranscript}, new(strings.Builder)
	texts := []*transcript.Text{
		{Subject: transcript.Subject{Traits: f.protocol.Traits, Scenario: scenario}, Out: whole},
		{Subject: transcript.Subject{Traits: f.protocol.Traits, Scenario: scenario, Rounds: chosen}, Out: part},
	}
	observers := []headcount.Observer{texts[0].Observer(), texts[1].Observer()}

	var recording bytes.Buffer
	c := f.onActors(f.network, f.rounds)
	c.Record = &recording
	if f.fault != Unsettled {
		c.Observers = observers
	}
	result, failure := headcount.Run(ctx, c)
	want := map[Fault]headcount.Outcome{
		Wrong: headcount.Wrong, Missed: headcount.Missed, Error: headcount.Failed,
		Endless: headcount.RoundLimit, Unsettled: headcount.Settled,
	}
	if result.Outcome != want[f.fault] {
		return fmt.Errorf("on the actors its outcome was %q", result.Outcome)
	}
	if f.fault == Unsettled && !f.unsettles(ctx, scenario, observers) {
		return errors.New("on the actors its outputs stayed right")
	}
	if inScript, ok := errors.AsType[*headcount.ScriptError](failure); ok {
		x.Reason, x.Line = inScript.Error(), inScript.Line
	}
	if result.Rounds > 0 {
		x.Recording = recording.Bytes()
	}
	_, _ = texts[0].Flush(), texts[1].Flush() // neither writer can fail
	x.Transcript = whole.text.String()
	if whole.lines < 0 {
		x.Transcript = part.String()
	}
	return nil
}

// unsettles runs the machines on the actors past the round in which a run would end.
func (f *finding) unsettles(ctx context.Context, scenario protocol.Scenario, observers []headcount.Observer) bool {
	wrong := false
	j := judge.New(f.protocol.Traits, scenario)
	judging := headcount.Observer{Round: func(r *headcount.Round) error {
		wrong = j.Observe(r.Rounds, r.Halted, r) == nil
		return nil
	}}
	result, _ := headcount.Emulate(ctx, headcount.Config{
		Delta: f.delta, Seed: scenario.Seed, Model: f.model, CustomAdversary: f.network.play(),
		MaxRounds: int64(f.rounds), Scheduler: headcount.Pool, Observers: append(observers, judging),
	}, f.protocol.Machines(scenario))
	return wrong && result.Outcome == headcount.RoundLimit
}

// A shortText keeps what is written to it until that passes some lines.
type shortText struct {
	text  strings.Builder
	lines int // that are left
}

func (s *shortText) Write(text []byte) (int, error) {
	s.lines -= bytes.Count(text, []byte("\n"))
	if s.lines >= 0 {
		s.text.Write(text)
	}
	return len(text), nil
}

// recordSlowest records the longest run that ended, or one that is overlong.
func (c *campaign) recordSlowest(ctx context.Context) (*Slowest, error) {
	var slowest *Slowest
	var config headcount.Config
	for _, t := range c.targets {
		run, unfinished := t.slowest, c.overlong(t.longest.rounds, t.slowest.rounds)
		if unfinished {
			run = t.longest
		}
		if run.rounds > 0 && (slowest == nil || run.rounds > slowest.Rounds) {
			slowest = &Slowest{Nodes: t.nodes, Delta: t.delta, Rounds: run.rounds, Unfinished: unfinished}
			config = t.onActors(run.network, run.rounds)
		}
	}
	if slowest == nil {
		return nil, nil
	}
	var recording bytes.Buffer
	config.Record = &recording
	result, err := headcount.Run(ctx, config)
	if err != nil {
		return slowest, err
	}
	if result.Rounds != int64(slowest.Rounds) || result.Outcome.Succeeded() == slowest.Unfinished {
		return slowest, fmt.Errorf("on the actors it ended as %s after round %d", result.Outcome, result.Rounds)
	}
	slowest.Recording = recording.Bytes()
	return slowest, nil
}

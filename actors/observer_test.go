package actors_test

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/headcount-adn/headcount/actors"
)

func TestLastMarksTheRoundThatEndsARun(t *testing.T) {
	objector := actors.Observer{Round: func(r *actors.Round) error {
		if r.Rounds == 3 {
			return errors.New("enough")
		}
		return nil
	}}
	for name, r := range map[string]rig{
		"all halt":         {onStep: func(p *probe, _ []stamp) bool { return p.steps > min(p.node, 2) }},
		"round limit":      {Config: actors.Config{MaxRounds: 3}},
		"earlier observer": {Config: actors.Config{Observers: []actors.Observer{objector}}},
	} {
		var last []bool
		r.nodes, r.Observers = 5, append(r.Observers, actors.Observer{Round: func(r *actors.Round) error {
			last = append(last, r.Last)
			return nil
		}})
		if _, err := r.run(t.Context()); !slices.Equal(last, []bool{false, false, true}) {
			t.Errorf("%s: the rounds are marked %v, and the error is %v", name, last, err)
		}
	}
}

func TestReleasedShowsTheRoundThatFollows(t *testing.T) {
	type sight struct {
		round int64
		links uint64
		sent  any
	}
	var before, after []sight
	see := func(r *actors.Round) sight { return sight{r.Rounds, r.Graph.Digest(), r.Sent(3)} }
	r := rig{nodes: 9, Config: actors.Config{MaxRounds: 4, Observers: []actors.Observer{{
		Released: func(r *actors.Round) { before = append(before, see(r)) },
		Round:    func(r *actors.Round) error { after = append(after, see(r)); return nil },
	}}}}
	if _, err := r.run(t.Context()); err != nil || len(before) != 4 || !slices.Equal(before, after) {
		t.Errorf("released %v, completed %v, error %v", before, after, err)
	}
}

func TestHurryAndFindSlowestLastUntilTheyAreUndone(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		synctest.Test(t, func(t *testing.T) {
			var live *actors.Live
			r.MaxRounds, r.Faults = 3, actors.Faults{Stragglers: []int{7}, StragglerDelay: time.Second}
			r.Observers = []actors.Observer{{Slowest: 1, Attach: func(l *actors.Live) { live = l }, Round: func(r *actors.Round) error {
				took, hurried := r.Timing.End.Sub(r.Timing.Start), r.Rounds == 2
				if (took == 0) != hurried || (len(r.Slowest) == 0) != hurried {
					t.Errorf("round %d took %v, and its slowest nodes are %v", r.Rounds, took, r.Slowest)
				}
				live.Hurry(r.Rounds == 1)
				live.FindSlowest(r.Rounds != 1)
				return nil
			}}}
			if _, err := r.run(t.Context()); err != nil {
				t.Error(err)
			}
		})
	})
}

func TestAllSpansHasEveryNodeOnlyInTheRoundsThatAsk(t *testing.T) {
	everyLayout(t, func(t *testing.T, r rig) {
		var timed []int
		r.MaxRounds, r.Observers = 3, []actors.Observer{{
			Sample: []int{1}, TimeAll: func(round int64) bool { return round == 2 },
			Round: func(round *actors.Round) error {
				spans := slices.Collect(round.AllSpans())
				for _, span := range spans {
					if span.Woken.Before(round.Timing.Released) || span.Arrived.After(round.Timing.End) {
						t.Errorf("the span %+v is outside round %d", span, round.Rounds)
					}
				}
				timed = append(timed, len(spans))
				return nil
			},
		}}
		if _, err := r.run(t.Context()); err != nil || !slices.Equal(timed, []int{1, r.nodes, 1}) {
			t.Errorf("the rounds have %v spans, and the error is %v", timed, err)
		}
	})
}

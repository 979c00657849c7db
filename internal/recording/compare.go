package recording

import (
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/protocol"
)

// A Comparer ends a replay in the first round that leaves its recording.
type Comparer struct {
	file       *File
	next       func(link func(u, v int)) (Round, error)
	difference string
}

// Compare returns the comparer for one replay of the file.
func (f *File) Compare() *Comparer { return &Comparer{file: f, next: f.Loop()} }

// Observe is the comparer's [actors.Observer] callback.
func (c *Comparer) Observe(r *actors.Round) error {
	want, err := c.next(func(_, _ int) {})
	if err != nil {
		return err
	}
	c.difference = compareRound(recordOf(r), want)
	if c.difference != "" {
		return errors.New(c.difference)
	}
	return nil
}

func compareRound(got, want Round) (difference string) {
	if got.Check != want.Check {
		return fmt.Sprintf("the digest of its links and broadcasts ends in %08x, not %08x", got.Check, want.Check)
	}
	if got, want := describeVerdict(got.Verdict), describeVerdict(want.Verdict); got != want {
		return fmt.Sprintf("the leader reaches %s, not %s", got, want)
	}
	return ""
}

// describeVerdict leaves out the detail, whose wording may change.
func describeVerdict(v *protocol.Verdict) string {
	if v == nil {
		return "no verdict"
	}
	return fmt.Sprintf("the verdict %s on %d", v.Reason, v.Estimate)
}

// Difference says how a replay that ended as got differs from the recording, or
// is empty. A difference ends the replay, so it lies in the last round. Outcomes
// are compared only where nothing from outside stopped a run.
func (c *Comparer) Difference(got End) string {
	stopped := func(outcome string) bool { return outcome == judge.Interrupted || outcome == judge.Failed }
	switch want := c.file.End; {
	case c.difference != "":
		return c.difference
	case got.Rounds < c.file.Rounds && got.Outcome != judge.RoundLimit && !stopped(got.Outcome):
		return fmt.Sprintf("the replay ends there as %s, and the recording goes on", got.Outcome)
	case got.Rounds < c.file.Rounds || want.Outcome == "":
		return ""
	case got.Digest != want.Digest:
		return fmt.Sprintf("the digest is %s, not %s", got.Digest, want.Digest)
	case !stopped(got.Outcome) && !stopped(want.Outcome) && (got.Outcome != want.Outcome || got.Count != want.Count):
		return fmt.Sprintf("it ends as %s with the count %d, not as %s with %d",
			got.Outcome, got.Count, want.Outcome, want.Count)
	}
	return ""
}

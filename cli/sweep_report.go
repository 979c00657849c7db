package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/internal/sweep"
)

// drawSweep shows the runs done. Its first call comes before any has started.
func (p *progress) drawSweep(cmd *cobra.Command, s sweep.Progress) {
	if p.began.IsZero() {
		p.began = time.Now()
		if s.Resumed > 0 {
			note(cmd, "resuming: %d of the %d runs have a result already", s.Resumed, s.Runs)
		}
	}
	if p.bar == nil || time.Since(p.drawn) < redrawEvery {
		return
	}
	p.drawn = time.Now()
	text := fmt.Sprintf("%s of %s runs", humanize.Comma(int64(s.Done)), humanize.Comma(int64(s.Runs)))
	// The first runs are too small to tell the speed by.
	if s.Fraction > 0.02 {
		text += ", about " + timeLeft(time.Since(p.began).Seconds()*max(0, 1/s.Fraction-1))
	}
	p.show(s.Fraction, text)
}

func printSweep(cmd *cobra.Command, s *sweep.Summary, asJSON bool) error {
	if asJSON {
		return printJSON(cmd, s)
	}
	var t table
	addGroups(&t, s.Series, []string{"rounds", "growth", "message bits"}, roundsFigures)
	collecting := slices.DeleteFunc(slices.Clone(s.Series),
		func(series sweep.Series) bool { return !series.Collects() })
	addGroups(&t, collecting, []string{"collection needed", "growth", "τ spent"}, collectionFigures)
	if s.Outcome != "" {
		t.row("outcome", describeSweep(s))
	}
	t.row("runs", describeRuns(s))
	if s.Outcome == "" {
		t.row("node-rounds", describeWork(s))
	}
	addSkipped(&t, s.Series)
	addExamples(&t, s)
	addWeakEvidence(&t, s.Series)
	for _, w := range s.Workers {
		t.row("worker", describeContribution(w))
	}
	if len(s.Files) > 0 {
		t.row("files", strings.Join(s.Files, " "))
	}
	return t.print(cmd)
}

func roundsFigures(s sweep.Series, p sweep.Point) []string {
	return []string{describeSpread(p.Rounds), describeFit(s, s.RoundsFit), describeCount(p.MessageBits)}
}

func collectionFigures(s sweep.Series, p sweep.Point) []string {
	return []string{describeSpread(p.Collection), describeFit(s, s.CollectionFit), describeCount(p.TauSpent)}
}

// addGroups adds a table for each group, with a line for each series that has run.
// Its figures are of the largest size at which no run went wrong.
func addGroups(t *table, all []sweep.Series, headings []string, figures func(sweep.Series, sweep.Point) []string) {
	blank := func(s sweep.Series) bool { return s.Largest().Succeeded == 0 && s.Failure == nil }
	for _, g := range sweep.Groups(slices.DeleteFunc(slices.Clone(all), blank)) {
		// The failures come first, where a narrow terminal cannot part them from the name.
		lead := []string{"", "n"}
		failed := slices.ContainsFunc(g.Members, func(m sweep.Member) bool { return m.Failure != nil })
		if failed {
			lead = []string{"", "n", "went wrong"}
		}
		t.row(g.Title)
		t.figures(2, slices.Concat(lead, headings)...)
		for _, m := range g.Members {
			p := m.Largest()
			cells := []string{m.Name, describeCount(int64(p.Nodes))}
			if failed {
				cells = append(cells, describeFailures(m.Series))
			}
			t.row(slices.Concat(cells, figures(m.Series, p))...)
		}
		t.row()
	}
}

func describeFailures(s sweep.Series) string {
	if s.Failure == nil {
		return "none"
	}
	return sweep.DescribeFailures(s.Points) + ", at " + s.FailedSizes()
}

// addExamples gives the commands for each series' smallest failure, and for the
// slowest run.
func addExamples(t *table, s *sweep.Summary) {
	for _, series := range s.Series {
		if e := series.Failure; e != nil {
			t.row("went wrong", series.Name()+": "+describeFailures(series))
			t.row("  smallest", describeExample(e))
		}
	}
	if s.Slowest != nil {
		slowest := *s.Slowest
		slowest.Note = "" // a failure has been explained above
		t.row("slowest", describeExample(&slowest))
	}
}

func describeExample(e *sweep.Example) string {
	text := fmt.Sprintf("n = %s, seed %d, %s after %s",
		humanize.Comma(int64(e.Nodes)), e.Seed, e.Outcome, settings.Counted(e.Rounds, "round"))
	switch {
	case e.Note != "" && strings.HasSuffix(e.Note, e.Command):
		return text + ": " + e.Note
	case e.Note != "":
		return text + ": " + e.Note + "; to repeat it: " + e.Command
	case e.Command != "":
		return text + ": " + e.Command
	}
	return text
}

// addWeakEvidence keeps a user from taking a sweep that passed for a proof. It gives
// one command for each protocol.
func addWeakEvidence(t *table, all []sweep.Series) {
	told := map[string]bool{}
	for _, s := range all {
		if name := s.Protocol + s.ScriptDigest; s.Verify != "" && !told[name] {
			told[name] = true
			t.row("no proof", s.Title()+" passed, but that is weak evidence, since a sweep "+
				"seldom meets the network that breaks a protocol; to search for it: "+s.Verify)
		}
	}
}

func describeCount(n int64) string {
	if n == 0 {
		return unmeasured
	}
	return humanize.Comma(n)
}

func describeSpread(s sweep.Spread) string {
	switch {
	case s.Max == 0:
		return unmeasured
	case s.Min == s.Max:
		return humanize.Commaf(s.Median)
	}
	return fmt.Sprintf("%s (%s to %s)", humanize.Commaf(s.Median), humanize.Commaf(s.Min), humanize.Commaf(s.Max))
}

func describeFit(s sweep.Series, f sweep.Fit) string {
	switch {
	case f.Sizes == 0:
		return unmeasured
	case s.Failure != nil:
		return fmt.Sprintf("n^%.2f up to n = %d", f.Exponent, f.UpTo)
	}
	return fmt.Sprintf("n^%.2f", f.Exponent)
}

func describeSweep(s *sweep.Summary) string {
	switch s.Outcome {
	case sweep.Completed:
		return string(s.Outcome)
	case headcount.Interrupted:
		return "interrupted: this is the summary so far, and the same command resumes"
	default:
		return string(s.Outcome) + ": the figures are of sizes at which no run went wrong; " +
			"the column note of results.csv explains each run that did"
	}
}

func describeRuns(s *sweep.Summary) string {
	var parts []string
	for _, outcome := range slices.Sorted(maps.Keys(s.Outcomes)) {
		parts = append(parts, humanize.Comma(int64(s.Outcomes[outcome]))+" "+string(outcome))
	}
	if left := s.Runs - s.Done(); left > 0 {
		parts = append(parts, humanize.Comma(int64(left))+" to run")
	}
	return humanize.Comma(int64(s.Runs)) + ": " + strings.Join(parts, ", ")
}

func describeWork(s *sweep.Summary) string {
	work := "about " + humanize.Commaf(s.NodeRounds)
	if s.Unforecast > 0 {
		work += ", without the runs that have no forecast (" + humanize.Comma(int64(s.Unforecast)) + ")"
	}
	return work
}

func describeContribution(w sweep.Contribution) string {
	text := fmt.Sprintf("%s did %s on %s", w.Worker,
		english.Plural(w.Runs, "run", ""), english.Plural(w.Cores, "core", ""))
	if w.Lost != "" {
		text += ", and then " + w.Lost
	}
	return text
}

// addSkipped gives the reason for the first skipped cell of the first few series.
func addSkipped(t *table, all []sweep.Series) {
	const mostShown = 5
	var shown []string
	for _, s := range all {
		at := slices.IndexFunc(s.Points, func(p sweep.Point) bool { return p.Skipped != "" })
		if at < 0 {
			continue
		}
		cause, _, _ := strings.Cut(s.Points[at].Skipped, ";")
		line := fmt.Sprintf("%s on %s from n = %d: %s", s.Title(), s.Adversary, s.Points[at].Nodes, cause)
		switch {
		case slices.Contains(shown, line): // a series that differs only in its rewiring, say
		case len(shown) == mostShown:
			t.row("skipped", "and more, which --json lists")
			return
		default:
			shown = append(shown, line)
			t.row("skipped", line)
		}
	}
}

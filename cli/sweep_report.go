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
	"github.com/headcount-adn/headcount/internal/sweep"
)

// drawSweep shows the runs done. Its first call comes before any has started.
func (p *progress) drawSweep(cmd *cobra.Command, s sweep.Progress) {
	if p.began.IsZero() {
		if p.began = time.Now(); s.Resumed > 0 {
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
	addGroups(&t, s.Series, []string{"rounds", "growth", "message bits"}, func(series sweep.Series, p sweep.Point) []string {
		return []string{describeSpread(p.Rounds), describeFit(series.RoundsFit), describeBits(p.MessageBits)}
	})
	collecting := slices.DeleteFunc(slices.Clone(s.Series), func(series sweep.Series) bool { return series.Largest().TauSpent == 0 })
	addGroups(&t, collecting, []string{"collection needed", "growth", "τ spent"}, func(series sweep.Series, p sweep.Point) []string {
		return []string{describeSpread(p.Collection), describeFit(series.CollectionFit), humanize.Comma(p.TauSpent)}
	})
	if s.Outcome != "" {
		t.row("outcome", describeSweep(s))
	}
	t.row("runs", describeRuns(s))
	if s.Outcome == "" {
		t.row("node-rounds", describeWork(s))
	}
	addSkipped(&t, s.Series)
	for _, w := range s.Workers {
		t.row("worker", describeContribution(w))
	}
	if len(s.Files) > 0 {
		t.row("files", strings.Join(s.Files, " "))
	}
	return t.print(cmd)
}

// addGroups adds a table for each group, with a line for each series at the
// largest size at which it succeeded.
func addGroups(t *table, all []sweep.Series, headings []string, figures func(sweep.Series, sweep.Point) []string) {
	all = slices.DeleteFunc(slices.Clone(all), func(s sweep.Series) bool { return s.Largest().Succeeded == 0 })
	for _, g := range sweep.Groups(all) {
		t.row(g.Title)
		t.figures(2, append([]string{"", "n"}, headings...)...)
		for _, m := range g.Members {
			p := m.Largest()
			t.row(append([]string{m.Name, humanize.Comma(int64(p.Nodes))}, figures(m.Series, p)...)...)
		}
		t.row()
	}
}

func describeBits(bits int64) string {
	if bits == 0 {
		return unmeasured
	}
	return humanize.Comma(bits)
}

func describeSpread(s sweep.Spread) string {
	if s.Min == s.Max {
		return humanize.Commaf(s.Median)
	}
	return fmt.Sprintf("%s (%s to %s)", humanize.Commaf(s.Median), humanize.Commaf(s.Min), humanize.Commaf(s.Max))
}

func describeFit(f sweep.Fit) string {
	if f.Sizes == 0 {
		return unmeasured
	}
	return fmt.Sprintf("n^%.2f", f.Exponent)
}

func describeSweep(s *sweep.Summary) string {
	switch s.Outcome {
	case sweep.Completed:
		return string(s.Outcome)
	case headcount.Interrupted:
		return "interrupted: this is the summary so far, and the same command resumes"
	case headcount.Wrong, headcount.Missed:
		return string(s.Outcome) + ": the figures are of the runs that succeeded; the column note of results.csv explains the rest"
	default:
		return string(s.Outcome) + ": the figures are of the runs that succeeded"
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
	text := fmt.Sprintf("%s did %s on %s", w.Worker, english.Plural(w.Runs, "run", ""), english.Plural(w.Cores, "core", ""))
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

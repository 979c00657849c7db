package cli

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/internal/verify"
)

// maxPrintedPhases of a counterexample are listed. The JSON and the recording have all.
const maxPrintedPhases = 40

// printVerdict ends with the verdict, so that it stays on the screen. saved has the
// paths of the recordings.
func printVerdict(cmd *cobra.Command, r *verify.Report, saved map[string]string) error {
	var head, tail table
	head.row(describeVerified(r))
	head.row()
	addSizes(&head, r)
	head.row()
	transcript := ""
	if x := r.Counterexample; x != nil {
		addNetwork(&head, x, r.Model.Directed)
		head.row()
		transcript = x.Transcript + "\n"
	}

	outcome := string(r.Outcome) + ": " + r.Summary
	if r.Interrupted {
		outcome = "interrupted, and so far " + outcome
	}
	tail.row("outcome", outcome)
	if x := r.Counterexample; x != nil && x.Cause != "" {
		tail.row("cause", x.Cause)
	}
	if r.Scope != "" {
		tail.row("scope", r.Scope)
	}
	addRecordings(&tail, r, saved)
	tail.row("time", fmt.Sprintf("%.1f s", r.Seconds))

	width := widthOf(cmd.OutOrStdout())
	return printText(cmd, head.fit(width)+strings.TrimPrefix(transcript, "\n")+tail.fit(width))
}

func describeVerified(r *verify.Report) string {
	text := r.Protocol
	if r.Tau != "" {
		text += fmt.Sprintf(" (τ %s, c = %g)", r.Tau, r.C)
	}
	text += describeParams(r.Params) + describeModel(r.Model)
	if r.Inputs != "" {
		text += ", inputs " + r.Inputs
	}
	return fmt.Sprintf("%s, seed %d", text, r.Seed)
}

func spellRounds(rounds int) string {
	if rounds == 1 {
		return "1 round"
	}
	return humanize.Comma(int64(rounds)) + " rounds"
}

func addSizes(t *table, r *verify.Report) {
	t.figures(1, "nodes", "Δ", "every network", "searched", "slowest, in rounds")
	for _, s := range r.Sizes {
		if x := r.Counterexample; x != nil && s.Nodes > x.Nodes && s.Outcome == verify.Unbroken {
			continue // the work on it was left off
		}
		every := "-"
		switch {
		case s.Outcome != verify.Unbroken:
			every = string(s.Outcome)
		case s.Through > 0:
			every = "right through round " + humanize.Comma(int64(s.Through))
		}
		deltas := strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Deltas), "[]"), " ", ",")
		t.row(fmt.Sprint(s.Nodes), deltas, every, humanize.Comma(int64(s.Networks)), describeSlowest(s))
	}
}

func describeSlowest(s verify.Size) string {
	slowest := humanize.Comma(int64(s.Slowest))
	switch {
	case s.Outlasted > 0:
		return "unfinished after " + humanize.Comma(int64(s.Outlasted))
	case s.Slowest == 0:
		return "-"
	case len(s.Deltas) > 1:
		return fmt.Sprintf("%s with Δ = %d", slowest, s.SlowestDelta)
	}
	return slowest
}

func addNetwork(t *table, x *verify.Counterexample, directed bool) {
	t.row(fmt.Sprintf("The counterexample has %d nodes, Δ = %d and seed %d, and takes %s:",
		x.Nodes, x.Delta, x.Seed, spellRounds(x.Rounds)))
	t.row()
	t.row("rounds", "links")
	joint := "-"
	if directed {
		joint = "→"
	}
	for i, p := range x.Network {
		if i == maxPrintedPhases {
			t.row(fmt.Sprintf("%d to %d", p.First, x.Rounds), fmt.Sprintf("%d more graphs", len(x.Network)-i))
			break
		}
		rounds, links := fmt.Sprint(p.First), []string{}
		if p.Last > p.First {
			rounds += fmt.Sprint(" to ", p.Last)
		}
		for _, l := range p.Links {
			links = append(links, fmt.Sprint(l[0], joint, l[1]))
		}
		if len(links) == 0 {
			links = append(links, "none")
		}
		t.row(rounds, strings.Join(links, " "))
	}
}

func addRecordings(t *table, r *verify.Report, saved map[string]string) {
	showing := func(name string) string { return settings.Program + " show " + settings.Quote([]string{saved[name]}) }
	switch x := r.Counterexample; {
	case x == nil:
	case x.Recording == nil:
		t.row("recording", "none, since the run fails before a round is over")
	case saved[brokenFile] == "":
		t.row("recording", "add --out FOLDER to save "+brokenFile)
	case x.Fault == verify.Unsettled:
		t.row("recording", showing(brokenFile)+" (it ends where the outputs are first right)")
	default:
		t.row("recording", showing(brokenFile))
	}
	if s := r.Slowest; s != nil && (r.Counterexample == nil || saved[slowestFile] != "") {
		text := fmt.Sprintf("%s on %d nodes with Δ = %d", spellRounds(s.Rounds), s.Nodes, s.Delta)
		if s.Unfinished {
			text = "unfinished after " + text
		}
		if saved[slowestFile] != "" {
			text += ": " + showing(slowestFile)
		}
		t.row("slowest", text)
	}
}

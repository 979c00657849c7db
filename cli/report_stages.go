package cli

import (
	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
)

// addStageRows says how far a count came whose nodes halt apart: how many nodes
// were proved, then informed, and then halted.
func addStageRows(t *table, r headcount.Result) {
	stage := func(name string, nodes int, when string) {
		if nodes > 0 {
			t.row(name, humanize.Comma(int64(nodes))+" of "+humanize.Comma(int64(r.Nodes))+when)
		}
	}
	stage("proved", r.Proved, inRound("the leader knew the count", r.KnownRound))
	stage("informed", r.Informed, inRound("the last", r.InformedRound))
	if r.KnownRound > 0 && r.Proved == 0 && r.Halted == 0 {
		t.row("known", "the leader has had the count since round "+humanize.Comma(r.KnownRound))
	}
	if r.StableRound > 0 {
		t.row("stable", "every output has been right since round "+humanize.Comma(r.StableRound))
	}
	if r.FirstHalt > 0 {
		stage("halted", r.Halted, inRound("the first", r.FirstHalt)+inRound("the last", r.LastHalt))
	}
}

// inRound returns a clause that says when something happened, or "" if it has not.
func inRound(what string, round int64) string {
	if round == 0 {
		return ""
	}
	return ", " + what + " in round " + humanize.Comma(round)
}

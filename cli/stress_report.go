package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/stress"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

// unmeasured stands in a table for a figure that there is none of.
const unmeasured = "-"

// drawLadder shows the rung under way, and how far along it is.
func (p *progress) drawLadder(steps []stress.Step, step int, rounds int64) {
	if p.bar == nil {
		return
	}
	doing := "round " + humanize.Comma(rounds)
	switch rounds {
	case 0:
		doing = "starting"
	case steps[step].MaxRounds:
		doing = "stopping"
	}
	p.show(float64(rounds)/float64(steps[step].MaxRounds),
		fmt.Sprintf("rung %d/%d, %s, %s", step+1, len(steps), stress.Name(steps[step].Settings), doing))
}

// printLadder prints the conclusion, and then tables that each fit in 80 columns.
func printLadder(cmd *cobra.Command, report stress.Report, asJSON bool) error {
	if asJSON {
		return printJSON(cmd, report)
	}
	if len(report.Rungs) == 0 {
		return printText(cmd, string(report.Outcome)+": no rung was measured\n")
	}
	var t table
	t.row(conclude(report))
	t.row()
	for _, line := range slices.Concat(describeLadder(report), ladderRemarks(report)) {
		t.row(line)
	}
	section := func(title string, cells func(stress.Rung) []string, headings ...string) {
		t.row()
		t.row(title)
		t.figures(2, append([]string{"nodes", "scheduler"}, headings...)...)
		for _, r := range report.Rungs {
			t.row(append([]string{humanize.Comma(int64(r.Nodes)), r.Scheduler}, cells(r)...)...)
		}
	}
	section("Speed and memory", speedCells, "node-rounds/s", "messages/s", "start-up", "peak RSS", "a node")
	section("A round, and the gap from the first to the last node at the barrier", latencyCells,
		"round p50", "p99", "max", "gap p50", "p99", "max")
	section("Where the time goes", splitCells, "rounds", "adversary", "delivery", "waiting", "digest")
	section("The runtime", runtimeCells, "goroutines", "sched p50", "p99", "GC pauses", "max", "restarts")
	if report.Rungs[0].Cluster != nil {
		section("The workers", clusterCells, "sent", "received", "a node-round", "recoveries", "memory")
	}
	if len(report.Files) > 0 {
		t.row()
		t.row("plots", strings.Join(report.Files, " "))
	}
	return t.print(cmd)
}

// conclude sums up the largest rung of each scheduler, and how the cost grew.
func conclude(report stress.Report) string {
	sentences := []string{string(report.Outcome) + ":"}
	if report.Outcome != stress.Completed {
		sentences = append(sentences, "these are the rungs so far.")
	}
	var tops []stress.Rung
	for _, scheduler := range headcount.Schedulers() {
		rungs := report.Under(scheduler)
		if len(rungs) == 0 {
			continue
		}
		bottom, top := rungs[0], rungs[len(rungs)-1]
		text := fmt.Sprintf("At n = %s, %s ran %s node-rounds a second",
			humanize.Comma(int64(top.Nodes)), scheduler, perSecond(top.NodeRoundsPerSecond))
		if len(rungs) > 1 {
			text += fmt.Sprintf(", which is %s times its speed at n = %s",
				ratio(top, bottom), humanize.Comma(int64(bottom.Nodes)))
		}
		if top.Memory != nil && top.Cluster == nil {
			text += ", and used " + humanize.Bytes(top.Memory.Peak)
		}
		sentences, tops = append(sentences, text+"."), append(tops, top)
	}
	if len(tops) == 2 && tops[0].Nodes == tops[1].Nodes {
		sentences = append(sentences, fmt.Sprintf("So %s was %s times as fast as %s.",
			tops[1].Scheduler, ratio(tops[1], tops[0]), tops[0].Scheduler))
	}
	return strings.Join(sentences, " ")
}

// ratio returns the speed of a over that of b, to two digits or a whole number.
func ratio(a, b stress.Rung) string {
	times := a.NodeRoundsPerSecond / b.NodeRoundsPerSecond
	if times >= 10 {
		return fmt.Sprintf("%.0f", times)
	}
	return fmt.Sprintf("%.2g", times)
}

// describeLadder says what the rungs share. Auto and star vary with the size.
func describeLadder(report stress.Report) (lines []string) {
	for _, r := range report.Rungs {
		line := strings.Replace(describe(r.Settings), ", n = "+humanize.Comma(int64(r.Nodes)), "", 1)
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	// A rung has no more stragglers than nodes.
	largest := slices.MaxFunc(report.Rungs, func(a, b stress.Rung) int { return a.Nodes - b.Nodes })
	if s := largest.Settings; s.Jitter > 0 || s.Stragglers > 0 || s.CrashRate > 0 {
		lines = append(lines,
			fmt.Sprintf("jitter %v, stragglers %d, crash rate %g", s.Jitter, s.Stragglers, s.CrashRate))
	}
	m := report.Machine
	return append(lines, fmt.Sprintf("%s %s/%s, GOMAXPROCS %d", m.Go, m.OS, m.Arch, m.GOMAXPROCS))
}

func speedCells(r stress.Rung) []string {
	peak, perNode := unmeasured, unmeasured
	if r.Memory != nil {
		peak = humanize.Bytes(r.Memory.Peak)
		if r.Memory.PerNode != nil {
			perNode = humanize.Bytes(uint64(*r.Memory.PerNode))
		}
	}
	start := roundDuration(time.Duration(r.StartSeconds * float64(time.Second)))
	return []string{perSecond(r.NodeRoundsPerSecond), perSecond(r.MessagesPerSecond), start.String(), peak, perNode}
}

func latencyCells(r stress.Rung) []string {
	return slices.Concat(quantileCells(r.Latency), quantileCells(r.BarrierGap))
}

func splitCells(r stress.Rung) []string {
	cells := []string{unmeasured, unmeasured, unmeasured}
	if total := r.Split.Total(); total > 0 {
		// Rounding the boundaries between the parts keeps their sum at 100.
		percent := func(d time.Duration) float64 { return math.Round(100 * float64(d) / float64(total)) }
		first, second := percent(r.Split.Adversary), percent(r.Split.Adversary+r.Split.Delivery)
		cells = []string{fmt.Sprint(first, "%"), fmt.Sprint(second-first, "%"), fmt.Sprint(100-second, "%")}
	}
	return slices.Concat([]string{humanize.Comma(r.Rounds)}, cells, []string{r.Digest})
}

func runtimeCells(r stress.Rung) []string {
	scheduling, pauses := quantileCells(r.Scheduling), quantileCells(r.GCPauses)
	return []string{
		humanize.Comma(int64(r.Goroutines)), scheduling[0], scheduling[1],
		humanize.Comma(r.GCPauses.Count), pauses[2], humanize.Comma(r.Restarts),
	}
}

func clusterCells(r stress.Rung) []string {
	var memory []string
	for _, worker := range r.Cluster.Workers {
		cell := humanize.Bytes(uint64(worker.Memory))
		if worker.Lost {
			cell = "lost"
		}
		memory = append(memory, cell)
	}
	return []string{
		humanize.Bytes(uint64(r.Cluster.BytesSent)), humanize.Bytes(uint64(r.Cluster.BytesReceived)),
		fmt.Sprintf("%.1f B", r.Cluster.BytesPerNodeRound), humanize.Comma(r.Recoveries), strings.Join(memory, ", "),
	}
}

func quantileCells(q telemetry.Quantiles) []string {
	if q.Count == 0 {
		return []string{unmeasured, unmeasured, unmeasured}
	}
	return []string{roundDuration(q.P50).String(), roundDuration(q.P99).String(), roundDuration(q.Max).String()}
}

func ladderRemarks(report stress.Report) (remarks []string) {
	for _, r := range report.Rungs {
		if r.Outcome != headcount.RoundLimit {
			remarks = append(remarks, fmt.Sprintf("%s: %s after %s of %s rounds",
				stress.Name(r.Settings), r.Outcome, humanize.Comma(r.Rounds), humanize.Comma(r.MaxRounds)))
		}
	}
	if len(report.Rungs[0].Workers) > 0 {
		remarks = append(remarks,
			"The nodes ran on workers: the figures of memory and of the runtime are the coordinator's.")
	}
	return remarks
}

package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/chart"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// maxPlotSteps bounds the changes that a plot keeps. Beyond it, the latest change
// takes the place of the one before, and the caption says so.
const maxPlotSteps = 20_000

// An estimatePlot follows the leader's estimate through a run, for --plot.
type estimatePlot struct {
	flag    outFlag
	file    *outFile
	network *headcount.Network
	steps   []estimateStep
	cut     bool
}

type estimateStep struct {
	round    int64
	estimate int
}

func addPlotFlag(cmd *cobra.Command) *estimatePlot {
	flag := addOutFlag(cmd, "plot", "draw the leader's estimate against time in this SVG or PNG `file`")
	return &estimatePlot{flag: flag}
}

func (p *estimatePlot) isPNG() bool { return strings.EqualFold(filepath.Ext(*p.flag.path), ".png") }

func (p *estimatePlot) extension() extension {
	return p.flag.extension(func(cfg *headcount.Config, file *outFile) {
		p.file, p.network = file, cfg.Network
		cfg.Observers = append(cfg.Observers, headcount.Observer{Round: p.observe})
	})
}

func (p *estimatePlot) observe(r *headcount.Round) error {
	step, last := estimateStep{r.Rounds, cmp.Or(r.Leader.Count, r.Leader.Estimate)}, len(p.steps)-1
	switch {
	case last >= 0 && p.steps[last].estimate == step.estimate:
	case len(p.steps) == maxPlotSteps:
		p.steps[last], p.cut = step, true
	default:
		p.steps = append(p.steps, step)
	}
	return nil
}

// write draws the plot, if one is asked for and the run had a round.
func (p *estimatePlot) write(r headcount.Result) error {
	if len(p.steps) == 0 {
		return nil
	}
	picture := p.figure(r).Pictures()[0]
	render := picture.SVG
	if p.isPNG() {
		render = picture.PNG
	}
	data, err := render()
	if err == nil {
		_, err = p.file.Write(data)
	}
	if err != nil {
		return fmt.Errorf("cannot write the plot: %w", err)
	}
	return nil
}

// timeAxis returns where a round lies on the axis of time, and the label of that.
func (p *estimatePlot) timeAxis(r headcount.Result) (at func(round int64) float64, label string) {
	if r.Network == nil || r.Network.End == nil {
		return func(round int64) float64 { return float64(round) }, "round"
	}
	unit, label := 1.0, "time since the file's first snapshot, in its own unit"
	if _, proviso, ok := display.Hours(r.Network.End); ok {
		unit, label = time.Hour.Seconds(), "hours since the file's first snapshot"+proviso
	}
	return func(round int64) float64 { return p.network.At(round).Elapsed / unit }, label
}

func (p *estimatePlot) figure(r headcount.Result) chart.Figure {
	at, label := p.timeAxis(r)
	point := func(x float64, y int) chart.Point { return chart.At(x, float64(y)).Point }
	curve, highest := chart.Curve{Name: "the leader's estimate", Unmarked: true}, r.Nodes
	for i, step := range p.steps {
		until := r.Rounds
		if i+1 < len(p.steps) {
			until = p.steps[i+1].round
		}
		curve.Marks = append(curve.Marks, chart.At(at(step.round), float64(step.estimate)),
			chart.At(at(until), float64(step.estimate)))
		highest = max(highest, step.estimate)
	}
	guides := []chart.Guide{{
		Name: "the true size", Points: []chart.Point{point(at(1), r.Nodes), point(at(r.Rounds), r.Nodes)},
	}}
	caption := []string{
		textfile.Printable(describe(r.Settings)) + ".",
		fmt.Sprintf("The run ended as %s in round %d.", r.Outcome, r.Rounds),
	}
	if s := r.Network; s != nil && s.Earliest != nil && s.Earliest.Round <= r.Rounds &&
		s.Disconnected != headcount.Merge && r.Model.LeaderCount() == 1 {
		x := at(s.Earliest.Round)
		guides = append(guides,
			chart.Guide{Name: "earliest possible", Points: []chart.Point{point(x, highest), point(x, 0)}})
	}
	for _, row := range alterationRows(r) {
		caption = append(caption, row[0]+": "+row[1]+".")
	}
	if p.cut {
		caption = append(caption, fmt.Sprintf("After the first %d changes, only the last is drawn.", maxPlotSteps-1))
	}
	return chart.Figure{
		XLabel: label, YLabel: "nodes", LinearX: true, LinearY: true, Caption: caption,
		Panels: []chart.Panel{{Curves: []chart.Curve{curve}, Guides: guides}},
	}
}

package sweep

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/chart"
	"github.com/headcount-adn/headcount/internal/memory"
)

// plots are named as their files begin.
var plots = []struct {
	name   string
	figure func(*Summary) chart.Figure
}{
	{"rounds", (*Summary).roundsFigure},
	{"collection", (*Summary).collectionFigure},
	{"rounds-by-bits", (*Summary).bitsFigure},
}

// pictureName returns the name of a plot's picture with this index, without its
// extension.
func pictureName(plot string, index int) string {
	if index == 0 {
		return plot
	}
	return fmt.Sprintf("%s-part-%d", plot, index+1)
}

// plotFiles returns the paths of the pictures that the folder has.
func (f *Folder) plotFiles() (paths []string) {
	for _, plot := range plots {
		// Pictures are numbered without a gap, so a later file is the user's own.
		for i := range chart.MaxPictures {
			stem := f.path(pictureName(plot.name, i))
			if !exists(stem+".svg") && !exists(stem+".png") {
				break
			}
			paths = append(paths, stem+".svg", stem+".png")
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return !exists(path) })
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Publish writes summary.csv and then the plots, and lists the files in s. The plots
// of an earlier grid are removed.
func (f *Folder) Publish(s *Summary) error { return resumable(f.publish(s, availableMemory)) }

func (f *Folder) publish(s *Summary, available func() memory.Room) error {
	s.Files = []string{f.path(resultsFile)}
	if err := f.list(s, summaryFile, func() ([]byte, error) { return s.encode(), nil }); err != nil {
		return err
	}
	// The old plots go first, so that none can outlast a kill and pass for this grid's.
	for _, path := range f.plotFiles() {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	for _, plot := range plots {
		figure := plot.figure(s)
		if len(figure.Panels) == 0 {
			continue
		}
		for i, picture := range figure.Pictures() {
			if err := f.listPicture(s, pictureName(plot.name, i), picture, available()); err != nil {
				return err
			}
		}
	}
	return nil
}

// listPicture leaves out a PNG that would have the process killed.
func (f *Folder) listPicture(s *Summary, name string, picture chart.Picture, room memory.Room) error {
	if err := f.list(s, name+".svg", picture.SVG); err != nil {
		return err
	}
	if room.Holds(picture.PNGMemory()) {
		return f.list(s, name+".png", picture.PNG)
	}
	s.Warnings = append(s.Warnings, fmt.Sprintf("%s.png needs about %s of memory, and %v; %[1]s.svg has the picture",
		name, humanize.IBytes(uint64(picture.PNGMemory())), room))
	return nil
}

// list writes a file, and adds it to those of the summary.
func (f *Folder) list(s *Summary, name string, content func() ([]byte, error)) error {
	data, err := content()
	if err != nil {
		return fmt.Errorf("%s cannot be made: %w", name, err)
	}
	if err := f.store(name, bytes.NewReader(data)); err != nil {
		return err
	}
	s.Files = append(s.Files, f.path(name))
	return nil
}

// encode returns summary.csv, which has a row for each cell.
func (s *Summary) encode() []byte {
	data := appendLine(nil, summaryColumns(Series{}, Point{}, s.params), heading)
	for _, series := range s.Series {
		for _, point := range series.Points {
			data = appendLine(data, summaryColumns(series, point, s.params), column.text)
		}
	}
	return data
}

func summaryColumns(s Series, p Point, params []string) []column {
	return slices.Concat(
		[]column{
			{"protocol", &s.Protocol, false},
			{"adversary", &s.Adversary, false},
			{"nodes", &p.Nodes, false},
			{"delta", &p.Delta, false},
			{"rewire_every", &s.RewireEvery, false},
			{"tau", &s.Tau, true},
			{"c", &s.C, true},
			{"runs", &p.Runs, false},
			{"counted", &p.Counted, false},
		},
		figureColumns("rounds", p.Rounds, s.RoundsFit),
		figureColumns("collection", p.Collection, s.CollectionFit),
		[]column{{"tau_spent", &p.TauSpent, true}, {"skipped", &p.Skipped, true}, {"format", new(version), false}},
		[]column{
			{"succeeded", &p.Succeeded, false},
			{"message_bits", &p.MessageBits, true},
			{"bound", &p.Bound, true},
			{"network", &s.Network, true},
			{"network_digest", &s.NetworkDigest, true},
		},
		[]column{
			{"wrong", new(p.Failures[headcount.Wrong]), false},
			{"missed", new(p.Failures[headcount.Missed]), false},
			{"failed", new(p.Failures[headcount.Failed]), false},
			{"round_limit", new(p.Failures[headcount.RoundLimit]), false},
		},
		settingColumns(&s.Setup, &s.Labels, params),
	)
}

func figureColumns(name string, s Spread, fit Fit) []column {
	short := func(x float64) *float64 { return new(math.Round(x*1e4) / 1e4) }
	return []column{
		{name + "_min", &s.Min, true},
		{name + "_q1", &s.Q1, true},
		{name + "_median", &s.Median, true},
		{name + "_q3", &s.Q3, true},
		{name + "_max", &s.Max, true},
		{name + "_exponent", short(fit.Exponent), fit.Sizes == 0},
		{name + "_r2", short(fit.R2), fit.Sizes == 0},
	}
}

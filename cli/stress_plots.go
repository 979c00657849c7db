package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/headcount-adn/headcount/internal/chart"
	"github.com/headcount-adn/headcount/internal/stress"
)

// ladderPlots are the files of stress --out: for each plot an SVG and a PNG.
type ladderPlots []*outFile

// openPlots opens the files before the ladder is climbed, so that a refusal
// wastes no measurement. Without the flag there are none.
func openPlots(folder outFlag) (plots ladderPlots, err error) {
	if !folder.given() {
		return nil, nil
	}
	if err := os.MkdirAll(*folder.path, 0o777); err != nil {
		return nil, fmt.Errorf("--out %q cannot be made: %w; name a folder that you can write to",
			*folder.path, errors.Unwrap(err))
	}
	for _, name := range []string{"speed.svg", "speed.png", "latency.svg", "latency.png"} {
		flag := folder
		flag.path = new(filepath.Join(*folder.path, name))
		file, err := flag.create()
		if err != nil {
			return nil, cmp.Or(err, plots.close())
		}
		plots = append(plots, file)
	}
	return plots, nil
}

// write draws the rungs that were measured, and returns the names of the files.
func (p ladderPlots) write(report stress.Report) (names []string, err error) {
	if len(p) == 0 || len(report.Rungs) == 0 {
		return nil, nil
	}
	caption := describeLadder(report)
	for i, figure := range []chart.Figure{report.Speed(caption), report.Latency(caption)} {
		if len(figure.Panels) == 0 {
			continue
		}
		svg, png, err := figure.Render()
		if err != nil {
			return names, err
		}
		for j, data := range [][]byte{svg, png} {
			out := p[2*i+j]
			if _, err := out.Write(data); err != nil {
				return names, fmt.Errorf("cannot write a plot: %w", err)
			}
			names = append(names, out.file.Name())
		}
	}
	return names, nil
}

func (p ladderPlots) close() (err error) {
	for _, file := range p {
		err = cmp.Or(err, file.Close())
	}
	return err
}

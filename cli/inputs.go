package cli

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

const maxInputsFile = 64 << 20

// loadInputs reads the file that --inputs names, if it names one.
func loadInputs(cfg *headcount.Config) error {
	if cfg.Inputs == "" {
		return nil
	}
	file, err := os.Open(cfg.Inputs)
	if err != nil && strings.Contains(cfg.Inputs, "=") {
		return nil
	}
	if err != nil {
		return fmt.Errorf("--inputs %.80q cannot be read: %w; "+
			"name a file of labels and values, or give counts such as red=4,blue=5", cfg.Inputs, errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }() // it was only read
	if cfg.InputsByLabel, err = readInputs(file); err != nil {
		return fmt.Errorf("--inputs %s: %w", cfg.Inputs, err)
	}
	return nil
}

// readInputs reads a label and a value from each line.
func readInputs(file io.Reader) (map[string]string, error) {
	const advice = "give a label and a value on each line, with a comma, a semicolon, a tab or a space between"
	data, err := io.ReadAll(io.LimitReader(file, maxInputsFile+1))
	if err != nil {
		return nil, fmt.Errorf("it cannot be read: %w", cmp.Or(errors.Unwrap(err), err))
	}
	if len(data) > maxInputsFile {
		return nil, fmt.Errorf("it is above the limit of %s; use shorter values", humanize.IBytes(maxInputsFile))
	}
	text, _ := textfile.Decode(string(data))
	inputs, number := map[string]string{}, 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		label, value, ok := cutInput(line)
		switch _, twice := inputs[label]; {
		case !ok:
			return nil, fmt.Errorf("line %d is %.40q; %s", number, line, advice)
		case twice:
			return nil, fmt.Errorf("line %d has the label %.40q again; give each node one value", number, label)
		case len(inputs) > headcount.MaxNodes: // one more is allowed, for a heading
			return nil, fmt.Errorf("it has more than the limit of %d labels", headcount.MaxNodes)
		}
		inputs[label] = value
	}
	if len(inputs) == 0 {
		return nil, errors.New("it is empty; " + advice)
	}
	return inputs, nil
}

// cutInput parts a line at the first separator that it has outside of quotes. A
// comma comes late, since it may be a decimal mark.
func cutInput(line string) (label, value string, ok bool) {
	for _, separator := range "\t;, " {
		if !strings.ContainsRune(line, separator) {
			continue
		}
		cells := csv.NewReader(strings.NewReader(line))
		cells.Comma, cells.TrimLeadingSpace = separator, true
		if row, err := cells.Read(); err == nil && len(row) > 1 {
			return strings.TrimSpace(row[0]), strings.TrimSpace(row[1]), len(row) == 2
		}
	}
	return "", "", false
}

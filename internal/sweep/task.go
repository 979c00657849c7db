package sweep

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/cluster"
)

// A sweep sends each worker one preamble, and then a task for each run. A task is
// a [key], and its answer is a [row]. All three are JSON.

// A preamble has what the runs of a grid share. It takes one line, and the content
// of its file follows that.
type preamble struct {
	// Format is that of the rows that the sweep expects.
	Format       int           `json:"format"`
	Adversaries  []string      `json:"adversaries"`
	Scheduler    string        `json:"scheduler"`
	MaxRounds    int64         `json:"max_rounds"`
	MemoryLimit  int64         `json:"memory_limit"`
	RoundTimeout time.Duration `json:"round_timeout_ns"`
	// Reading is set for a grid on a file, and NetworkDigest is what it must give.
	Reading       *headcount.NetworkOptions `json:"reading,omitempty"`
	NetworkDigest string                    `json:"network_digest,omitempty"`
}

func (g Grid) preamble(adversaries []string) ([]byte, error) {
	c := g.Config
	b := preamble{Format: version, Scheduler: c.Scheduler, MaxRounds: c.MaxRounds, MemoryLimit: c.MemoryLimit, RoundTimeout: c.RoundTimeout}
	var content []byte
	if g.File == nil {
		b.Adversaries = adversaries
	} else {
		b.Reading, b.NetworkDigest, content = &g.File.Options, g.File.digest(), g.File.Content
	}
	line, err := json.Marshal(b)
	return slices.Concat(line, []byte("\n"), content), err
}

// Accept is a worker's side of a sweep. It takes the preamble, and returns what
// does the tasks. Its error follows the worker's address in a sentence.
func Accept(data []byte) (cluster.Runner, error) {
	shared, err := readPreamble(data)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, task []byte) ([]byte, error) {
		var k key
		if json.Unmarshal(task, &k) != nil || catalog.Lookup(k.Protocol) == nil {
			return nil, errors.New("the task is not a run of a known protocol")
		}
		r := emulator(headcount.Run).measure(ctx, shared, k)
		return r.encodeAnswer()
	}, nil
}

func readPreamble(data []byte) (shared headcount.Config, err error) {
	line, content, _ := bytes.Cut(data, []byte("\n"))
	var b preamble
	if json.Unmarshal(line, &b) != nil || b.Format != version {
		return shared, errors.New("does not understand this sweep; run the same version of the program there")
	}
	for _, name := range b.Adversaries {
		if !slices.Contains(adversary.Names(), name) {
			return shared, fmt.Errorf("lacks the adversary %q; start the worker from the program that registers it", name)
		}
	}
	shared = headcount.Config{Scheduler: b.Scheduler, MaxRounds: b.MaxRounds, MemoryLimit: b.MemoryLimit, RoundTimeout: b.RoundTimeout}
	if b.Reading == nil {
		return shared, nil
	}
	if shared.Network, err = headcount.ReadNetwork(bytes.NewReader(content), *b.Reading); err != nil {
		return shared, fmt.Errorf("cannot read %w", err)
	}
	if digestPrefix+shared.Network.Digest() != b.NetworkDigest {
		return shared, errors.New("reads other links from the network's file; run the same version of the program there")
	}
	return shared, nil
}

// encodeAnswer returns the row as an array, with a value for each column.
func (r *row) encodeAnswer() ([]byte, error) {
	var values []any
	for _, c := range r.columns(version) {
		values = append(values, c.field)
	}
	return json.Marshal(values)
}

// decodeAnswer holds a worker's row to the rules of a stored one, since it is
// about to become that.
func decodeAnswer(k key, data []byte) (r row, err error) {
	var values []json.RawMessage
	columns := r.columns(version)
	if json.Unmarshal(data, &values) != nil || len(values) != len(columns) {
		return r, errors.New("the answer is not a row")
	}
	for i, c := range columns {
		if json.Unmarshal(values[i], c.field) != nil {
			return r, fmt.Errorf("the answer has %.40q for %s", values[i], c.name)
		}
	}
	if r.key != k {
		return r, errors.New("the answer is for another run")
	}
	if err := r.validate(); err != nil {
		return r, fmt.Errorf("the answer %w", err)
	}
	r.note = shorten(r.note, maxNote)
	return r, nil
}

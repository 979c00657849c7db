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
	"github.com/headcount-adn/headcount/internal/cluster"
)

// A sweep sends each worker one preamble, and then a task for each run. The answer
// to a task is a [row]. All three are JSON.

// A preamble has what the runs of a grid share. It takes one line, and the content
// of the grid's file follows that.
type preamble struct {
	// Format is that of the rows that the sweep expects.
	Format       int           `json:"format"`
	Choices      []sentChoice  `json:"choices"`
	Scheduler    string        `json:"scheduler"`
	MaxRounds    int64         `json:"max_rounds"`
	MemoryLimit  int64         `json:"memory_limit"`
	RoundTimeout time.Duration `json:"round_timeout_ns"`
	// Scripts has the source of each script, by its path. A JSON string would change
	// bytes that are not UTF-8.
	Scripts       map[string][]byte `json:"scripts,omitempty"`
	Inputs        string            `json:"inputs,omitempty"`
	InputsByLabel map[string]string `json:"inputs_by_label,omitempty"`
	// Reading is set for a grid on a file, and NetworkDigest is what it must give.
	Reading       *headcount.NetworkOptions `json:"reading,omitempty"`
	NetworkDigest string                    `json:"network_digest,omitempty"`
}

// A sentChoice is as much of a [choice] as a worker needs.
type sentChoice struct {
	Setup
	Given  assignment `json:"given,omitempty"`
	Script string     `json:"script,omitempty"`
}

// A task is a run. Its Choice is an index into those of the preamble.
type task struct {
	Choice int    `json:"choice"`
	Nodes  int    `json:"nodes"`
	Delta  int    `json:"delta"`
	Seed   uint64 `json:"seed"`
}

func (g Grid) preamble(choices []*choice) ([]byte, error) {
	c := g.Config
	p := preamble{
		Format: version, Scheduler: c.Scheduler, MaxRounds: c.MaxRounds, MemoryLimit: c.MemoryLimit,
		RoundTimeout: c.RoundTimeout, Scripts: map[string][]byte{}, Inputs: c.Inputs, InputsByLabel: c.InputsByLabel,
	}
	for _, c := range choices {
		p.Choices = append(p.Choices, sentChoice{c.Setup, c.given, c.Script})
		if c.script != nil {
			p.Scripts[c.Script] = []byte(c.script.Source())
		}
	}
	var content []byte
	if g.File != nil {
		p.Reading, p.NetworkDigest, content = &g.File.Options, g.File.digest(), g.File.Content
	}
	line, err := json.Marshal(p)
	return slices.Concat(line, []byte("\n"), content), err
}

// Accept is a worker's side of a sweep. It takes the preamble, and returns what
// does the tasks. Its error follows the worker's address in a sentence.
func Accept(data []byte) (cluster.Runner, error) {
	line, content, _ := bytes.Cut(data, []byte("\n"))
	var p preamble
	if json.Unmarshal(line, &p) != nil || p.Format != version {
		return nil, errors.New("does not understand this sweep; run the same version of the program there")
	}
	choices, err := p.choices()
	if err != nil {
		return nil, err
	}
	shared, err := p.config(content)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, body []byte) ([]byte, error) {
		var t task
		if json.Unmarshal(body, &t) != nil || t.Choice < 0 || t.Choice >= len(choices) {
			return nil, errors.New("the task is not a run of this sweep")
		}
		c := &cell{choice: choices[t.Choice], shared: &shared, nodes: t.Nodes, delta: t.Delta}
		r := emulator((*headcount.Plan).Run).measure(ctx, job{cell: c, seed: t.Seed})
		return r.encodeAnswer()
	}, nil
}

func (p preamble) choices() (all []*choice, err error) {
	scripts := map[string]*headcount.Script{}
	for path, source := range p.Scripts {
		scripts[path] = headcount.NewScript(path, string(source))
	}
	for _, sent := range p.Choices {
		if _, known := adversary.Lookup(sent.Adversary); !known && p.Reading == nil {
			return nil, fmt.Errorf("lacks the adversary %q; start the worker from the program that registers it",
				sent.Adversary)
		}
		all = append(all, &choice{Setup: sent.Setup, given: sent.Given, script: scripts[sent.Script]})
	}
	return all, nil
}

// config returns what all runs share, given the content of the grid's file.
func (p preamble) config(content []byte) (shared headcount.Config, err error) {
	shared = headcount.Config{
		Scheduler: p.Scheduler, MaxRounds: p.MaxRounds, MemoryLimit: p.MemoryLimit, RoundTimeout: p.RoundTimeout,
		Inputs: p.Inputs, InputsByLabel: p.InputsByLabel,
	}
	if p.Reading == nil {
		return shared, nil
	}
	if shared.Network, err = headcount.ReadNetwork(bytes.NewReader(content), *p.Reading); err != nil {
		return shared, fmt.Errorf("cannot read %w", err)
	}
	if networkPrefix+shared.Network.Digest() != p.NetworkDigest {
		return shared, errors.New("reads other links from the network's file; " +
			"run the same version of the program there")
	}
	return shared, nil
}

// encodeAnswer returns the row as an array, with a value for each column.
func (r *row) encodeAnswer() ([]byte, error) {
	var values []any
	for _, c := range r.columns(schema{format: version}) {
		values = append(values, c.field)
	}
	return json.Marshal(values)
}

// decodeAnswer holds a worker's row to the rules of a stored one, since it is
// about to become that.
func decodeAnswer(k key, data []byte) (r row, err error) {
	var values []json.RawMessage
	columns := r.columns(schema{format: version})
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

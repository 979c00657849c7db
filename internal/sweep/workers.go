package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/cluster"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
)

// workers are other processes, to which a sweep deals whole runs.
type workers struct {
	*cluster.Team
	// sent has the place of each choice in the preamble.
	sent map[*choice]int
}

// A Contribution is what one worker did of a sweep.
type Contribution struct {
	Worker string `json:"worker"`
	Cores  int    `json:"cores"`
	Runs   int    `json:"runs"`
	// Lost says why the worker was given up, if it was.
	Lost string `json:"lost,omitempty"`
}

// Connect reaches the grid's workers, and makes sure that each has all that the plan's runs
// need. They serve one call of [Plan.Run], which calls lost for each worker whose
// runs it has to deal again.
func (p *Plan) Connect(ctx context.Context, lost func(worker string, why error)) (Machines, error) {
	var choices []*choice
	var protocols []string
	sent := map[*choice]int{}
	for _, c := range p.cells {
		_, known := sent[c.choice]
		if !known && slices.ContainsFunc(c.outlooks, func(o *outlook) bool { return o.obstacle == "" }) {
			sent[c.choice] = len(choices)
			choices, protocols = append(choices, c.choice), append(protocols, c.choice.Protocol)
		}
	}
	preamble, err := p.grid.preamble(choices)
	if err != nil {
		return nil, err
	}
	at := p.grid.Config.Cluster
	team, err := cluster.NewTeam(ctx, cluster.TeamOptions{
		Access:    cluster.Access{Workers: at.Workers, Token: at.Token, TLS: at.TLS, Timeout: at.Timeout},
		Protocols: distinct(protocols), Setup: preamble, SetupMemory: p.grid.File.memory(), Lost: lost,
	})
	if _, ok := errors.AsType[*settings.Refusal](err); ok {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("--workers %w", err)
	}
	return workers{team, sent}, nil
}

func (w workers) contributions() (shares []Contribution) {
	for _, hand := range w.Workers() {
		share := Contribution{Worker: hand.Address, Cores: hand.Cores, Runs: hand.Done}
		if hand.Lost != nil {
			share.Lost = hand.Lost.Error()
		}
		shares = append(shares, share)
	}
	return shares
}

func (w workers) runAll(ctx context.Context, r *runner, jobs []job) error {
	// A run must not be kept from a worker by growth that it may never have.
	room := r.plan.grid.Config.MemoryLimit
	for _, hand := range w.Workers() {
		room = min(room, hand.Memory)
	}
	tasks := make([]cluster.Task, len(jobs))
	for i, j := range jobs {
		body, err := json.Marshal(task{w.sent[j.cell.choice], j.nodes, j.cell.delta, j.seed})
		if err != nil {
			return err
		}
		tasks[i] = cluster.Task{Body: body, Nodes: j.nodes, Memory: memory.Base + max(j.memory(), j.reserve(room))}
	}
	err := w.Run(ctx, tasks, func(result cluster.Result) error {
		j := jobs[result.Task]
		return r.finish(rowOf(j, result), j.weight)
	})
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		return nil
	}
	return err
}

// rowOf returns the row for a worker's answer. The next sweep tries again if
// there is no result in it.
func rowOf(j job, result cluster.Result) row {
	switch {
	case errors.Is(result.Err, cluster.ErrTooLarge):
		return j.row(Skipped, explain(result.Err))
	case result.Err != nil:
		return j.row(headcount.Failed, explain(result.Err))
	}
	r, err := decodeAnswer(j.key(), result.Body)
	if err != nil {
		return j.row(headcount.Failed, explain(fmt.Errorf("%w, from worker %s", err, result.Worker)))
	}
	r.Labels = j.cell.choice.Labels
	return r
}

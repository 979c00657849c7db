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
type workers struct{ *cluster.Team }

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
	var protocols, adversaries []string
	for _, c := range p.cells {
		if slices.ContainsFunc(c.outlooks, func(o *outlook) bool { return o.obstacle == "" }) {
			protocols, adversaries = append(protocols, c.setup.Protocol), append(adversaries, c.setup.Adversary)
		}
	}
	preamble, err := p.grid.preamble(distinct(adversaries))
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
	return workers{team}, nil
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
		body, err := json.Marshal(j.key)
		if err != nil {
			return err
		}
		tasks[i] = cluster.Task{Body: body, Nodes: j.nodes, Memory: memory.Base + max(j.memory(), j.reserve(room))}
	}
	err := w.Run(ctx, tasks, func(result cluster.Result) error {
		j := jobs[result.Task]
		return r.finish(rowOf(j.key, result), j.weight)
	})
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		return nil
	}
	return err
}

// rowOf returns the row for a worker's answer. The next sweep tries again if
// there is no result in it.
func rowOf(k key, result cluster.Result) row {
	switch {
	case errors.Is(result.Err, cluster.ErrTooLarge):
		return row{key: k, outcome: Skipped, note: explain(result.Err)}
	case result.Err != nil:
		return row{key: k, outcome: headcount.Failed, note: explain(result.Err)}
	}
	r, err := decodeAnswer(k, result.Body)
	if err != nil {
		return row{key: k, outcome: headcount.Failed, note: explain(fmt.Errorf("%w, from worker %s", err, result.Worker))}
	}
	return r
}

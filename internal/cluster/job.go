package cluster

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/machines"
	"github.com/headcount-adn/headcount/protocol"
)

// The bounds of what a worker accepts. No valid run comes near them.
const (
	mostNodes = 1 << 24
	mostDelay = 10 * time.Minute
	mostTau   = 100 // bytes of text
)

// A Job is what all nodes of a run have in common.
type Job struct {
	// Adaptive selects that protocol, which uses only the Delta of Schedule.
	Adaptive bool
	Schedule protocol.Incremental
	Pool     bool
	Faults   actors.Faults
}

// A machine is a state machine that can move between processes.
type machine interface {
	protocol.Counter[protocol.Signal]
	Restore(protocol.State)
}

func (j *Job) machines(first, count int) []protocol.Machine[protocol.Signal] {
	if j.Adaptive {
		return machines.Adaptive(protocol.Adaptive{Delta: j.Schedule.Delta}, first, count)
	}
	return machines.Incremental(j.Schedule, first, count)
}

func (j *Job) encode() *wire.Job {
	job := &wire.Job{
		Adaptive: j.Adaptive, Delta: uint32(j.Schedule.Delta), C: j.Schedule.C, Tau: j.Schedule.Tau.String(), Pool: j.Pool,
		Seed: j.Faults.Seed, JitterNs: int64(j.Faults.Jitter), StragglerDelayNs: int64(j.Faults.StragglerDelay), CrashRate: j.Faults.CrashRate,
	}
	for _, node := range j.Faults.Stragglers {
		job.Stragglers = append(job.Stragglers, uint32(node))
	}
	return job
}

func decodeJob(job *wire.Job) (*Job, error) {
	isDelay := func(ns int64) bool { return ns >= 0 && ns <= int64(mostDelay) }
	switch {
	case job.GetDelta() < 1 || job.Delta > mostNodes:
		return nil, fmt.Errorf("a degree bound of %d", job.GetDelta())
	case !job.Adaptive && !(job.C > 1), !(job.CrashRate >= 0 && job.CrashRate <= 1):
		return nil, fmt.Errorf("c = %g with a crash rate of %g", job.C, job.CrashRate)
	case !isDelay(job.JitterNs) || !isDelay(job.StragglerDelayNs):
		return nil, fmt.Errorf("a delay outside 0 to %v", mostDelay)
	case len(job.Stragglers) > mostNodes || !slices.IsSorted(job.Stragglers):
		return nil, errors.New("stragglers out of order, or too many")
	case len(job.Tau) > mostTau:
		return nil, fmt.Errorf("a τ of %d bytes", len(job.Tau))
	}
	tau, err := protocol.ParseTau(job.Tau)
	if err != nil {
		return nil, fmt.Errorf("a τ of %q", job.Tau)
	}
	return &Job{
		Adaptive: job.Adaptive, Schedule: protocol.Incremental{Delta: int(job.Delta), C: job.C, Tau: tau}, Pool: job.Pool,
		Faults: actors.Faults{
			Seed: job.Seed, Jitter: time.Duration(job.JitterNs), CrashRate: job.CrashRate,
			Stragglers: ints(job.Stragglers), StragglerDelay: time.Duration(job.StragglerDelayNs),
		},
	}, nil
}

func ints(nodes []uint32) []int {
	converted := make([]int, len(nodes))
	for i, node := range nodes {
		converted[i] = int(node)
	}
	return converted
}

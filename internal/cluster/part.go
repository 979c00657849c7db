package cluster

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/barrier"
	"github.com/headcount-adn/headcount/internal/catalog/packed"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// A part is the node actors that a worker holds for one run. To them, it takes
// the place of the adversary actor.
type part struct {
	nodes  packed.Part
	leads  bool
	timed  bool
	ctx    context.Context
	end    context.CancelCauseFunc
	opened chan struct{}

	next     int64 // the round to come
	restarts int64 // before that round

	leader, states []byte // reused from one reply to the next
}

func newPart(
	ctx context.Context, system *actor.ActorSystem, logger *zap.Logger, job *Job, load *wire.Load,
) (*part, error) {
	first, count := int(load.First), int(load.Count)
	if load.Round < 0 || len(load.Sample) > count || !slices.IsSorted(load.Sample) {
		return nil, malformed(fmt.Errorf("round %d with a sample of %d nodes", load.Round, len(load.Sample)))
	}
	var states *packed.States
	if load.Round > 0 {
		if err := packed.CheckStates(load.States, count); err != nil {
			return nil, malformed(err)
		}
		states = new(packed.States)
		states.Add(load.States)
	}
	hosting := actors.LocalOptions{Pool: job.Pool, Faults: job.Faults, First: first}
	nodes, err := job.Protocol.Packed.NewPart(job.Scenario, count, states, hosting)
	if err != nil {
		return nil, failure(err)
	}
	p := &part{nodes: nodes, leads: first == 0, timed: load.Timed, opened: make(chan struct{}, 1), next: load.Round}
	p.ctx, p.end = context.WithCancelCause(ctx)
	err = nodes.Start(p.ctx, actors.Stage{
		System: system, Logger: logger, Barrier: barrier.New(count, load.Round),
		Opened: func() { p.opened <- struct{}{} }, Fail: p.end, Timed: load.Timed, Sample: ints(load.Sample),
	})
	if err != nil {
		p.stop()
		return nil, err
	}
	return p, nil
}

// failure ends a call over an error in a protocol's own code.
func failure(err error) error { return status.Errorf(codes.FailedPrecondition, "failed: %v", err) }

// step runs a round, and fills in what the reply says of it.
func (p *part) step(step *wire.Step, reply *wire.Reply) error {
	began := time.Now()
	if step.Round != p.next {
		return malformed(fmt.Errorf("round %d in place of %d", step.Round, p.next))
	}
	if err := p.nodes.Release(step.Round, step.Inboxes); err != nil {
		return malformed(err)
	}
	select {
	case <-p.opened:
	case <-p.ctx.Done():
		return context.Cause(p.ctx)
	}

	report := p.nodes.Collect()
	if report.Err != nil {
		// A machine that has panicked may be in no state to be packed.
		reply.Fault, reply.ScriptError = validText(report.Err), encodeScriptError(report.Err)
		return nil //nolint:nilerr // the run fails, and the call does not
	}
	broadcasts, err := p.nodes.Broadcasts()
	if err == nil && p.leads {
		p.leader, err = p.nodes.AppendStates(p.leader[:0], 1)
	}
	if err != nil {
		return failure(err)
	}
	reply.Broadcasts, reply.Halting, reply.Leader = broadcasts.Messages, broadcasts.Halting, p.leader
	reply.Restarts = uint32(report.Restarts - p.restarts)
	if p.timed {
		reply.Timing = encodeTiming(report, began)
	}
	p.next, p.restarts = step.Round+1, report.Restarts
	return nil
}

// validText returns an error's message as protobuf requires a string to be.
func validText(err error) string { return strings.ToValidUTF8(err.Error(), "?") }

func (p *part) packStates() (_ []byte, err error) {
	p.states, err = p.nodes.AppendStates(p.states[:0], p.nodes.Nodes())
	if err != nil {
		return nil, failure(err)
	}
	return p.states, nil
}

func (p *part) stop() {
	p.end(nil)
	p.nodes.Stop()
}

package cluster

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/barrier"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/protocol"
)

// A part is the node actors that a worker holds for one run. To them, it takes
// the place of the adversary actor.
type part struct {
	host   actors.Host[protocol.Signal]
	leads  bool
	timed  bool
	ctx    context.Context
	end    context.CancelCauseFunc
	opened chan struct{}

	next    int64 // the round to come
	mail    mailbag
	release actors.Release[protocol.Signal]
	before  actors.Report // of the previous round

	broadcasts, states []byte // the memory of replies
}

func newPart(ctx context.Context, system *actor.ActorSystem, logger *zap.Logger, load *wire.Load) (*part, error) {
	job, err := decodeJob(load.Job)
	if err != nil {
		return nil, malformed(err)
	}
	first, count := int(load.First), int(load.Count)
	if load.Round < 0 || len(load.Sample) > count || !slices.IsSorted(load.Sample) {
		return nil, malformed(fmt.Errorf("round %d with a sample of %d nodes", load.Round, len(load.Sample)))
	}
	machines := job.machines(first, count)
	if load.Round > 0 {
		if err := restore(machines, load); err != nil {
			return nil, malformed(err)
		}
	}
	p := &part{
		host:  actors.NewLocal(machines, actors.LocalOptions{Pool: job.Pool, Faults: job.Faults, First: first}),
		leads: first == 0, timed: load.Timed, opened: make(chan struct{}, 1), next: load.Round,
	}
	p.release = actors.Release[protocol.Signal]{Mail: &p.mail, Next: make([]protocol.Signal, count), Halted: make([]bool, count)}
	p.ctx, p.end = context.WithCancelCause(ctx)
	err = p.host.Start(p.ctx, actors.Stage{
		System: system, Logger: logger, Barrier: barrier.New(count, load.Round),
		Opened: func() { p.opened <- struct{}{} }, Fail: p.end, Timed: load.Timed, Sample: ints(load.Sample),
	})
	if err != nil {
		p.stop()
		return nil, err
	}
	return p, nil
}

func restore(machines []protocol.Machine[protocol.Signal], load *wire.Load) error {
	if len(load.States) != len(machines)*stateSize {
		return fmt.Errorf("%d bytes of state for %d nodes", len(load.States), len(machines))
	}
	for node, m := range machines {
		state := getState(load.States, node)
		if node == 0 && load.First == 0 {
			state = decodeLeader(load.Leader)
		}
		if state.Estimate < 1 || state.Phase < protocol.Collection || state.Phase > protocol.Notification {
			return fmt.Errorf("a state that node %d cannot be in", node)
		}
		m.(machine).Restore(state)
	}
	return nil
}

// step runs a round, and fills in what the reply says of it.
func (p *part) step(step *wire.Step, reply *wire.Reply) error {
	began := time.Now()
	if step.Round != p.next {
		return malformed(fmt.Errorf("round %d in place of %d", step.Round, p.next))
	}
	if step.Round > 0 {
		if err := p.mail.fill(step.Inboxes, p.release.Halted); err != nil {
			return malformed(err)
		}
	}
	p.release.Round = step.Round
	p.host.Release(&p.release)
	select {
	case <-p.opened:
	case <-p.ctx.Done():
		return context.Cause(p.ctx)
	}

	report := p.host.Collect()
	p.broadcasts = appendSignals(p.broadcasts[:0], p.release.Next)
	reply.Broadcasts, reply.Restarts = p.broadcasts, uint32(report.Restarts-p.before.Restarts)
	if report.Halted != p.before.Halted {
		for node, halted := range p.release.Halted {
			if halted {
				reply.Halted = append(reply.Halted, uint32(node))
			}
		}
	}
	if p.leads {
		reply.Leader = encodeLeader(p.host.State(0))
	}
	if p.timed {
		reply.Timing = encodeTiming(report, began)
	}
	if report.Err != nil {
		reply.Fault = strings.ToValidUTF8(report.Err.Error(), "?")
	}
	p.next, p.before = step.Round+1, report
	return nil
}

func (p *part) packStates() []byte {
	if p.states == nil {
		p.states = make([]byte, p.host.Nodes()*stateSize)
	}
	for node := range p.host.Nodes() {
		putState(p.states, node, p.host.State(node))
	}
	return p.states
}

func (p *part) stop() {
	p.end(nil)
	p.host.Stop()
}

package actors

import (
	"context"
	"fmt"
	"runtime/trace"
	"slices"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// The messages of the adversary actor.
type (
	begun         struct{} // the nodes exist
	barrierOpened struct{}
)

// adversaryActor drives the rounds. It alone sees the whole network.
type adversaryActor[M protocol.Message] struct {
	ctx   context.Context
	cfg   Config
	host  Host[M]
	end   func(cause error)
	timed bool
	// announces says that an observer has a Released.
	announces bool

	self       address
	goroutines *goroutineGroup
	status     status
	live       *Live // nil unless an observer attaches

	graphs  *graphs
	post    *post[M]
	release Release[M]
	round   Round         // the round in flight, as observers will see it
	waiting *trace.Region // open from the release to the opening of the barrier
}

// spawnAdversary spawns the actor, and points the stage's barrier at it.
func spawnAdversary[M protocol.Message](ctx context.Context, cfg Config, host Host[M], stage *Stage) *adversaryActor[M] {
	n := host.Nodes()
	a := &adversaryActor[M]{ctx: ctx, cfg: cfg, host: host, end: stage.Fail, timed: stage.Timed, goroutines: newGoroutineGroup(cfg.Logger)}
	a.post = &post[M]{broadcasts: make([]M, n)}
	a.graphs = newGraphs(cfg, n, a.post)
	a.release = Release[M]{Mail: a.post, Next: make([]M, n), Halted: make([]bool, n)}
	a.round.nodes = a
	a.announces = slices.ContainsFunc(cfg.Observers, func(o Observer) bool { return o.Released != nil })
	a.self = spawnAlone(stage.System, "adversary", a, &a.goroutines.mailboxes(roleAdversary, 1)[0])
	if stage.live {
		a.live = &Live{ctx: ctx, nodes: n}
		a.live.host, _ = host.(steerable)
	}
	stage.Directed = cfg.Model.Directed
	stage.Opened = func() {
		a.live.enter(a.release.Round, Open)
		a.self.send(barrierOpened{})
	}
	return a
}

func (a *adversaryActor[M]) begin() { a.self.send(begun{}) }

func (a *adversaryActor[M]) stop() {
	a.self.mailbox.close()
	a.goroutines.wait()
}

// Receive implements actor.Actor.
func (a *adversaryActor[M]) Receive(c actor.Context) {
	defer a.recoverCallback()
	switch c.Message().(type) {
	case begun:
		a.host.Release(&a.release)
		a.assist()
	case barrierOpened:
		err := a.finishRound()
		if err == nil {
			err = a.startRound()
		}
		if err != nil {
			a.end(err)
		}
	}
}

// recoverCallback ends the run if the user's code panics on this actor. There
// is no point in a restart: the same seed would panic again.
func (a *adversaryActor[M]) recoverCallback() {
	if value := recover(); value != nil {
		at := a.status.current()
		culprit := "a message's Digest"
		if at.duty == observing {
			culprit = "an observer"
		}
		a.cfg.Logger.Info("panic", zap.Stack("stack"))
		a.end(fmt.Errorf("%s panicked in round %d: %v", culprit, at.round, value))
	}
}

// startRound picks the links and releases the nodes. Then, while they compute,
// it does all the work that does not have to wait for them.
func (a *adversaryActor[M]) startRound() error {
	r, number := &a.round, a.round.Rounds+1
	a.stamp(&r.Timing.Start)
	a.live.enter(number, Picking)
	a.post.turnOver(&a.release, r.Halted, seeded.Key(a.cfg.Seed, seeded.InboxOrder, number))
	if r.Rewired = a.graphs.Due(number); r.Rewired {
		a.pick("pick", number)
		graph, err := a.graphs.take()
		if err != nil {
			return err
		}
		r.Graph, a.post.graph = graph, graph
	}
	if a.cfg.Model.Directed {
		a.release.Outdegrees = a.post.outdegrees(a.release.Outdegrees)
	}

	r.Rounds = number
	a.announce()

	a.status.enter(stepping, number)
	a.stamp(&r.Timing.Released)
	a.live.enter(number, Filling)
	region := trace.StartRegion(a.ctx, "release")
	a.release.Round = number
	a.host.Release(&a.release)
	region.End()
	a.stamp(&r.Timing.Posted)

	region = trace.StartRegion(a.ctx, "digest")
	r.Messages += a.post.messages()
	r.Digest = seeded.Mix(seeded.Mix(r.Digest, r.Graph.Digest()), a.post.digest())
	region.End()
	if a.graphs.oblivious && a.graphs.Due(number+1) && number != a.cfg.MaxRounds {
		a.pick("pick ahead", number+1)
		a.status.enter(stepping, number)
	}
	a.stamp(&r.Timing.Prepared)
	a.waiting = trace.StartRegion(a.ctx, "wait")
	a.assist()
	return nil
}

// announce shows the observers the links of the round that is about to begin.
func (a *adversaryActor[M]) announce() {
	if !a.announces {
		return
	}
	a.status.between.Lock()
	defer a.status.between.Unlock()
	a.status.enter(observing, a.round.Rounds)
	for i := range a.cfg.Observers {
		if released := a.cfg.Observers[i].Released; released != nil && a.ctx.Err() == nil {
			released(&a.round)
		}
	}
}

func (a *adversaryActor[M]) assist() {
	if host, ok := a.host.(*local[M]); ok {
		host.assist()
	}
}

func (a *adversaryActor[M]) pick(region string, round int64) {
	if a.graphs.picked != round {
		defer trace.StartRegion(a.ctx, region).End()
		a.status.enter(picking, round)
		a.graphs.pick(round)
	}
}

// finishRound shows the round to the observers, and returns why the run ends
// here if it does.
func (a *adversaryActor[M]) finishRound() error {
	if a.waiting != nil {
		a.waiting.End()
	}
	a.status.between.Lock()
	defer a.status.between.Unlock()
	// The end of a run cuts delays short, so a round that outlasts it is void.
	if err := a.ctx.Err(); err != nil {
		return err
	}
	report := a.host.Collect()
	if report.Err != nil {
		return report.Err
	}
	r, t := &a.round, &a.round.Timing
	r.Halted, r.Restarts, r.Recoveries, r.Spans = report.Halted, report.Restarts, report.Recoveries, report.Spans
	if r.Rounds > 0 {
		r.Slowest, r.Arrivals = report.slowest, report.arrivals
	}
	t.Delivered, t.FirstArrival, t.LastArrival, t.End = report.Delivered, report.FirstArrival, report.LastArrival, time.Now()
	a.status.complete(r.Tally, t.End)
	r.Last = r.Halted == len(a.release.Halted) || r.Rounds > 0 && r.Rounds == a.cfg.MaxRounds
	if err := a.observe(); err != nil {
		return err
	}
	if r.Last {
		return errFinished
	}
	return a.ctx.Err()
}

func (a *adversaryActor[M]) observe() (first error) {
	if len(a.cfg.Observers) == 0 {
		return nil
	}
	defer trace.StartRegion(a.ctx, "observe").End()
	r := &a.round
	r.Leader = a.host.State(0)
	for _, o := range a.cfg.Observers {
		callback := o.Round
		if r.Rounds == 0 {
			if callback = o.Start; o.Attach != nil {
				o.Attach(a.live)
			}
		}
		if callback == nil {
			continue
		}
		if err := callback(r); err != nil && first == nil {
			first, r.Last = err, true
		}
	}
	return first
}

func (a *adversaryActor[M]) stamp(moment *time.Time) {
	if a.timed {
		*moment = time.Now()
	}
}

func (a *adversaryActor[M]) state(node int) protocol.State { return a.host.State(node) }

func (a *adversaryActor[M]) halted(node int) bool { return a.release.Halted[node] }

func (a *adversaryActor[M]) sent(node int) protocol.Message {
	if a.round.Rounds == 0 {
		return nil
	}
	return a.post.Message(node)
}

func (a *adversaryActor[M]) received(node int) []protocol.Message {
	if a.sent(node) == nil {
		return nil
	}
	var inbox []protocol.Message
	gathered := make([][]M, 1)
	a.post.Gather(node, gathered, nil)
	for _, message := range gathered[0] {
		inbox = append(inbox, message)
	}
	return inbox
}

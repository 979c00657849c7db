package web

import (
	"crypto/rand"
	"net/http"
	"runtime"
	"sync"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/actors"
)

// A run is where a visitor's requests meet the observer of their count.
type run struct {
	id    string
	order order
	plan  *headcount.Plan
	// ended closes once the run has a result.
	ended chan struct{}
	// moved wakes the observer when the transport has changed.
	moved chan struct{}

	mu         sync.Mutex
	transport  transport
	held       bool // the observer waits for the visitor, and latest is its round
	latest     *snapshot
	timeline   *timeline // up to latest
	placements []headcount.Placement
	ending     ending
	// changed is closed and replaced whenever there is a new frame.
	changed chan struct{}
	// So many streams are open, and so many of them have the timeline.
	streams, timelines int
	// polledAt is when a viewer without a stream last asked for the timeline.
	polledAt time.Time

	// live is set while the nodes exist, and released is their latest round.
	live     *actors.Live
	released release
	// pending interferences wait for the next snapshot. disturbed asks for one
	// after the round that is under way.
	pending   []interference
	disturbed bool
}

func newRun(o order, plan *headcount.Plan) *run {
	return &run{
		id: rand.Text(), order: o, plan: plan, transport: o.transport,
		ended: make(chan struct{}), moved: make(chan struct{}, 1), changed: make(chan struct{}),
	}
}

// update makes a change and tells the viewers.
func (r *run) update(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
	close(r.changed)
	r.changed = make(chan struct{})
}

func (r *run) control(c control) (err error) {
	r.update(func() {
		// Unless the run is held, the round after the latest may be under way.
		if now := r.transport.round; c.round != noRound && (c.round < now || c.round == now && !r.held || r.ending.Result != nil) {
			err = refuse(http.StatusConflict, "the run cannot go back to round %d; start it again with that round", c.round)
			return
		}
		r.transport.apply(c)
		r.held = r.held && r.transport.holds()
	})
	select {
	case r.moved <- struct{}{}:
	default:
	}
	return err
}

// isTimed reports whether a viewer follows the timeline. It is called with r.mu held.
func (r *run) isTimed() bool {
	const longestPoll = 2 * time.Second
	return r.timelines > 0 || !r.polledAt.IsZero() && time.Since(r.polledAt) < longestPoll
}

func (r *run) placed(placements []headcount.Placement) {
	r.update(func() { r.placements = placements })
}

func (r *run) end(e ending) {
	r.update(func() { r.ending, r.live = e, nil }) // a Live keeps the nodes in memory
	close(r.ended)
}

// A frame is all that a viewer needs to draw a run, so any may be skipped.
type frame struct {
	Format int `json:"format"`
	// State is "starting", "running", "paused" or "ended".
	State string `json:"state"`
	// Playing says whether the run goes on after a step or a skip.
	Playing    bool  `json:"playing"`
	Speed      speed `json:"speed"`
	Goroutines int   `json:"goroutines"`
	// Until is the round that the run races to.
	Until int64 `json:"until,omitempty"`
	// The snapshot is missing until the nodes exist.
	*snapshot
	Node     *inspection           `json:"node,omitempty"`
	Workers  []headcount.Placement `json:"workers,omitempty"`
	Timeline []timedRound          `json:"timeline,omitempty"`
	Latency  *latencyChart         `json:"latency,omitempty"`
	Tree     *tree                 `json:"tree,omitempty"`
	ending
}

// frame returns the present frame, and a channel that closes when it is stale.
func (r *run) frame(wants interest) (frame, <-chan struct{}) {
	r.mu.Lock()
	f := frame{
		Format: headcount.Format, State: "running", Playing: !r.transport.paused, Speed: r.transport.speed,
		Goroutines: runtime.NumGoroutine(), snapshot: r.latest, Workers: r.placements, ending: r.ending,
	}
	if r.transport.seeks() && f.Result == nil {
		f.Until = r.transport.until
	}
	held, stale, timeline := r.held, r.changed, r.timeline
	r.mu.Unlock()

	switch {
	case f.Result != nil:
		f.State = "ended"
	case f.snapshot == nil:
		f.State = "starting"
	case held:
		f.State = "paused"
	}
	if f.snapshot != nil && wants.timeline {
		f.Timeline, f.Latency = timeline.read(wants.node), timeline.latencies.chart()
	}
	if f.snapshot != nil && wants.tree {
		f.Tree = f.tree
	}
	if f.snapshot != nil && wants.node != noNode {
		f.Node = f.inspect(wants.node)
		if labels := r.order.labels(); labels != nil {
			f.Node.Label = labels[wants.node]
		}
		if inputs := r.plan.Scenario().Problem.Inputs; inputs != nil {
			f.Node.Input = inputs[wants.node]
		}
	}
	return f, stale
}

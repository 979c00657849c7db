package web

import (
	"crypto/rand"
	"runtime"
	"sync"

	"github.com/headcount-adn/headcount"
)

// A run is where a visitor's requests meet the observer of their count.
type run struct {
	id   string
	plan *headcount.Plan
	// ended closes once the run has a result.
	ended chan struct{}
	// moved wakes the observer when the transport has changed.
	moved chan struct{}

	mu         sync.Mutex
	transport  transport
	held       bool // the observer waits for the visitor, and latest is its round
	latest     *snapshot
	placements []headcount.Placement
	result     *headcount.Result
	// changed is closed and replaced whenever there is a new frame.
	changed chan struct{}
}

func newRun(plan *headcount.Plan, t transport) *run {
	return &run{
		id: rand.Text(), plan: plan, transport: t,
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

func (r *run) control(c control) {
	r.update(func() {
		r.transport.apply(c)
		r.held = r.held && r.transport.holds()
	})
	select {
	case r.moved <- struct{}{}:
	default:
	}
}

func (r *run) placed(placements []headcount.Placement) {
	r.update(func() { r.placements = placements })
}

func (r *run) end(result headcount.Result) {
	r.update(func() { r.result = &result })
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
	// The snapshot is missing until the nodes exist.
	*snapshot
	Node    *inspection           `json:"node,omitempty"`
	Workers []headcount.Placement `json:"workers,omitempty"`
	Result  *headcount.Result     `json:"result,omitempty"`
}

// frame returns the present frame, and a channel that closes when it is stale.
func (r *run) frame(node int) (frame, <-chan struct{}) {
	r.mu.Lock()
	f := frame{
		Format: headcount.Format, State: "running", Playing: !r.transport.paused, Speed: r.transport.speed,
		Goroutines: runtime.NumGoroutine(), snapshot: r.latest, Workers: r.placements, Result: r.result,
	}
	held, stale := r.held, r.changed
	r.mu.Unlock()

	switch {
	case f.Result != nil:
		f.State = "ended"
	case f.snapshot == nil:
		f.State = "starting"
	case held:
		f.State = "paused"
	}
	if f.snapshot != nil && node != noNode {
		f.Node = f.inspect(node)
	}
	return f, stale
}

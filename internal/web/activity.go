package web

import (
	"net/http"
	"time"
	"unicode"

	"github.com/headcount-adn/headcount/actors"
)

// A sample shows what the actors are doing at one moment, which may be in the
// middle of a round. It is read on the viewer's goroutine, so it costs nothing
// unless one asks.
type sample struct {
	Round int64 `json:"round,omitempty"`
	// Phase is "picking", "filling" or "open".
	Phase string `json:"phase,omitempty"`
	// Nodes has the first letter of each node's activity, except that restarting
	// is c, for crashed. The letter is a capital if the actor has crashed in this
	// round. There are none if the nodes are on workers.
	Nodes string `json:"nodes,omitempty"`
	// Held has the nodes that the visitor holds.
	Held []int `json:"held,omitempty"`
	// The release is missing until the round has its links.
	*release
	// Elapsed is the time since the release.
	Elapsed time.Duration `json:"elapsed_ns,omitempty"`

	// down says that an actor has crashed and has no successor yet.
	down bool
}

// A release is the beginning of a round. It never changes once it is published.
type release struct {
	// Links and Sent are as in a snapshot. Only a small network has them, and
	// only if the round before has been shown.
	Links []int32   `json:"links,omitempty"`
	Sent  []float32 `json:"sent,omitempty"`

	round int64
	at    time.Time
}

var letters = [...]byte{
	actors.Waiting: 'w', actors.Released: 'r', actors.Delayed: 'd', actors.Stepping: 's', actors.Restarting: 'c', actors.Held: 'h',
}

// A sampler takes the samples of a run for one viewer.
type sampler struct {
	run   *run
	nodes []actors.NodeStatus // reused
	// previous is the round of the latest sample.
	previous int64
}

func (s *sampler) read() (got sample) {
	s.run.mu.Lock()
	live, released := s.run.live, s.run.released
	s.run.mu.Unlock()
	if live == nil {
		return got
	}
	now := live.Snapshot(s.nodes)
	s.nodes = now.Nodes
	got.Round, got.Phase = now.Round, now.Phase.String()
	if released.round == now.Round && now.Phase == actors.Filling {
		got.release, got.Elapsed = &released, time.Since(released.at)
	}
	text := make([]byte, len(now.Nodes))
	for node, status := range now.Nodes {
		if text[node] = letters[status.Activity]; status.Crashed {
			text[node] = byte(unicode.ToUpper(rune(text[node])))
		}
		if status.Hold {
			got.Held = append(got.Held, node)
		}
		got.down = got.down || status.Activity == actors.Restarting
	}
	got.Nodes = string(text)
	return got
}

// readSlow is read, for a viewer who calls it at intervals. Of a round that is
// too quick to follow it says only who is held, since samples would be noise.
func (s *sampler) readSlow() sample {
	got := s.read()
	lasts := got.Round > 0 && got.Round == s.previous
	s.previous = got.Round
	if open := got.Phase == actors.Open.String(); lasts && !open || got.down && (lasts || got.Round == 0) {
		return got
	}
	return sample{Held: got.Held}
}

func getSample(w http.ResponseWriter, _ *http.Request, run *run) error {
	return respond(w, http.StatusOK, (&sampler{run: run}).read())
}

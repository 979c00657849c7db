package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"time"
)

const (
	// heartbeat is the longest gap between frames. A write is the only way to find
	// out that a viewer has vanished, and it keeps proxies from hanging up.
	heartbeat = 10 * time.Second
	// maxStreams is how many one run serves at once. Other requests are brief, and
	// are not counted, so that no number of stalled viewers locks a run's owner out.
	maxStreams = 16
)

// streamFrames sends server-sent events until the run has ended. Frames have no
// name. A viewer who asks also gets each new sample, as an event named live.
func streamFrames(w http.ResponseWriter, r *http.Request, run *run) error {
	wants, err := readInterest(r, run)
	if err != nil {
		return err
	}
	leave, err := run.join(wants)
	if err != nil {
		return err
	}
	defer leave()
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	if r.Method == http.MethodHead {
		return nil
	}
	s := stream{w: w, sampler: sampler{run: run}}
	if wants.live {
		ticker := time.NewTicker(snapshotGap(run.plan.Nodes))
		defer ticker.Stop()
		s.ticks = ticker.C
	}
	for {
		frame, stale := run.frame(wants)
		if !s.send("", frame) || frame.Result != nil || !s.await(stale, r.Context().Done()) {
			return nil
		}
	}
}

// join counts a stream until leave is called.
func (r *run) join(wants interest) (leave func(), err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.streams == maxStreams {
		return nil, refuse(http.StatusTooManyRequests, "this run has its limit of %d open streams; close a stream", maxStreams)
	}
	count := func(change int) {
		if r.streams += change; wants.timeline {
			r.timelines += change
		}
	}
	count(1)
	return func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		count(-1)
	}, nil
}

type stream struct {
	w http.ResponseWriter
	sampler
	// ticks is nil unless the viewer wants samples, and sent is the latest of them.
	ticks <-chan time.Time
	sent  *sample
}

// await sends samples until a frame is due. It reports whether the viewer is still there.
func (s *stream) await(stale, gone <-chan struct{}) bool {
	for quiet := time.After(heartbeat); ; {
		select {
		case <-stale:
			return true
		case <-quiet:
			return true
		case <-gone:
			return false
		case <-s.ticks:
		}
		latest := s.readSlow()
		timeless := latest
		timeless.Elapsed = 0
		if reflect.DeepEqual(s.sent, &timeless) {
			continue
		}
		s.sent = &timeless
		if !s.send("event: live\n", latest) {
			return false
		}
	}
}

// send reports whether the viewer took the event in time.
func (s *stream) send(heading string, event any) bool {
	connection := http.NewResponseController(s.w)
	data, err := json.Marshal(event)
	if err != nil || connection.SetWriteDeadline(time.Now().Add(clientTimeout)) != nil {
		return false
	}
	_, err = fmt.Fprintf(s.w, "%sdata: %s\n\n", heading, data)
	return err == nil && connection.Flush() == nil
}

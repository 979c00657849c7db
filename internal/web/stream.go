package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"
)

// heartbeat is the longest gap between frames. A write is the only way to find
// out that a viewer has vanished, and it keeps proxies from hanging up.
const heartbeat = 10 * time.Second

// streamFrames sends server-sent events until the run has ended.
func streamFrames(w http.ResponseWriter, r *http.Request, run *run) error {
	node, err := inspectedNode(r, run)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	for {
		frame, stale := run.frame(node)
		if !sendEvent(w, frame) || frame.Result != nil {
			return nil
		}
		select {
		case <-stale:
		case <-time.After(heartbeat):
		case <-r.Context().Done():
			return nil
		}
	}
}

// sendEvent reports whether the viewer took the frame in time.
func sendEvent(w http.ResponseWriter, f frame) bool {
	connection := http.NewResponseController(w)
	data, err := json.Marshal(f)
	if err != nil || connection.SetWriteDeadline(time.Now().Add(clientTimeout)) != nil {
		return false
	}
	_, err = fmt.Fprintf(w, "data: %s\n\n", data)
	return err == nil && connection.Flush() == nil
}

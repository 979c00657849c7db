package web

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/headcount-adn/headcount"
)

// getRecording sends a recording of a run, up to the round that is asked for or
// else the latest. A run keeps none, so it is run once more, and takes a run's
// memory meanwhile. It does not count as a run, so a full server can still make it.
func (s *server) getRecording(w http.ResponseWriter, r *http.Request, run *run) error {
	run.mu.Lock()
	latest := run.transport.round
	run.mu.Unlock()
	text := cmp.Or(r.URL.Query().Get("round"), strconv.FormatInt(latest, 10))
	round, err := strconv.ParseInt(text, 10, 64)
	switch {
	case latest == 0:
		return refuse(http.StatusConflict, "the run has no round yet; play one first")
	case err != nil || round < 1 || round > latest:
		return badSetting("round", "%.40q is not in this run; use 1 to %d", text, latest)
	}

	// Neither faults nor workers change what is recorded.
	again := run.order
	cfg := &again.config
	cfg.Jitter, cfg.Stragglers, cfg.CrashRate, cfg.Cluster.Workers = 0, 0, 0, nil
	cfg.Protocol, cfg.MaxRounds = run.plan.Protocol, round
	plan, err := s.plan(&again, nil)
	if err != nil {
		return err
	}
	select {
	case s.recorders <- struct{}{}:
		defer func() { <-s.recorders }()
	default:
		return refuse(http.StatusTooManyRequests, "the server is busy with other recordings; try again later")
	}
	admitted, err := s.runs.admit(costOf(&again, plan))
	if err != nil {
		return err
	}
	defer admitted.leave()
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="%s-%d-nodes-%d-rounds.rec"`, plan.Protocol, plan.Nodes, round))
	if r.Method == http.MethodHead {
		return nil
	}

	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	defer context.AfterFunc(s.runs.ctx, cancel)()
	end := again.carryOut(ctx, plan, headcount.Config{Record: patientWriter{w}, Reserve: admitted.reserve})
	if end.Result.Rounds < round {
		panic(http.ErrAbortHandler) // the only way left to say that the file is not whole
	}
	return nil
}

// A patientWriter gives the client its time for each write, not for all together.
type patientWriter struct{ http.ResponseWriter }

func (w patientWriter) Write(p []byte) (int, error) {
	if err := http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(clientTimeout)); err != nil {
		return 0, err
	}
	return w.ResponseWriter.Write(p)
}

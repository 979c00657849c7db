package web

import (
	"context"
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
)

// respond fails only before it has written anything.
func respond(w http.ResponseWriter, status int, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(data, '\n')) // a client that has gone cannot be told
	return nil
}

func (s *server) getOptions(w http.ResponseWriter, _ *http.Request) error {
	return respond(w, http.StatusOK, map[string]any{
		"format": headcount.Format, "limits": s.Limits,
		"protocols": headcount.Protocols(), "adversaries": adversary.Names(), "schedulers": headcount.Schedulers(),
	})
}

// A description is the answer to a request for a plan or a run.
type description struct {
	Format int    `json:"format"`
	ID     string `json:"id,omitempty"`
	*headcount.Plan
	Command string `json:"command"`
}

func describe(id string, plan *headcount.Plan) description {
	return description{headcount.Format, id, plan, plan.Command()}
}

// postPlan is a dry run. That a setting would be refused is a good answer to
// the question, so it comes with the status 200.
func (s *server) postPlan(w http.ResponseWriter, r *http.Request) error {
	_, plan, err := s.readPlan(w, r)
	switch {
	case err == nil:
		return respond(w, http.StatusOK, describe("", plan))
	case asRefusal(err).Setting != "":
		return respond(w, http.StatusOK, asRefusal(err))
	default:
		return err
	}
}

func (s *server) readPlan(w http.ResponseWriter, r *http.Request) (order, *headcount.Plan, error) {
	o, err := readOrder(w, r)
	if err != nil {
		return o, nil, err
	}
	notes := s.offerWorkers(&o.config)
	plan, err := s.plan(&o.config, notes)
	return o, plan, err
}

func (s *server) postRun(w http.ResponseWriter, r *http.Request) error {
	order, plan, err := s.readPlan(w, r)
	if err != nil {
		return err
	}
	cfg := order.config
	if notes := s.dropUnfitWorkers(&cfg.Cluster); len(notes) > 0 {
		if plan, err = s.plan(&cfg, notes); err != nil {
			return err
		}
	}
	started := newRun(plan, order.transport)
	if err := s.runs.start(started, func(ctx context.Context) headcount.Result { return s.count(ctx, cfg, started) }); err != nil {
		return err
	}
	w.Header().Set("Location", "/api/runs/"+started.id)
	return respond(w, http.StatusCreated, describe(started.id, plan))
}

// count carries out a run that has been admitted.
func (s *server) count(ctx context.Context, cfg headcount.Config, r *run) headcount.Result {
	tracker, done := s.metrics.Track(r.plan.Nodes)
	cfg.Logger, cfg.Cluster.Placed = s.Logger, r.placed
	cfg.Observers = []headcount.Observer{tracker, newObserver(r, ctx.Done())}
	result, err := headcount.Run(ctx, cfg)
	if err != nil && result.Outcome == "" {
		result = headcount.Result{Format: headcount.Format, Settings: r.plan.Settings, Outcome: headcount.Failed, Explanation: err.Error()}
	}
	done(string(result.Outcome))
	return result
}

// withRun finds the run that the path names, and keeps it from being reaped
// for as long as the request lasts.
func (s *server) withRun(handle func(http.ResponseWriter, *http.Request, *run) error) endpoint {
	return func(w http.ResponseWriter, r *http.Request) error {
		found, release, err := s.runs.hold(r.PathValue("id"))
		if err != nil {
			return err
		}
		defer release()
		return handle(w, r, found)
	}
}

func getFrame(w http.ResponseWriter, r *http.Request, run *run) error {
	node, err := inspectedNode(r, run)
	if err != nil {
		return err
	}
	frame, _ := run.frame(node)
	return respond(w, http.StatusOK, frame)
}

const noNode = -1

func inspectedNode(r *http.Request, run *run) (int, error) {
	text := r.URL.Query().Get("node")
	if text == "" {
		return noNode, nil
	}
	node, err := strconv.Atoi(text)
	if err != nil || node < 0 || node >= run.plan.Nodes {
		return 0, badSetting("node", "%.40q is not in this run; use 0 to %d", text, run.plan.Nodes-1)
	}
	return node, nil
}

func postControl(w http.ResponseWriter, r *http.Request, run *run) error {
	var c control
	if err := readFields(w, r, fields{"action": c.action.parse, "speed": c.speed.parse}); err != nil {
		return err
	}
	if c == (control{}) {
		return badSetting("action", "is missing; give an action, a speed or both")
	}
	run.control(c)
	w.WriteHeader(http.StatusNoContent)
	return nil
}

// deleteRun answers once the run has stopped, so that its room is free for the
// client's next one.
func (s *server) deleteRun(w http.ResponseWriter, r *http.Request, run *run) error {
	s.runs.remove(run.id)
	select {
	case <-run.ended:
	case <-r.Context().Done():
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

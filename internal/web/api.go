package web

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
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

// A description is the answer to a request for a plan or a run.
type description struct {
	Format int    `json:"format"`
	ID     string `json:"id,omitempty"`
	*headcount.Plan
	// Command is empty for a run with edits, which only its recording repeats.
	Command string `json:"command"`
	// Shape and Mixes are the adversary's, which the page draws by.
	Shape protocol.Shape `json:"shape,omitempty"`
	Mixes bool           `json:"mixes"`
	// Editable says that the order could have edits.
	Editable bool `json:"editable"`
	// Parameters are those that the protocol and the adversary declare.
	Parameters []protocol.Param `json:"parameters,omitempty"`
	// Labels are the file's names for the nodes, and NodeInputs their inputs. Only a
	// network that is drawn node by node has them here.
	Labels     []string `json:"labels,omitempty"`
	NodeInputs []string `json:"node_inputs,omitempty"`
}

func describe(id string, o order, plan *headcount.Plan) description {
	few := plan.Nodes <= maxEditedNodes
	d := description{
		Format: headcount.Format, ID: id, Plan: plan, Parameters: plan.Traits().Params,
		Editable: o.file == nil && few && hasPlainLinks(plan),
	}
	if o.edits == nil {
		d.Command = plan.Command()
	}
	if definition, ok := adversary.Lookup(plan.Adversary); ok {
		d.Shape, d.Mixes = plan.Scenario().Shape, definition.Mixes
		if o.file == nil {
			d.Parameters = slices.Concat(d.Parameters, definition.Params)
		} else if hasPlainLinks(plan) {
			d.Shape = definition.Shape // of a recording's links
		}
	}
	if few {
		d.Labels, d.NodeInputs = o.labels(), plan.Scenario().Problem.Inputs
	}
	return d
}

// postPlan is a dry run. That a setting would be refused is a good answer to
// the question, so it comes with the status 200.
func (s *server) postPlan(w http.ResponseWriter, r *http.Request) error {
	order, plan, err := s.readPlan(w, r)
	switch {
	case err == nil:
		return respond(w, http.StatusOK, describe("", order, plan))
	case asRefusal(err).Setting != "":
		return respond(w, http.StatusOK, asRefusal(err))
	default:
		return err
	}
}

func (s *server) readPlan(w http.ResponseWriter, r *http.Request) (order, *headcount.Plan, error) {
	asked, err := s.readOrder(w, r, nil)
	if err != nil {
		return asked, nil, err
	}
	o := asked
	plan, err := s.plan(&o, s.offerWorkers(&o))
	if err != nil {
		refused := asRefusal(err)
		if refused.Offers = s.offers(asked, refused.Setting); plan != nil {
			refused.Cause = refused.cause
		}
		return o, nil, refused
	}
	return o, plan, nil
}

func (s *server) postRun(w http.ResponseWriter, r *http.Request) error {
	order, plan, err := s.readPlan(w, r)
	if err != nil {
		return err
	}
	if notes := s.dropUnfitWorkers(&order.config.Cluster, plan.Protocol); len(notes) > 0 {
		if plan, err = s.plan(&order, notes); err != nil {
			return err
		}
	}
	started := newRun(order, plan)
	if err := s.runs.start(started, s.count); err != nil {
		return err
	}
	w.Header().Set("Location", "/api/runs/"+started.id)
	return respond(w, http.StatusCreated, describe(started.id, order, plan))
}

// count carries out a run that has been admitted.
func (s *server) count(ctx context.Context, r *run, admitted *admission) ending {
	tracker, done := s.metrics.Track(r.plan.Nodes)
	logger := s.Logger
	if r.order.config.Script != nil {
		logger = nil // what a script prints is for its visitor, and must not fill the server's log
	}
	end := r.order.carryOut(ctx, r.plan, headcount.Config{
		Logger: logger, Cluster: headcount.Cluster{Placed: r.placed}, Reserve: admitted.reserve,
		Observers: []headcount.Observer{tracker, newObserver(r, ctx.Done())},
	})
	done(string(end.Result.Outcome))
	return end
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
	wants, err := readInterest(r, run)
	if err != nil {
		return err
	}
	if wants.timeline {
		run.mu.Lock()
		run.polledAt = time.Now()
		run.mu.Unlock()
	}
	frame, _ := run.frame(wants)
	return respond(w, http.StatusOK, frame)
}

const noNode = -1

// An interest is what a viewer wants besides that which every frame has.
type interest struct {
	node                 int // or noNode
	timeline, live, tree bool
}

func readInterest(r *http.Request, run *run) (wants interest, err error) {
	query := r.URL.Query()
	wants = interest{node: noNode, timeline: query.Get("timeline") == "1", live: query.Get("live") == "1", tree: query.Get("tree") == "1"}
	if text := query.Get("node"); text != "" {
		wants.node, err = run.parseNode(text)
	}
	return wants, err
}

func (r *run) parseNode(text string) (int, error) {
	node, err := strconv.Atoi(text)
	if err != nil || node < 0 || node >= r.plan.Nodes {
		return 0, badSetting("node", "%.40q is not in this run; use 0 to %d", text, r.plan.Nodes-1)
	}
	return node, nil
}

func postControl(w http.ResponseWriter, r *http.Request, run *run) error {
	c, node := control{round: noRound}, ""
	err := readFields(w, r, fields{"action": c.action.parse, "speed": c.speed.parse, "round": asCount(&c.round), "node": asText(&node)})
	switch {
	case err != nil:
	case c.action.interferes() && (c.speed != 0 || c.round != noRound):
		err = badSetting("action", "%s goes with a node alone; give the speed or the round in another request", c.action)
	case c.action.interferes():
		i := interference{action: c.action}
		if i.node, err = run.parseNode(node); err == nil {
			err = run.interfere(i)
		}
	case node != "":
		err = badSetting("node", "goes with the action hold, let-go or crash; give one, or leave it out")
	case c == control{round: noRound}:
		err = badSetting("action", "is missing; give an action, a speed or a round")
	default:
		err = run.control(c)
	}
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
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

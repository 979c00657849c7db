package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
)

const maxJitter = time.Second

// An order is a visitor's request for a run. It decides every round, so to go
// back, or to make a recording, is to carry it out again.
type order struct {
	config    headcount.Config
	transport transport
	// source is the text of the visitor's own script, if there is one.
	source string
	// Both may be nil, and one of them is.
	file  *file
	edits edits
	// edited is the plan that carries out the edits. Its adversary serves one run.
	edited *headcount.Plan
}

// readOrder lists all that a visitor can set, which leaves out paths and workers.
// more has the fields that a request takes besides.
func (s *server) readOrder(w http.ResponseWriter, r *http.Request, more fields) (o order, err error) {
	o.transport.speed, o.transport.until = flatOut, noRound
	o.config.Wording = headcount.AsKeys
	var id, paused string
	known := fields{
		"file": asText(&id), "edits": o.edits.parse, "script": asText(&o.source),
		"speed": o.transport.speed.parse, "round": asCount(&o.transport.until),
		"paused": func(text string) error { paused = text; return asBool(&o.transport.paused)(text) },
	}
	maps.Copy(known, more)
	seeded := false
	for _, setting := range settings.All {
		switch setting.Flag {
		case "nodes":
			setting.Remedy = fmt.Sprintf("a whole number from 1 to %d", s.Limits.Nodes)
		case "jitter":
			setting.Remedy = fmt.Sprintf("0 to %v, with the unit, such as 5ms", maxJitter)
		}
		if setting.Visitors {
			known[setting.Key()] = func(text string) error {
				seeded = seeded || setting.Flag == "seed"
				return o.set(setting, text)
			}
		}
	}
	if err := readFields(w, r, known); err != nil {
		return o, err
	}
	if paused == "" {
		o.transport.paused = o.transport.until != noRound
	}
	if id != "" {
		if o.file, err = s.files.find(id); err != nil {
			return o, err
		}
		o.config.Network = o.file.network
	}
	if !seeded && o.recording() == nil {
		err = o.set(settings.Lookup("seed"), settings.Lookup("seed").Default)
	}
	return o, err
}

// set parses a setting, or clears it if the text is empty.
func (o *order) set(setting settings.Setting, text string) error {
	switch {
	case text == "":
		setting.Clear(&o.config)
		return nil
	case strings.Contains(setting.Type(&o.config), "int"):
		text = ungrouped(text)
	}
	return setting.Parse(&o.config, text)
}

// labels returns the names that a file gives the nodes, or nil.
func (o *order) labels() []string {
	if o.file == nil {
		return nil
	}
	return o.file.labels
}

func (o *order) recording() *headcount.Recording {
	if o.file == nil {
		return nil
	}
	return o.file.recording
}

// plan plans an order within the limits of the server, which it adds to the
// order. An error comes with a plan if the run is valid but could not finish.
func (s *server) plan(o *order, notes []string) (*headcount.Plan, error) {
	const raise = "or start the server with a higher --max-nodes"
	cfg := &o.config
	tooMany := badSetting("nodes", "%d is above this server's limit; use 1 to %d, %s", cfg.Nodes, s.Limits.Nodes, raise)
	switch {
	case cfg.Nodes < 0:
		return nil, badSetting("nodes", "%d is negative; use 1 to %d", cfg.Nodes, s.Limits.Nodes)
	case cfg.Nodes > max(s.Limits.Nodes, s.Limits.BriefNodes):
		return nil, tooMany
	case cfg.Jitter < 0 || cfg.Jitter > maxJitter:
		return nil, badSetting("jitter", "%v is out of this server's range; use 0 to %v", cfg.Jitter, maxJitter)
	}
	if s.Limits.Memory != DefaultLimits.Memory {
		cfg.MemoryLimit = s.Limits.Memory // the default would only clutter the command
	}
	if err := s.chooseScript(o); err != nil {
		return nil, err
	}
	plan, err := o.plan()
	switch {
	case err != nil:
		return nil, err
	case !s.Limits.allows(plan) && o.file != nil:
		return nil, badSetting("file", "has %d nodes, above this server's limit; use one with 1 to %d, %s", plan.Nodes, s.Limits.Nodes, raise)
	case !s.Limits.allows(plan) && cfg.Nodes > 0:
		return nil, tooMany
	case !s.Limits.allows(plan):
		return nil, badSetting("nodes", "is missing, and its default is above this server's limit; use 1 to %d, %s", s.Limits.Nodes, raise)
	}
	if err := s.tooLargeToRun(o, plan); err != nil {
		return plan, err
	}
	plan.Notes = append(plan.Notes, notes...)
	return plan, plan.Refusal
}

// plan returns the settings as they were asked for. With edits, the forecast and
// the refusal are those of the edited run.
func (o *order) plan() (*headcount.Plan, error) {
	if o.file != nil && o.edits != nil {
		return nil, badSetting("edits", "do not apply to a file, which gives all the links; leave one out")
	}
	if rec := o.recording(); rec != nil {
		if rec.Damage != "" {
			o.config.MaxRounds = min(cmp.Or(o.config.MaxRounds, rec.Rounds), rec.Rounds)
		}
		plan, err := rec.Plan(o.config)
		if _, blames := errors.AsType[*headcount.SettingError](err); err != nil && !blames && o.config.Script == nil {
			err = badSetting("protocol", "must be another: %s", err)
		}
		return plan, err
	}
	plan, err := o.config.Plan()
	if err != nil || o.edits == nil {
		return plan, err
	}
	cfg := o.config
	if err := cmp.Or(o.edits.check(plan), o.edits.applyTo(&cfg, plan)); err != nil {
		return nil, err
	}
	if o.edited, err = cfg.Plan(); err != nil {
		return nil, err
	}
	plan.Forecast, plan.Refusal, plan.OutOfMemory = o.edited.Forecast, o.edited.Refusal, o.edited.OutOfMemory
	return plan, nil
}

// An ending is how a run ended.
type ending struct {
	Result *headcount.Result `json:"result,omitempty"`
	// Replay is set if the links came from a recording.
	Replay *headcount.Comparison `json:"replay,omitempty"`
	// Line is that of the script which failed the run, if one did.
	Line int `json:"line,omitempty"`
}

// carryOut runs an order that has been planned, with the watchers of a Config.
func (o order) carryOut(ctx context.Context, plan *headcount.Plan, watchers headcount.Config) (end ending) {
	var result headcount.ReplayResult
	var err error
	watched := cmp.Or(o.edited, plan).Watched(watchers)
	if o.recording() != nil {
		result, err = watched.Replay(ctx)
		end.Replay = &result.Replay
	} else {
		result.Result, err = watched.Run(ctx)
	}
	if err != nil && result.Outcome == "" {
		return ending{Line: lineOf(err), Result: &headcount.Result{
			Format: headcount.Format, Settings: plan.Settings, Outcome: headcount.Failed, Explanation: err.Error(),
		}}
	}
	end.Result, end.Line = &result.Result, lineOf(err)
	return end
}

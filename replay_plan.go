package headcount

import (
	"cmp"
	"errors"
	"maps"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// Plan returns the plan that [Replay] would follow. Running it uses the recorded
// links, but checks nothing.
func (rec *Recording) Plan(cfg Config) (*Plan, error) {
	if rec == nil || rec.file == nil {
		return nil, errors.New("a Recording must come from OpenRecording")
	}
	cfg, err := rec.admit(cfg)
	if err != nil {
		return nil, worded(err, cfg.Wording)
	}
	plan, err := cfg.plan(func(r *planner.Request) {
		if r.Protocol != nil && rec.holds(r.Protocol) && rec.file.HasSettings(r.Protocol.Traits, r.Params, r.Scenario) {
			r.Scenario.MaxRounds = min(cmp.Or(cfg.MaxRounds, rec.Rounds), rec.Rounds)
		}
	})
	if err != nil || rec.isOf(plan) {
		return plan, err
	}
	// Any 2T-1 rounds have T in a row before the links start over, or T after.
	if safe := 2*rec.file.Header.Period() - 1; plan.Model.Period() < safe {
		plan.Notes = append(plan.Notes, cfg.Wording.voice().Say(settings.Phrasef(
			"if the links start over after round %d, the rounds there may not connect the nodes; "+
				"to allow for that, use {--connected-every} %d", rec.Rounds, safe)))
	}
	if picker, err := adversary.New(plan.Adversary); err == nil {
		if _, blind := picker.(adversary.Oblivious); !blind {
			plan.Notes = append(plan.Notes,
				plan.Adversary+" picked these links against the recorded run, and does not read this one")
		}
	}
	return plan, nil
}

// admit checks that cfg can be run on the recording, and fills it in from there.
func (rec *Recording) admit(cfg Config) (Config, error) {
	if flag := cfg.linkFlag(); flag != "" {
		return cfg, settings.Refuse(flag, "is fixed by the recording").Advise("leave it out")
	}
	if given, recorded := cfg.Model.ConnectedEvery, rec.file.Header.Period(); given > 0 && given < recorded {
		return cfg, settings.Refuse("connected-every", "%d promises more than the recording, which has %d",
			given, recorded).
			Advise("leave it out, or use %d or more", recorded)
	}
	if rec.Damage != "" && (cfg.MaxRounds == 0 || cfg.MaxRounds > rec.Rounds) {
		return cfg, settings.Errorf("%s; use {--max-rounds} %d to replay the rounds before that",
			rec.Damage, rec.Rounds)
	}
	cfg = rec.configure(cfg)
	if cfg.Protocol == rec.file.Header.Protocol && rec.isForeign() {
		return cfg, settings.Errorf("%s is a run of the protocol %s, which this program lacks; "+
			"replay it with the program that registers %[2]s, or count on its links with another {--protocol}",
			rec.name, cfg.Protocol)
	}
	return cfg, nil
}

// linkFlag names a setting that decides the links, if one is set.
func (c Config) linkFlag() string {
	for _, s := range settings.All {
		if s.Links && s.IsSet(&c) {
			return s.Flag
		}
	}
	switch {
	case c.CustomAdversary != nil:
		return "adversary"
	case c.Network != nil:
		return "network"
	}
	return ""
}

// configure fills in cfg from the recording.
func (rec *Recording) configure(cfg Config) Config {
	h := rec.file.Header
	cfg.recording, cfg.Seed, cfg.RewireEvery = rec, h.Seed, &h.RewireEvery
	cfg.Model = protocol.Model{
		Leaders:        cmp.Or(cfg.Model.Leaders, h.Leaders),
		ConnectedEvery: cmp.Or(cfg.Model.ConnectedEvery, h.ConnectedEvery),
	}
	cfg.Scheduler = cmp.Or(cfg.Scheduler, h.Scheduler)
	if cfg.Protocol == "" && cfg.Script == nil {
		cfg.Script = rec.Script
	}
	if cfg.Protocol == "" && cfg.Script == nil && cfg.tauFlag() != "" && h.Tau == "" {
		cfg.Protocol = builtin.ForTau()
	}
	if cfg.Script == nil {
		cfg.Protocol = cmp.Or(cfg.Protocol, h.Protocol)
	}
	p, _ := cfg.protocol() // planning reports the error
	if p != nil && rec.holds(p) && h.Params != nil {
		given := cfg.Params
		cfg.Params = maps.Clone(h.Params)
		maps.Copy(cfg.Params, given)
	}
	if p != nil && p.Told.Has(protocol.ToldTau) {
		cfg.Tau, cfg.C = cmp.Or(cfg.Tau, h.Tau), cmp.Or(cfg.C, h.C)
	}
	return cfg
}

// isOf reports whether p is the run that was recorded.
func (rec *Recording) isOf(p *Plan) bool {
	return rec.holds(p.run.Protocol) && rec.file.HasSettings(p.Traits(), p.Params, p.Scenario())
}

// holds reports whether p is the protocol that was recorded. A script is known by its
// source, whatever its file is called.
func (rec *Recording) holds(p *catalog.Protocol) bool {
	if p.Script != nil {
		return p.Script.Source == rec.file.Header.Script
	}
	return p.Name == rec.file.Header.Protocol
}

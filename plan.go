package headcount

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A Plan is a run that has been checked and forecast, but not started. It is
// for reading: to change a setting, change the Config and plan again.
type Plan struct {
	Settings
	Forecast Forecast `json:"forecast"`
	// Notes tell the user of choices that were made for them, such as Auto's.
	Notes []string `json:"notes,omitempty"`
	// Refusal is the [*SettingError] with which [Run] would decline a run that
	// is valid but could not finish, or nil.
	Refusal error `json:"-"`
	// OutOfMemory says that the refusal is for lack of memory on this machine, so
	// that a larger one could do the run.
	OutOfMemory bool `json:"-"`

	config  Config
	planned Settings // as they were checked
	run     *planner.Run
}

// Settings are the values that a run uses: those of its [Config], with the
// defaults filled in and Auto resolved.
type Settings struct {
	// Protocol and Adversary are "custom" for one that is not registered.
	Protocol  string `json:"protocol"`
	Adversary string `json:"adversary"`
	Scheduler string `json:"scheduler"`
	Nodes     int    `json:"nodes"`
	Delta     int    `json:"delta"`
	Seed      uint64 `json:"seed"`
	// Params has every parameter of the protocol and of the adversary.
	Params map[string]any `json:"params,omitempty"`
	// Model is left out of JSON if it is the paper's.
	Model protocol.Model `json:"model,omitzero"`
	// Inputs says how many nodes were given each input.
	Inputs protocol.Tally `json:"inputs,omitempty"`
	// RewireEvery is 0 for a static network.
	RewireEvery int `json:"rewire_every"`
	// Tau and C are set only for a protocol that is told them.
	Tau        string        `json:"tau,omitempty"`
	C          float64       `json:"c,omitempty"`
	MaxRounds  int64         `json:"max_rounds,omitempty"`
	Check      bool          `json:"check,omitempty"`
	Jitter     time.Duration `json:"jitter_ns,omitempty"`
	Stragglers int           `json:"stragglers,omitempty"`
	CrashRate  float64       `json:"crash_rate,omitempty"`
	Workers    []string      `json:"workers,omitempty"`
	// Network is set if the links come from a file.
	Network *NetworkSummary `json:"network,omitempty"`
}

// Plan fills in the defaults, validates the result and forecasts the run. It is
// quick, and allocates nothing for the nodes. Its error is a [*SettingError], or
// a [*ScriptError].
func (c Config) Plan() (*Plan, error) { return c.plan(nil) }

// plan is Plan, for a request that adjust may change before it is resolved.
func (c Config) plan(adjust func(*planner.Request)) (*Plan, error) {
	request, err := c.request()
	if err != nil {
		return nil, worded(err, c.Wording)
	}
	if adjust != nil {
		adjust(request)
	}
	run, err := request.Resolve()
	if err != nil {
		return nil, worded(err, c.Wording)
	}
	p := &Plan{
		Settings: c.settingsOf(run), Forecast: forecastOf(run), Notes: c.Wording.voice().SayAll(run.Notes),
		OutOfMemory: run.OutOfMemory, config: c, planned: c.settingsOf(run), run: run,
	}
	if len(p.Workers) > 0 && c.Watch.GoTrace != nil {
		p.Notes = append(p.Notes, "the nodes are on workers, so the Go trace shows only the coordinator")
	}
	if run.Refusal != nil {
		p.Refusal = worded(run.Refusal, c.Wording)
	}
	return p, nil
}

// request validates c, and fills in the defaults that hold for any protocol. It
// leaves c with the network and the model as the run takes them.
func (c *Config) request() (*planner.Request, error) {
	if err := settings.Validate(c); err != nil {
		return nil, err
	}
	chosen, err := c.protocol()
	if err == nil && c.Network != nil {
		c.Network, c.Model, err = c.Network.forRun(c.Model, chosen)
	}
	if err != nil {
		return nil, err
	}
	source, err := c.source()
	if err != nil {
		return nil, err
	}
	r := &planner.Request{
		Protocol: chosen, Links: source, TauFlag: c.tauFlag(), Params: c.Params, Command: c.command,
		Pool: c.Scheduler == Pool, Faulty: c.faulty(), OnWorkers: len(c.Cluster.Workers) > 0,
		MemoryLimit: cmp.Or(c.MemoryLimit, settings.DefaultMemoryLimit), Room: memory.Capacity(),
	}
	if c.Scheduler != "" && !slices.Contains(Schedulers(), c.Scheduler) {
		return nil, settings.Refuse("scheduler", "%q is unknown", c.Scheduler).Advise("use %s or %s", Goroutine, Pool)
	}
	if err := cmp.Or(c.Watch.validate(source.Nodes, c.MaxRounds), new(c.Cluster.access()).Check()); err != nil {
		return nil, err
	}
	r.Scenario, err = c.scenario(source)
	return r, err
}

// source finds the links that c names.
func (c Config) source() (*links.Source, error) {
	nodes := cmp.Or(c.Nodes, c.inputs().DefaultNodes())
	switch {
	case c.recording != nil:
		return new(*c.recording.source), nil
	case c.CustomAdversary != nil && (c.Adversary != "" || c.Network != nil):
		return nil, settings.Refuse("adversary", "is set twice").
			Advise("with a CustomAdversary, leave Adversary and Network empty")
	case c.CustomAdversary != nil:
		return links.Custom(c.CustomAdversary, nodes), nil
	case c.Network != nil:
		return c.Network.source(c)
	default:
		return links.Named(cmp.Or(c.Adversary, settings.DefaultAdversary), nodes, c.Delta, c.Params)
	}
}

// scenario returns what c says of a run on these links.
func (c Config) scenario(source *links.Source) (s protocol.Scenario, err error) {
	s = protocol.Scenario{
		Nodes: source.Nodes, Delta: cmp.Or(c.Delta, source.Delta), C: cmp.Or(c.C, settings.DefaultC), Seed: c.Seed,
		Shape: source.Shape, Links: source.Links, Mixes: source.Mixes,
		Pass: source.Pass, Split: source.Split,
		RewireEvery: *cmp.Or(c.RewireEvery, new(1)), MaxRounds: c.MaxRounds, Checked: c.Check,
	}
	if c.Network != nil {
		s.RewireEvery = c.Network.rewireEvery()
	}
	if s.Model, err = source.Model(c.Model); err != nil {
		return s, err
	}
	if s.Problem.Inputs, err = c.inputs().Assign(source); err != nil {
		return s, err
	}
	source.Fit(&s)
	s.Disconnected, s.Flood = s.Model.Disconnected, source.Flood(s)
	if s.Tau, err = protocol.ParseTau(cmp.Or(c.Tau, settings.DefaultTau)); err != nil {
		return s, settings.Refuse("tau", "%q is not understood", c.Tau).Advise("%v", err)
	}
	return s, source.CheckDelta(s.Delta)
}

// protocol finds the protocol that c names, or returns nil for Auto.
func (c Config) protocol() (*catalog.Protocol, error) {
	if c.Script != nil {
		return c.scriptProtocol()
	}
	found := catalog.Lookup(c.Protocol)
	if found == nil && cmp.Or(c.Protocol, Auto) != Auto {
		return nil, settings.Refuse("protocol", "%q is unknown", c.Protocol).
			Advise("use one of %s, or a script in a .star file", strings.Join(Protocols(), ", "))
	}
	return found, nil
}

// tauFlag names τ or c, if one of them is set.
func (c Config) tauFlag() string {
	switch {
	case c.Tau != "":
		return "tau"
	case c.C != 0:
		return "c"
	}
	return ""
}

func (c Config) inputs() links.Inputs {
	return links.Inputs{Counts: c.Inputs, ByLabel: c.InputsByLabel}
}

func (c Config) faulty() bool { return c.Jitter > 0 || c.Stragglers > 0 || c.CrashRate > 0 }

// settingsOf shows a run that c was resolved to.
func (c Config) settingsOf(run *planner.Run) Settings {
	s := run.Scenario
	shown := Settings{
		Protocol: run.Protocol.Name, Adversary: run.Links.Name, Scheduler: cmp.Or(c.Scheduler, Goroutine),
		Nodes: s.Nodes, Delta: s.Delta, Seed: s.Seed, Params: run.Params(), Model: s.Model, RewireEvery: s.RewireEvery,
		Inputs: s.Problem.Tally(), C: s.C, MaxRounds: s.MaxRounds, Check: s.Checked,
		Jitter: c.Jitter, Stragglers: min(c.Stragglers, s.Nodes), CrashRate: c.CrashRate,
		Workers: slices.Clone(c.Cluster.Workers),
	}
	if s.Model.Leaders != nil {
		shown.Model.Leaders = new(*s.Model.Leaders) // so that no change to it reaches the run
	}
	if run.Protocol.Told.Has(protocol.ToldTau) {
		shown.Tau = s.Tau.String()
	}
	if c.recording != nil {
		shown.Network = c.recording.network
	} else if c.Network != nil {
		shown.Network = new(c.Network.Summary())
	}
	return shown
}

// Scenario returns the run as the protocol's forecast, invariants and display
// are told of it.
func (p *Plan) Scenario() protocol.Scenario { return p.run.Scenario }

// Traits returns those of the plan's protocol.
func (p *Plan) Traits() protocol.Traits { return p.run.Protocol.Traits }

// Watched returns the same plan, followed by what cfg has for that: its Observers,
// Record, Logger, Reserve and Cluster.Placed, and the listener and writers of its
// Watch. They take the place of those in the Config that was planned, and the other
// fields of cfg are not read. So a caller can see a plan before it opens files or
// makes observers for it.
func (p *Plan) Watched(cfg Config) *Plan {
	watched := *p
	c := &watched.config
	c.Observers, c.Record, c.Logger, c.Cluster.Placed = cfg.Observers, cfg.Record, cfg.Logger, cfg.Cluster.Placed
	c.Watch.Metrics, c.Watch.Timeline, c.Watch.GoTrace = cfg.Watch.Metrics, cfg.Watch.Timeline, cfg.Watch.GoTrace
	c.Reserve = cfg.Reserve
	return &watched
}

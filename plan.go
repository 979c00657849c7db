package headcount

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/protocol"
)

const (
	// Auto picks Incremental up to autoBudget node-rounds.
	autoBudget = 2e7
	// A run with no MaxRounds is refused above runBudget node-rounds.
	runBudget = 1e10
	// HistoryOptimal comes with a warning above optimalComfort nodes.
	optimalComfort = 1500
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

	config  Config
	planned Settings // as they were checked
	source  *source
	tau     protocol.Tau
}

// Plan fills in the defaults, validates the result and forecasts the run. It is
// quick, and allocates nothing for the nodes. Its error is a [*SettingError].
func (c Config) Plan() (*Plan, error) {
	p, err := c.planRuntime()
	if err != nil {
		return nil, err
	}
	if err := p.validateProtocol(); err != nil {
		return nil, err
	}
	if p.Protocol == Auto {
		var why string
		p.Protocol, why = p.choose()
		p.Notes = append(p.Notes, fmt.Sprintf("auto chose %s: %s", p.Protocol, why))
	}
	if p.Protocol != Incremental {
		p.Tau, p.C = "", 0
	}
	if p.Check && p.usesHistory() {
		p.Notes = append(p.Notes, p.Protocol+" has no energy, so --check verifies only Lemma 2")
	}
	if p.Protocol == HistoryOptimal && p.Nodes > optimalComfort && p.MaxRounds == 0 {
		p.Notes = append(p.Notes, "history-optimal's time grows as n³, to minutes or hours at this size; history is far quicker")
	}
	if err := c.Cluster.validate(p); err != nil {
		return nil, err
	}
	p.Forecast = p.forecast()
	p.Refusal = p.refusal()
	p.limitOutsideModel()
	p.planned = p.Settings
	p.planned.Workers = slices.Clone(p.Workers)
	return p, nil
}

// planRuntime is the part of Plan that holds for any protocol.
func (c Config) planRuntime() (*Plan, error) {
	source, err := c.resolveSource()
	if err != nil {
		return nil, err
	}
	p := &Plan{Settings: c.settings(source), Notes: slices.Clone(source.notes), config: c, source: source}
	if err := cmp.Or(p.validateNetwork(), p.validateRuntime(), c.Watch.validate(p)); err != nil {
		return nil, err
	}
	if len(p.Workers) > 0 && c.Watch.GoTrace != nil {
		p.Notes = append(p.Notes, "the nodes are on workers, so the Go trace shows only the coordinator")
	}
	p.Stragglers = min(p.Stragglers, p.Nodes)
	return p, nil
}

// with returns a forecast plan for a whole count with another protocol.
func (p *Plan) with(name string) *Plan {
	other := *p
	other.Protocol, other.MaxRounds = name, 0
	if name != Incremental {
		other.Tau, other.C = "", 0
	}
	other.Forecast = other.forecast()
	return &other
}

func (p *Plan) withSpectralTau() *Plan {
	other := *p
	other.Tau, other.C, other.tau = defaultTau, cmp.Or(p.C, defaultC), protocol.Tau{}
	return other.with(Incremental)
}

// choose is Auto.
func (p *Plan) choose() (name, why string) {
	if setting := p.config.incrementalSetting(); setting != "" {
		return Incremental, "--" + setting + " is given"
	}
	cost := p.with(Incremental).Forecast.NodeRounds
	if !cost.above(autoBudget) {
		return Incremental, fmt.Sprintf("the paper's protocol needs only %v node-rounds here", cost)
	}
	name, why = p.fastest()
	return name, fmt.Sprintf("incremental would take %v node-rounds%s", cost, why)
}

// fastest returns History if it can run, and otherwise Adaptive and why.
func (p *Plan) fastest() (name, why string) {
	if len(p.Workers) > 0 {
		return Adaptive, ", and history does not run on workers"
	}
	if history := p.with(History); !history.fitsMemory() {
		return Adaptive, ", and history " + humanize.IBytes(uint64(history.Forecast.Memory)) + " of memory"
	}
	return History, ""
}

func (p *Plan) memoryLimit() int64 { return cmp.Or(p.config.MemoryLimit, defaultMemoryLimit) }

func (p *Plan) fitsMemory() bool { return !p.usesHistory() || p.Forecast.Memory <= p.memoryLimit() }

// refusal says why the run could not finish.
func (p *Plan) refusal() error {
	switch {
	case !p.fitsMemory():
		return badSetting("memory-limit", "is %s, and %s needs about %s for %d nodes; raise it, or %s",
			humanize.IBytes(uint64(p.memoryLimit())), p.Protocol, humanize.IBytes(uint64(p.Forecast.Memory)), p.Nodes, p.suggest(Adaptive))
	case p.MaxRounds == 0 && p.Forecast.NodeRounds.above(runBudget):
		return p.refuseLength()
	case p.Protocol == Incremental:
		if k := p.highestEstimate(); !p.schedule().Resolves(k) {
			return badSetting("c", "%g with Δ = %d needs finer energy than 2^-62 at the estimate %d; lower --c, or use --protocol adaptive", p.C, p.Delta, k)
		}
	}
	return nil
}

// refuseLength blames τ if the spectral one would do, and otherwise the protocol.
func (p *Plan) refuseLength() error {
	excess := fmt.Sprintf("would take %v rounds, or %v node-rounds, above the limit of %v; set --max-rounds",
		p.Forecast.Rounds, p.Forecast.NodeRounds, quantity(runBudget))
	if p.Protocol == Incremental {
		if spectral := p.withSpectralTau(); !spectral.Forecast.NodeRounds.above(runBudget) {
			return badSetting("tau", "%s %s, or with the spectral τ, %s", p.Tau, excess, spectral.suggest(Incremental))
		}
	}
	name, _ := p.fastest()
	return badSetting("protocol", "%s %s, %sor %s", p.Protocol, excess, p.suggestMemory(), p.suggest(name))
}

// suggestMemory offers History where only the memory limit stands in its way.
func (p *Plan) suggestMemory() string {
	history := p.with(History)
	if history.fitsMemory() || history.Forecast.NodeRounds.above(runBudget) || len(p.Workers) > 0 {
		return ""
	}
	return fmt.Sprintf("give history its memory with --memory-limit %dGiB, ", history.Forecast.Memory>>30+1)
}

// suggest offers a run like this one that will finish.
func (p *Plan) suggest(name string) string {
	other := p.with(name)
	other.Scheduler = Pool
	if other.Forecast.NodeRounds.above(runBudget) {
		other.MaxRounds = 200
	}
	if command := other.Command(); command != "" {
		return "run: " + command
	}
	return "use the protocol " + name
}

func (p *Plan) schedule() protocol.Incremental {
	return protocol.Incremental{Delta: p.Delta, C: p.C, Tau: p.tau}
}

// highestEstimate returns the last k that Incremental can come to.
func (p *Plan) highestEstimate() int {
	limit := float64(cmp.Or(p.MaxRounds, math.MaxInt64))
	k := 2
	for rounds := estimateRounds(p.schedule(), k); k < p.Nodes && rounds < limit; rounds += estimateRounds(p.schedule(), k) {
		k++
	}
	return k
}

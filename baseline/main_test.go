package baseline

import (
	"flag"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

var long = flag.Bool("long", false, "also run the counts that take up to a minute")

func TestMain(m *testing.M) { testkit.Main(m) }

// A network is a scenario, with what it takes to run it.
type network struct {
	protocol.Scenario
	adversary adversary.Definition
	seed      uint64
}

// networkOf returns a network with the adversary's own Δ, and the default τ and c.
func networkOf(name string, nodes, rewireEvery int) network {
	a, _ := adversary.Lookup(name)
	return network{adversary: a, Scenario: protocol.Scenario{
		Nodes: nodes, C: 2.33, Shape: a.Shape, Mixes: a.Mixes, RewireEvery: rewireEvery,
	}}.withDelta(max(a.Delta, a.LeastDelta(nodes)))
}

func (n network) withDelta(delta int) network {
	n.Delta, n.Links = delta, n.adversary.Links(n.Nodes, delta)
	return n
}

func (n network) withTau(t *testing.T, text string) network {
	var err error
	if n.Tau, err = protocol.ParseTau(text); err != nil {
		t.Fatal(err)
	}
	return n
}

// staticPath has the leader at one end, and Δ = 2.
func staticPath(nodes int) network { return networkOf("path", nodes, 0) }

// forEveryNetwork checks a property on networks of every built-in adversary, whose
// Δ is at most slack above the least. The adversaries take turns.
func forEveryNetwork(t *testing.T, least, most, slack int, property func(*rapid.T, network)) {
	t.Helper()
	names, turn := adversary.Names(), 0
	rapid.Check(t, func(t *rapid.T) {
		name := names[turn%len(names)]
		n := networkOf(name, rapid.IntRange(least, most).Draw(t, "n"), rapid.SampledFrom([]int{1, 0, 2, 7}).Draw(t, "rewire"))
		n.seed = rapid.Uint64().Draw(t, "seed")
		t.Logf("adversary %s", name)
		property(t, n.withDelta(max(1, n.adversary.LeastDelta(n.Nodes))+rapid.IntRange(0, slack).Draw(t, "slack")))
		turn++ // not after a failure, which is thus shrunk with the same adversary
	})
	if !t.Failed() && turn < len(names) {
		t.Errorf("only these adversaries had a turn: %v", names[:turn])
	}
}

type fataler interface{ Fatalf(string, ...any) }

// A run is a protocol in the plain loop.
type run[M protocol.Message] struct {
	sequential.Loop[M]
	t        fataler
	traits   protocol.Traits
	scenario protocol.Scenario
	check    protocol.Check
}

func start[M protocol.Message](t fataler, d protocol.Definition[M], n network) *run[M] {
	source, err := links.Named(n.adversary.Name, n.Nodes, n.Delta, nil)
	if err != nil {
		t.Fatalf("%v", err)
	}
	n.Seed = n.seed
	n.Flood = source.Flood(n.Scenario)
	r := &run[M]{t: t, traits: d.Traits, scenario: n.Scenario}
	r.Machines = cast.Machines(&d, n.Scenario, 0, n.Nodes)
	r.Picker = links.Picker{Adversary: n.adversary.New(), Scenario: n.Scenario}
	return r
}

// checked has the invariants checked after every round, and the display asked
// after some.
func (r *run[M]) checked() *run[M] {
	r.check = r.traits.Invariants(r.scenario)
	return r
}

func (r *run[M]) state(node int) protocol.State { return r.Machines[node].(protocol.Inspector).State() }

func (r *run[M]) moment() protocol.Moment {
	return protocol.Moment{Scenario: r.scenario, Round: r.Rounds, Halted: r.Halted, Leader: r.state(0), State: r.state}
}

func (r *run[M]) step() {
	err := r.Step()
	if r.check != nil && err == nil {
		err = r.check(r.state)
		if length := r.state(0).Length; r.Rounds < 8 || r.Halted > 0 || r.state(0).Elapsed == length-1 {
			r.display()
		}
	}
	if err != nil {
		r.t.Fatalf("round %d: %v", r.Rounds, err)
	}
}

func (r *run[M]) display() {
	d, m := r.traits.Display, r.moment()
	if headline, story := d.Narrate(m); headline == "" || story == "" {
		r.t.Fatalf("round %d has the narration %q, %q", r.Rounds, headline, story)
	}
	for _, curve := range d.Curves {
		if y := curve.Of(m); y < 0 || math.IsInf(y, 0) {
			r.t.Fatalf("round %d: the curve %q is at %v", r.Rounds, curve.Name, y)
		}
	}
}

// output runs until a node halts, and requires all to do so with one output.
func (r *run[M]) output() int {
	for r.Halted == 0 {
		if r.step(); r.traits.Climbs && r.check != nil && r.state(0).Estimate > r.scenario.Nodes {
			r.t.Fatalf("round %d: the estimate has passed n", r.Rounds)
		}
	}
	output := r.state(0).Count
	if agree := r.moment().Tally(func(s protocol.State) bool { return s.Count == output }); agree != r.scenario.Nodes || r.Halted != agree {
		r.t.Fatalf("round %d: %d nodes halted, and %d have the output %d", r.Rounds, r.Halted, agree, output)
	}
	return output
}

// count requires the output n, and returns the rounds.
func (r *run[M]) count() int64 {
	if output := r.output(); output != r.scenario.Nodes {
		r.t.Fatalf("%d nodes were counted as %d", r.scenario.Nodes, output)
	}
	return r.Rounds
}

// settle returns the first round after which every estimate is n.
func (r *run[M]) settle() int64 {
	limit := int64(provedSettling(r.scenario.Nodes, r.scenario.Delta))
	for r.step(); agreeing(r.moment()) < r.scenario.Nodes; r.step() {
		if r.Rounds >= limit {
			r.t.Fatalf("the estimates have not settled in round %d, against the proof", r.Rounds)
		}
	}
	return r.Rounds
}

// keepsForecast requires the rounds of a finished run to be as forecast, if the
// forecast claims to be exact.
func (r *run[M]) keepsForecast() {
	if f := r.traits.Forecast(r.scenario); f.Exact && f.Rounds.Value != float64(r.Rounds) {
		r.t.Fatalf("%d rounds, where the forecast is exactly %v", r.Rounds, f.Rounds)
	}
}

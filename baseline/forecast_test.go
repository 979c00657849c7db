package baseline

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

var everyProtocol = []protocol.Traits{DegreeBound.Traits, Conscious.Traits, IDs.Traits, Committee.Traits, Methodical.Traits, Gossip.Traits}

func TestForecastsAreNumbersAtAnySize(t *testing.T) {
	const most = 1 << 20
	for _, nodes := range []int{1, 2, 3, 41, 700, most} {
		for i, name := range adversary.Names() {
			usual := networkOf(name, nodes, i%2)
			for j, n := range []network{usual, usual.withDelta(most), usual.withDelta(max(1, usual.adversary.LeastDelta(nodes))), usual.withTau(t, "paper")} {
				for _, traits := range everyProtocol {
					if traits.Name == Methodical.Name && i+j > 0 {
						continue // it looks only at n
					}
					f := traits.Forecast(n.Scenario)
					if _, err := json.Marshal([]any{f, f.Rounds.Times(nodes)}); err != nil || !f.Rounds.Above(0.5) || f.Memory < 0 || f.SlowestRound < 0 {
						t.Errorf("%s, %+v: the forecast is %+v (%v)", traits.Name, n.Scenario, f, err)
					}
				}
			}
		}
	}
}

func TestForecastsBeyondIntegers(t *testing.T) {
	for _, test := range []struct {
		traits protocol.Traits
		n      network
		want   string
	}{
		{DegreeBound.Traits, staticPath(41), "2.4e19"},                        // 2·3^40
		{DegreeBound.Traits, staticPath(1 << 20), "5.3e500297"},               // 2·3^1048575
		{Conscious.Traits, staticPath(41).withTau(t, "paper"), "10^(7.3e18)"}, // 4^(3^40)
		{Conscious.Traits, staticPath(700).withTau(t, "paper"), "over 10^(1e300)"},
	} {
		if got := test.traits.Forecast(test.n.Scenario).Rounds.String(); got != test.want {
			t.Errorf("%s on %d nodes: %s rounds, want %s", test.traits.Name, test.n.Nodes, got, test.want)
		}
	}
}

func TestClosedFormOfConsciousAgreesWithItsSum(t *testing.T) {
	for _, n := range []network{staticPath(5), staticPath(40_000).withDelta(7), staticPath(5).withTau(t, "paper")} {
		bound := n.Nodes + mostTerms
		closed, sum := longDescent(n.Scenario, protocol.QuantityOf(float64(bound))), descent(n.Scenario, bound)
		if math.Abs(closed.Log10-sum.Log10) > 1e-4 {
			t.Errorf("%+v: 10^%v in closed form, and 10^%v as a sum", n.Scenario, closed.Log10, sum.Log10)
		}
	}
}

func TestEstimatesAreNearTypicalRuns(t *testing.T) {
	for _, name := range adversary.Names() {
		if d, _ := adversary.Lookup(name); d.Params != nil {
			continue // a guess from the shape cannot allow for parameters
		}
		for _, nodes := range []int{4, 8, 32} {
			for _, rewireEvery := range []int{1, 4, 0} {
				n := networkOf(name, nodes, rewireEvery)
				var floods, settlings []int64
				for n.seed = range 7 {
					r := start(t, DegreeBound, n)
					for r.moment().Tally(inClass) < nodes {
						r.step()
					}
					floods, settlings = append(floods, r.Rounds), append(settlings, start(t, Gossip, n).settle())
				}
				slices.Sort(floods)
				slices.Sort(settlings)
				if l, _ := guessFlood(n.Scenario); math.Abs(float64(int64(l)-floods[3])) > 1+float64(l)/5 {
					t.Errorf("%s, %+v: L is guessed to be %d, and is %v", name, n.Scenario, l, floods)
				}
				if guess := Gossip.Forecast(n.Scenario).Rounds.Value; math.Abs(math.Log(guess/float64(settlings[3]))) > math.Log(3) {
					t.Errorf("%s, %+v: gossip is guessed to take %v rounds, and takes %v", name, n.Scenario, guess, settlings)
				}
			}
		}
	}
}

func TestPrecisionLimitsAreRefused(t *testing.T) {
	limited := func(n network, rounds int64) network { n.MaxRounds = rounds; return n }
	fine := staticPath(5)
	fine.C = 30
	for _, test := range []struct {
		traits protocol.Traits
		n      network
		want   string // in the problem, or "" for no refusal
	}{
		{Conscious.Traits, staticPath(5), ""},
		{Conscious.Traits, fine, "finer energy"},
		{Conscious.Traits, limited(fine, 100), ""},
		{Methodical.Traits, staticPath(300), ""},
		{Methodical.Traits, staticPath(301), "above the estimate 300"},
		{Methodical.Traits, limited(staticPath(301), 1e15), ""},
		{Methodical.Traits, limited(staticPath(301), 1e16), "above the estimate 300"},
		{Gossip.Traits, staticPath(10_000), ""},
		{Gossip.Traits, staticPath(7_900).withDelta(4), ""},
		{Gossip.Traits, staticPath(8_000).withDelta(4), "only up to 7,9"},
		{Gossip.Traits, limited(staticPath(1<<20), 100), ""},
	} {
		refusal := test.traits.Refuse(test.n.Scenario)
		if (refusal == nil) != (test.want == "") || refusal != nil && !strings.Contains(refusal.Problem, test.want) {
			t.Errorf("%s, %+v: the refusal is %+v, want %q", test.traits.Name, test.n.Scenario, refusal, test.want)
		}
	}
}

package headcount

import (
	"math"

	"github.com/headcount-adn/headcount/protocol"
)

// A Forecast says what a whole count will take, whatever MaxRounds is.
type Forecast struct {
	Rounds     Quantity `json:"rounds"`
	NodeRounds Quantity `json:"node_rounds"`
	// Exact says that a run that counts takes just these rounds. Adaptive's
	// depend on the links, so its forecast is an estimate.
	Exact bool `json:"exact"`
	// Memory is an estimate of the peak in bytes. It alone allows for MaxRounds.
	Memory int64 `json:"memory_bytes"`
	// Theorem1 and Corollary1 are the paper's bounds on Incremental's rounds.
	// Each is nil where its conditions do not hold.
	Theorem1   *Quantity `json:"theorem_1,omitempty"`
	Corollary1 *Quantity `json:"corollary_1,omitempty"`
}

// The memory of the emulator itself, rounded up from the stress command's figures.
const (
	baseBytes             = 40 << 20
	bytesPerGoroutineNode = 7 << 10 // a deeper turn, as history's, doubles the 2 KB stack
	bytesPerPooledNode    = 2 << 10
)

func (p *Plan) forecast() Forecast {
	var f Forecast
	switch p.Protocol {
	case Incremental:
		f = p.forecastIncremental()
	case Adaptive:
		f = p.forecastAdaptive()
	default:
		f = p.forecastHistory()
	}
	f.NodeRounds = f.Rounds.times(p.Nodes)
	perNode := int64(bytesPerGoroutineNode)
	if p.Scheduler == Pool {
		perNode = bytesPerPooledNode
	}
	f.Memory += baseBytes + perNode*int64(p.Nodes)
	return f
}

// estimateRounds returns the rounds that a schedule spends on the estimate k.
func estimateRounds(s protocol.Schedule, k int) float64 {
	return float64(s.Rounds(k, protocol.Collection)) + float64(s.Rounds(k, protocol.Verification)) + float64(s.Rounds(k, protocol.Notification))
}

func (p *Plan) forecastIncremental() Forecast {
	if p.Nodes == 1 {
		return Forecast{Rounds: quantity(1), Exact: true}
	}
	schedule := p.schedule()
	var collection Quantity
	var short, rest float64 // the collection phases that fit in an int64, and the other phases
	for k := 2; k <= p.Nodes; k++ {
		if tau := schedule.Rounds(k, protocol.Collection); tau < math.MaxInt64 {
			short += float64(tau)
		} else {
			collection = collection.plus(quantityFromLog10(p.tau.Log(k, p.Delta, p.C) / math.Ln10))
		}
		rest += float64(schedule.Rounds(k, protocol.Verification) + schedule.Rounds(k, protocol.Notification))
	}
	f := Forecast{Rounds: collection.plus(quantity(short + rest)), Exact: true}

	n, twoDelta := float64(p.Nodes), 2*float64(p.Delta)
	if proven := p.Tau == "spectral" || p.Tau == "paper"; !proven || p.C <= math.Log2(5) || p.source.disconnected {
		return f
	}
	if p.Nodes > 3 {
		f.Theorem1 = new(collection.plus(quantity(short + n*(n+3) + math.Log(n) - 4)))
	}
	if p.Nodes > 6 && p.Delta < p.Nodes {
		f.Corollary1 = new(quantityFromLog10((n+1)*math.Log10(twoDelta) + math.Log10((n+1)*math.Log(n+1)/math.Log(twoDelta))))
	}
	return f
}

// forecastAdaptive finds the first estimate of at least n by whose end a node's
// energy, falling at the usual rate for the adversary, is below the threshold.
func (p *Plan) forecastAdaptive() Forecast {
	schedule, rate := protocol.Adaptive{Delta: p.Delta}, p.drainRate()
	var rounds, collection float64
	for k := schedule.Next(1); ; k = schedule.Next(k) {
		rounds += estimateRounds(schedule, k)
		collection += float64(schedule.Rounds(k, protocol.Collection))
		drained := p.Nodes == 1 || rate*collection >= math.Log(2*float64(k))
		if k >= p.Nodes && drained || k > math.MaxInt/16 {
			return Forecast{Rounds: quantity(rounds)}
		}
	}
}

// drainRate estimates the fraction of the energy left that reaches the leader
// in a round of collection.
func (p *Plan) drainRate() float64 {
	n, twoDelta := float64(p.Nodes), 2*float64(p.Delta)
	// Where nodes mix well, each neighbour of the leader holds the average.
	leaderDegree, static := 2*float64(p.source.links)/n, protocol.SlowestDrain(p.Nodes, p.Delta)
	switch {
	case p.Adversary == "star":
		return 1 / twoDelta
	case p.Adversary == "starve":
		return static
	case p.Adversary == "path":
		leaderDegree = 1
	case p.Adversary == "ring" || p.Delta == 2:
		static *= 4
	default:
		// In a graph of small diameter, a walk finds the leader in n log n steps.
		static = max(static, 1/(twoDelta*n*math.Log2(n+1)))
	}
	if p.RewireEvery == 0 {
		return static
	}
	// While a graph lasts, energy diffuses over about the root of that many links.
	return max(static, leaderDegree/(twoDelta*n*math.Sqrt(float64(p.RewireEvery))))
}

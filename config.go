package headcount

import (
	"io"
	"time"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// MaxNodes is the size of the largest network.
const MaxNodes = settings.MaxNodes // 1,048,576

// Some values of [Config.Protocol]. [Protocols] lists them all.
const (
	// Auto is Incremental while that is quick, or if Tau or C is set; otherwise
	// History up to 1,000 nodes, and HistoryEarly above. Where that one cannot
	// serve, it is History if that can run, and else Adaptive.
	// In a wider Model, or with inputs, it is HistoryOptimal where that can halt.
	Auto = "auto"
	// Incremental is Milani and Mosteiro's protocol.
	Incremental = "incremental"
	// Adaptive has the same small messages, and suits thousands of nodes.
	Adaptive = "adaptive"
	// History halts in round 3n-2, with messages that grow.
	History = "history"
	// HistoryOptimal halts in round 2n-1, with far more work at every node.
	HistoryOptimal = "history-optimal"
	// HistoryEarly halts once the count is proved: within a hundred rounds where
	// the links mix the nodes, and by round 3n-2 on any network.
	HistoryEarly = "history-early"
	// HistoryFloor never halts. Its estimate rises to n on any links that ever join
	// the nodes, so it takes those of a file as they are.
	HistoryFloor = "history-floor"
)

// The values of [Config.Scheduler].
const (
	// Goroutine gives every node actor a goroutine of its own.
	Goroutine = "goroutine"
	// Pool runs the node actors on a few goroutines, several times faster.
	Pool = "pool"
)

// A Wording is the way in which messages name a setting. The zero value names the
// field, as in Config.CrashRate.
type Wording settings.Wording

func (w Wording) voice() settings.Wording { return settings.Wording(w) }

// The other wordings are for programs that pass messages on to their users.
const (
	// AsFlags names the flag, as in --crash-rate.
	AsFlags = Wording(settings.Flags)
	// AsKeys names the key in JSON, as in crash_rate.
	AsKeys = Wording(settings.Keys)
)

// Register adds a protocol to those that this program knows, under the name in
// its definition. Call it before any run, and before cli.Main. It fails if the
// name is taken or the definition is incomplete.
func Register[M protocol.Message](definition protocol.Definition[M]) error {
	return catalog.Register(definition)
}

// Protocols returns the values of [Config.Protocol]: Auto, the built-in
// protocols, and then those given to [Register].
func Protocols() []string { return append([]string{Auto}, catalog.Names()...) }

// Schedulers returns the values of [Config.Scheduler].
func Schedulers() []string { return []string{Goroutine, Pool} }

// An Observer watches a run. The progress bar, metrics, recordings and the
// dashboard are all observers, and a run pays only for those it has. Every field
// is optional, and [actors.Observer] describes each in full:
//
//	Start    func(*Round) error  // called before the first round
//	Round    func(*Round) error  // called after every round; an error ends the run
//	Released func(*Round)        // called once a round's links are picked
//	Attach   func(*actors.Live)  // receives what can hold or crash a node
//	Timed    bool                // asks for Round.Timing
//	Sample   []int               // asks for the Round.Spans of these nodes
//	Slowest  int                 // asks for so many nodes in Round.Slowest
//	Arrivals bool                // asks for Round.Arrivals
//	TimeAll  func(int64) bool    // asks, for a round, for every node in Round.AllSpans
//
// The callbacks are made one at a time, while no node runs.
type Observer = actors.Observer

// A Round is what an [Observer] sees, and is valid only during the callback.
// [actors.Round] describes its fields and methods in full:
//
//	Rounds, Messages     int64              // so far, with this round
//	Restarts, Recoveries int64              // so far
//	Halted               int                // nodes
//	Digest               uint64             // of the run so far
//	Graph                *adversary.Graph   // the links of this round
//	Rewired              bool               // the links are new
//	Leader               protocol.State     // the leader's state after this round
//	Verdict              *protocol.Verdict  // the leader's, if it reached one now
//	Last                 bool               // the run is known to end here
//	Timing               actors.Timing      // the moments of the round
//	Spans, Slowest       []actors.Span      // the turns of some nodes
//	Arrivals             []time.Duration    // each node's time to the barrier
//
//	State(node int)      protocol.State
//	HasHalted(node int)  bool
//	Sent(node int)       protocol.Message
//	Inbox(node int)      []protocol.Message
//	AllSpans()           iter.Seq[actors.Span]
type Round = actors.Round

// Config describes a run. The zero value counts 16 nodes with the paper's
// protocol; a field left at zero takes the default named here.
type Config struct {
	// Nodes is n, from 1 to MaxNodes. The default is 16.
	Nodes int
	// Protocol is one of [Protocols]. The default is Auto.
	Protocol string
	// Script is run in place of Protocol, which must then be empty or name the
	// script. Protocol alone never reads a file or runs a script.
	Script *Script
	// Params sets parameters of the protocol and of the adversary, by name. A value
	// may be given as its text. See [protocol.Param].
	Params map[string]any
	// Adversary is one of [adversary.Names]. The default is "random".
	Adversary string
	// CustomAdversary picks the links in place of Adversary. It serves one run.
	CustomAdversary adversary.Adversary
	// Network takes the links, n and Δ from a file in place of Adversary.
	Network *Network
	// RewireEvery is the number of rounds that a graph lasts. The default is 1,
	// and new(0) makes the network static.
	RewireEvery *int
	// Delta is Δ, the bound on degrees that the nodes know. A looser bound slows
	// the energy protocols in proportion. The default is the adversary's own:
	// see [adversary.Definition].
	Delta int
	// Tau is the length of a collection phase, as [protocol.ParseTau] reads it,
	// for the protocols that are told one. The default, "spectral", is long enough
	// against any adversary. With one that is too short, Incremental can miss the
	// count, but never gives a wrong one.
	Tau string
	// C sets the threshold of 1/k^c that goes with Tau, and must be above 1. A
	// larger one lengthens collection. The default of 2.33 just meets Theorem 1.
	C float64
	// Seed decides every random choice. 0 is a seed like any other; the command
	// line starts from 1.
	Seed uint64

	// Model widens the paper's model, for the protocols that work in it.
	Model protocol.Model
	// Inputs gives the nodes inputs, in their order: "red=4,blue=5". The counts must
	// add up to n, which they set if nothing else does. One count may be "rest".
	Inputs string
	// InputsByLabel gives each node its input by its label in the Network, or else by
	// its number. Inputs is then only the name of their file, for [Plan.Command].
	InputsByLabel map[string]string

	// Scheduler is one of [Schedulers]. The default is Goroutine.
	Scheduler string
	// MaxRounds stops the run with the outcome RoundLimit. Without it, a run
	// forecast above 10^10 node-rounds is refused.
	MaxRounds int64
	// MemoryLimit is how many bytes a run may take if its protocol's messages
	// grow. The default is 4 GiB.
	MemoryLimit int64
	// Reserve is for a program whose runs share its memory. If it is set, it is
	// asked before machines that grow take so many bytes more than the forecast and
	// its earlier calls allow. If it returns false, the run fails.
	Reserve func(bytes int64) bool
	// RoundTimeout is how long a round may stall before the run fails. The
	// default is a minute more than the injected delays, the protocol's
	// slowest round and Cluster.Timeout should take.
	RoundTimeout time.Duration
	// Check verifies the protocol's invariants in every round, such as
	// conservation of energy, at the price of reading every node's state.
	Check bool

	// Jitter delays each node's step by a random time up to this. Stragglers is
	// a number of nodes that are always slower than that. CrashRate is the
	// probability that a node actor panics in a round, and is restarted. None
	// of the three changes the count, the rounds or the digest.
	Jitter     time.Duration
	Stragglers int
	CrashRate  float64

	// Cluster moves the node actors to other processes.
	Cluster Cluster
	// Record receives a recording of the run as it goes. See [Replay].
	Record io.Writer
	// Watch turns on metrics and traces.
	Watch Watch
	// Observers follow the run.
	Observers []Observer
	// Logger receives verdicts at info level, and rounds and actor events at
	// debug level. By default nothing is logged.
	Logger *zap.Logger
	// Wording is how errors, notes and explanations name the settings.
	Wording Wording

	// recording overrides every other way to name the links.
	recording *Recording
}

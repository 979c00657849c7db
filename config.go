package headcount

import (
	"io"
	"time"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
)

// MaxNodes is the size of the largest network.
const MaxNodes = 1 << 20

// The values of [Config.Protocol].
const (
	// Auto is Incremental while that is quick, or if Tau or C is set; otherwise
	// History where it can run; otherwise Adaptive.
	Auto = "auto"
	// Incremental is Milani and Mosteiro's protocol.
	Incremental = "incremental"
	// Adaptive has the same small messages, and suits thousands of nodes.
	Adaptive = "adaptive"
	// History halts in round 3n-2, with messages that grow.
	History = "history"
	// HistoryOptimal halts in round 2n-1, with far more work at every node.
	HistoryOptimal = "history-optimal"
)

// The values of [Config.Scheduler].
const (
	// Goroutine gives every node actor a goroutine of its own.
	Goroutine = "goroutine"
	// Pool runs the node actors on a few goroutines, several times faster.
	Pool = "pool"
)

// Protocols returns the values of [Config.Protocol].
func Protocols() []string { return []string{Auto, Incremental, Adaptive, History, HistoryOptimal} }

// Schedulers returns the values of [Config.Scheduler].
func Schedulers() []string { return []string{Goroutine, Pool} }

// An Observer watches a run: progress, metrics, recordings and the dashboard
// all are one. A run pays only for the observers it has.
type Observer = actors.Observer

// A Round is what an [Observer] sees.
type Round = actors.Round

// Config describes a run. The zero value counts 16 nodes with the paper's
// protocol; a field left at zero takes the default named here.
type Config struct {
	// Nodes is n, from 1 to MaxNodes. The default is 16.
	Nodes int
	// Protocol is one of [Protocols]. The default is Auto.
	Protocol string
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
	// the energy protocols in proportion. The default is 2 for path, ring and
	// starve, n-1 for star, and otherwise 4.
	Delta int
	// Tau is the length of Incremental's collection phase, as [protocol.ParseTau]
	// reads it. The default, "spectral", is long enough against any adversary.
	// One that is too short can miss the count, but never gives a wrong one.
	Tau string
	// C sets Incremental's threshold of 1/k^c, and must be above 1. A larger one
	// lengthens collection. The default of 2.33 just meets Theorem 1.
	C float64
	// Seed decides every random choice. 0 is a seed like any other; the command
	// line starts from 1.
	Seed uint64

	// Scheduler is one of [Schedulers]. The default is Goroutine.
	Scheduler string
	// MaxRounds stops the run with the outcome RoundLimit. Without it, a run
	// forecast above 10^10 node-rounds is refused.
	MaxRounds int64
	// MemoryLimit is how many bytes a history protocol may be forecast to need.
	// The default is 4 GiB.
	MemoryLimit int64
	// RoundTimeout is how long a round may stall before the run fails. The
	// default is a minute more than the injected delays, the history
	// protocols' last test and Cluster.Timeout should take.
	RoundTimeout time.Duration
	// Check verifies conservation of energy, Lemma 1 and Lemma 2 in every round,
	// at the price of reading every node's state.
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

	// source overrides every other way to name the links.
	source *source
}

const (
	defaultNodes        = 16
	defaultAdversary    = "random"
	defaultDelta        = 4
	defaultTau          = "spectral"
	defaultC            = 2.33
	defaultMemoryLimit  = 4 << 30
	defaultRoundTimeout = time.Minute
)

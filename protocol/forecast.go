package protocol

import "time"

// A Scenario is a run as the emulator sees it. It serves forecasts, checks and
// displays, and never reaches a machine.
type Scenario struct {
	Nodes, Delta int
	// Tau and C are set for a protocol that is told them.
	Tau Tau
	C   float64
	// Params are the protocol's.
	Params Params `json:"-"`
	// Seed is that of the run.
	Seed uint64

	Model   Model
	Problem Problem

	// Shape is the form of every round's graph, and Links about how many links
	// it has.
	Shape Shape
	Links int
	// RewireEvery is the number of rounds that a graph lasts, or 0 for ever.
	RewireEvery int
	// Mixes says that each new graph gives the nodes new neighbours at random.
	// It is false where that is not known, as for a file.
	Mixes bool
	// Disconnected repeats Model.Disconnected: some graphs are not connected.
	Disconnected bool
	// Pass is the number of rounds after which the links start over, as those of a
	// file do, or 0 if that is not known. Split says that even all of them together
	// do not let every node reach every other.
	Pass  int
	Split bool
	// Flood rehearses the links of the run's first rounds, and returns how many
	// rounds news from the leader takes to reach every node. If the links cannot
	// be known in advance, or there are too many, complete is false and the news
	// takes more than that many rounds. Flood may be nil.
	Flood func() (rounds int, complete bool) `json:"-"`

	// MaxRounds is the round after which the run is stopped, or 0.
	MaxRounds int64
	// Checked says that the invariants will be checked.
	Checked bool
}

// A Shape is the form that an adversary gives to all its graphs. Forecasts rest
// on it, and the dashboard draws by it.
type Shape string

// The shapes.
const (
	AnyShape Shape = ""
	Tree     Shape = "tree"
	Path     Shape = "path" // with the leader at one end
	Ring     Shape = "ring"
	Star     Shape = "star"  // with the leader in the middle
	Plane    Shape = "plane" // the nodes have places, and links join those that are near
)

// A Forecast is what a protocol expects of a [Scenario].
type Forecast struct {
	// Rounds is the length of a whole run, whatever MaxRounds is. Exact says
	// that a run that succeeds takes just that; otherwise it is an estimate.
	Rounds Quantity
	Exact  bool
	// WorstRounds is the most that any links can make a run take, if Rounds is
	// only an estimate or is zero.
	WorstRounds Quantity
	// Theorem1 and Corollary1 are Milani and Mosteiro's bounds on the rounds,
	// where they apply.
	Theorem1, Corollary1 Quantity

	// Memory is how many bytes the machines need at their peak, allowing for
	// MaxRounds. Leave it 0 if each holds only a few words.
	Memory int64
	// WorstMemory is set if Memory is only an estimate: it is the most that any
	// links can make them need. The run is then watched; see [Grower].
	WorstMemory int64
	// SlowestRound is how long the work of one round may take, if that can be
	// more than a few seconds. The round timeout allows for it.
	SlowestRound time.Duration

	// Caveat says why the protocol does worse here than users may expect. It
	// follows "since", in a note or in the refusal of the run.
	Caveat string
	// Notes are shown to the user before the run.
	Notes []string
}

// A Refusal says why a run must not begin.
type Refusal struct {
	// Setting is the command-line flag that is to blame, such as "tau".
	Setting string
	// Problem follows that flag in a sentence. It ends with the remedy, unless
	// Remedy has that.
	Problem string
	// Remedy says what to do. A setting that it writes as {--max-rounds} is shown
	// as the reader knows it: as a flag, or as a field.
	Remedy string
}

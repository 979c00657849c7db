package protocol

// A Definition is all that the emulator knows of a protocol. Once it is given to
// headcount.Register, every tool finds it by its name.
type Definition[M Message] struct {
	Traits

	// New makes one node's machine from what that node is told, and from
	// nothing else. The emulator reads the node's output from its [State].
	New func(Knowledge) Counter[M]
	// NewShared takes the place of New for machines that save memory by keeping
	// one copy of what many of them hold. It is called once for each run, and
	// returns that run's New. What is shared must tell no node more than its
	// messages do, and cannot go to workers.
	NewShared func() func(Knowledge) Counter[M]

	// Encoding lets the nodes run on workers. Without it they stay in one process.
	Encoding *Encoding[M]
}

// Traits are the part of a [Definition] that does not depend on the type of its
// messages. Only Name is required. No machine ever sees them.
type Traits struct {
	// Name is the value of --protocol: up to 40 lower-case letters, digits and
	// dashes, with a letter first.
	Name string
	// Summary describes the protocol in a few words. Credit says whose it is.
	Summary, Credit string

	// Told is what the nodes know at the start. The rest of their [Knowledge]
	// stays zero.
	Told Told
	// Goal is what a run must reach to succeed.
	Goal Goal
	// Works has the extensions of the paper's model that the protocol is made for.
	// A run that uses another is refused. Only AnyConnectivity may be tried without
	// it, as a run outside the model.
	Works Extensions
	// Params declares the parameters. Every node is told their values.
	Params []Param
	// StableBy is for a protocol with the goal Settle whose outputs may be right and
	// then wrong again. It returns the round from which they are proved to stay
	// right, and the run goes on until then. It returns 0 for a scenario in which
	// the first right outputs are final, and math.MaxInt64 if no round is proved.
	// The run then ends once all are right, and all have n in State.Proved.
	StableBy func(Scenario) int64
	// Climbs says that the leader tries rising estimates, and can accept none
	// above n. A run whose estimate passes n then ends as missed, where it would
	// otherwise go on for ever.
	Climbs bool

	// MessageBits is the size of the largest message, in a plain encoding. If
	// that depends on the run, leave it 0 and make the machines a [Sizer]. With
	// neither, results have no message size.
	MessageBits int64

	// Forecast says what a whole run will take. It must be quick at any size.
	// Without it a run has no forecast, and is never refused for its length.
	Forecast func(Scenario) Forecast
	// Refuse returns why the protocol must not run in a scenario, or nil.
	Refuse func(Scenario) *Refusal
	// Invariants returns the check for one run. With --check it is called after
	// every round, and its error fails the run. Without it --check is refused.
	Invariants func(Scenario) Check

	// Display says how to show a run to people.
	Display Display
}

// Told is a set of facts that nodes may be given. The size of the network and a
// node's index are not among them.
type Told uint8

// Each of these fills in the field of [Knowledge] that has its name.
const (
	ToldLeader Told = 1 << iota
	ToldDelta
	ToldTau // and C
	ToldID
	ToldCoin
	ToldModel // Leaders, ConnectedEvery and Directed
	ToldInput
)

// Has reports whether all of facts are in t.
func (t Told) Has(facts Told) bool { return t&facts == facts }

// Knowledge is all that a node knows before the first round.
type Knowledge struct {
	// Leader is true at the leaders, of which the paper's model has one.
	Leader bool
	// Delta is Δ: no node ever has more neighbours.
	Delta int
	// Tau is the length of collection, and C the exponent of its threshold 1/k^c.
	Tau Tau
	C   float64
	// ID differs between any two nodes. It is drawn from the seed of the run, so
	// neither its value nor its order tells anything of the network.
	ID uint64
	// Coin seeds the node's private random choices.
	Coin uint64
	// Leaders and ConnectedEvery are the LeaderCount and the Period of the [Model].
	// ConnectedEvery is 0 if the model promises none.
	Leaders, ConnectedEvery int
	// Directed says that links are arcs, so that a [Sender] is told its outdegree.
	Directed bool
	// Input is the node's own, or empty if the [Problem] has none.
	Input string
	// Params has the values of the parameters that the protocol declares.
	Params Params
}

// A Check verifies the nodes' states after a round. Node 0 is the leader.
type Check func(state func(node int) State) error

// A Sizer is a machine whose messages vary in size. It is asked once, after the
// run, so that sizes cost the rounds nothing.
type Sizer interface {
	// MessageBits returns the size of the largest message that the node has
	// sent, in a plain encoding.
	MessageBits() int64
}

// A Grower is a machine whose memory keeps growing. If the protocol's [Forecast]
// has a WorstMemory, the emulator adds up what all Growers hold after each round,
// and ends the run before that passes the memory limit or fills the computer.
type Grower interface {
	// HeldBytes returns the memory that the machine holds. What several
	// machines share must be counted by only one of them.
	HeldBytes() int64
}

package protocol

// A Message is what a node broadcasts in one round. Many nodes read it at once,
// so neither it nor anything it points to may change after it is sent.
//
// Its methods serve the emulator, and must depend on the content alone.
type Message interface {
	// Digest summarises the content for the digest of the run. It need not be
	// well mixed, but different messages should give different values.
	Digest() uint64

	// Weight says how much the leader's side of the network would gain by
	// hearing this message. The starve adversary keeps heavy messages far from
	// the leader. Return 0 if no order makes sense.
	Weight() uint64
}

// A Machine is the state machine of one node. Its methods are never called
// concurrently.
type Machine[M Message] interface {
	// Broadcast returns the message for the coming round. It does not change
	// the state, and is not called once the machine has halted.
	Broadcast() M

	// Step ends a round. The inbox holds one message from each running
	// neighbour, in an order that means nothing. Step may reorder the inbox but
	// must not keep it. A machine that has halted is not stepped again.
	Step(inbox []M) (halted bool)
}

// A Counter is a machine that halts knowing the size of the network.
type Counter[M Message] interface {
	Machine[M]
	Inspector
}

// An Inspector is a machine that shows its state to observers.
type Inspector interface {
	// State is called between rounds, and does not change the machine.
	State() State
}

// A Mergeable is a counter whose state can be copied and compared. With it,
// "headcount verify" can merge the networks that lead to the same states, and so
// try them all.
type Mergeable[M Message] interface {
	Counter[M]
	// Clone returns a machine in the same state. Stepping one must not change the other.
	Clone() Mergeable[M]
	// AppendKey appends bytes that stand for the whole state, with what the node
	// was told. Two machines of one run that have equal keys must show the same
	// outputs and behave alike for ever after.
	AppendKey(b []byte) []byte
}

package actors

// An arrivalBatch takes consecutive nodes to the barrier together. It is for nodes that
// run one after another on one goroutine, where an atomic operation for each
// would be a fifth of a turn.
type arrivalBatch struct {
	first, next int // the nodes from first to next-1 have joined
	taking      bool
}

func (b *arrivalBatch) open(first int) { *b = arrivalBatch{first: first, next: first, taking: true} }

// join reports whether the batch takes the node. If not, it must arrive alone.
func (b *arrivalBatch) join(node int) bool {
	if !b.taking || node != b.next {
		return false
	}
	b.next++
	return true
}

// close returns the nodes that have joined.
func (b *arrivalBatch) close() (first, count int) {
	b.taking = false
	return b.first, b.next - b.first
}

// holds reports whether a node has joined and is still on its way. It is for the
// report of a stall alone, and reads without synchronisation: the goroutine that
// writes has then stood still for the whole round timeout, and a stale value
// could do no worse than name the wrong node.
//
//go:norace
func (b *arrivalBatch) holds(node int) bool { return b.taking && b.first <= node && node < b.next }

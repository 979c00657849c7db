package actors

// An arrivalBatch takes consecutive nodes to the barrier together. It is for nodes that
// run one after another on one goroutine, where an atomic operation for each
// would be a fifth of a turn.
type arrivalBatch struct {
	first, next int // the nodes from first to next-1 have joined
	taking      bool
}

func (c *arrivalBatch) open(first int) { *c = arrivalBatch{first: first, next: first, taking: true} }

// join reports whether the arrivalBatch takes the node. If not, it must arrive alone.
func (c *arrivalBatch) join(node int) bool {
	if !c.taking || node != c.next {
		return false
	}
	c.next++
	return true
}

// close returns the nodes that have joined.
func (c *arrivalBatch) close() (first, count int) {
	c.taking = false
	return c.first, c.next - c.first
}

// holds reports whether a node has joined and is still on its way. It is for the
// report of a stall alone, and reads without synchronisation: the goroutine that
// writes has then stood still for the whole round timeout, and a stale value
// could do no worse than name the wrong node.
//
//go:norace
func (c *arrivalBatch) holds(node int) bool { return c.taking && c.first <= node && node < c.next }

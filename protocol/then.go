package protocol

// A Follower is a machine that starts with the size of the network in hand.
type Follower[M Message] interface {
	Machine[M]
	// Begin is called once, before the first Broadcast, with the count that
	// this node arrived at.
	Begin(count int)
}

// Then returns a machine that runs first until it halts, and second from the
// next round on. The counting protocols halt everywhere in the same round, so
// all followers begin together and hear only each other.
//
// The result shows the state of first throughout.
func Then[A, B Message](first Counter[A], second Follower[B]) Counter[Either[A, B]] {
	return &chain[A, B]{first: first, second: second}
}

// Either is the message of a machine made by [Then].
type Either[A, B Message] struct {
	first    A
	second   B
	followed bool
}

// Unwrap returns the A or the B that e carries.
func (e Either[A, B]) Unwrap() Message {
	if e.followed {
		return e.second
	}
	return e.first
}

// Digest implements [Message].
func (e Either[A, B]) Digest() uint64 {
	if e.followed {
		return e.second.Digest()
	}
	return e.first.Digest()
}

// Weight implements [Message].
func (e Either[A, B]) Weight() uint64 {
	if e.followed {
		return e.second.Weight()
	}
	return e.first.Weight()
}

type chain[A, B Message] struct {
	first       Counter[A]
	second      Follower[B]
	followed    bool
	firstInbox  []A
	secondInbox []B
}

func (c *chain[A, B]) State() State { return c.first.State() }

func (c *chain[A, B]) Broadcast() Either[A, B] {
	if c.followed {
		return Either[A, B]{second: c.second.Broadcast(), followed: true}
	}
	return Either[A, B]{first: c.first.Broadcast()}
}

// Sent implements [Sender].
func (c *chain[A, B]) Sent(outdegree int) {
	var running any = c.first
	if c.followed {
		running = c.second
	}
	if sender, ok := running.(Sender); ok {
		sender.Sent(outdegree)
	}
}

func (c *chain[A, B]) Step(inbox []Either[A, B]) bool {
	c.firstInbox, c.secondInbox = c.firstInbox[:0], c.secondInbox[:0]
	for _, message := range inbox {
		if message.followed {
			c.secondInbox = append(c.secondInbox, message.second)
		} else {
			c.firstInbox = append(c.firstInbox, message.first)
		}
	}
	if c.followed {
		return c.second.Step(c.secondInbox)
	}
	c.followed = c.first.Step(c.firstInbox)
	if c.followed {
		c.second.Begin(c.first.State().Count)
	}
	return false
}

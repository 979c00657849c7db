package actors

import (
	"context"
	"runtime/pprof"
	"sync"
	"sync/atomic"
)

// A goroutineMailbox runs its actor on a goroutine of its own. A user message
// for an idle actor, which is nearly every one, is handed straight to that
// goroutine. All others go through the backlog. Any goroutine may post.
type goroutineMailbox struct {
	state atomic.Int32
	// wake gets one value from whoever ends the state idle or blocked: the
	// message to handle, or nil if the backlog has changed.
	wake chan any
	mu   sync.Mutex // guards the backlog
	backlog

	// These are fixed, and say whose goroutine it is.
	goroutines *goroutineGroup
	role       context.Context
}

// The states of a goroutineMailbox.
const (
	busy    = iota // at work, with an empty backlog
	mailed         // the goroutine must look at the backlog before it waits
	idle           // waiting, with an empty backlog
	blocked        // waiting, and suspended
)

// Start implements actor.Mailbox. It does not call goroutineGroup.start, whose frames
// would keep a simple turn from fitting in the 2 KB stack that a goroutine begins with.
// That saves a third of the memory and many cache misses.
func (m *goroutineMailbox) Start() {
	m.goroutines.actors.Add(1)
	go m.serve()
}

// UserMessageCount implements actor.Mailbox.
func (m *goroutineMailbox) UserMessageCount() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.userMessages()
}

// PostUserMessage implements actor.Mailbox.
func (m *goroutineMailbox) PostUserMessage(message any) {
	if m.state.CompareAndSwap(idle, busy) {
		m.wake <- message
	} else {
		m.post(letter{message: message})
	}
}

// PostSystemMessage implements actor.Mailbox.
func (m *goroutineMailbox) PostSystemMessage(message any) { m.post(letter{message, true}) }

func (m *goroutineMailbox) post(l letter) {
	m.mu.Lock()
	m.push(l)
	m.unlockAndWake()
}

func (m *goroutineMailbox) close() {
	m.mu.Lock()
	m.closed = true
	m.unlockAndWake()
}

func (m *goroutineMailbox) unlockAndWake() {
	was := m.state.Swap(mailed)
	m.mu.Unlock()
	if was == idle || was == blocked {
		m.wake <- nil
	}
}

// serve returns when the mailbox is closed.
func (m *goroutineMailbox) serve() {
	pprof.SetGoroutineLabels(m.role)
	for open := true; open; {
		var l letter
		if m.state.CompareAndSwap(busy, idle) {
			l.message = <-m.wake
		} else {
			l, open = m.take()
		}
		if l.message != nil {
			m.invoke(l)
		}
	}
	m.goroutines.signs.Add(1)
	m.goroutines.actors.Done()
}

// take returns the next letter of the backlog, or an empty one once the state
// has changed.
func (m *goroutineMailbox) take() (l letter, open bool) {
	m.mu.Lock()
	l, open = m.next(), !m.closed
	wait := false
	switch {
	case l.message != nil || !open:
	case m.suspended:
		m.state.Store(blocked)
		wait = true
	default:
		m.state.Store(busy)
	}
	m.mu.Unlock()
	if wait {
		<-m.wake
	}
	return l, open
}

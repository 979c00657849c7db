package actors

import (
	"sync"
	"sync/atomic"
)

// A goroutineMailbox runs its actor on a goroutine of its own. A user message
// for an idle actor, which is nearly every one, is handed straight to that
// goroutine. All others go through the backlog.
type goroutineMailbox struct {
	state atomic.Int32
	// wake gets one value from whoever ends the state idle or blocked: the
	// message to handle, or nil if there is mail in the backlog.
	wake chan any
	backlog
	mu     sync.Mutex // guards the backlog and closed
	closed bool
	launch func(*goroutineMailbox) // starts the goroutine, which calls serve
}

// The states of a goroutineMailbox.
const (
	busy    = iota // at work, with an empty backlog
	mailed         // the goroutine must look at the backlog before it waits
	idle           // waiting, with an empty backlog
	blocked        // waiting, and suspended
)

func newGoroutineMailbox(launch func(*goroutineMailbox)) *goroutineMailbox {
	return &goroutineMailbox{wake: make(chan any, 1), launch: launch}
}

// Start implements actor.Mailbox.
func (m *goroutineMailbox) Start() { m.launch(m) }

// UserMessageCount implements actor.Mailbox.
func (m *goroutineMailbox) UserMessageCount() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.user.len()
}

// PostUserMessage implements actor.Mailbox.
func (m *goroutineMailbox) PostUserMessage(message any) {
	if m.state.CompareAndSwap(idle, busy) {
		m.wake <- message
	} else {
		m.post(&m.user, message)
	}
}

// PostSystemMessage implements actor.Mailbox.
func (m *goroutineMailbox) PostSystemMessage(message any) { m.post(&m.system, message) }

func (m *goroutineMailbox) post(q *queue, message any) {
	m.mu.Lock()
	if !m.closed {
		q.push(message)
	}
	was := m.state.Swap(mailed)
	m.mu.Unlock()
	if was == idle || was == blocked {
		m.wake <- nil
	}
}

// serve returns when the actor has stopped.
func (m *goroutineMailbox) serve() {
	for {
		var message any
		var system bool
		if m.state.CompareAndSwap(busy, idle) {
			message = <-m.wake
		} else {
			message, system = m.take()
		}
		if message == nil {
			continue
		}
		if m.invoke(message, system); system && m.stopped(message) {
			m.mu.Lock()
			m.closed = true
			m.mu.Unlock()
			return
		}
	}
}

// take returns the next message of the backlog, or nil once the state has changed.
func (m *goroutineMailbox) take() (message any, system bool) {
	m.mu.Lock()
	message, system = m.next()
	wait := message == nil && m.suspended
	if wait {
		m.state.Store(blocked)
	} else if message == nil {
		m.state.Store(busy)
	}
	m.mu.Unlock()
	if wait {
		<-m.wake
	}
	return message, system
}

package actors

import "sync"

// An inlineMailbox runs its actor on the goroutine of whoever posts, with no
// lock. Only the actor itself and its parent may post to it.
type inlineMailbox struct{ backlog }

// Start implements actor.Mailbox.
func (*inlineMailbox) Start() {}

// UserMessageCount implements actor.Mailbox.
func (m *inlineMailbox) UserMessageCount() int { return m.user.len() }

// PostUserMessage implements actor.Mailbox.
func (m *inlineMailbox) PostUserMessage(message any) {
	if m.running || m.suspended {
		m.user.push(message)
		return
	}
	// An idle mailbox that is not suspended is empty, so this message is next.
	// What follows is invoke, spelled out to save a call in every node's turn.
	m.running = true
	defer func() {
		if m.running {
			m.escalate(recover(), message)
			m.drain()
		}
	}()
	m.invoker.InvokeUserMessage(message)
	if m.running = false; m.system.len()+m.user.len() > 0 {
		m.drain()
	}
}

// PostSystemMessage implements actor.Mailbox.
func (m *inlineMailbox) PostSystemMessage(message any) {
	m.system.push(message)
	if !m.running {
		m.drain()
	}
}

func (m *inlineMailbox) drain() {
	m.running = true
	for message, system := m.next(); message != nil; message, system = m.next() {
		m.invoke(message, system)
	}
	m.running = false
}

// A sharedMailbox is an inlineMailbox that any goroutine may post to. Whoever
// finds it idle runs the actor, until no message is left.
type sharedMailbox struct {
	mu     sync.Mutex
	closed bool
	backlog
}

// Start implements actor.Mailbox.
func (*sharedMailbox) Start() {}

// UserMessageCount implements actor.Mailbox.
func (m *sharedMailbox) UserMessageCount() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.user.len()
}

// PostUserMessage implements actor.Mailbox.
func (m *sharedMailbox) PostUserMessage(message any) { m.post(&m.user, message) }

// PostSystemMessage implements actor.Mailbox.
func (m *sharedMailbox) PostSystemMessage(message any) { m.post(&m.system, message) }

func (m *sharedMailbox) post(q *queue, message any) {
	m.mu.Lock()
	if !m.closed {
		q.push(message)
	}
	if !m.running {
		m.running = true
		m.drain()
		m.running = false
	}
	m.mu.Unlock()
}

// drain is called with mu held, and lets go of it around each message.
func (m *sharedMailbox) drain() {
	for !m.closed {
		message, system := m.next()
		if message == nil {
			return
		}
		m.mu.Unlock()
		m.invoke(message, system)
		stopped := system && m.stopped(message)
		m.mu.Lock()
		m.closed = stopped
	}
}

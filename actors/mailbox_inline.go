package actors

import "sync"

// An inlineMailbox runs its actor on the goroutine of whoever posts, with no
// lock. Only the actor itself and its parent may post to it.
type inlineMailbox struct{ backlog }

// Start implements actor.Mailbox.
func (*inlineMailbox) Start() {}

// UserMessageCount implements actor.Mailbox.
func (m *inlineMailbox) UserMessageCount() int { return m.userMessages() }

// PostUserMessage implements actor.Mailbox.
func (m *inlineMailbox) PostUserMessage(message any) {
	if m.running || m.suspended {
		m.push(letter{message: message})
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
	if m.running = false; len(m.letters) > 0 {
		m.drain()
	}
}

// postToEach is PostUserMessage for each mailbox in turn. It prepares for a panic once,
// and not in every node's turn.
func postToEach(mailboxes []inlineMailbox, message any) {
	next := 0
	defer func() {
		if next < len(mailboxes) {
			if reason := recover(); reason != nil {
				mailboxes[next].escalate(reason, message)
				mailboxes[next].drain()
				postToEach(mailboxes[next+1:], message)
			}
		}
	}()
	for ; next < len(mailboxes); next++ {
		m := &mailboxes[next]
		if m.running || m.suspended {
			m.push(letter{message: message})
			continue
		}
		m.running = true
		m.invoker.InvokeUserMessage(message)
		m.running = false
		if len(m.letters) > 0 {
			m.drain()
		}
	}
}

// PostSystemMessage implements actor.Mailbox.
func (m *inlineMailbox) PostSystemMessage(message any) {
	m.push(letter{message, true})
	if !m.running {
		m.drain()
	}
}

func (m *inlineMailbox) drain() {
	m.running = true
	for l := m.next(); l.message != nil; l = m.next() {
		m.invoke(l)
	}
	m.running = false
}

// close has nothing to do: the actor gets no message once its parent is closed.
func (*inlineMailbox) close() {}

// A sharedMailbox is an inlineMailbox that any goroutine may post to. Whoever
// finds it idle runs the actor, until no message is left.
type sharedMailbox struct {
	mu sync.Mutex // guards the backlog, and is free while a message is handled
	backlog
}

// Start implements actor.Mailbox.
func (*sharedMailbox) Start() {}

// UserMessageCount implements actor.Mailbox.
func (m *sharedMailbox) UserMessageCount() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.userMessages()
}

// PostUserMessage implements actor.Mailbox.
func (m *sharedMailbox) PostUserMessage(message any) { m.post(letter{message: message}) }

// PostSystemMessage implements actor.Mailbox.
func (m *sharedMailbox) PostSystemMessage(message any) { m.post(letter{message, true}) }

func (m *sharedMailbox) post(l letter) {
	m.mu.Lock()
	if m.push(l); !m.running {
		m.running = true
		for l := m.next(); l.message != nil; l = m.next() {
			m.mu.Unlock()
			m.invoke(l)
			m.mu.Lock()
		}
		m.running = false
	}
	m.mu.Unlock()
}

func (m *sharedMailbox) close() {
	m.mu.Lock()
	m.closed = true
	m.mu.Unlock()
}

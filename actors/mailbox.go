package actors

import (
	"runtime/debug"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
)

// Proto.Actor's own mailbox starts a goroutine each time it wakes, and
// allocates as it does. The two here keep its rules (system messages first, no
// user message while suspended, panics go to the supervisor) and do neither.

// A queue is first in, first out. It reuses its memory whenever it runs empty.
type queue struct {
	items []any
	head  int
}

func (q *queue) len() int { return len(q.items) - q.head }

func (q *queue) push(message any) { q.items = append(q.items, message) }

func (q *queue) pop() any {
	message := q.items[q.head]
	q.items[q.head] = nil
	if q.head++; q.head == len(q.items) {
		q.items, q.head = q.items[:0], 0
	}
	return message
}

// backlog is what both mailboxes share: the waiting messages, and the rules.
type backlog struct {
	invoker   actor.MessageInvoker
	suspended bool
	running   bool // some goroutine is handing out messages
	stopping  bool // unlike the rest, touched only by that goroutine
	user      queue
	system    queue
}

// next returns the message to handle now, or nil.
func (b *backlog) next() (message any, system bool) {
	for b.system.len() > 0 {
		switch message := b.system.pop(); message.(type) {
		case *actor.SuspendMailbox:
			b.suspended = true
		case *actor.ResumeMailbox:
			b.suspended = false
		default:
			return message, true
		}
	}
	if b.suspended || b.user.len() == 0 {
		return nil, false
	}
	return b.user.pop(), false
}

// A panicked is the reason given to a supervisor for any panic but a crash.
type panicked struct {
	value any
	stack []byte
}

func (b *backlog) invoke(message any, system bool) {
	returned := false // a test of this is cheaper than recover
	defer func() {
		if !returned {
			b.escalate(recover(), message)
		}
	}()
	if system {
		b.invoker.InvokeSystemMessage(message)
	} else {
		b.invoker.InvokeUserMessage(message)
	}
	returned = true
}

func (b *backlog) escalate(reason, message any) {
	switch reason.(type) {
	case nil: // runtime.Goexit, which shows as a stall
		return
	case crash:
	default:
		reason = panicked{reason, debug.Stack()}
	}
	b.invoker.EscalateFailure(reason, message)
}

// stopped reports whether the system message just handled was the actor's last.
// An actor that is told to stop does so once its children have.
func (b *backlog) stopped(message any) bool {
	if _, stop := message.(*actor.Stop); stop {
		b.stopping = true
	}
	c, ok := b.invoker.(actor.Context)
	return b.stopping && ok && len(c.Children()) == 0
}

// RegisterHandlers implements actor.Mailbox.
func (b *backlog) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	b.invoker = invoker
}

// A mailbox may be posted to from any goroutine. It runs its actor on a
// goroutine of its own or, if it has none, on that of whoever posts.
type mailbox struct {
	mu     sync.Mutex
	posted sync.Cond
	closed bool
	launch func(*mailbox) // starts the goroutine; nil if there is none
	backlog
}

func newMailbox(launch func(*mailbox)) *mailbox {
	m := &mailbox{launch: launch}
	m.posted.L = &m.mu
	return m
}

// Start implements actor.Mailbox.
func (m *mailbox) Start() {
	if m.launch != nil {
		m.launch(m)
	}
}

// PostUserMessage implements actor.Mailbox.
func (m *mailbox) PostUserMessage(message any) { m.post(&m.user, message) }

// PostSystemMessage implements actor.Mailbox.
func (m *mailbox) PostSystemMessage(message any) { m.post(&m.system, message) }

// UserMessageCount implements actor.Mailbox.
func (m *mailbox) UserMessageCount() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.user.len()
}

func (m *mailbox) post(q *queue, message any) {
	m.mu.Lock()
	if !m.closed {
		q.push(message)
	}
	if m.launch == nil && !m.running {
		m.running = true
		m.drain()
		m.running = false
	}
	m.mu.Unlock()
	m.posted.Signal()
}

// drain is called with mu held, and lets go of it around each message. On the
// mailbox's own goroutine it returns only when the actor has stopped.
func (m *mailbox) drain() {
	for !m.closed {
		message, system := m.next()
		if message == nil && m.launch == nil {
			return
		} else if message == nil {
			m.posted.Wait()
			continue
		}
		m.mu.Unlock()
		m.invoke(message, system)
		stopped := system && m.stopped(message)
		m.mu.Lock()
		m.closed = stopped
	}
}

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
	m.running = true
	m.invoke(message, false)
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

package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/headcount-adn/headcount/internal/catalog/packed"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// A Member describes one worker of a run.
type Member struct {
	Address      string
	First, Count int
	// Lost says what became of the worker, after its address in a sentence.
	Lost error
	// Sent and Received are the coordinator's bytes to and from the worker.
	Sent, Received int64
	// Memory is the most that the worker's process has reported.
	Memory int64
}

type member struct {
	Member
	link *link
	// log has the packed inboxes of each round since the snapshot, and inboxes
	// has those of the round in flight.
	log     [][]byte
	inboxes []byte
	// reply answers the latest request, which left at asked.
	reply           *wire.Reply
	asked, answered time.Time
	// early says that its nodes arrived before the round was complete.
	early bool
	// fault is an error in the protocol's own code, which ends the run.
	fault error
}

// ask sends a request, and reports whether a sound reply came. If not, the
// member's link has failed.
func (m *member) ask(ctx context.Context, request *wire.Request) bool {
	m.asked, m.reply = time.Now(), nil
	reply, err := m.link.call(ctx, request)
	m.answered = time.Now()
	if err != nil {
		return false
	}
	if err := m.check(request, reply); err != nil {
		m.link.reject(err)
		return false
	}
	m.reply, m.Memory = reply, max(m.Memory, reply.Memory)
	return true
}

// check makes sure that a reply has the shape that its request calls for. What is
// within the broadcasts and the states is for the protocol to read.
func (m *member) check(request *wire.Request, reply *wire.Reply) error {
	stepped := request.GetStep() != nil
	if stepped && reply.Fault != "" {
		return nil
	}
	if request.WantStates {
		if err := packed.CheckStates(reply.States, m.Count); err != nil {
			return err
		}
	}
	switch {
	case !stepped:
	case m.First == 0 && packed.CheckStates(reply.Leader, 1) != nil:
		return errors.New("no state of the leader")
	case slices.ContainsFunc(reply.Timing.GetSpans(), func(s *wire.Span) bool { return s.Node >= uint32(m.Count) }):
		return errors.New("news of a node that it does not hold")
	}
	return nil
}

// each calls f for all members at once, and reports whether it held for all.
func each(members []*member, f func(*member) bool) bool {
	var calls sync.WaitGroup
	var failed atomic.Bool
	for _, m := range members {
		calls.Go(func() {
			if !f(m) {
				failed.Store(true)
			}
		})
	}
	calls.Wait()
	return !failed.Load()
}

// requestTimeout bounds the requests that no round timeout covers.
const requestTimeout = 5 * time.Minute

// askAll asks each member, and gives up those that take longer than limit.
func askAll(ctx context.Context, limit time.Duration, members []*member, request func(*member) *wire.Request) bool {
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("did not reply within %v", limit))
	defer cancel()
	return each(members, func(m *member) bool { return m.ask(ctx, request(m)) })
}

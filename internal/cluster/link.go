package cluster

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// A link is one run's connection to one worker. It fails once and for good, so
// nothing that a lost worker sends later is ever read. Its errors follow the
// worker's address in a sentence.
type link struct {
	address string
	party   party
	tls     *tls.Config
	timeout time.Duration

	hub                  *hub
	session              *actor.PID
	writerUp, writerDown chan struct{}

	ctx     context.Context // ends when the link fails
	fail    context.CancelCauseFunc
	watcher sync.WaitGroup

	sent, received atomic.Int64  // bytes
	awaited        atomic.Uint64 // the id of the request in flight, or 0
	requests       uint64
	splitter       splitter
	joiner         joiner
	in, out        scratch // of the goroutines that read and write the call
	replies        chan *wire.Reply
}

// newLink returns a link that connects with its first call, and must get one.
// It signals on lost, if there is room, when it fails.
func newLink(h *hub, address string, o *Options, lost chan<- struct{}) *link {
	l := &link{
		address: address, party: party{version(), o.Token}, tls: o.TLS, timeout: o.Timeout, hub: h,
		writerUp: make(chan struct{}), writerDown: make(chan struct{}), replies: make(chan *wire.Reply, 1),
	}
	// A reply has, for each node, at most a state, a broadcast, a halt and a span.
	l.joiner.limit = grpcLimit + 128*int64(o.Nodes)
	l.ctx, l.fail = context.WithCancelCause(context.Background())
	l.session = h.add(l)
	l.watcher.Go(func() {
		l.watch()
		select {
		case lost <- struct{}{}:
		default:
		}
	})
	return l
}

// err returns why the link has failed, or nil.
func (l *link) err() error { return context.Cause(l.ctx) }

// watch returns when the link has failed, and fails it if no byte moves. A
// worker pings an idle connection every second, however busy its nodes are.
func (l *link) watch() {
	// Counting ticks, not reading a clock, forgives a process that was suspended.
	const ticksToFail = 10
	ticker := time.NewTicker(l.timeout / ticksToFail)
	defer ticker.Stop()
	var last int64
	for quiet := 0; quiet < ticksToFail; quiet++ {
		select {
		case <-l.ctx.Done():
			return
		case <-ticker.C:
		}
		if moved := l.sent.Load() + l.received.Load(); moved != last {
			last, quiet = moved, 0
		}
	}
	if l.received.Load() == 0 {
		l.fail(fmt.Errorf("does not answer within %v; check the address, and any firewall on the way", l.timeout))
	}
	l.fail(fmt.Errorf("was silent for %v", l.timeout))
}

// call sends a request and waits for its reply. Any error is the link's end.
// The reply's bytes last until the next call.
func (l *link) call(ctx context.Context, request *wire.Request) (*wire.Reply, error) {
	l.requests++
	request.Id = l.requests
	l.awaited.Store(request.Id)
	pieces, err := l.splitter.split(request)
	if err != nil {
		l.fail(err)
	}
	for _, piece := range pieces {
		l.hub.system.Root.Send(l.session, l.out.encode(piece))
	}
	var overdue <-chan time.Time
	for cancelled := ctx.Done(); ; {
		select {
		case reply := <-l.replies:
			return reply, nil
		case <-cancelled:
			cancelled, overdue = nil, time.After(lastWait)
		case <-overdue:
			l.fail(context.Cause(ctx))
		case <-l.ctx.Done():
			return nil, l.err()
		}
	}
}

// lastWait is how long a cancelled call still waits. If the reply comes, the run
// can hang up in good order, and the worker has nothing to warn of.
const lastWait = time.Second

// memory returns room for a batch from the worker. Unless a request is in
// flight, the last reply may still be in use.
func (l *link) memory(size int) []byte {
	if l.awaited.Load() == 0 {
		return make([]byte, size)
	}
	return l.in.take(size)
}

// receive takes a batch from the worker. A reply counts once, and only while
// its request is in flight.
func (l *link) receive(batch *remote.MessageBatch) {
	reply, err := l.open(batch)
	if err != nil {
		l.reject(err)
	} else if reply != nil {
		l.awaited.Store(0)
		select {
		case l.replies <- reply.(*wire.Reply):
		case <-l.ctx.Done():
		}
	}
}

func (l *link) open(batch *remote.MessageBatch) (numbered, error) {
	if err := vet(batch, (*wire.Reply)(nil)); err != nil {
		return nil, err
	}
	decoded, err := remote.Deserialize(batch.Envelopes[0].MessageData, batch.TypeNames[0], inPlaceSerializer)
	if err != nil {
		return nil, err
	}
	message := decoded.(numbered)
	if id := message.GetId(); id == 0 || id != l.awaited.Load() {
		return nil, nil
	}
	return l.joiner.add(message, new(wire.Reply))
}

// reject fails the link over something that the worker sent.
func (l *link) reject(what error) { l.fail(fmt.Errorf("sent a malformed reply: %w", what)) }

// close hangs up, and waits until the link has no goroutine left.
func (l *link) close() {
	grace := time.AfterFunc(l.timeout, func() { l.fail(net.ErrClosed) })
	defer grace.Stop()
	l.hub.remove(l)
	l.watcher.Wait()
}

const notWorker = "does not answer as a headcount worker; check the address, and use --tls or --tls-ca if it has a certificate"

// explain returns the worker's own reason for ending a call, if it gave one.
func explain(err error, otherwise string) error {
	switch s := status.Convert(err); s.Code() {
	case codes.FailedPrecondition, codes.Unauthenticated, codes.ResourceExhausted, codes.InvalidArgument:
		return fmt.Errorf("%.300s", s.Message())
	default:
		return errors.New(otherwise)
	}
}

package cluster

import (
	"context"
	"crypto/tls"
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
	"github.com/headcount-adn/headcount/internal/settings"
)

// A link is one coordinator's connection to one worker. Once it has failed it
// stays so, and nothing that a lost worker sends later is read. Its errors follow
// the worker's address in a sentence.
type link struct {
	address    string
	handshaker handshaker
	tls        *tls.Config
	timeout    time.Duration

	hub                  *hub
	session              *actor.PID
	writerUp, writerDown chan struct{}

	ctx     context.Context // ends when the link fails
	fail    context.CancelCauseFunc
	watcher sync.WaitGroup

	sent, received atomic.Int64 // bytes
	requests       uint64
	splitter       splitter
	joiner         joiner
	in, out        scratch // of the goroutines that read and write the call

	mu      sync.Mutex
	awaited map[uint64]func(*wire.Reply) // what takes the reply to each request in flight
}

// newLink returns a link that connects with its first request. The caller must send
// one before it closes the link. When the link fails, it signals on lost without blocking.
func newLink(h *hub, address string, a *Access, lost chan<- struct{}) *link {
	l := &link{
		address: address, handshaker: handshaker{version, a.Token}, tls: a.TLS, timeout: a.timeout(), hub: h,
		writerUp: make(chan struct{}), writerDown: make(chan struct{}), awaited: map[uint64]func(*wire.Reply){},
	}
	l.joiner.limit = MaxBatch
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
		moved := l.sent.Load() + l.received.Load()
		if moved != last {
			last, quiet = moved, 0
		}
	}
	if l.received.Load() == 0 {
		l.fail(fmt.Errorf("does not answer within %v; check the address, and any firewall on the way", l.timeout))
	}
	l.fail(fmt.Errorf("was silent for %v", l.timeout))
}

// call sends a request and waits for its reply. Any error is the link's end.
// It reuses the memory of the previous call, so no other request may be in
// flight, and the reply's bytes last until the next.
func (l *link) call(ctx context.Context, request *wire.Request) (*wire.Reply, error) {
	replies := make(chan *wire.Reply, 1)
	for _, piece := range l.expect(request, &l.splitter, func(reply *wire.Reply) { replies <- reply }) {
		l.hub.system.Root.Send(l.session, l.out.encode(piece))
	}
	return l.await(ctx, replies)
}

// post sends a request, whatever else is in flight, and returns its id. take gets
// the reply, if one comes, whose bytes last only until take returns. Only one
// goroutine at a time may post.
func (l *link) post(request *wire.Request, take func(*wire.Reply)) (id uint64) {
	for _, piece := range l.expect(request, new(splitter), take) {
		l.hub.system.Root.Send(l.session, piece)
	}
	return l.requests
}

// expect numbers a request, and returns its pieces.
func (l *link) expect(request *wire.Request, s *splitter, take func(*wire.Reply)) []numbered {
	l.requests++
	request.Id = l.requests
	l.mu.Lock()
	l.awaited[request.Id] = take
	l.mu.Unlock()
	pieces, err := s.split(request)
	if err != nil {
		l.fail(err)
	}
	return pieces
}

// await waits for a reply. If ctx ends and none comes within lastWait, the link fails.
func (l *link) await(ctx context.Context, replies <-chan *wire.Reply) (*wire.Reply, error) {
	var overdue <-chan time.Time
	for cancelled := ctx.Done(); ; {
		select {
		case reply := <-replies:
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
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.awaited) == 0 {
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
		l.mu.Lock()
		take := l.awaited[reply.GetId()]
		delete(l.awaited, reply.GetId())
		l.mu.Unlock()
		take(reply.(*wire.Reply))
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
	l.mu.Lock()
	_, awaited := l.awaited[message.GetId()]
	l.mu.Unlock()
	if !awaited {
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

var (
	errNotWorker = settings.Errorf(
		"does not answer as a headcount worker; check the address, and use %v if it has a certificate",
		tlsSettings("or"))
	tokenSettings = settings.Choice{
		Typed: settings.Phrasef("HEADCOUNT_TOKEN or --token-file"), Coded: settings.Phrasef("Cluster.Token"),
	}
)

// explain returns the worker's own reason for ending a call, if it gave one.
func explain(err error, otherwise error) error {
	switch s := status.Convert(err); s.Code() {
	case codes.Unauthenticated:
		return settings.Errorf("%.300s; set %v to the worker's", s.Message(), tokenSettings)
	case codes.FailedPrecondition, codes.ResourceExhausted, codes.InvalidArgument:
		return fmt.Errorf("%.300s", s.Message())
	default:
		return otherwise
	}
}

package cluster

import (
	"context"
	"errors"
	"io"
	"net"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/headcount-adn/headcount/internal/telemetry/actorlog"
)

// A hub is the remoting that all coordinators of a process share, since it
// cannot safely be started beside other gRPC calls. It listens on no port, and
// has no goroutine while there is no link.
//
// Each link has an address of its own in the hub, and so its own endpoint
// writer and connection, even if another run uses the same worker.
type hub struct {
	system *actor.ActorSystem
	links  sync.Map // by that address
	serial atomic.Int64
}

var sharedHub = sync.OnceValues(func() (*hub, error) {
	h := &hub{system: actorlog.NewSystem(zap.NewNop())}
	config := remote.Configure("127.0.0.1", 0, remote.WithDialOptions(
		grpc.WithContextDialer(h.dial), grpc.WithStreamInterceptor(h.intercept),
		// TLS differs from run to run, so the link's dial adds it.
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithStaticStreamWindowSize(grpcLimit), grpc.WithStaticConnWindowSize(grpcLimit),
		grpc.WithReadBufferSize(bufferSize), grpc.WithWriteBufferSize(bufferSize),
		grpc.WithDefaultCallOptions(grpc.ForceCodecV2(newCodec())),
	))
	refuse := func(any, grpc.ServerStream, *grpc.StreamServerInfo, grpc.StreamHandler) error { return errNoSuchCall }
	r, err := startRemote(h.system, config, refuse)
	if err != nil {
		return nil, err
	}
	r.Shutdown(false) // stops the server alone, and leaves the writers working
	h.system.EventStream.Subscribe(func(event any) {
		if connected, ok := event.(*remote.EndpointConnectedEvent); ok {
			close(h.link(connected.Address).writerUp)
		}
	})
	return h, nil
})

// add returns the PID of the session actor that will serve a link. The first
// message to it makes remote connect.
func (h *hub) add(l *link) *actor.PID {
	address := "link-" + strconv.FormatInt(h.serial.Add(1), 10)
	h.links.Store(address, l)
	return actor.NewPID(address, "session")
}

func (h *hub) link(address string) *link {
	found, _ := h.links.Load(address)
	l, _ := found.(*link)
	return l
}

// remove stops the writer of a link that has been sent a message. A writer that
// was told to stop before it was up would be started again.
func (h *hub) remove(l *link) {
	<-l.writerUp
	h.system.EventStream.Publish(&remote.EndpointTerminatedEvent{Address: l.session.Address})
	<-l.writerDown
	h.links.Delete(l.session.Address)
}

func (h *hub) dial(ctx context.Context, address string) (net.Conn, error) {
	l := h.link(address)
	if l == nil {
		return nil, net.ErrClosed
	}
	return l.dial(ctx)
}

func (h *hub) intercept(
	_ context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer,
	options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	l := h.link(conn.Target())
	call, err := open(l.ctx, desc, conn, method, options...)
	if err == nil {
		err = l.handshaker.greet(call)
	}
	if err != nil {
		l.fail(explain(err, errNotWorker))
	}
	return &writerStream{ClientStream: call, conn: conn, link: l}, nil
}

// A writerStream is the call as remote's endpoint writer sees it. It reports an
// error to the link, and never to the writer, which would redial for ten seconds
// and hide the reason. Once the link has failed, ClientStream may be nil.
type writerStream struct {
	grpc.ClientStream
	conn      *grpc.ClientConn
	link      *link
	connected bool
}

// SendMsg implements grpc.ClientStream.
func (s *writerStream) SendMsg(message any) error {
	if s.link.err() == nil {
		_ = s.ClientStream.SendMsg(message) // if that fails, RecvMsg has the reason
	}
	return nil
}

// RecvMsg implements grpc.ClientStream. The writer calls it once for the answer
// to its connect request, and then on a goroutine of its own to learn of the
// end. That second call reads the replies.
func (s *writerStream) RecvMsg(message any) error {
	if !s.connected {
		s.connected = true
		s.next()
		message.(*remote.RemoteMessage).MessageType = &remote.RemoteMessage_ConnectResponse{}
		return nil
	}
	for received := s.next(); received != nil; received = s.next() {
		s.link.receive(received.GetMessageBatch())
	}
	return io.EOF
}

// next returns nil once the link has failed.
func (s *writerStream) next() *remote.RemoteMessage {
	if s.link.err() != nil {
		return nil
	}
	received := new(remote.RemoteMessage)
	if err := s.ClientStream.RecvMsg(receiveTarget{received, s.link.memory}); err != nil {
		s.link.fail(explain(err, errors.New("closed the connection")))
		return nil
	}
	return received
}

// CloseSend implements grpc.ClientStream. It is the writer's last call. It
// waits for the worker to drop the nodes, so that the next run finds room.
func (s *writerStream) CloseSend() error {
	defer close(s.link.writerDown)
	if s.link.err() == nil {
		_ = s.ClientStream.CloseSend() // it never fails
		<-s.link.ctx.Done()
	}
	return s.conn.Close()
}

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
	r, err := startRemote(h.system, config, func(any, grpc.ServerStream, *grpc.StreamServerInfo, grpc.StreamHandler) error {
		return errNoSuchCall
	})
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

func (h *hub) intercept(_ context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
	l := h.link(conn.Target())
	call, err := open(l.ctx, desc, conn, method, options...)
	if err == nil {
		err = l.handshaker.greet(call)
	}
	if err != nil {
		l.fail(explain(err, errNotWorker))
	}
	return &line{ClientStream: call, conn: conn, link: l}, nil
}

// A line is the call as remote's endpoint writer sees it. It never fails, and
// tells the link instead: the writer would sleep and dial again, for ten
// seconds, and keep the reason to itself. Once the link has failed, the call
// may be nil.
type line struct {
	grpc.ClientStream
	conn      *grpc.ClientConn
	link      *link
	connected bool
}

// SendMsg implements grpc.ClientStream.
func (l *line) SendMsg(message any) error {
	if l.link.err() == nil {
		_ = l.ClientStream.SendMsg(message) // if that fails, RecvMsg has the reason
	}
	return nil
}

// RecvMsg implements grpc.ClientStream. The writer calls it once for the answer
// to its connect request, and then on a goroutine of its own to learn of the
// end. That second call reads the replies.
func (l *line) RecvMsg(message any) error {
	if !l.connected {
		l.connected = true
		l.next()
		message.(*remote.RemoteMessage).MessageType = &remote.RemoteMessage_ConnectResponse{}
		return nil
	}
	for received := l.next(); received != nil; received = l.next() {
		l.link.receive(received.GetMessageBatch())
	}
	return io.EOF
}

// next returns nil once the link has failed.
func (l *line) next() *remote.RemoteMessage {
	if l.link.err() != nil {
		return nil
	}
	received := new(remote.RemoteMessage)
	if err := l.ClientStream.RecvMsg(receiveTarget{received, l.link.memory}); err != nil {
		l.link.fail(explain(err, errors.New("closed the connection")))
		return nil
	}
	return received
}

// CloseSend implements grpc.ClientStream. It is the writer's last call. It
// waits for the worker to drop the nodes, so that the next run finds room.
func (l *line) CloseSend() error {
	defer close(l.link.writerDown)
	if l.link.err() == nil {
		_ = l.ClientStream.CloseSend() // it never fails
		<-l.link.ctx.Done()
	}
	return l.conn.Close()
}

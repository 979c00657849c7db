package cluster

import (
	"net"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/proto"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

// A relay stands in for the network between a coordinator and a worker. While
// it is locked, bytes wait in it and neither side sees a connection end.
type relay struct {
	sync.RWMutex
	address string
	open    atomic.Pointer[net.Conn]
	carried struct {
		sync.Mutex
		bytes []byte
	}
}

func startRelay(t *testing.T, to string) *relay {
	listener := listen(t)
	r := &relay{address: listener.Addr().String()}
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			far, err := net.Dial("tcp", to)
			if err != nil {
				t.Error(err)
				return
			}
			r.open.Store(&near)
			go r.carry(near, far)
			go r.carry(far, near)
		}
	}()
	return r
}

// startRelays puts a relay in front of each worker.
func startRelays(t *testing.T, workers ...*Worker) (relays []*relay, addresses []string) {
	for _, address := range use(t, workers...) {
		r := startRelay(t, address)
		relays, addresses = append(relays, r), append(addresses, r.address)
	}
	return relays, addresses
}

func (r *relay) carry(from, to net.Conn) {
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		r.carried.Lock()
		r.carried.bytes = append(r.carried.bytes, buffer[:n]...)
		r.carried.Unlock()
		r.RLock()
		_, _ = to.Write(buffer[:n]) // the other direction notices a closed connection
		r.RUnlock()
		if err != nil {
			_ = to.Close()
			return
		}
	}
}

// cut ends the latest connection, as the end of the worker's process would.
func (r *relay) cut() { _ = (*r.open.Load()).Close() }

func (r *relay) seen() []byte {
	r.carried.Lock()
	defer r.carried.Unlock()
	return r.carried.bytes
}

// serve starts a gRPC server that gives every call to handle.
func serve(t *testing.T, handle func(grpc.ServerStream) error) (address string) {
	listener := listen(t)
	server := grpc.NewServer(grpc.WaitForHandlers(true), grpc.UnknownServiceHandler(func(_ any, call grpc.ServerStream) error { return handle(call) }))
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return listener.Addr().String()
}

// offlineSession is a session of a worker that does not listen.
func offlineSession(c call, o WorkerOptions) *session {
	return newSession(newWorker(o), c, zap.NewNop())
}

// startFaulty starts a worker that works out each reply as it should, and then
// sends whatever answer makes of it.
func startFaulty(t *testing.T, answer func(*wire.Request, *wire.Reply) []*remote.RemoteMessage) (address string) {
	return serve(t, func(call grpc.ServerStream) error {
		if err := (handshaker{version: version}).answer(call); err != nil {
			return err
		}
		s := offlineSession(call, workerOptions())
		defer s.unload()
		for {
			received, request := new(remote.RemoteMessage), new(wire.Request)
			if err := call.RecvMsg(received); err != nil {
				return err
			}
			answers := []*remote.RemoteMessage{{MessageType: &remote.RemoteMessage_ConnectResponse{}}}
			if batch := received.GetMessageBatch(); batch != nil {
				if err := proto.Unmarshal(batch.Envelopes[0].MessageData, request); err != nil {
					return err
				}
				reply, err := s.serve(request)
				if err != nil {
					return err
				}
				answers = answer(request, reply)
			}
			for _, message := range answers {
				if err := call.SendMsg(message); err != nil {
					return err
				}
			}
		}
	})
}

func batchOf(message proto.Message) *remote.RemoteMessage {
	return must(envelop(message, new(scratch)))
}

func dial(t *testing.T, w *Worker) remote.RemotingClient {
	t.Helper()
	conn, err := grpc.NewClient(use(t, w)[0], grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return remote.NewRemotingClient(conn)
}

// A caller is a coordinator that sends what it is told to.
type caller struct{ remote.Remoting_ReceiveClient }

func newCaller(t *testing.T, w *Worker) caller {
	t.Helper()
	call, err := dial(t, w).Receive(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return caller{call}
}

var connectRequest = &remote.RemoteMessage{MessageType: &remote.RemoteMessage_ConnectRequest{ConnectRequest: &remote.ConnectRequest{
	ConnectionType: &remote.ConnectRequest_ServerConnection{ServerConnection: &remote.ServerConnection{}},
}}}

// admittedCaller has been through the handshake and the connect request.
func admittedCaller(t *testing.T, w *Worker) caller {
	t.Helper()
	c := newCaller(t, w)
	if err := w.handshaker.greet(c); err != nil {
		t.Fatal(err)
	}
	if _, err := c.exchange(connectRequest); err != nil {
		t.Fatal(err)
	}
	return c
}

// exchange sends messages, and returns the next that comes back.
func (c caller) exchange(messages ...*remote.RemoteMessage) (*wire.Reply, error) {
	for _, message := range messages {
		_ = c.Send(message) // if that fails, Recv has the reason
	}
	received, err := c.Recv()
	reply := new(wire.Reply)
	if batch := received.GetMessageBatch(); batch != nil {
		err = proto.Unmarshal(batch.Envelopes[0].MessageData, reply)
	}
	return reply, err
}

// loadRequest is the first request of a run of three nodes, with a change.
func loadRequest(change func(*wire.Load)) *wire.Request {
	job := newTrial().Job
	load := &wire.Load{Job: job.encode(), Count: 3}
	change(load)
	return &wire.Request{Id: 1, Work: &wire.Request_Load{Load: load}}
}

func asItIs(*wire.Load) {}

func stepRequest(round int64, inboxes ...byte) *wire.Request {
	return &wire.Request{Id: uint64(round) + 2, Work: &wire.Request_Step{Step: &wire.Step{Round: round, Inboxes: inboxes}}}
}

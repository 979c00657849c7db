package cluster

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/telemetry/actorlog"
)

// pingInterval is how long a worker lets a connection idle before it pings. The
// pings are the heartbeat of both sides. gRPC allows none more often.
const pingInterval = time.Second

// WorkerOptions describe a worker. There are no defaults at this level.
type WorkerOptions struct {
	// Listen is host:port. Any host but a loopback address requires a Token.
	Listen string
	Token  string
	// TLS is nil for plain connections.
	TLS *tls.Config
	// MaxNodes and MaxRuns cap what all coordinators together may ask for, and
	// MaxBatch the bytes of one request.
	MaxNodes, MaxRuns int
	MaxBatch          int64
	// Memory is what the process may take in all. The zero value sets no limit.
	Memory memory.Room
	// Open, if set, makes the worker take tasks, Cores at a time. It is given the
	// setup of each [Team]. Its error refuses the team, and follows the worker's
	// address in a sentence.
	Open  func(setup []byte) (Runner, error)
	Cores int
	// Timeout is the silence after which a coordinator has gone, at least
	// MinTimeout.
	Timeout time.Duration
	Logger  *zap.Logger
}

// ErrNoToken is why a worker will not listen beyond loopback.
var ErrNoToken = errors.New("is open to other machines, so it requires a token")

// A Worker hosts nodes and does tasks for the coordinators that call it.
type Worker struct {
	options    WorkerOptions
	handshaker handshaker
	system     *actor.ActorSystem
	remote     *remote.Remote

	limits      *limits
	runs, cores *semaphore.Weighted
}

func newWorker(o WorkerOptions) *Worker {
	return &Worker{
		options: o, handshaker: handshaker{version, o.Token}, system: actorlog.NewSystem(o.Logger),
		limits: newLimits(o.MaxNodes, o.Memory),
		runs:   semaphore.NewWeighted(int64(o.MaxRuns)), cores: semaphore.NewWeighted(int64(o.Cores)),
	}
}

// Listen starts a worker. Its error follows the address in a sentence.
func Listen(o WorkerOptions) (*Worker, error) {
	address, err := net.ResolveTCPAddr("tcp", o.Listen)
	if err != nil {
		return nil, fmt.Errorf("cannot be used: %w", reason(err))
	}
	if !address.IP.IsLoopback() && o.Token == "" {
		return nil, ErrNoToken
	}
	// remote reports a failure to listen only as the text of a panic.
	trial, err := net.ListenTCP("tcp", address)
	if err == nil {
		err = trial.Close()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot be used: %w", reason(err))
	}

	host, _, _ := net.SplitHostPort(address.String()) // String has just joined them
	config := remote.Configure("["+host+"]", address.Port, remote.WithServerOptions(serverOptions(o)...))
	w := newWorker(o)
	w.remote, err = startRemote(w.system, config, w.guard)
	if err != nil {
		return nil, fmt.Errorf("cannot be used: %w", err)
	}
	return w, nil
}

func serverOptions(o WorkerOptions) []grpc.ServerOption {
	options := []grpc.ServerOption{
		grpc.KeepaliveParams(keepalive.ServerParameters{
			Time: pingInterval, Timeout: o.Timeout - pingInterval, MaxConnectionIdle: o.Timeout,
		}),
		grpc.ConnectionTimeout(o.Timeout), grpc.MaxConcurrentStreams(1), grpc.MaxHeaderListSize(8 << 10),
		grpc.WaitForHandlers(true),
		grpc.StaticStreamWindowSize(grpcLimit), grpc.StaticConnWindowSize(grpcLimit),
		grpc.ReadBufferSize(bufferSize), grpc.WriteBufferSize(bufferSize), grpc.ForceServerCodecV2(newCodec()),
	}
	if o.TLS != nil {
		options = append(options, grpc.Creds(credentials.NewTLS(o.TLS)))
	}
	return options
}

// Address returns where the worker listens, with the port that it was given.
func (w *Worker) Address() string { return w.system.Address() }

// Version returns what a coordinator must have in common with the worker.
func (w *Worker) Version() string { return w.handshaker.version }

// Close hangs up on all coordinators, which recover as from any other loss, and
// waits for their nodes and tasks to end.
func (w *Worker) Close() {
	// The graceful way waits ten seconds for calls that last as long as a run.
	w.remote.Shutdown(false)
	w.system.Shutdown()
}

// admit takes one of the places for runs.
func (w *Worker) admit() error {
	if !w.runs.TryAcquire(1) {
		return status.Errorf(codes.ResourceExhausted,
			"is at its limit of runs, %d; wait for one to end, or raise its --max-runs", w.options.MaxRuns)
	}
	return nil
}

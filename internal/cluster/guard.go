package cluster

import (
	"errors"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// guard stands between every call and remote's endpoint reader. A call that it
// admits is one run or one sweep: it gets a session actor, whose nodes and tasks
// end with the call.
func (w *Worker) guard(server any, call grpc.ServerStream, _ *grpc.StreamServerInfo, read grpc.StreamHandler) error {
	logger := w.options.Logger
	if caller, ok := peer.FromContext(call.Context()); ok {
		logger = logger.With(zap.Stringer("coordinator", caller.Addr))
	}
	err := w.authenticate(call)
	if err == nil {
		err = w.admit()
	}
	if err != nil {
		logger.Warn("call refused", zap.String("reason", "this worker "+status.Convert(err).Message()))
		return err
	}

	s := newSession(w, call, logger)
	// The session runs on the reader's goroutine. Nothing more is read while it
	// works, so a coordinator cannot fill its mailbox.
	props := actor.PropsFromFunc(s.Receive, actor.WithDispatcher(actor.NewSynchronizedDispatcher(1)))
	pid := w.system.Root.Spawn(props)
	err = read(server, &readerStream{ServerStream: call, session: s, pid: pid})
	w.system.Root.Stop(pid)
	w.runs.Release(1)
	if err != nil {
		why := explain(err, errors.New("lost the coordinator"))
		logger.Warn("run dropped", zap.String("reason", "this worker "+why.Error()))
	} else {
		logger.Info("run ends")
	}
	return err
}

// authenticate gives a caller a limited time for the handshake. Returning from
// the call is the only way to end a read that it leaves waiting.
func (w *Worker) authenticate(call grpc.ServerStream) error {
	done := make(chan error, 1)
	go func() { done <- w.handshaker.answer(call) }()
	select {
	case err := <-done:
		return err
	case <-time.After(w.options.Timeout):
		return status.Error(codes.DeadlineExceeded, "waited in vain for the handshake")
	}
}

// A readerStream is the call as remote's endpoint reader sees it. It lets through
// a connect request, and then only batches for the call's own session.
type readerStream struct {
	grpc.ServerStream
	session   *session
	pid       *actor.PID
	connected bool
	memory    scratch // the session is done with a request before the next is read
}

// RecvMsg implements grpc.ServerStream.
func (r *readerStream) RecvMsg(message any) error {
	if r.session.err != nil {
		return r.session.err
	}
	received := message.(*remote.RemoteMessage)
	if err := r.ServerStream.RecvMsg(receiveTarget{received, r.memory.take}); err != nil {
		return err
	}
	if !r.connected {
		r.connected = received.GetConnectRequest().GetServerConnection() != nil
		if !r.connected {
			return malformed(errors.New("no connect request"))
		}
		return nil
	}
	batch := received.GetMessageBatch()
	if err := vet(batch, (*wire.Request)(nil)); err != nil {
		return malformed(err)
	}
	// The target is overwritten, so that no call can reach another actor. It also
	// lets the coordinator call this worker by any name.
	batch.Targets = []*actor.PID{r.pid}
	batch.Envelopes[0].SerializerId = inPlaceSerializer
	return nil
}

func malformed(what error) error {
	return status.Errorf(codes.InvalidArgument, "refused a malformed request: %v", what)
}

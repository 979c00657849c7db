package cluster

import (
	"context"
	"fmt"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

var errNoSuchCall = status.Error(codes.Unimplemented, "does not serve this call")

// startRemote starts Proto.Actor's remoting, with every call passing through
// guard. It replaces gRPC's global logger, with no lock, so a process should do
// it once, before any other use of gRPC.
func startRemote(
	system *actor.ActorSystem, config *remote.Config, guard grpc.StreamServerInterceptor,
) (r *remote.Remote, err error) {
	// A writer would put all that waits into one batch, whatever its size, and
	// set a million slots aside for its queue.
	config.EndpointWriterBatchSize, config.EndpointWriterQueueSize = 1, 8
	// Both of remote's unary calls panic.
	refuse := func(context.Context, any, *grpc.UnaryServerInfo, grpc.UnaryHandler) (any, error) {
		return nil, errNoSuchCall
	}
	config.ServerOptions = append(config.ServerOptions, grpc.UnaryInterceptor(refuse), grpc.StreamInterceptor(guard))
	defer func() {
		if failure := recover(); failure != nil {
			r, err = nil, fmt.Errorf("%v", failure)
		}
	}()
	r = remote.NewRemote(system, config)
	r.Start()
	return r, nil
}

// Package actorlog makes actor systems that log through zap, and branches of them.
package actorlog

import (
	"context"
	"log/slog"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"
)

// NewSystem returns an actor system whose logs show only at debug level.
// Proto.Actor logs routine events, such as every restart, as info or error;
// what matters to a user is reported by the code that handles the event.
func NewSystem(logger *zap.Logger) *actor.ActorSystem {
	handler := slog.DiscardHandler
	if logger.Core().Enabled(zap.DebugLevel) {
		handler = unlessLogged{zapslog.NewHandler(logger.Core(), zapslog.WithName("protoactor"))}
	}
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(handler)
	}))
}

// Shared returns a system for a run whose actors all live in branches. Making a
// system takes longer than a small run, so those that log nothing share one. It is
// not to be shut down.
func Shared(logger *zap.Logger) *actor.ActorSystem {
	if logger.Core().Enabled(zap.DebugLevel) {
		return NewSystem(logger)
	}
	return silent()
}

var silent = sync.OnceValue(func() *actor.ActorSystem { return NewSystem(zap.NewNop()) })

// A Failure is the reason for an actor's panic that its supervisor logs in plain
// words. Proto.Actor's own record, which has only the raw PID, is left out.
type Failure interface{ Logged() }

// unlessLogged drops the records that name a Failure.
type unlessLogged struct{ slog.Handler }

func (h unlessLogged) Handle(ctx context.Context, record slog.Record) error {
	for attr := range record.Attrs {
		if _, logged := attr.Value.Any().(Failure); logged {
			return nil
		}
	}
	return h.Handler.Handle(ctx, record)
}

// Package actorlog makes actor systems that log through zap.
package actorlog

import (
	"log/slog"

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
		handler = zapslog.NewHandler(logger.Core(), zapslog.WithName("protoactor"))
	}
	return actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
		return slog.New(handler)
	}))
}

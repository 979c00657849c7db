package cluster

import (
	"context"
	"errors"
	"fmt"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/dustin/go-humanize"
	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// A call is a worker's end of a link.
type call interface {
	Context() context.Context
	SendMsg(any) error
}

// A session is the actor that serves one run on a worker.
type session struct {
	worker *Worker
	call   call
	logger *zap.Logger

	joiner   joiner
	splitter splitter
	memory   scratch
	answered uint64 // the id of the latest request
	claimed  int    // nodes, of the worker's cap
	part     *part  // nil while it has no nodes
	err      error  // ends the call
}

func newSession(w *Worker, c call, logger *zap.Logger) *session {
	s := &session{worker: w, call: c, logger: logger}
	s.joiner.limit = w.options.MaxBatch
	return s
}

// Receive implements actor.Actor.
func (s *session) Receive(c actor.Context) {
	// Left to its supervisor, a panic would leave the coordinator waiting.
	defer func() {
		if value := recover(); value != nil {
			s.logger.Error("panic", zap.Any("value", value), zap.Stack("stack"))
			s.err = status.Errorf(codes.FailedPrecondition, "panicked: %v", value)
		}
	}()
	switch message := c.Message().(type) {
	case numbered:
		s.err = s.take(message)
	case *actor.Stopping:
		s.unload()
	}
}

func (s *session) take(message numbered) error {
	if message.GetId() <= s.answered {
		return nil
	}
	whole, err := s.joiner.add(message, new(wire.Request))
	switch {
	case errors.Is(err, errTooLarge):
		return status.Errorf(codes.ResourceExhausted, "takes no batch above %s; raise its --max-batch, or add workers", humanize.IBytes(uint64(s.joiner.limit)))
	case err != nil:
		return malformed(err)
	case whole == nil:
		return nil
	}
	s.answered = whole.GetId()
	reply, err := s.serve(whole.(*wire.Request))
	if err != nil {
		return err
	}
	return s.send(reply)
}

func (s *session) serve(request *wire.Request) (*wire.Reply, error) {
	reply, step := &wire.Reply{Id: request.Id}, request.GetStep()
	if load := request.GetLoad(); load != nil {
		if err := s.load(load); err != nil {
			return nil, err
		}
	}
	if s.part == nil && (step != nil || request.WantStates) {
		return nil, malformed(errors.New("work for nodes that are not loaded"))
	}
	if step != nil {
		if err := s.part.step(step, reply); err != nil {
			return nil, err
		}
	}
	if request.WantStates {
		reply.States = s.part.packStates()
	}
	if step == nil || request.WantStates {
		reply.Room, reply.Memory = uint32(min(s.worker.room(), mostNodes)), memory()
	}
	return reply, nil
}

func (s *session) load(load *wire.Load) (err error) {
	s.unload()
	if load.First > mostNodes || load.Count > mostNodes {
		return malformed(fmt.Errorf("%d nodes from node %d", load.Count, load.First))
	}
	if load.Count == 0 {
		return nil
	}
	if err := s.worker.claim(0, int(load.Count)); err != nil {
		return err
	}
	s.claimed = int(load.Count)
	if s.part, err = newPart(s.call.Context(), s.worker.system, s.logger, load); err != nil {
		return err
	}
	s.logger.Info("nodes loaded", zap.Uint32("first", load.First), zap.Uint32("count", load.Count), zap.Int64("round", load.Round))
	return nil
}

func (s *session) unload() {
	if s.part != nil {
		s.part.stop()
		s.part = nil
	}
	s.worker.release(0, s.claimed)
	s.claimed = 0
}

func (s *session) send(reply *wire.Reply) error {
	pieces, err := s.splitter.split(reply)
	if err != nil {
		return err
	}
	for _, piece := range pieces {
		batch, err := envelop(piece, &s.memory)
		if err == nil {
			err = s.call.SendMsg(batch)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

package cluster

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/dustin/go-humanize"
	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/memory"
)

// A call is a worker's end of a link.
type call interface {
	Context() context.Context
	SendMsg(any) error
}

// A session is the actor that serves one coordinator on a worker.
type session struct {
	worker *Worker
	call   call
	logger *zap.Logger

	joiner   joiner
	answered uint64    // the id of the latest request
	claimed  allotment // for the nodes in part
	part     *part     // nil while it has no nodes
	taskSet  *taskSet  // nil unless it is joined for tasks
	err      error     // ends the call

	// Tasks reply from goroutines of their own. sending guards what follows it.
	sending  sync.Mutex
	splitter splitter
	memory   scratch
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
		s.endTasks()
	}
}

func (s *session) take(message numbered) error {
	if message.GetId() <= s.answered {
		return nil
	}
	if err := s.makeRoom(message); err != nil {
		return err
	}
	whole, err := s.joiner.add(message, new(wire.Request))
	switch {
	case errors.Is(err, errTooLarge):
		return status.Errorf(codes.ResourceExhausted,
			"takes no batch above %s; raise its --max-batch, or add workers", humanize.IBytes(uint64(s.joiner.limit)))
	case err != nil:
		return malformed(err)
	case whole == nil:
		return nil
	}
	s.answered = whole.GetId()
	request := whole.(*wire.Request)
	if task := request.GetTask(); task != nil {
		return s.startTask(request.Id, task)
	}
	reply, err := s.serve(request)
	if err != nil {
		return err
	}
	return s.send(reply)
}

// makeRoom sets aside the memory of a request in pieces, when the first comes.
func (s *session) makeRoom(message numbered) error {
	piece, ok := message.(*wire.Piece)
	first := ok && piece.Offset == 0 && piece.Id != s.joiner.id
	if !first || piece.Size <= uint64(cap(s.joiner.encoded)) || piece.Size > uint64(s.joiner.limit) {
		return nil
	}
	// What is unpacked from it takes about as much again.
	need := 2 * int64(piece.Size)
	if !memory.Ask(need).Holds(need) {
		return status.Errorf(codes.ResourceExhausted,
			"has no memory for a batch of %s; add workers, or give it more", humanize.IBytes(piece.Size))
	}
	s.joiner.encoded = make([]byte, 0, piece.Size+piece.Size/16)
	return nil
}

// serve answers any request but a task.
func (s *session) serve(request *wire.Request) (reply *wire.Reply, err error) {
	if s.part == nil && (request.GetStep() != nil || request.Work == nil) {
		return nil, malformed(errors.New("work for nodes that are not loaded"))
	}
	reply = &wire.Reply{Id: request.Id}
	switch work := request.Work.(type) {
	case *wire.Request_Offer:
		s.unload()
		_, err = decodeProtocol(work.Offer)
		reply.Room, reply.Memory = s.worker.limits.roomNow(), memory.Held()
	case *wire.Request_Load:
		reply.Declined, err = s.load(work.Load)
	case *wire.Request_Step:
		err = s.reserveGrowth(len(work.Step.Inboxes))
		if err == nil {
			err = s.part.step(work.Step, reply)
		}
	case *wire.Request_Join:
		err = s.join(work.Join)
		reply.Room = s.worker.roomForTasks()
	}
	if err == nil && request.WantStates && s.part != nil && reply.Fault == "" {
		reply.Memory = memory.Held()
		reply.States, err = s.part.packStates()
	}
	return reply, err
}

func (s *session) load(load *wire.Load) (declined bool, err error) {
	s.unload()
	if load.First > maxNodes || load.Count > maxNodes {
		return false, malformed(fmt.Errorf("%d nodes from node %d", load.Count, load.First))
	}
	job, err := decodeJob(load.Job)
	if err != nil || load.Count == 0 {
		return false, err
	}
	need := allotment{int(load.Count), int64(load.Count) * job.NodeBytes}
	if !s.worker.limits.take(need) {
		return true, nil
	}
	s.claimed = need
	s.part, err = newPart(s.call.Context(), s.worker.system, s.logger, job, load)
	if err != nil {
		return false, err
	}
	s.logger.Info("nodes loaded", zap.Uint32("first", load.First), zap.Uint32("count", load.Count),
		zap.Int64("round", load.Round))
	return false, nil
}

// reserveGrowth takes more memory for nodes that outgrow their forecast, or that
// have none. It estimates their need from the size of their inboxes and states.
// If there is no room, this run ends here, and no other is harmed.
func (s *session) reserveGrowth(inboxes int) error {
	const copies = 4 // packed and unpacked, and as much again for the next round
	more := allotment{bytes: copies*int64(inboxes+len(s.part.states)) - s.claimed.bytes}
	if more.bytes <= 0 {
		return nil
	}
	if !s.worker.limits.take(more) {
		return status.Errorf(codes.ResourceExhausted,
			"has no room for nodes that have grown by %s, since %s; add workers, or use fewer nodes",
			humanize.IBytes(uint64(more.bytes)), describeMemory(s.worker.limits.roomNow()))
	}
	s.claimed = s.claimed.plus(more)
	return nil
}

func (s *session) unload() {
	if s.part != nil {
		s.part.stop()
		s.part = nil
	}
	s.worker.limits.give(s.claimed)
	s.claimed = allotment{}
}

func (s *session) send(reply *wire.Reply) error {
	s.sending.Lock()
	defer s.sending.Unlock()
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

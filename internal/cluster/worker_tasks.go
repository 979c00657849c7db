package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"
	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// A Runner does a task on a worker. It is called concurrently. When ctx ends, it
// should return promptly, and its result is dropped.
type Runner func(ctx context.Context, task []byte) (result []byte, err error)

// longestWait is how long a task waits on a worker for its turn. It then goes
// back to the coordinator, which may have an idle worker by now.
const longestWait = time.Second

// A taskSet has the tasks that a worker does for one [Team].
type taskSet struct {
	run     Runner
	setup   allotment
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
	open    atomic.Int64 // the tasks that have no reply yet
}

// join opens the setup, unless the worker lacks something that the tasks need.
func (s *session) join(join *wire.Join) error {
	w := s.worker
	switch {
	case s.taskSet != nil || join.Memory < 0:
		return malformed(errors.New("a second join, or one of less than no memory"))
	case w.options.Open == nil:
		return status.Error(codes.FailedPrecondition, "takes no tasks; start it with headcount worker")
	}
	for _, named := range join.Protocols {
		if _, err := decodeProtocol(named); err != nil {
			return err
		}
	}
	set := &taskSet{setup: allotment{bytes: join.Memory}}
	if !w.limits.take(set.setup) {
		return status.Errorf(codes.ResourceExhausted,
			"has no room for the %s that all tasks share, since %s; give it more, or leave it out",
			humanize.IBytes(uint64(join.Memory)), describeMemory(w.limits.roomNow()))
	}
	w.limits.setups.Add(join.Memory)
	set.ctx, set.cancel = context.WithCancel(s.call.Context())
	s.taskSet = set
	var err error
	set.run, err = w.options.Open(bytes.Clone(join.Setup))
	if err != nil {
		return status.Error(codes.FailedPrecondition, validText(err))
	}
	s.joiner.encoded = nil // the setup may have been large, and tasks are not
	s.logger.Info("joined for tasks")
	return nil
}

// startTask returns at once. The reply is sent when the task is done or declined.
func (s *session) startTask(id uint64, task *wire.Task) error {
	set := s.taskSet
	switch {
	case set == nil:
		return malformed(errors.New("a task before the join"))
	case task.Memory < 0 || task.Nodes > maxNodes:
		return malformed(fmt.Errorf("a task of %d nodes and %d bytes", task.Nodes, task.Memory))
	case set.open.Add(1) > int64(depth*s.worker.options.Cores):
		return malformed(errors.New("more tasks than it has places for"))
	}
	body, need := bytes.Clone(task.Body), allotment{int(task.Nodes), task.Memory}
	set.running.Go(func() {
		reply := s.doTask(body, need)
		set.open.Add(-1)
		if set.ctx.Err() == nil {
			reply.Id = id
			_ = s.send(reply) // if that fails, the call is ending
		}
	})
	return nil
}

func (s *session) doTask(body []byte, need allotment) (reply *wire.Reply) {
	w, set := s.worker, s.taskSet
	if !w.awaitTurn(set.ctx, need) {
		return &wire.Reply{Declined: true, Room: w.roomForTasks()}
	}
	defer w.cores.Release(1)
	defer w.limits.give(need)
	defer func() {
		if value := recover(); value != nil {
			s.logger.Error("panic", zap.Any("value", value), zap.Stack("stack"))
			reply = &wire.Reply{Fault: validText(fmt.Errorf("panicked: %v", value))}
		}
	}()
	result, err := set.run(set.ctx, body)
	if err != nil {
		return &wire.Reply{Fault: cmp.Or(validText(err), "failed")}
	}
	return &wire.Reply{Result: result}
}

// awaitTurn takes a core and an allotment, if both come free within longestWait.
func (w *Worker) awaitTurn(ctx context.Context, need allotment) bool {
	ctx, cancel := context.WithTimeout(ctx, longestWait)
	defer cancel()
	if w.cores.Acquire(ctx, 1) != nil {
		return false
	}
	ok := w.limits.await(ctx, need)
	if !ok {
		w.cores.Release(1)
	}
	return ok
}

func (w *Worker) roomForTasks() *wire.Room {
	room := w.limits.roomWhenIdle()
	room.Cores = uint32(w.options.Cores)
	return room
}

// endTasks ends the tasks, and waits for them.
func (s *session) endTasks() {
	set := s.taskSet
	if set == nil {
		return
	}
	set.cancel()
	set.running.Wait()
	s.taskSet = nil
	s.worker.limits.setups.Add(-set.setup.bytes)
	s.worker.limits.give(set.setup)
}

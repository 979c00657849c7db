package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
)

// TeamOptions describe a team.
type TeamOptions struct {
	Access
	// Protocols are those that each worker must have, and that must behave there
	// as they do here.
	Protocols []string
	// Setup is what all tasks have in common. Each worker gets it once, and sets
	// SetupMemory aside for it. See [WorkerOptions.Open].
	Setup       []byte
	SetupMemory int64
	// Lost, if set, is told of each worker that is lost, on the goroutine of Run.
	// why follows the address in a sentence.
	Lost func(address string, why error)
}

// A Team is some workers that do whole tasks. This package does not look into a task.
type Team struct {
	options TeamOptions
	workers []*teamWorker
	answers chan answer
	lost    chan struct{}
	// over is closed once nobody reads the answers any more.
	over  chan struct{}
	close sync.Once
}

// A TeamWorker describes one worker of a team.
type TeamWorker struct {
	Address string
	// Cores is how many tasks it does at once. Nodes and Memory are the most that
	// they may take together.
	Cores, Nodes int
	Memory       int64
	// Done counts the results that it has given.
	Done int
	// Lost says what became of the worker, after its address in a sentence.
	Lost error
}

// An answer is a worker's reply to a task.
type answer struct {
	from  *teamWorker
	reply *wire.Reply
}

// setupsInFlight bounds the memory that copies of the setup take on their way.
const setupsInFlight = 64 << 20

// NewTeam reaches every worker and gives it the setup. Its error is a
// [*settings.Refusal], or else begins with the address of a worker that cannot
// serve. If it succeeds, the caller must call Close.
func NewTeam(ctx context.Context, o TeamOptions) (*Team, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	h, err := sharedHub()
	if err != nil {
		return nil, fmt.Errorf("cannot be used here: %w", err)
	}
	join := &wire.Join{Setup: o.Setup, Memory: o.SetupMemory}
	for _, name := range o.Protocols {
		// A name that is none here, such as auto, is the caller's to resolve.
		if p := catalog.Lookup(name); p != nil {
			join.Protocols = append(join.Protocols, encodeProtocol(p))
		}
	}
	t := &Team{options: o, answers: make(chan answer), lost: make(chan struct{}, 1), over: make(chan struct{})}
	joining, ctx := errgroup.WithContext(ctx)
	joining.SetLimit(max(1, setupsInFlight/(len(o.Setup)+1)))
	for _, address := range o.Workers {
		w := &teamWorker{TeamWorker: TeamWorker{Address: address}, tasks: map[uint64]int{}}
		t.workers = append(t.workers, w)
		joining.Go(func() error {
			w.link = newLink(h, address, &o.Access, t.lost)
			if err := w.join(ctx, join); err != nil {
				return fmt.Errorf("%s %w", address, err)
			}
			return nil
		})
	}
	if err := joining.Wait(); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

func (w *teamWorker) join(ctx context.Context, join *wire.Join) error {
	ctx, cancel := context.WithTimeoutCause(ctx, requestTimeout, fmt.Errorf("did not reply within %v", requestTimeout))
	defer cancel()
	replies := make(chan *wire.Reply, 1)
	w.link.post(&wire.Request{Work: &wire.Request_Join{Join: join}}, func(reply *wire.Reply) { replies <- reply })
	reply, err := w.link.await(ctx, replies)
	if err != nil {
		return err
	}
	w.Cores = int(min(reply.Room.GetCores(), maxCores))
	if w.Cores == 0 {
		w.link.reject(errors.New("no cores"))
	}
	w.learn(reply.Room)
	return w.link.err()
}

// send gives a worker a task, and returns the id that its answer will have.
func (t *Team) send(w *teamWorker, task Task) (id uint64) {
	need := task.allotment()
	sent := &wire.Task{Body: task.Body, Nodes: uint32(need.nodes), Memory: need.bytes}
	request := &wire.Request{Work: &wire.Request_Task{Task: sent}}
	return w.link.post(request, func(reply *wire.Reply) {
		reply.Result = bytes.Clone(reply.Result)
		select {
		case t.answers <- answer{w, reply}:
		case <-w.link.ctx.Done():
		case <-t.over:
		}
	})
}

// Workers returns the workers in the order of their addresses. It must not be
// called during Run, except from the functions that Run calls.
func (t *Team) Workers() []TeamWorker {
	workers := make([]TeamWorker, len(t.workers))
	for i, w := range t.workers {
		workers[i] = w.TeamWorker
	}
	return workers
}

func (t *Team) survivors() []*teamWorker {
	return slices.DeleteFunc(slices.Clone(t.workers), func(w *teamWorker) bool { return w.Lost != nil })
}

// Close hangs up, which ends the tasks that are under way. It may be called more
// than once, but not during Run.
func (t *Team) Close() {
	t.close.Do(func() {
		close(t.over)
		var closing sync.WaitGroup
		for _, w := range t.survivors() {
			closing.Go(w.link.close)
		}
		closing.Wait()
	})
}

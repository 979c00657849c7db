package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/settings"
)

const (
	// A worker is dealt depth times as much as it can do at once. The surplus waits
	// there, so that no core is idle while a result and a new task travel.
	depth    = 2
	maxCores = 1 << 12
)

// A Task is a piece of work that takes one core of one worker.
type Task struct {
	Body  []byte
	Nodes int
	// Memory is a forecast for a process of its own, so it includes [memory.Base].
	Memory int64
}

func (t Task) allotment() allotment { return allotment{t.Nodes, max(t.Memory-memory.Base, 0)} }

// A Result is what became of a task.
type Result struct {
	// Task is its index.
	Task   int
	Body   []byte
	Worker string
	// Err wraps [ErrTooLarge], or tells of the [Runner]'s error or panic.
	Err error
}

// ErrTooLarge is why a task was not begun.
var ErrTooLarge = errors.New("no worker has room for it")

type teamWorker struct {
	TeamWorker
	link *link
	room *wire.Room // as last reported

	tasks map[uint64]int // the index of each that it has, by the id of its request
	held  allotment      // by those tasks
	// next is where the search for its next task begins. Earlier tasks have been
	// dealt, or do not fit it.
	next int
	// declined orders the workers by when they last declined a task. It is 0 if
	// this one has given a result since.
	declined int
}

func (w *teamWorker) learn(room *wire.Room) {
	w.room, w.Nodes, w.Memory = room, int(min(room.GetNodes(), maxNodes)), room.GetMemory()
}

func (w *teamWorker) fits(task Task) bool {
	return allotment{w.Nodes, w.Memory}.holds(task.allotment())
}

// load returns the part of the worker's room that its tasks would take with one
// more, going by whatever is scarcest.
func (w *teamWorker) load(task Task) float64 {
	held := w.held.plus(task.allotment())
	part := func(used, room int64) float64 { return float64(used) / float64(max(room, 1)) }
	cores := part(int64(len(w.tasks)+1), int64(w.Cores))
	return max(cores, part(int64(held.nodes), int64(w.Nodes)), part(held.bytes, w.Memory))
}

// A dealer is the state of [Team.Run]. Each task is in one place at a time: not
// yet dealt, with one worker, returned, or delivered. So it is delivered once.
type dealer struct {
	*Team
	tasks    []Task
	dealt    []bool
	returned []int // in ascending order
	out      int   // the tasks that workers have
	declines int
}

// Run has the team do the tasks, beginning them roughly in order. It calls
// deliver once for each, on the caller's goroutine, unless it ends early with
// deliver's error, with the cause of ctx, or because no worker is left. The
// tasks of a worker that is lost are dealt again. Run may be called once.
func (t *Team) Run(ctx context.Context, tasks []Task, deliver func(Result) error) error {
	d := &dealer{Team: t, tasks: tasks, dealt: make([]bool, len(tasks))}
	for ctx.Err() == nil {
		d.deal()
		if d.out == 0 {
			return d.finish(deliver)
		}
		select {
		case a := <-t.answers:
			if result, ok := d.take(a); ok {
				if err := deliver(result); err != nil {
					return err
				}
			}
		case <-t.lost:
			d.dropLost()
		case <-ctx.Done():
		}
	}
	return context.Cause(ctx)
}

// A match is a task that a worker could be dealt.
type match struct {
	worker *teamWorker
	task   int
	load   float64
}

// compare puts first a worker that can begin at once, as far as the dealer knows.
// One that has declined a task is probably busy with another coordinator's.
func (m match) compare(other match) int {
	waits := func(m match) float64 { return math.Ceil(m.load) }
	return cmp.Or(cmp.Compare(waits(m), waits(other)), cmp.Compare(m.worker.declined, other.worker.declined),
		cmp.Compare(m.load, other.load))
}

// deal returns when every worker is full, or has no task that fits it.
func (d *dealer) deal() {
	for {
		var best match
		for _, w := range d.workers {
			if m, ok := d.match(w); ok && (best.worker == nil || m.compare(best) < 0) {
				best = m
			}
		}
		w, task := best.worker, best.task
		if w == nil {
			return
		}
		if at, found := slices.BinarySearch(d.returned, task); found {
			d.returned = slices.Delete(d.returned, at, at+1)
		}
		w.tasks[d.send(w, d.tasks[task])] = task
		w.held, d.dealt[task], d.out = w.held.plus(d.tasks[task].allotment()), true, d.out+1
	}
}

// match finds the first task that fits a worker, and reports whether the worker has
// a place for it now.
func (d *dealer) match(w *teamWorker) (m match, ok bool) {
	if w.Lost != nil || len(w.tasks) >= depth*w.Cores {
		return m, false
	}
	for w.next < len(d.tasks) && (d.dealt[w.next] || !w.fits(d.tasks[w.next])) {
		w.next++
	}
	m = match{worker: w, task: w.next}
	if at := slices.IndexFunc(d.returned, func(task int) bool { return w.fits(d.tasks[task]) }); at >= 0 {
		m.task = d.returned[at]
	}
	if m.task == len(d.tasks) {
		return m, false
	}
	m.load = w.load(d.tasks[m.task])
	return m, m.load <= depth
}

// take returns the result that is in an answer, if there is one.
func (d *dealer) take(a answer) (result Result, ok bool) {
	w, reply := a.from, a.reply
	task, ok := w.tasks[reply.Id]
	if !ok { // the worker has been lost meanwhile
		return result, false
	}
	delete(w.tasks, reply.Id)
	w.held, d.out = w.held.minus(d.tasks[task].allotment()), d.out-1
	if reply.Declined {
		d.declines++
		w.declined = d.declines
		if reply.Room.GetMemory() > w.Memory {
			w.next = 0 // some that it passed over may fit now
		}
		w.learn(reply.Room)
		d.takeBack(task)
		return result, false
	}
	w.declined, w.Done = 0, w.Done+1
	result = Result{Task: task, Body: reply.Result, Worker: w.Address}
	if reply.Fault != "" {
		result.Err = fmt.Errorf("%.500s, on worker %s", reply.Fault, w.Address)
	}
	return result, true
}

func (d *dealer) takeBack(tasks ...int) {
	d.returned = append(d.returned, tasks...)
	slices.Sort(d.returned)
}

// dropLost gives up the workers whose links have failed.
func (d *dealer) dropLost() {
	for _, w := range d.survivors() {
		w.Lost = w.link.err()
		if w.Lost == nil {
			continue
		}
		w.link.close()
		d.takeBack(slices.Collect(maps.Values(w.tasks))...)
		d.out, w.tasks = d.out-len(w.tasks), nil
		if d.options.Lost != nil {
			d.options.Lost(w.Address, w.Lost)
		}
	}
}

// finish accounts for the tasks that are left when all workers are idle.
func (d *dealer) finish(deliver func(Result) error) error {
	left, survivors := d.returned, d.survivors()
	for task, dealt := range d.dealt {
		if !dealt {
			left = append(left, task)
		}
	}
	if len(left) > 0 && len(survivors) == 0 {
		losses := make([]string, len(d.workers))
		for i, w := range d.workers {
			losses[i] = w.Address + " " + w.Lost.Error()
		}
		return settings.Errorf("no worker is left: %s; start workers again, or leave out {--workers}",
			strings.Join(losses, ", and "))
	}
	for _, task := range left {
		if err := deliver(Result{Task: task, Err: tooLarge(d.tasks[task], survivors)}); err != nil {
			return err
		}
	}
	return nil
}

// tooLarge explains a task that fits none of the workers.
func tooLarge(task Task, workers []*teamWorker) error {
	workers = slices.DeleteFunc(slices.Clone(workers), func(w *teamWorker) bool { return w.Nodes < task.Nodes })
	if len(workers) == 0 {
		return fmt.Errorf("%w: it has %d nodes; raise --max-nodes on a worker", ErrTooLarge, task.Nodes)
	}
	largest := slices.MaxFunc(workers, func(a, b *teamWorker) int { return cmp.Compare(a.Memory, b.Memory) })
	return fmt.Errorf("%w: it needs about %s, and %s has the most, where %s; add a larger worker, or use fewer nodes",
		ErrTooLarge, humanize.IBytes(uint64(task.allotment().bytes)), largest.Address, describeMemory(largest.room))
}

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
	// depth is how many times its room a worker is dealt. The surplus waits
	// there, so that no core is idle while a result and a new task travel.
	depth     = 2
	mostCores = 1 << 12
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
	// next is the first task that it has neither passed over nor seen dealt.
	next int
	// declined orders the workers by when they last declined a task. It is 0 if
	// this one has given a result since.
	declined int
}

func (h *teamWorker) learn(room *wire.Room) {
	h.room, h.Nodes, h.Memory = room, int(min(room.GetNodes(), mostNodes)), room.GetMemory()
}

func (h *teamWorker) fits(task Task) bool {
	return allotment{h.Nodes, h.Memory}.holds(task.allotment())
}

// load returns the part of the hand's room that its tasks would take with one
// more, going by whatever is scarcest.
func (h *teamWorker) load(task Task) float64 {
	held := h.held.plus(task.allotment())
	return max(float64(len(h.tasks)+1)/float64(h.Cores), float64(held.nodes)/float64(max(h.Nodes, 1)), float64(held.bytes)/float64(max(h.Memory, 1)))
}

// A dealer is the state of [Team.Run]. Each task is in one place at a time: not
// yet dealt, with one hand, returned, or delivered. So it is delivered once.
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
		if d.deal(); d.out == 0 {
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
	hand *teamWorker
	task int
	load float64
}

// compare puts first a worker that can begin at once, for all that is known here.
// One that has declined a task is probably busy with another coordinator's.
func (m match) compare(other match) int {
	waits := func(m match) float64 { return math.Ceil(m.load) }
	return cmp.Or(cmp.Compare(waits(m), waits(other)), cmp.Compare(m.hand.declined, other.hand.declined), cmp.Compare(m.load, other.load))
}

// deal returns when every hand is full, or has no task that fits it.
func (d *dealer) deal() {
	for {
		var best match
		for _, h := range d.workers {
			if m, ok := d.match(h); ok && (best.hand == nil || m.compare(best) < 0) {
				best = m
			}
		}
		h, task := best.hand, best.task
		if h == nil {
			return
		}
		if at, found := slices.BinarySearch(d.returned, task); found {
			d.returned = slices.Delete(d.returned, at, at+1)
		}
		h.tasks[d.send(h, d.tasks[task])] = task
		h.held, d.dealt[task], d.out = h.held.plus(d.tasks[task].allotment()), true, d.out+1
	}
}

// match finds the first task that fits a worker, and reports whether the hand has
// a place for it now.
func (d *dealer) match(h *teamWorker) (m match, ok bool) {
	if h.Lost != nil || len(h.tasks) >= depth*h.Cores {
		return m, false
	}
	for h.next < len(d.tasks) && (d.dealt[h.next] || !h.fits(d.tasks[h.next])) {
		h.next++
	}
	m = match{hand: h, task: h.next}
	if at := slices.IndexFunc(d.returned, func(task int) bool { return h.fits(d.tasks[task]) }); at >= 0 {
		m.task = d.returned[at]
	}
	if m.task == len(d.tasks) {
		return m, false
	}
	m.load = h.load(d.tasks[m.task])
	return m, m.load <= depth
}

// take returns the result that is in an answer, if there is one.
func (d *dealer) take(a answer) (result Result, ok bool) {
	h, reply := a.from, a.reply
	task, ok := h.tasks[reply.Id]
	if !ok { // the hand has been lost meanwhile
		return result, false
	}
	delete(h.tasks, reply.Id)
	h.held, d.out = h.held.minus(d.tasks[task].allotment()), d.out-1
	if reply.Declined {
		d.declines++
		h.declined = d.declines
		if reply.Room.GetMemory() > h.Memory {
			h.next = 0 // some that it passed over may fit now
		}
		h.learn(reply.Room)
		d.takeBack(task)
		return result, false
	}
	h.declined, h.Done = 0, h.Done+1
	result = Result{Task: task, Body: reply.Result, Worker: h.Address}
	if reply.Fault != "" {
		result.Err = fmt.Errorf("%.500s, on worker %s", reply.Fault, h.Address)
	}
	return result, true
}

func (d *dealer) takeBack(tasks ...int) {
	d.returned = append(d.returned, tasks...)
	slices.Sort(d.returned)
}

// dropLost gives up the workers whose links have failed.
func (d *dealer) dropLost() {
	for _, h := range d.survivors() {
		if h.Lost = h.link.err(); h.Lost == nil {
			continue
		}
		h.link.close()
		d.takeBack(slices.Collect(maps.Values(h.tasks))...)
		d.out, h.tasks = d.out-len(h.tasks), nil
		if d.options.Lost != nil {
			d.options.Lost(h.Address, h.Lost)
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
		fates := make([]string, len(d.workers))
		for i, h := range d.workers {
			fates[i] = h.Address + " " + h.Lost.Error()
		}
		return settings.Errorf("no worker is left: %s; start workers again, or leave out {--workers}", strings.Join(fates, ", and "))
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
	workers = slices.DeleteFunc(slices.Clone(workers), func(h *teamWorker) bool { return h.Nodes < task.Nodes })
	if len(workers) == 0 {
		return fmt.Errorf("%w: it has %d nodes; raise --max-nodes on a worker", ErrTooLarge, task.Nodes)
	}
	largest := slices.MaxFunc(workers, func(a, b *teamWorker) int { return cmp.Compare(a.Memory, b.Memory) })
	return fmt.Errorf("%w: it needs about %s, and %s has the most, where %s; add a larger worker, or use fewer nodes",
		ErrTooLarge, humanize.IBytes(uint64(task.allotment().bytes)), largest.Address, describeMemory(largest.room))
}

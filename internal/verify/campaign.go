package verify

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// The work of an epoch rises from the first to the most, so that cheap faults are
// found at once and the cores then seldom wait for each other.
const firstEpoch, largestEpoch = 100_000, 3_000_000

const (
	// leastSearchers give work to many cores, even if there is only one target.
	leastSearchers = 16
	// shrinkWork is spent on one finding at most.
	shrinkWork = 30_000_000
	// After a finding, the smaller sizes get three times the work that it took. They get at
	// least this much each, for up to four of them.
	leastAfterFinding = 20_000_000
	// leastOvertime is left for shrinking what was found just before the time was over.
	leastOvertime = 3 * time.Second
	progressEvery = 200 * time.Millisecond
	// stallAfter is how long a job may go on when it has been told to stop.
	stallAfter = 5 * time.Second
)

// A campaign is one call of Run.
type campaign struct {
	*subject
	cores   int
	budget  budget
	targets []*target

	began, shown time.Time
	progress     func(*Report)
	// latest is the report after the last epoch.
	latest *Report

	// best is the smallest counterexample so far. The targets of its size and above rest.
	best *finding
	// spent is the work that has been granted, and most is all that may be. enough is that
	// after which the search for a smaller counterexample ends.
	spent, most, enough int64
	epoch               int64

	shortOfMemory bool
}

func (c *campaign) setTargets(instances []*instance) {
	for _, in := range instances {
		c.targets = append(c.targets, newTarget(in, (leastSearchers+len(instances)-1)/len(instances)))
	}
	for _, t := range c.targets {
		for _, other := range c.targets {
			if other != t && max(t.nodes-other.nodes, other.nodes-t.nodes) <= 1 {
				t.kin = append(t.kin, other)
			}
		}
	}
}

// run works until nothing is left to do, or the time is over. It reports false if a
// job is stuck in a machine. Nothing but the latest report may then be touched.
func (c *campaign) run(ctx context.Context, limit time.Duration) bool {
	searching, stopSearching := context.WithTimeout(ctx, limit)
	defer stopSearching()
	shrinking, stopShrinking := context.WithTimeout(ctx, limit+max(limit/4, leastOvertime))
	defer stopShrinking()

	c.latest = c.report()
	for jobs := c.plan(); len(jobs) > 0 && searching.Err() == nil; jobs = c.plan() {
		if !c.execute(searching, jobs) {
			return false
		}
		f := c.gather()
		if f != nil {
			if !c.await(shrinking, 1, func() { f = shrink(f, &allowance{shrinking, shrinkWork}) }) {
				return false
			}
			c.adopt(f)
		}
		c.latest = c.report()
	}
	return true
}

// open reports whether work on a target could change the verdict.
func (c *campaign) open(t *target) bool {
	return (c.best == nil || t.nodes < c.best.nodes) && (t.prover.busy() || t.searching())
}

// plan returns the jobs of the next epoch, or none if the work is done. A size gets a
// share in proportion to its nodes, and more if it is just below a counterexample.
func (c *campaign) plan() (jobs []job) {
	if c.spent >= c.most || c.best != nil && c.spent >= c.enough {
		return nil
	}
	c.epoch = min(max(c.epoch+c.epoch/2, firstEpoch), largestEpoch)
	c.spent += c.epoch
	open := slices.DeleteFunc(slices.Clone(c.targets), func(t *target) bool { return !c.open(t) })
	perSize := map[int]int64{}
	var provers, searchers int64
	for _, t := range open {
		perSize[t.nodes]++
		searchers += int64(len(t.searchers))
		if t.prover.busy() {
			provers++
		}
	}
	var total, favour int64
	for nodes := range perSize {
		total += int64(nodes)
	}
	if c.best != nil {
		favour = total / 2
	}
	for _, t := range open {
		shares := int64(t.nodes)
		if t.nodes == open[len(open)-1].nodes {
			shares += favour
		}
		jobs = append(jobs, t.share(c.epoch*shares/(total+favour)/perSize[t.nodes])...)
		t.prover.room = c.budget.forProvers() / max(provers, 1)
		for _, s := range t.searchers {
			s.room = min(c.budget.forSearchers()/searchers, maxSearchTable)
		}
	}
	return jobs
}

// A larger table would cost the garbage collector more than it saves.
const maxSearchTable = 16 << 20

// execute runs the jobs on the cores, the longest first.
func (c *campaign) execute(ctx context.Context, jobs []job) bool {
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(b.allowance().units, a.allowance().units) })
	var next atomic.Int64
	return c.await(ctx, min(c.cores, len(jobs)), func() {
		for i := next.Add(1); i <= int64(len(jobs)); i = next.Add(1) {
			jobs[i-1].allowance().ctx = ctx
			jobs[i-1].run()
		}
	})
}

// await calls f on some goroutines, and reports whether all have returned. It stops
// waiting soon after ctx ends, since Go cannot interrupt a machine that never returns.
func (c *campaign) await(ctx context.Context, goroutines int, f func()) bool {
	var all sync.WaitGroup
	for range goroutines {
		all.Go(f)
	}
	done := make(chan struct{})
	go func() {
		all.Wait()
		close(done)
	}()
	ticks, ended := time.NewTicker(progressEvery), ctx.Done()
	defer ticks.Stop()
	var stalled <-chan time.Time
	for {
		c.showProgress()
		select {
		case <-done:
			return true
		case <-ticks.C:
		case <-ended:
			ended, stalled = nil, time.After(stallAfter)
		case <-stalled:
			return false
		}
	}
}

func (c *campaign) showProgress() {
	if c.progress != nil && time.Since(c.shown) >= progressEvery/2 {
		c.shown = time.Now()
		c.progress(c.stamped())
	}
}

// gather ends an epoch. It returns a finding on fewer nodes than the best, if there is one.
func (c *campaign) gather() (smallest *finding) {
	var tables int64
	for _, t := range c.targets {
		t.gather()
		tables += t.bytes()
		if t.found != nil && smallest == nil && (c.best == nil || t.nodes < c.best.nodes) {
			smallest = t.found
		}
	}
	if !c.budget.holds(tables) {
		c.shortOfMemory = true
		for _, t := range c.targets {
			t.release()
		}
		c.budget.freed()
	}
	return smallest
}

// adopt makes a finding the best, and has the smaller sizes start from it.
func (c *campaign) adopt(f *finding) {
	c.best, c.enough = f, c.spent+max(3*c.spent, leastAfterFinding*int64(min(f.nodes-2, 4)))
	for _, t := range c.targets {
		if t.nodes >= f.nodes {
			t.release()
		}
		if t.nodes == f.nodes {
			t.found = f
		}
	}
}

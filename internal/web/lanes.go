package web

import (
	"cmp"
	"slices"
	"time"

	"github.com/headcount-adn/headcount/actors"
)

const (
	// So many of a round's last nodes get a lane, and so many of those that crashed.
	slowestShown, crashedShown = 3, 5
	// crowdSteps is the number of equal parts into which a crowd divides its round.
	crowdSteps = 48
)

// A timedRound is one round of the timeline. Its times are in nanoseconds, and
// count from the moment when the adversary turned to the round.
type timedRound struct {
	Round   int64 `json:"round"`
	Rewired bool  `json:"rewired"`
	// The adversary picks until Released. From then until Prepared it hands out
	// the release and hashes the round, and may pick the next one ahead.
	Released time.Duration `json:"released_ns"`
	Prepared time.Duration `json:"prepared_ns"`
	// The barrier fills between the two arrivals, and at End the adversary knows.
	FirstArrival time.Duration `json:"first_arrival_ns"`
	LastArrival  time.Duration `json:"last_arrival_ns"`
	End          time.Duration `json:"end_ns"`
	// Nodes has the same sample in every round. Crashes counts the actors that were
	// restarted, and Crashed has the first of those that were timed.
	Nodes   []lane `json:"nodes"`
	Crashes int64  `json:"crashes"`
	Crashed []lane `json:"crashed,omitempty"`
	// The rest is set only if every node was timed. Slowest has the very last first.
	Slowest []lane `json:"slowest,omitempty"`
	Chosen  *lane  `json:"chosen,omitempty"`
	Crowd   *crowd `json:"crowd,omitempty"`
}

// A lane is one node's part in a round.
type lane struct {
	Node    int  `json:"node"`
	Crashed bool `json:"crashed,omitempty"`
	// Parts follow each other from the release on. After the last the node waits
	// at the barrier.
	Parts []part `json:"parts"`
}

type part struct {
	Activity string        `json:"activity"`
	Until    time.Duration `json:"until_ns"`
}

// A crowd is all actors through one round, in equal steps from its start to its end.
type crowd struct {
	// Busy has, for each activity but waiting, how many actors were in it in the
	// middle of each step. The other actors were waiting.
	Busy map[string][]int `json:"busy"`
	// Arrivals has how many reached the barrier in each step.
	Arrivals []int `json:"arrivals"`
}

func (m *measured) offset(moment time.Time) time.Duration { return max(0, moment.Sub(m.timing.Start)) }

// read says of a run with delays that a node which was late to step was delayed.
func (m *measured) read(chosen int, delays bool) timedRound {
	r := timedRound{
		Round: m.round, Rewired: m.rewired, Crashes: m.crashes,
		Released: m.offset(m.timing.Released), Prepared: m.offset(m.timing.Prepared), End: m.offset(m.timing.End),
		FirstArrival: m.offset(m.timing.FirstArrival), LastArrival: m.offset(m.timing.LastArrival),
	}
	lanes := func(turns []turn) (lanes []lane) {
		for _, t := range turns {
			lanes = append(lanes, t.lane(r.Released, delays))
		}
		return lanes
	}
	r.Nodes = lanes(m.sample)
	if len(m.all) == 0 {
		r.Crashed = lanes(firstCrashed(m.sample))
		return r
	}
	r.Crashed, r.Slowest = lanes(firstCrashed(m.all)), lanes(slowest(m.all))
	r.Crowd = crowdOf(m.all, r.Released, r.End, delays)
	if chosen != noNode {
		r.Chosen = new(m.all[chosen].lane(r.Released, delays))
	}
	return r
}

// activities returns what the node did during each of its lengths.
func (t turn) activities(delays bool) [4]actors.Activity {
	asleep, late := actors.Released, actors.Released
	switch {
	case t.held:
		asleep = actors.Held
	case t.down:
		asleep = actors.Restarting
	}
	switch {
	case delays:
		late = actors.Delayed
	case t.crashed:
		late = actors.Restarting
	}
	return [...]actors.Activity{asleep, late, actors.Stepping, actors.Restarting}
}

// took returns the time from the release to the node's arrival.
func (t turn) took() (sum time.Duration) {
	for _, length := range t.lengths {
		sum += time.Duration(length)
	}
	return sum
}

func (t turn) lane(released time.Duration, delays bool) lane {
	l, until := lane{Node: int(t.node), Crashed: t.crashed, Parts: []part{}}, released
	for i, activity := range t.activities(delays) {
		if t.lengths[i] > 0 {
			until += time.Duration(t.lengths[i])
			l.Parts = append(l.Parts, part{activity.String(), until})
		}
	}
	return l
}

func firstCrashed(turns []turn) (crashed []turn) {
	for _, t := range turns {
		if t.crashed && len(crashed) < crashedShown {
			crashed = append(crashed, t)
		}
	}
	return crashed
}

func slowest(turns []turn) (last []turn) {
	// Nodes tend to arrive in order, so going backwards few enter the list.
	for _, t := range slices.Backward(turns) {
		if len(last) < slowestShown || t.took() > last[len(last)-1].took() {
			last = append(last[:min(len(last), slowestShown-1)], t)
			slices.SortStableFunc(last, func(a, b turn) int { return cmp.Compare(b.took(), a.took()) })
		}
	}
	return last
}

func crowdOf(turns []turn, released, end time.Duration, delays bool) *crowd {
	step := float64(max(end, 1)) / crowdSteps
	// middlesBefore counts the steps whose middle lies before a moment.
	middlesBefore := func(moment time.Duration) int { return min(int(float64(moment)/step+0.5), crowdSteps) }
	c := &crowd{Busy: map[string][]int{}, Arrivals: make([]int, crowdSteps)}
	var changes [actors.Held + 1][crowdSteps + 1]int
	for _, t := range turns {
		at := released
		for i, activity := range t.activities(delays) {
			changes[activity][middlesBefore(at)]++
			at += time.Duration(t.lengths[i])
			changes[activity][middlesBefore(at)]--
		}
		c.Arrivals[min(int(float64(at)/step), crowdSteps-1)]++
	}
	for activity, counts := range changes {
		for i := range crowdSteps {
			counts[i+1] += counts[i]
		}
		if slices.Max(counts[:]) > 0 {
			c.Busy[actors.Activity(activity).String()] = counts[:crowdSteps]
		}
	}
	return c
}

package temporal

import (
	"container/heap"
	"sort"
)

// MaxEarliestSpans is the size of the largest trace for which Earliest is worked out.
const MaxEarliestSpans = 1 << 21

// Earliest returns the first round by which node 0 can have heard from every node,
// if news crosses one link in a round. No protocol can have the count sooner. It
// returns 0 if there is no such round, or if the trace is past the limit.
func (t *Trace) Earliest() int64 {
	if len(t.spans) > MaxEarliestSpans {
		return 0
	}
	b := backwardSearch{Trace: t, into: make([][]int32, len(t.nodes)), deadline: make([]int64, len(t.nodes))}
	for i, s := range t.spans {
		b.into[s.v] = append(b.into[s.v], int32(i))
		if !t.directed {
			b.into[s.u] = append(b.into[s.u], int32(i))
		}
	}
	// News that can still move gains a node in each pass.
	most := int64(len(t.nodes)) * int64(len(t.times))
	enough := int64(1)
	for ; !b.hearsAllBy(enough); enough *= 2 {
		if enough >= most {
			return 0
		}
	}
	tooFew := enough / 2
	return tooFew + 1 + int64(sort.Search(int(enough-tooFew-1), func(i int) bool { return b.hearsAllBy(tooFew + 1 + int64(i)) }))
}

// A backwardSearch is Dijkstra's algorithm from node 0, backwards in time.
type backwardSearch struct {
	*Trace
	into [][]int32 // the spans over which a node hears, by their first snapshot
	// deadline is the last round in which a node can send and still be heard in
	// time, or 0 if there is none.
	deadline []int64
}

func (b *backwardSearch) hearsAllBy(round int64) bool {
	clear(b.deadline)
	b.deadline[0] = round + 1
	heard := 0
	for queue := (latestFirst{{0, round + 1}}); len(queue) > 0; {
		next := heap.Pop(&queue).(sending)
		if next.round < b.deadline[next.node] {
			continue
		}
		heard++
		for _, i := range b.into[next.node] {
			s := b.spans[i]
			if int64(s.first)+1 >= next.round {
				break
			}
			sender := s.u + s.v - next.node
			if last := b.lastUp(s, next.round-1); last > b.deadline[sender] {
				b.deadline[sender] = last
				heap.Push(&queue, sending{sender, last})
			}
		}
	}
	return heard == len(b.nodes)
}

// lastUp returns the last round, up to the given one, in which a span is up. It
// must have been up by then.
func (t *Trace) lastUp(s span, round int64) int64 {
	snapshot, _ := t.Snapshot(round)
	switch at := int32(snapshot); {
	case at < s.first:
		return round - int64(at) - int64(len(t.times)) + int64(s.last)
	case at <= s.last:
		return round
	case t.repeatsLast:
		return int64(s.last) + 1
	default:
		return round - int64(at-s.last)
	}
}

type sending struct {
	node  int32
	round int64
}

// latestFirst implements [heap.Interface].
type latestFirst []sending

func (q latestFirst) Len() int           { return len(q) }
func (q latestFirst) Less(i, j int) bool { return q[i].round > q[j].round }
func (q latestFirst) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *latestFirst) Push(s any)        { *q = append(*q, s.(sending)) }

func (q *latestFirst) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

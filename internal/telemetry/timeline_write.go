package telemetry

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/headcount-adn/headcount/actors"
)

// The lanes, which are threads to a viewer. Node i has the lane nodeLanes+i.
const (
	roundLane = iota + 1
	adversaryLane
	barrierLane
	nodeLanes

	// After those of all nodes come the lane of each round's last node, and lanes
	// for the first, the second and each later crash of a round.
	lastLane   = 1 << 24
	crashLanes = lastLane + 1
)

func category(lane int) string {
	switch {
	case lane == lastLane:
		return "last"
	case lane >= nodeLanes:
		return "node"
	}
	return [...]string{roundLane: "round", adversaryLane: "adversary", barrierLane: "barrier"}[lane]
}

// An event is one of the Trace Event Format. Its times are in microseconds.
type event struct {
	Name     string   `json:"name"`
	Category string   `json:"cat,omitempty"`
	Phase    string   `json:"ph"`
	Process  int      `json:"pid"`
	Lane     int      `json:"tid"`
	Time     float64  `json:"ts"`
	Duration *float64 `json:"dur,omitempty"`
	Args     args     `json:"args"`
}

type args struct {
	Name      string `json:"name,omitempty"`
	SortIndex int    `json:"sort_index,omitempty"`
	Round     int64  `json:"round,omitempty"`
	Node      *int   `json:"node,omitempty"`
	Crashed   bool   `json:"crashed,omitempty"`
}

// Write writes the rounds kept so far as one JSON object, an event to a line.
func (t *Timeline) Write(w io.Writer) error {
	// Older versions of Perfetto drop a file that has a key before traceEvents, and
	// misread the times of one that has a displayTimeUnit.
	p := &pen{out: bufio.NewWriter(w), before: `{"traceEvents":[` + "\n"}
	p.emit(event{Name: "process_name", Phase: "M", Lane: roundLane, Args: args{Name: t.Title}})
	t.nameLanes(p)
	for i, round := range t.kept {
		if i == 0 {
			p.origin = round.timing.Start
		} else if before := t.kept[i-1]; before.number == round.number-1 {
			p.slice(adversaryLane, "observe", before.timing.End, round.timing.Start)
		}
		p.args = args{Round: round.number}
		p.round(ordered(round.timing))
		for _, span := range round.spans {
			p.node(span, round.timing, t.Delays)
		}
		for place, span := range round.crashes {
			p.turn(crashLanes+place, "crash", span, span.Woken, round.timing)
		}
		if last := round.last; last != nil {
			p.turn(lastLane, t.nodeName(last.Node), *last, round.timing.Released, round.timing)
		}
	}
	// Flush reports the first error.
	_, _ = fmt.Fprintf(p.out, "\n"+`],"format":1,"crashes_left_out":%d}`+"\n", t.CrashesLeftOut())
	return p.out.Flush()
}

func (t *Timeline) nameLanes(p *pen) {
	p.lane(roundLane, "rounds")
	p.lane(adversaryLane, "adversary")
	p.lane(barrierLane, "barrier")
	for _, node := range t.Sample {
		p.lane(nodeLanes+node, t.nodeName(node))
	}
	p.lane(lastLane, "last to arrive")
	crashes := 0
	for _, round := range t.kept {
		crashes = max(crashes, len(round.crashes))
	}
	for place := range crashes {
		p.lane(crashLanes+place, fmt.Sprintf("other crashes %d", place+1))
	}
}

func (t *Timeline) nodeName(node int) string {
	name := fmt.Sprintf("node %d", node)
	if node == 0 {
		name += " (leader)"
	}
	if has(t.Stragglers, node) {
		name += " (straggler)"
	}
	return name
}

// A pen writes events.
type pen struct {
	out    *bufio.Writer
	before string // what precedes the next event
	origin time.Time
	args   args
}

func (p *pen) emit(e event) {
	e.Process = 1
	data, _ := json.Marshal(e) // it has only strings and finite numbers
	_, _ = p.out.WriteString(p.before)
	_, _ = p.out.Write(data)
	p.before = ",\n"
}

func (p *pen) lane(lane int, name string) {
	p.emit(event{Name: "thread_name", Phase: "M", Lane: lane, Args: args{Name: name}})
	p.emit(event{Name: "thread_sort_index", Phase: "M", Lane: lane, Args: args{SortIndex: lane}})
}

// slice draws a stretch a nanosecond short. Perfetto truncates the start and
// the duration apart, and could otherwise find that neighbours overlap.
func (p *pen) slice(lane int, name string, from, to time.Time) {
	microseconds := func(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }
	p.emit(event{
		Name: name, Category: category(lane), Phase: "X", Lane: lane, Args: p.args,
		Time: microseconds(from.Sub(p.origin)), Duration: new(microseconds(max(0, to.Sub(from)-time.Nanosecond))),
	})
}

func (p *pen) round(t actors.Timing) {
	p.slice(roundLane, fmt.Sprintf("round %d", p.args.Round), t.Start, t.End)
	p.slice(adversaryLane, "pick", t.Start, t.Released)
	p.slice(adversaryLane, "release", t.Released, t.Posted)
	p.slice(adversaryLane, "prepare", t.Posted, t.Prepared)
	p.slice(adversaryLane, "wait", t.Prepared, t.End)
	p.slice(barrierLane, "empty", t.Released, t.FirstArrival)
	p.slice(barrierLane, "filling", t.FirstArrival, t.LastArrival)
	p.slice(barrierLane, "open", t.LastArrival, t.End)
}

func (p *pen) node(s actors.Span, t actors.Timing, delays bool) {
	// A worker's moments come from another clock.
	s.Woken = clamp(s.Woken, t.Released, t.End)
	s.Stepping = clamp(s.Stepping, s.Woken, t.End)
	s.Stepped = clamp(s.Stepped, s.Stepping, t.End)

	lane := nodeLanes + s.Node
	p.args.Crashed = s.Crashed
	if delays || s.Crashed {
		p.slice(lane, "release", t.Released, s.Woken)
		name := "delay"
		if s.Crashed {
			name = "crash"
		}
		p.slice(lane, name, s.Woken, s.Stepping)
	} else {
		p.slice(lane, "release", t.Released, s.Stepping)
	}
	p.slice(lane, "step", s.Stepping, s.Stepped)
	p.slice(lane, "wait", s.Stepped, t.End)
	p.args.Crashed = false
}

// turn draws one slice, up to a node's arrival, on a lane that nodes share.
func (p *pen) turn(lane int, name string, s actors.Span, from time.Time, t actors.Timing) {
	from = clamp(from, t.Released, t.End)
	p.args.Node, p.args.Crashed = &s.Node, s.Crashed
	p.slice(lane, name, from, clamp(s.Arrived, from, t.End))
	p.args.Node, p.args.Crashed = nil, false
}

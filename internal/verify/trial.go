package verify

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/links"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// never is a round that no run comes to.
const never = math.MaxInt

// A trial is one run on the plain loop. It can be advanced a little at a time.
type trial struct {
	*instance
	network network
	// limit is the round after which the run is given up.
	limit int
	// overdue is the round from which the run is watched for a cycle.
	overdue int

	// These are optional, and are set before the first round.
	probe     *probe
	table     *table
	diversion *diversion
	// room is the memory that the table may take.
	room int64
	// haste is a round after which the run is given up if no node has a count yet.
	haste int
	// live picks the links in place of the network, which then keeps what it picked.
	live *links.Picker
	// reorder changes the order of the inboxes, and nothing else.
	reorder bool

	ending

	loop   sequential.Loop[protocol.Message]
	judge  *judge.Judge
	player *player
	picked *adversary.Graph
	cycle  cycleWatch
}

// An ending is how far a run has come.
type ending struct {
	over bool
	// rounds have been run, and the goal was reached after the first succeeded of them.
	rounds, succeeded int
	fault             Fault
	reason            settings.Phrase
	// since is the round after which an endless run first had the states of its last,
	// or after which one that is unsettled was right.
	since int
}

func (e *ending) right() bool { return e.fault == "" && e.succeeded > 0 }

// cut reports whether the run was given up at its limit.
func (e *ending) cut() bool { return e.over && e.fault == "" && e.succeeded == 0 }

func (e *ending) fail(fault Fault, reason settings.Phrase) {
	e.over, e.fault, e.reason = true, fault, reason
}

// advance runs rounds until the run is over or the allowance is used up.
func (t *trial) advance(work *allowance) { t.advanceTo(never, work) }

// advanceTo is advance that also pauses after a round.
func (t *trial) advanceTo(round int, work *allowance) {
	defer func() {
		if value := recover(); value != nil {
			t.rounds = max(t.rounds, 1)
			t.fail(Error, settings.Phrasef("a node failed: %v", value))
		}
	}()
	if t.judge == nil {
		t.begin(work)
	}
	cost := nodeRoundCost
	if t.script && t.table == nil {
		cost += scriptStepCost + newStateCost
	}
	for !t.over && t.rounds < round && work.left() {
		work.spend(cost * (t.nodes - t.loop.Halted))
		t.round()
		if t.table != nil && t.table.bytes > t.room {
			t.table.renew(t.loop.Machines)
			t.cycle = cycleWatch{} // it has numbers of the old states
		}
	}
}

func (t *trial) begin(work *allowance) {
	work.spend(runCost)
	scenario := t.scenario
	scenario.Seed = t.network.seed
	t.judge, t.player = judge.New(t.protocol.Traits, scenario), t.network.play()
	t.loop.Machines = t.protocol.Machines(scenario)
	if t.table != nil {
		t.loop.Machines = t.table.cursors(t.loop.Machines)
	}
	if t.reorder {
		scenario.Seed = ^scenario.Seed
	}
	t.loop.Picker = links.Picker{Adversary: t, Scenario: scenario}
}

// Pick implements [adversary.Adversary].
func (t *trial) Pick(round adversary.Round, g *adversary.Graph) error {
	if t.live != nil {
		if err := t.listen(round); err != nil {
			return err
		}
	}
	if t.diversion != nil && t.diversion.after == t.rounds-1 {
		t.diversion.divert(t)
	}
	next := t.player.next()
	next.fill(g)
	if t.probe != nil {
		t.probe.before(t.rounds, next, &t.loop)
	}
	return nil
}

// listen adds the live adversary's next graph to the network.
func (t *trial) listen(round adversary.Round) error {
	if t.picked == nil {
		t.picked = adversary.NewGraph(t.nodes)
	}
	if t.live.Due(round.Number) {
		if err := t.live.Pick(round.Number, round.Broadcasts, t.picked); err != nil {
			return err
		}
	}
	var picked []link
	for _, l := range t.picked.Links() {
		picked = append(picked, t.link(int(l.U), int(l.V)))
	}
	t.network = sequence(extend(t.network.head, phase{graphOf(picked), 1}), t.network.seed)
	t.player.ahead = t.network.loop
	return nil
}

func (t *trial) round() {
	t.rounds++
	if err := t.loop.Step(); err != nil {
		t.rounds--
		t.over = true // the network is outside the model, which is no fault of the protocol
		return
	}
	if t.probe != nil && t.succeeded == 0 {
		t.probe.after(t.rounds, t.loop.Halted, &t.loop)
	}
	ruling := t.judge.Observe(int64(t.rounds), t.loop.Halted, &t.loop)
	switch {
	case ruling != nil && !ruling.Succeeded():
		t.fail(Fault(ruling.Outcome), ruling.Explanation)
	case ruling == nil && t.succeeded > 0:
		t.since = t.succeeded
		t.fail(Unsettled, settings.Phrasef("all outputs were right after round %d, where a run ends as settled, "+
			"but after round %d they are not", t.succeeded, t.rounds))
	case ruling == nil:
		t.watchForCycle()
		t.over = t.over || t.rounds >= t.limit || t.rounds == t.haste && t.probe.decided == 0
	case t.succeeded == 0:
		t.succeed()
	default:
		t.over = t.rounds >= t.limit
	}
}

// succeed ends the run, unless its nodes go on. Their outputs then have to stay right.
func (t *trial) succeed() {
	t.succeeded, t.over = t.rounds, t.protocol.Goal.Halts()
	if t.probe != nil {
		t.probe.end(t.rounds, &t.loop)
	}
	t.limit = max(2*t.rounds+4*t.nodes*t.model.Period(), min(t.limit, length(t.network.head)))
}

// A cycleWatch compares the states at each start of a network's loop with those at
// an earlier one. It follows Brent, and so keeps only one of them.
type cycleWatch struct {
	head, period int
	saved, now   []byte
	// The states were saved after the round savedAt, and will be again after renewAt.
	savedAt, renewAt int
}

func (t *trial) watchForCycle() {
	if t.rounds < t.overdue || t.live != nil || t.diversion != nil {
		return
	}
	c := &t.cycle
	if c.period == 0 {
		c.head, c.period = length(t.network.head), length(t.network.loop)
	}
	// Outputs that wait for their deadline are judged by it.
	if t.rounds < c.head || (t.rounds-c.head)%c.period != 0 || t.stableBy() > 0 {
		return
	}
	c.now = c.now[:0]
	for node, m := range t.loop.Machines {
		keyed, ok := m.(interface{ AppendKey([]byte) []byte })
		if !ok {
			return
		}
		if t.loop.Message(node) != nil {
			c.now = keyed.AppendKey(c.now)
		}
		c.now = binary.LittleEndian.AppendUint32(c.now, uint32(len(c.now)))
	}
	switch {
	case bytes.Equal(c.now, c.saved):
		t.since = c.savedAt
		t.fail(Endless, settings.Phrasef("after round %d every node is in the same state as after round %d, "+
			"so a network that repeats %s keeps the run going for ever",
			t.rounds, t.since, spellRounds(t.since+1, t.rounds)))
	case c.savedAt == 0:
		c.saved, c.now, c.savedAt, c.renewAt = c.now, nil, t.rounds, t.rounds+c.period
	case t.rounds >= c.renewAt:
		c.saved, c.now, c.savedAt, c.renewAt = c.now, c.saved, t.rounds, t.rounds+2*(t.rounds-c.savedAt)
	}
}

func spellRounds(first, last int) string {
	if first == last {
		return fmt.Sprintf("round %d", first)
	}
	return fmt.Sprintf("rounds %d to %d", first, last)
}

// sameResult reports whether two runs that are over ended alike.
func (t *trial) sameResult(other *trial) bool {
	return t.fault == other.fault && t.succeeded == other.succeeded && t.judge.Bound == other.judge.Bound
}

// A finding is a network that breaks the protocol, with the end of its run.
type finding struct {
	*instance
	network network
	ending
}

// finding returns the run so far, without the graphs that it has not come to.
func (t *trial) finding() *finding {
	f := &finding{t.instance, t.network, t.ending}
	if t.fault == Endless {
		head, rest := t.network.cut(t.since)
		loop, _ := rest.cut(t.rounds - t.since)
		f.network = network{head, loop, t.network.seed}
		return f
	}
	played, _ := t.network.cut(t.rounds)
	f.network = sequence(played, t.network.seed)
	return f
}

// repeat runs a network that is thought to break the protocol within so many rounds.
// It returns nil if the network does not, or if the allowance ends first.
func (in *instance) repeat(w network, limit int, work *allowance) *finding {
	t := &trial{instance: in, network: w, limit: limit}
	t.advance(work)
	if t.fault == "" {
		return nil
	}
	return t.finding()
}

package baseline

import (
	"math"

	"github.com/headcount-adn/headcount/protocol"
)

const (
	// guard lowers the threshold by more than rounding can move a potential in one
	// phase. That holds up to the estimate largestMethodical.
	guard             = protocol.Unit >> 20
	largestMethodical = 300
)

// methodicalPhases returns p, the number of phases for the estimate k, and r,
// the rounds of each.
func methodicalPhases(estimate int) (p, r float64) {
	k := float64(estimate)
	log := logarithm(2 * k * k) // and ln 4k⁴ is twice that
	return math.Ceil(2 * k * k * log / (k - 1)), math.Ceil(8 * k * k * k * 2 * log)
}

// A mixer is a node of methodical. It knows no degree bound, so for the estimate
// k it assumes d = 2k, and raises an alarm if the network proves that wrong. The
// potential is evened out over all nodes, again and again, and each time the
// leader sets its own part aside.
type mixer struct {
	leads bool

	k         int
	timer     timer // its collection is all p phases together
	r         int64
	potential protocol.Energy // Φ
	alarm     bool
	total     protocol.Total // ρ
	count     int
	verdict   *protocol.Verdict
}

func newMixer(k protocol.Knowledge) *mixer {
	m := &mixer{leads: k.Leader}
	m.try(2)
	return m
}

func (m *mixer) try(k int) {
	p, r := methodicalPhases(k)
	*m = mixer{leads: m.leads, k: k, r: int64(r), verdict: m.verdict}
	if !m.leads {
		m.potential = protocol.Unit
	}
	m.timer.start(protocol.Collection, int64(p)*m.r)
}

// share is Φ/d.
func (m *mixer) share() protocol.Energy { return m.potential / protocol.Energy(2*m.k) }

func (m *mixer) Broadcast() word {
	switch {
	case m.timer.phase == protocol.Notification:
		return halt(m.count)
	case m.alarm:
		return alarmWord
	default:
		return sharing(m.share())
	}
}

func (m *mixer) Step(inbox []word) (halted bool) {
	if m.timer.phase == protocol.Notification {
		m.count = max(m.count, announced(inbox))
		if !m.timer.tick() {
			return false
		}
		if m.count == 0 {
			m.try(m.k + 1)
		}
		return m.count > 0
	}
	if len(inbox) == 0 && m.leads && m.verdict == nil && m.timer.elapsed == 0 {
		m.k, m.count, m.verdict = 1, 1, verdict(1, accepted, "the leader has no neighbour, so it is alone")
		return true
	}
	m.mix(inbox)
	last := m.timer.tick()
	if m.timer.elapsed%m.r == 0 {
		m.endPhase()
	}
	if last {
		m.judge()
		m.timer.start(protocol.Notification, int64(m.k))
	}
	return false
}

func (m *mixer) mix(inbox []word) {
	m.alarm = m.alarm || len(inbox) >= 2*m.k
	var received protocol.Energy
	for _, w := range inbox {
		m.alarm = m.alarm || w == alarmWord
		received += w.share()
	}
	if !m.alarm {
		m.potential += received - protocol.Energy(len(inbox))*m.share()
	}
}

func (m *mixer) endPhase() {
	// In a network of fewer than d nodes, the first phase leaves all below 1-1/d.
	if threshold := protocol.Unit - protocol.Unit/protocol.Energy(2*m.k) - guard; m.timer.elapsed == m.r && m.potential > threshold {
		m.alarm = true
	}
	if m.leads {
		m.total, m.potential = m.total.Add(m.potential), 0
	}
}

// judge accepts k if there is no alarm, and k-1-1/k ≤ ρ ≤ k-1.
func (m *mixer) judge() {
	k, others := m.k, protocol.Whole(m.k-1)
	switch {
	case !m.leads:
	case m.alarm:
		m.verdict = verdict(k, "alarm", "a node raised the alarm, so there are at least %d nodes", 2*k)
	case others.Less(m.total):
		m.verdict = verdict(k, "too-much-energy", "the leader set aside %.6g units, more than %d", m.total.Units(), k-1)
	case m.total.Add(protocol.Unit / protocol.Energy(k)).Less(others):
		m.verdict = verdict(k, "too-little-energy", "the leader set aside %.6g units, short of %d by more than 1/%d", m.total.Units(), k-1, k)
	default:
		m.count = k
		m.verdict = verdict(k, accepted, "the leader set aside %.6g of %d units, and heard no alarm", m.total.Units(), k-1)
	}
}

// alarmed is the class of the nodes that have raised their alarm.
const alarmed = 1

// State has Φ+ρ as the node's energy.
func (m *mixer) State() protocol.State {
	s := m.timer.state(m.k)
	s.Energy, s.Count, s.Verdict, s.Own = m.total.Add(m.potential), m.count, m.verdict, m
	if m.alarm {
		s.Class = alarmed
	}
	if m.leads {
		s.High = float64(m.k - 1)
		s.Low = max(0, s.High-1/float64(m.k))
	}
	return s
}

// Show implements [protocol.Shower].
func (m *mixer) Show() []protocol.Value {
	shown := []protocol.Value{units("Φ", m.potential.Units())}
	if m.leads {
		shown = append(shown, units("ρ", m.total.Units()))
	}
	if m.alarm {
		shown = append(shown, value("alarm", true))
	}
	return shown
}

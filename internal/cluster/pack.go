package cluster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/protocol"
)

// Whatever grows with the number of nodes travels as packed bytes, node after
// node, little-endian:
//
//	broadcast  a signal
//	inbox      a uvarint, which is 0 if the node has halted and otherwise one
//	           more than the number of signals that follow
//	state      the fields that a non-leader uses, as in putState
const (
	signalSize = 8
	stateSize  = 41
)

var le = binary.LittleEndian

func appendSignals(packed []byte, signals []protocol.Signal) []byte {
	for _, signal := range signals {
		packed = le.AppendUint64(packed, uint64(signal))
	}
	return packed
}

func readSignals(signals []protocol.Signal, packed []byte) {
	for i := range signals {
		signals[i] = protocol.Signal(le.Uint64(packed[i*signalSize:]))
	}
}

// appendInboxes packs the inboxes of count nodes, starting at first.
func appendInboxes(packed []byte, r *actors.Release[protocol.Signal], first, count int) []byte {
	var inboxes [256][]protocol.Signal
	var buffer []protocol.Signal
	for end := first + count; first < end; first += len(inboxes) {
		some := inboxes[:min(len(inboxes), end-first)]
		buffer = r.Mail.Gather(first, some, buffer)
		for i, inbox := range some {
			if r.Halted[first+i] {
				packed = append(packed, 0)
			} else {
				packed = appendSignals(binary.AppendUvarint(packed, uint64(len(inbox))+1), inbox)
			}
		}
	}
	return packed
}

// readInbox unpacks the first of some sound inboxes, in the memory of buffer if
// it fits.
func readInbox(packed []byte, buffer []protocol.Signal) (inbox []protocol.Signal, halted bool, rest []byte) {
	mark, width := binary.Uvarint(packed)
	size := max(int(mark)-1, 0)
	inbox = slices.Grow(buffer[:0], size)[:size]
	readSignals(inbox, packed[width:])
	return inbox, mark == 0, packed[width+size*signalSize:]
}

// A mailbag is the [actors.Mail] of a worker's nodes.
type mailbag struct {
	packed []byte // no more than MaxBatch
	slots  []slot
}

// A slot says at which byte an inbox begins, and how many signals it has.
type slot struct{ at, size uint32 }

// fill checks that packed has exactly one inbox for each node, and notes which
// of them have halted.
func (m *mailbag) fill(packed []byte, halted []bool) error {
	m.packed, m.slots = packed, slices.Grow(m.slots[:0], len(halted))[:len(halted)]
	at := 0
	for node := range halted {
		mark, width := binary.Uvarint(packed[at:])
		size := max(mark, 1) - 1
		if at += width; width <= 0 || size > uint64(len(packed)-at)/signalSize {
			return fmt.Errorf("inboxes that break off at node %d", node)
		}
		m.slots[node], halted[node] = slot{uint32(at), uint32(size)}, mark == 0
		at += int(size) * signalSize
	}
	if at != len(packed) {
		return errors.New("more inboxes than nodes")
	}
	return nil
}

// Gather implements [actors.Mail].
func (m *mailbag) Gather(first int, inboxes [][]protocol.Signal, buffer []protocol.Signal) []protocol.Signal {
	buffer = buffer[:0]
	for i, s := range m.slots[first:][:len(inboxes)] {
		start := len(buffer)
		buffer = slices.Grow(buffer, int(s.size))[:start+int(s.size)]
		inboxes[i] = slices.Clip(buffer[start:])
		readSignals(inboxes[i], m.packed[s.at:])
	}
	return buffer
}

func putState(states []byte, node int, s protocol.State) {
	b := states[node*stateSize:][:stateSize]
	le.PutUint64(b[0:], s.Energy.Low)
	le.PutUint64(b[8:], uint64(s.Heard))
	le.PutUint64(b[16:], uint64(s.Elapsed))
	le.PutUint64(b[24:], uint64(s.Length))
	le.PutUint32(b[32:], uint32(s.Estimate))
	le.PutUint32(b[36:], uint32(s.Count))
	b[40] = byte(s.Phase)
}

func getState(states []byte, node int) protocol.State {
	b := states[node*stateSize:][:stateSize]
	return protocol.State{
		Energy: protocol.Total{Low: le.Uint64(b[0:])}, Heard: protocol.Energy(le.Uint64(b[8:])),
		Elapsed: int64(le.Uint64(b[16:])), Length: int64(le.Uint64(b[24:])),
		Estimate: int(le.Uint32(b[32:])), Count: int(le.Uint32(b[36:])), Phase: protocol.Phase(b[40]),
	}
}

func encodeLeader(s protocol.State) *wire.State {
	leader := &wire.State{
		Estimate: uint32(s.Estimate), Phase: uint32(s.Phase), Elapsed: s.Elapsed, Length: s.Length,
		EnergyHigh: s.Energy.High, EnergyLow: s.Energy.Low, Heard: uint64(s.Heard), Low: s.Low, High: s.High, Count: uint32(s.Count),
	}
	if v := s.Verdict; v != nil {
		leader.Verdict = &wire.Verdict{Estimate: uint32(v.Estimate), Accepted: v.Accepted, Reason: v.Reason, Detail: v.Detail}
	}
	return leader
}

func decodeLeader(s *wire.State) protocol.State {
	leader := protocol.State{
		Estimate: int(s.GetEstimate()), Phase: protocol.Phase(s.GetPhase()), Elapsed: s.GetElapsed(), Length: s.GetLength(),
		Energy: protocol.Total{High: s.GetEnergyHigh(), Low: s.GetEnergyLow()}, Heard: protocol.Energy(s.GetHeard()),
		Low: s.GetLow(), High: s.GetHigh(), Count: int(s.GetCount()),
	}
	if v := s.GetVerdict(); v != nil {
		leader.Verdict = &protocol.Verdict{Estimate: int(v.Estimate), Accepted: v.Accepted, Reason: v.Reason, Detail: v.Detail}
	}
	return leader
}

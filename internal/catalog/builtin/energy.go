package builtin

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/headcount-adn/headcount/internal/plain"
	"github.com/headcount-adn/headcount/protocol"
)

// signalBits is the size of every message of the energy protocols.
const signalBits = 64

// estimateRounds returns the rounds that a schedule spends on the estimate k.
func estimateRounds(s protocol.Schedule, k int) float64 {
	return float64(s.Rounds(k, protocol.Collection)) + float64(s.Rounds(k, protocol.Verification)) +
		float64(s.Rounds(k, protocol.Notification))
}

// energyEncoding is written by hand, since the machines hold their schedule in
// an interface, and a run can send a million messages a round.
var energyEncoding = &protocol.Encoding[protocol.Signal]{
	AppendMessages: appendSignals, ReadMessages: readSignals,
	AppendState: appendEnergyState, Restore: restoreEnergyState,
}

var le = binary.LittleEndian

func appendSignals(b []byte, signals []protocol.Signal) []byte {
	for _, signal := range signals {
		b = le.AppendUint64(b, uint64(signal))
	}
	return b
}

func readSignals(signals []protocol.Signal, b []byte) (rest []byte, err error) {
	for i := range signals {
		if len(b) < signalBits/8 {
			return nil, io.ErrUnexpectedEOF
		}
		signals[i], b = protocol.Signal(le.Uint64(b)), b[signalBits/8:]
	}
	return b, nil
}

// An energy machine shows all of its state. The fields that every node uses
// take nodeStateBytes. Those of leaderState follow if they are not zero.
const nodeStateBytes = 41

type leaderState struct {
	energyHigh uint64
	verdict    *protocol.Verdict
}

func appendEnergyState(b []byte, machine protocol.Counter[protocol.Signal]) []byte {
	s := machine.State()
	b = le.AppendUint64(le.AppendUint64(b, s.Energy.Low), uint64(s.Heard))
	b = le.AppendUint64(le.AppendUint64(b, uint64(s.Elapsed)), uint64(s.Length))
	b = le.AppendUint32(le.AppendUint32(b, uint32(s.Estimate)), uint32(s.Count))
	b = append(b, byte(s.Phase))
	if s.Energy.High == 0 && s.Verdict == nil {
		return b
	}
	return plain.Append(b, &leaderState{s.Energy.High, s.Verdict})
}

var errNoEnergyState = errors.New("no node of an energy protocol can be in this state")

func restoreEnergyState(machine protocol.Counter[protocol.Signal], b []byte) error {
	if len(b) < nodeStateBytes {
		return errNoEnergyState
	}
	s := protocol.State{
		Energy: protocol.Total{Low: le.Uint64(b[0:])}, Heard: protocol.Energy(le.Uint64(b[8:])),
		Elapsed: int64(le.Uint64(b[16:])), Length: int64(le.Uint64(b[24:])),
		Estimate: int(le.Uint32(b[32:])), Count: int(le.Uint32(b[36:])), Phase: protocol.Phase(b[40]),
	}
	if len(b) > nodeStateBytes {
		var leader leaderState
		if rest, err := plain.Read(&leader, b[nodeStateBytes:]); err != nil || len(rest) > 0 {
			return errNoEnergyState
		}
		s.Energy.High, s.Verdict = leader.energyHigh, leader.verdict
	}
	if s.Estimate < 1 || s.Phase < protocol.Collection || s.Phase > protocol.Notification {
		return errNoEnergyState
	}
	machine.(interface{ Restore(protocol.State) }).Restore(s)
	return nil
}

// Package recording writes and reads the recording of a run.
//
// A recording has three layers: a version line and checksummed chunks; the
// Zstandard stream that the chunks carry; and the records in that stream. The
// checksums tell a file that is damaged from one that is only cut short.
// docs/recordings.md specifies the bytes.
//
// Both directions stream, in memory that does not grow with the run.
package recording

import (
	"encoding/json"
	"errors"

	"github.com/headcount-adn/headcount/protocol"
)

const (
	signature = "headcount recording "
	version   = 2
)

// The limits of the format. A reader refuses what is past them.
const (
	maxChunk  = 1 << 18 // bytes
	maxWindow = 1 << 22 // bytes of Zstandard history
	maxJSON   = 1 << 20 // bytes in a header, a verdict or an end
	maxNodes  = 1 << 20
	maxLinks  = 1 << 27 // in a round
)

// The first byte of a record.
const (
	headerTag  = 'H'
	linksTag   = 'L'
	verdictTag = 'V'
	roundTag   = 'R'
	endTag     = 'E'
)

// A reader's errors wrap one of these, unless the fault is not the file's.
var (
	ErrCutShort = errors.New("cut short")
	ErrDamaged  = errors.New("damaged")
)

// A Header has the settings of the run.
type Header struct {
	Protocol    string  `json:"protocol"`
	Adversary   string  `json:"adversary"`
	Scheduler   string  `json:"scheduler"`
	Nodes       int     `json:"nodes"`
	Delta       int     `json:"delta"`
	Seed        uint64  `json:"seed"`
	RewireEvery int     `json:"rewire_every"`
	Tau         string  `json:"tau,omitempty"`
	C           float64 `json:"c,omitempty"`
	// The fields of the model stand among the others.
	protocol.Model
	Inputs Inputs `json:"inputs,omitempty"`
	// Params are the protocol's. A number among them is read as a [json.Number].
	Params          map[string]any `json:"params,omitempty"`
	AdversaryParams map[string]any `json:"adversary_params,omitempty"`
	// Script is the source of the protocol, if that is a script.
	Script string `json:"script,omitempty"`
	// Network describes the file that the links came from, if one did.
	Network json.RawMessage `json:"network,omitempty"`
}

// version returns the oldest version that holds the header, so that older programs
// can open what they are able to replay.
func (h *Header) version() int {
	if h.Model == (protocol.Model{Disconnected: h.Disconnected}) && h.Inputs == nil &&
		h.Params == nil && h.Script == "" {
		return 1
	}
	return version
}

// mostLinks returns the most links that a round can have within Δ.
func (h *Header) mostLinks() uint64 {
	degree := h.Delta
	if !h.Parallel {
		degree = min(degree, h.Nodes-1)
	}
	ends := uint64(h.Nodes) * uint64(degree)
	if h.Directed {
		return min(ends, maxLinks)
	}
	return min(ends/2, maxLinks)
}

// A Round is what is kept of a round, besides its links.
type Round struct {
	// Rewired says that the round has links of its own.
	Rewired bool
	Verdict *protocol.Verdict
	// Check is the low half of the run's digest after the round. It cannot be
	// compressed, and is nearly all of a static network's recording. Since the
	// digest is a chain, a difference that it misses shows a round later.
	Check uint32
}

// An End says how the run ended.
type End struct {
	Outcome     string `json:"outcome"`
	Explanation string `json:"explanation,omitempty"`
	Count       int    `json:"count,omitempty"`
	Rounds      int64  `json:"rounds"`
	Digest      string `json:"digest"`
	// These sum up a run on a file: the rounds whose snapshot was not connected,
	// and the links that were added to them.
	DisconnectedRounds int64 `json:"disconnected_rounds,omitempty"`
	BridgesAdded       int64 `json:"bridges_added,omitempty"`
	// Network has further fields for that of the header, which only the end can give.
	Network json.RawMessage `json:"network,omitempty"`
}

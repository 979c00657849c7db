package headcount

import "github.com/headcount-adn/headcount/internal/netfile/temporal"

// A FileTime says where a round lies in the file that gave its links.
type FileTime struct {
	Round int64 `json:"round"`
	// Pass counts from 1 how often the run has gone through the file.
	Pass int64 `json:"pass"`
	// Time is that of the round's snapshot, as the file has it.
	Time string `json:"time"`
	// Elapsed is the time since the file's first snapshot, with all earlier passes. It
	// is in seconds if Dated, and otherwise in the file's own unit.
	Elapsed float64 `json:"elapsed"`
	Dated   bool    `json:"dated,omitempty"`
}

// At returns the file's time in a round. It returns nil if the file has no times,
// and for round 0.
func (n *Network) At(round int64) *FileTime { return timeIn(n.trace, round) }

func timeIn(t *temporal.Trace, round int64) *FileTime {
	if t == nil || t.Static() || round < 1 {
		return nil
	}
	snapshot, pass := t.Snapshot(round)
	return &FileTime{Round: round, Pass: pass, Time: t.Time(snapshot), Elapsed: t.Elapsed(round), Dated: t.Dated()}
}

// Labels returns what the file calls each node, in the order of the nodes.
func (n *Network) Labels() (labels []string) {
	if n.trace == nil {
		return nil
	}
	for _, node := range n.trace.Nodes() {
		labels = append(labels, node.Label)
	}
	return labels
}

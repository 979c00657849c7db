package packed

import (
	"context"
	"encoding/binary"
	"fmt"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/protocol"
)

// A Remote is an [actors.Host] that sees its messages only as bytes.
type Remote interface {
	Nodes() int
	Start(ctx context.Context, stage actors.Stage) error
	Release(r Round)
	Collect() actors.Report
	State(node int) protocol.State
	Stop()
}

// A Round is an [actors.Release]. Its methods may be called concurrently, for
// ranges of nodes that do not overlap.
type Round interface {
	Number() int64
	// Halted is the release's own slice, in which the Remote marks the nodes
	// that halt.
	Halted() []bool
	// AppendInboxes packs the inboxes of count nodes, starting at first. If the
	// links are directed, each is followed by the node's outdegree.
	AppendInboxes(b []byte, first, count int) ([]byte, error)
	// ReadBroadcasts hands in what a [Part] with those nodes has packed.
	ReadBroadcasts(b Broadcasts, first, count int) error
}

// Broadcasts are what the nodes of a [Part] have to say after a round.
type Broadcasts struct {
	Messages []byte
	// Halting are the nodes that halted in this round, in ascending order. They
	// count from the part's first.
	Halting []uint32
}

func (t typed[M]) Run(ctx context.Context, cfg actors.Config, remote Remote) (actors.Tally, time.Duration, error) {
	return actors.Run(ctx, cfg, host[M]{remote, t})
}

type host[M protocol.Message] struct {
	Remote
	definition typed[M]
}

func (h host[M]) Release(r *actors.Release[M]) { h.Remote.Release(round[M]{h.definition, r}) }

type round[M protocol.Message] struct {
	typed[M]
	release *actors.Release[M]
}

func (r round[M]) Number() int64  { return r.release.Round }
func (r round[M]) Halted() []bool { return r.release.Halted }

func (r round[M]) AppendInboxes(b []byte, first, count int) (_ []byte, err error) {
	defer r.rescue(&err)
	var inboxes [256][]M
	var buffer []M
	for end := first + count; first < end; first += len(inboxes) {
		some := inboxes[:min(len(inboxes), end-first)]
		buffer = r.release.Mail.Gather(first, some, buffer)
		for i, inbox := range some {
			if r.release.Halted[first+i] {
				b = append(b, 0)
			} else {
				b = r.Encoding.AppendMessages(binary.AppendUvarint(b, uint64(len(inbox))+1), inbox)
			}
			if outdegrees := r.release.Outdegrees; outdegrees != nil {
				b = binary.AppendUvarint(b, uint64(outdegrees[first+i]))
			}
		}
	}
	return b, nil
}

func (r round[M]) ReadBroadcasts(b Broadcasts, first, count int) (err error) {
	defer r.rescue(&err)
	next, halted := r.release.Next[first:][:count], r.release.Halted[first:][:count]
	for from, node := 0, 0; node <= count; node++ {
		if node < count && len(b.Halting) > 0 && b.Halting[0] == uint32(node) && !halted[node] {
			b.Halting = b.Halting[1:]
		} else if node < count && !halted[node] {
			continue
		}
		// The nodes between from and this one are all running.
		if b.Messages, err = r.Encoding.ReadMessages(next[from:node], b.Messages); err != nil {
			return fmt.Errorf("broadcasts that the Encoding of %s cannot read: %w", r.Name, err)
		}
		from = node + 1
	}
	switch {
	case len(b.Halting) > 0:
		return fmt.Errorf("a halt of node %d, which is not among its running nodes", first+int(b.Halting[0]))
	case len(b.Messages) > 0:
		return fmt.Errorf("%d bytes of broadcasts that belong to no node", len(b.Messages))
	}
	return nil
}

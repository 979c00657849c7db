package catalog

import (
	"context"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/protocol"
)

// Nodes are the nodes of one run, whatever their messages and wherever they are.
type Nodes interface {
	// Run is [actors.Run], and may be called once.
	Run(ctx context.Context, cfg actors.Config) (actors.Tally, time.Duration, error)
	// MessageBits returns the most that any [protocol.Sizer] among the machines
	// reports, or 0. No machine may be running.
	MessageBits() int64
}

// LocalNodes puts machines on actors in this process.
func LocalNodes[M protocol.Message](machines []protocol.Machine[M], options actors.LocalOptions) Nodes {
	return &hosted[M]{actors.NewLocal(machines, options), machines}
}

type hosted[M protocol.Message] struct {
	host     actors.Host[M]
	machines []protocol.Machine[M]
}

func (h *hosted[M]) Run(ctx context.Context, cfg actors.Config) (actors.Tally, time.Duration, error) {
	return actors.Run(ctx, cfg, h.host)
}

// State lets a judge read the machines between rounds, without going through the host.
func (h *hosted[M]) State(node int) protocol.State {
	if inspector, ok := h.machines[node].(protocol.Inspector); ok {
		return inspector.State()
	}
	return protocol.State{}
}

func (h *hosted[M]) MessageBits() (bits int64) {
	for _, machine := range h.machines {
		if sizer, ok := machine.(protocol.Sizer); ok {
			bits = max(bits, sizer.MessageBits())
		}
	}
	return bits
}

// Growers returns the machines in this process that are a [protocol.Grower].
func Growers(nodes Nodes) []protocol.Grower {
	if local, ok := nodes.(interface{ growers() []protocol.Grower }); ok {
		return local.growers()
	}
	return nil
}

func (h *hosted[M]) growers() (all []protocol.Grower) {
	for _, machine := range h.machines {
		if grower, ok := machine.(protocol.Grower); ok {
			all = append(all, grower)
		}
	}
	return all
}

// Package packed turns the rounds and the nodes of a protocol into bytes, by way
// of its [protocol.Encoding]. Whoever carries those bytes between processes then
// needs to know neither the protocol nor the type of its messages.
//
// Whatever grows with the number of nodes is packed node after node:
//
//	inbox      a uvarint, which is 0 if the node has halted and otherwise one
//	           more than the number of messages that follow
//	broadcast  a message, or nothing if the node has halted
//	state      a uvarint, and then that many bytes
//
// An Encoding may be a user's, so its panics come back as errors.
package packed

import (
	"context"
	"fmt"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/protocol"
)

// A Protocol is a definition that has an Encoding.
type Protocol interface {
	// Run is [actors.Run] for nodes that are in other processes.
	Run(ctx context.Context, cfg actors.Config, remote Remote) (actors.Tally, time.Duration, error)
	// NewPart makes count nodes of such a run, starting at options.First. They
	// are restored from states, unless that is nil.
	NewPart(s protocol.Scenario, count int, states *States, options actors.LocalOptions) (Part, error)
	// NewStandIn returns what can take the place of any node of a run.
	NewStandIn(s protocol.Scenario) StandIn
}

// Of returns the Protocol of a definition, which must have an Encoding.
func Of[M protocol.Message](d *protocol.Definition[M]) Protocol { return typed[M]{d} }

type typed[M protocol.Message] struct{ *protocol.Definition[M] }

// rescue is deferred by whatever calls the definition's code.
func (t typed[M]) rescue(err *error) {
	if value := recover(); value != nil {
		*err = fmt.Errorf("the Encoding or a machine of %s panicked: %v", t.Name, value)
	}
}

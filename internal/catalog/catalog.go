// Package catalog holds the registered protocols.
//
// A definition is generic in its messages, and the tools that look it up by name
// are not. So registering it also instantiates whatever must know their type.
package catalog

import (
	"fmt"
	"sync"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/catalog/packed"
	"github.com/headcount-adn/headcount/internal/catalog/registry"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// A Protocol is a registered definition, or a compiled [Script]. It never changes.
type Protocol struct {
	protocol.Traits
	// Portable says that the nodes can run on workers, by way of Packed.
	Portable bool
	Packed   packed.Protocol
	// Fingerprint returns a hash of what the machines do in a short trial. It
	// tells when somebody has changed a protocol and rebuilt only one program.
	Fingerprint func() uint64
	// Script is nil for a protocol that is written in Go.
	Script *script.Program

	definition definition
}

// The reserved names stand for a choice of protocols, or for one without a name.
var protocols = registry.New[*Protocol]("protocol", "auto", "all", "custom")

// Register adds a protocol. It fails if the name is taken or d is incomplete.
func Register[M protocol.Message](d protocol.Definition[M]) error {
	if problem := flaw(&d); problem != "" {
		return fmt.Errorf("the protocol %q %s", d.Name, problem)
	}
	return protocols.Add(d.Name, describe(d))
}

func describe[M protocol.Message](d protocol.Definition[M]) *Protocol {
	p := &Protocol{
		Traits: d.Traits, definition: typed[M]{&d},
		Fingerprint: sync.OnceValue(func() uint64 { return fingerprint(&d) }),
	}
	p.Portable = d.Encoding != nil
	if p.Portable {
		p.Packed = packed.Of(&d)
	}
	return p
}

func flaw[M protocol.Message](d *protocol.Definition[M]) string {
	_, err := protocol.NewParams(d.Params, nil)
	switch {
	case err != nil:
		return fmt.Sprintf("has faulty Params: %v", err)
	case (d.New == nil) == (d.NewShared == nil):
		return "needs one way to make its machines; set New, or else NewShared"
	case d.Goal > protocol.Settle:
		return "has an unknown Goal; use one of package protocol's"
	case d.Encoding != nil && d.NewShared != nil:
		return "shares memory between its machines, so they cannot go to workers; leave out Encoding"
	case d.Encoding != nil:
		if err := tryEncoding(d); err != nil {
			return fmt.Sprintf("has an Encoding that does not work: %v; correct that, or leave out Encoding", err)
		}
	}
	return ""
}

// Lookup returns the protocol that has this name, or nil.
func Lookup(name string) *Protocol {
	p, _ := protocols.Lookup(name)
	return p
}

// Lacks reports whether a name could be that of a protocol in another program,
// but is none in this one.
func Lacks(name string) bool { return protocols.IsFree(name) }

// Names returns the names of all protocols, the built-in ones first.
func Names() []string { return protocols.Names() }

// Local makes the machines of a scenario, to be run in this process.
func (p *Protocol) Local(s protocol.Scenario, options actors.LocalOptions) Nodes {
	return p.definition.local(s, options)
}

// definition is what needs the type of a protocol's messages.
type definition interface {
	local(s protocol.Scenario, options actors.LocalOptions) Nodes
	boxed(s protocol.Scenario) []protocol.Machine[protocol.Message]
}

type typed[M protocol.Message] struct{ *protocol.Definition[M] }

func (t typed[M]) local(s protocol.Scenario, options actors.LocalOptions) Nodes {
	return LocalNodes(cast.Machines(t.Definition, s, 0, s.Nodes), options)
}

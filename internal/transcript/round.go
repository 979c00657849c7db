// Package transcript tells a run round by round: as text for people, as tables
// for programs, and as a picture of its graphs.
package transcript

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/protocol"
)

// A Run is what a transcript reads after a round, on actors or in the plain loop.
type Run interface {
	State(node int) protocol.State
	HasHalted(node int) bool
	// Sent returns nil for a node that halted before the round.
	Sent(node int) protocol.Message
}

// A Subject says which run is told, and which part of it.
type Subject struct {
	Traits   protocol.Traits
	Scenario protocol.Scenario
	// Nodes are those that are shown, in rising order. Nil means all.
	Nodes []int
	// Rounds are those that are shown, in rising order. Nil means all.
	Rounds []int
}

func (s *Subject) nodes() []int {
	if s.Nodes == nil {
		s.Nodes = make([]int, s.Scenario.Nodes)
		for node := range s.Nodes {
			s.Nodes[node] = node
		}
	}
	return s.Nodes
}

func (s *Subject) shows(round int64) bool {
	_, chosen := slices.BinarySearch(s.Rounds, int(round))
	return s.Rounds == nil || chosen
}

// links returns a sorted copy of the links that touch a node that is shown.
func (s *Subject) links(all []adversary.Link) (links []adversary.Link) {
	isShown := func(node int32) bool {
		_, found := slices.BinarySearch(s.nodes(), int(node))
		return found
	}
	for _, link := range all {
		if !s.Scenario.Model.Directed && link.U > link.V {
			link.U, link.V = link.V, link.U
		}
		if isShown(link.U) || isShown(link.V) {
			links = append(links, link)
		}
	}
	slices.SortFunc(links,
		func(a, b adversary.Link) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) })
	return links
}

func (s *Subject) spell(links []adversary.Link) string {
	joint := "-"
	if s.Scenario.Model.Directed {
		joint = "→"
	}
	var words []string
	for _, link := range links {
		words = append(words, fmt.Sprint(link.U, joint, link.V))
	}
	return cmp.Or(strings.Join(words, " "), "none")
}

func (s *Subject) phase(phase protocol.Phase) string {
	for _, p := range s.Traits.Display.Phases {
		if p.Phase == phase && p.Name != "" {
			return p.Name
		}
	}
	return phase.String()
}

// fields returns what a node holds besides its outputs: in its own words if it has
// any, and else by the figures of its protocol's display. digits is the precision
// of an energy, or -1 for all of it.
func (s *Subject) fields(state protocol.State, digits int) []protocol.Value {
	fields := slices.Clip(state.Values())
	add := func(name, text string) { fields = append(fields, protocol.Value{Name: name, Text: text}) }
	figures := s.Traits.Display.Figures
	if fields != nil {
		figures = nil
	}
	for _, figure := range figures {
		switch field := figure.Field; {
		case field == protocol.EnergyField:
			add("energy", strconv.FormatFloat(state.Energy.Units(), 'g', digits, 64))
		case field == protocol.HeardField && state.Phase == protocol.Verification:
			add("most heard", strconv.FormatFloat(state.Heard.Units(), 'g', digits, 64))
		case field == protocol.ClassField:
			add("view", fmt.Sprintf("%08x", state.Class>>32))
		}
	}
	if state.Proved > 0 {
		add("proved", strconv.Itoa(state.Proved))
	}
	if state.Confirmed > 0 {
		add("confirmed", strconv.Itoa(state.Confirmed))
	}
	if state.Tally != nil {
		add("tally", strings.TrimPrefix(fmt.Sprint(map[string]int(*state.Tally)), "map"))
	}
	return fields
}

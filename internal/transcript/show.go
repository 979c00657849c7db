package transcript

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/headcount-adn/headcount/protocol"
)

// showHeading says where the round that has just ended stood in the schedule of
// the first node that took part, whose state before it is given.
func (s *session[M]) showHeading(out *strings.Builder, before protocol.State) {
	phase := before.Phase.String()
	for _, p := range s.definition.Display.Phases {
		if p.Phase == before.Phase {
			phase = cmp.Or(p.Name, phase)
		}
	}
	fmt.Fprintf(out, "round %d, links %s: %s", s.loop.Rounds, cmp.Or(strings.Join(s.links, " "), "none"), phase)
	if before.Length > 0 {
		fmt.Fprintf(out, " %d of %d, k = %d", before.Elapsed+1, before.Length, before.Estimate)
	}
	out.WriteString("\n")
}

// showNodes writes a line for each node: what it sent, if there has been a
// round, and what it then holds.
func (s *session[M]) showNodes(out *strings.Builder, sent []protocol.Message) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for node := range s.loop.Machines {
		fmt.Fprintf(table, "  node %d\t", node)
		switch {
		case sent == nil:
			fmt.Fprintf(table, "%s\n", s.describe(node))
		case sent[node] == nil:
			fmt.Fprint(table, "has halted\t-\n")
		case s.loop.Message(node) == nil:
			fmt.Fprintf(table, "sends %v\t-> outputs %d and halts\n", sent[node], s.state(node).Count)
		default:
			fmt.Fprintf(table, "sends %v\t-> %s\n", sent[node], s.describe(node))
		}
	}
	_ = table.Flush() // a strings.Builder cannot fail
}

// describe lists a machine's variables: in its own words if it is a
// [fmt.Stringer], and else by the figures of its protocol's display.
func (s *session[M]) describe(node int) string {
	state := s.state(node)
	var parts []string
	machine, speaks := s.loop.Machines[node].(fmt.Stringer)
	if speaks {
		parts = append(parts, machine.String())
	}
	for _, figure := range s.definition.Display.Figures {
		switch field := figure.Field; {
		case speaks:
		case field == protocol.EnergyField:
			parts = append(parts, fmt.Sprintf("energy %.6g", state.Energy.Units()))
		case field == protocol.HeardField && state.Phase == protocol.Verification:
			parts = append(parts, fmt.Sprintf("most heard %.6g", state.Heard.Units()))
		case field == protocol.ClassField:
			parts = append(parts, fmt.Sprintf("view %08x", state.Class>>32))
		}
	}
	if !s.definition.Goal.Halts() && state.Estimate > 0 {
		parts = append(parts, fmt.Sprintf("estimate %d", state.Estimate))
	}
	if state.Proved > 0 {
		parts = append(parts, fmt.Sprintf("proved %d", state.Proved))
	}
	if state.Confirmed > 0 {
		parts = append(parts, fmt.Sprintf("confirmed %d", state.Confirmed))
	}
	if state.Count > 0 && s.definition.Goal.Exact() {
		parts = append(parts, fmt.Sprintf("knows n = %d", state.Count))
	}
	return strings.Join(parts, ", ")
}

func (s *session[M]) showVerdict(out *strings.Builder) {
	v := s.state(0).Verdict
	if v == nil || s.judged != nil && *v == *s.judged {
		return
	}
	s.judged = new(*v)
	decision := "rejects"
	if v.Accepted {
		decision = "accepts"
	}
	fmt.Fprintf(out, "in round %d the leader %s %d:\n  %s\n", s.loop.Rounds, decision, v.Estimate, v.Detail)
}

package transcript

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/protocol"
)

const (
	// A long stretch of rounds that are alike is shown by so many at each end.
	stretchHead, stretchTail = 3, 2
	// A stretch is folded only if that hides at least so many rounds.
	leastFolded = 3
	// maxValue is the most characters of a message or of a field that are shown.
	maxValue = 160
)

// A Text prints the rounds of a run: the links, and for each node what it sent
// and what it then holds.
//
// Rounds that are equal are printed once. Unless the Subject chooses its rounds,
// the middle of a long stretch is left out too, if nothing happens in it: the
// links, the phase and the outputs stay, and there is no verdict.
type Text struct {
	Subject
	Out io.Writer

	identifiers *strings.Replacer

	before protocol.State // of the first running node, before the coming round
	// The stretch so far has printed so many entries, then left out the rounds from
	// foldedFrom on if that is not 0, and still holds back the waiting ones.
	printed    int
	foldedFrom int64
	waiting    []entry
	latest     entry
	err        error
}

// An entry is the text of one round, or of several that are equal.
type entry struct {
	first, last            int64
	links, phase, progress string
	nodes, verdict         string
	outputs                []int
}

// Observer returns what a run must be given. Call Flush after the run.
func (t *Text) Observer() actors.Observer {
	return actors.Observer{
		Start: func(r *actors.Round) error { return t.Start(r) },
		Round: func(r *actors.Round) error { return t.Round(r.Rounds, r.Graph.Links(), r.Verdict, r) },
	}
}

// Start prints the nodes as they are before the first round.
func (t *Text) Start(run Run) error {
	t.before = run.State(0)
	if t.Rounds == nil {
		t.print(t.table(func(node int) string { return t.holdings(run.State(node), false) }))
	}
	return t.err
}

// Round takes a round, with the verdict that the leader reached in it, if any.
func (t *Text) Round(number int64, links []adversary.Link, verdict *protocol.Verdict, run Run) error {
	if t.shows(number) {
		t.add(t.entry(number, links, verdict, run))
	}
	for node := range t.Scenario.Nodes {
		if !run.HasHalted(node) {
			t.before = run.State(node)
			break
		}
	}
	return t.err
}

func (t *Text) entry(number int64, links []adversary.Link, verdict *protocol.Verdict, run Run) entry {
	e := entry{first: number, last: number, links: t.spell(t.links(links)), phase: t.phase(t.before.Phase)}
	if b := t.before; b.Length > 0 {
		e.progress = fmt.Sprintf(" %d of %d, k = %d", b.Elapsed+1, b.Length, b.Estimate)
	}
	e.nodes = t.table(func(node int) string {
		sent, state := run.Sent(node), run.State(node)
		if sent == nil {
			return "has halted\t-"
		}
		e.outputs = append(e.outputs, state.Count, state.Estimate)
		if run.HasHalted(node) {
			e.outputs = append(e.outputs, -1)
		}
		return fmt.Sprintf("sends %s\t-> %s", t.shorten(fmt.Sprint(sent)), t.holdings(state, run.HasHalted(node)))
	})
	if verdict != nil {
		e.verdict = Verdict(verdict)
	}
	return e
}

// Verdict returns the lines that tell of a verdict.
func Verdict(v *protocol.Verdict) string {
	decision := "rejects"
	if v.Accepted {
		decision = "accepts"
	}
	return fmt.Sprintf("in round %d the leader %s %d:\n  %s\n",
		v.Round, decision, v.Estimate, textfile.Printable(v.Detail))
}

// table returns a line for each node.
func (t *Text) table(describe func(node int) string) string {
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	for _, node := range t.nodes() {
		fmt.Fprintf(table, "  node %d\t%s\n", node, describe(node))
	}
	_ = table.Flush() // a strings.Builder cannot fail
	return out.String()
}

func (t *Text) holdings(state protocol.State, halts bool) string {
	var parts []string
	for _, field := range t.fields(state, 6) {
		parts = append(parts, t.shorten(field.Name+" "+field.Text))
	}
	goal := t.Traits.Goal
	if !goal.Halts() && state.Estimate > 0 {
		parts = append(parts, fmt.Sprintf("estimate %d", state.Estimate))
	}
	if halts {
		parts = append(parts, fmt.Sprintf("outputs %d and halts", state.Count))
	} else if state.Count > 0 {
		parts = append(parts, fmt.Sprintf("has the %s %d", goal.Output(), state.Count))
	}
	return strings.Join(parts, ", ")
}

// nameIdentifiers returns what writes the identifier of node 3 as #3. Its twenty digits
// would hide what a set holds.
func (t *Text) nameIdentifiers() *strings.Replacer {
	const mostNodes = 1000
	var pairs []string
	if t.Traits.Told.Has(protocol.ToldID) && t.Scenario.Nodes <= mostNodes {
		for node := range t.Scenario.Nodes {
			id := cast.Knowledge(&t.Scenario, protocol.ToldID, node).ID
			pairs = append(pairs, strconv.FormatUint(id, 10), "#"+strconv.Itoa(node))
		}
	}
	return strings.NewReplacer(pairs...)
}

func (t *Text) shorten(text string) string {
	if t.identifiers == nil {
		t.identifiers = t.nameIdentifiers()
	}
	text = textfile.Printable(t.identifiers.Replace(text))
	if short := fmt.Sprintf("%.*s", maxValue, text); short != text {
		return short + "…"
	}
	return text
}

// add joins a round to the entry before if they are equal, and otherwise to its
// stretch if they are alike.
func (t *Text) add(e entry) {
	l := t.latest
	follows := len(t.waiting) > 0 && e.first == l.last+1 && e.verdict == "" && l.verdict == ""
	alike := follows && e.links == l.links && e.phase == l.phase && slices.Equal(e.outputs, l.outputs)
	t.latest = e
	if alike && e.nodes == l.nodes {
		joined := &t.waiting[len(t.waiting)-1]
		joined.last, joined.progress = e.last, ""
		return
	}
	if !alike || t.Rounds != nil {
		_ = t.Flush() // the error is kept
	}
	t.waiting = append(t.waiting, e)
	switch oldest := t.waiting[0]; {
	case t.printed < stretchHead && len(t.waiting) > 1:
		t.printed++
		t.printEntry(oldest)
		t.waiting = t.waiting[1:]
	case len(t.waiting) >= stretchTail+leastFolded:
		if t.foldedFrom == 0 {
			t.foldedFrom = oldest.first
		}
		t.waiting = t.waiting[1:]
	}
}

// Flush prints the rounds that are held back. It returns the first error of Out.
func (t *Text) Flush() error {
	if t.foldedFrom != 0 {
		t.waiting = t.waiting[len(t.waiting)-stretchTail:]
		t.print(fmt.Sprintf("rounds %d to %d are left out: they have the same links and outputs\n",
			t.foldedFrom, t.waiting[0].first-1))
	}
	for _, e := range t.waiting {
		t.printEntry(e)
	}
	t.printed, t.foldedFrom, t.waiting = 0, 0, nil
	return t.err
}

func (t *Text) printEntry(e entry) {
	heading := fmt.Sprintf("round %d, links %s", e.first, e.links)
	if e.last > e.first {
		heading = fmt.Sprintf("rounds %d to %d, all equal, links %s", e.first, e.last, e.links)
	}
	if e.phase != "" {
		heading += ": " + textfile.Printable(e.phase) + e.progress
	}
	t.print(heading + "\n" + e.nodes + e.verdict)
}

func (t *Text) print(text string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.Out, text)
	}
}

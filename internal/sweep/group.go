package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/protocol"
)

// A Group has series that should be compared, in one panel or one table.
type Group struct {
	// Title says what the members have in common.
	Title   string
	Members []Member
}

// A Member is a series, with a Name that tells it from the others of its group.
type Member struct {
	Name string
	Series
}

// Groups divides series as the plot of the rounds does.
func Groups(all []Series) []Group { return groupBy(protocolsFirst, all) }

var protocolsFirst = []list{protocols, models, rewirings, adversaries, deltas}

// groupBy lets the members of a group differ in the first of these lists that
// has several values. The other lists tell the groups apart.
func groupBy(preferred []list, all []Series) (groups []Group) {
	varies := func(l list) bool {
		return slices.ContainsFunc(all, func(s Series) bool { return l.name(s) != l.name(all[0]) })
	}
	inName := []list{preferred[max(0, slices.IndexFunc(preferred, varies))]}
	// A default Δ belongs to its adversary, and would part what should be compared.
	if len(all) > 0 && inName[0] == adversaries && all[0].Delta == 0 {
		inName = append(inName, deltas)
	}
	inTitle := slices.DeleteFunc(allLists(), func(l list) bool { return slices.Contains(inName, l) })

	places := map[string]int{}
	for _, s := range all {
		title := nameBy(inTitle, s)
		at, found := places[title]
		if !found {
			at, places[title] = len(groups), len(groups)
			groups = append(groups, Group{Title: title})
		}
		groups[at].Members = append(groups[at].Members, Member{nameBy(inName, s), s})
	}
	return groups
}

// A list is one of those that a grid crosses.
type list int

const (
	protocols list = iota
	adversaries
	deltas
	rewirings
	models
)

func allLists() []list { return []list{protocols, adversaries, deltas, rewirings, models} }

// Name tells a series from all others of its sweep.
func (s Series) Name() string { return s.Title() + " on " + nameBy(allLists()[1:], s) }

// Title names the protocol, with the parameters that the grid sets, and with its τ
// unless that is the default.
func (s Series) Title() string {
	title := label(cmp.Or(s.Script, s.Protocol)) + s.nameParams(s.protocolParams)
	if s.Tau == "" || s.Tau == (protocol.Tau{}).String() {
		return title
	}
	return title + ", τ = " + s.Tau
}

func (s Series) nameParams(names []string) (text string) {
	for _, name := range names {
		text += ", " + name + " = " + label(fmt.Sprint(s.Params[name]))
	}
	return text
}

// label makes a user's text fit for a table or a chart. The chart would raise what
// stands between ^{ and }.
func label(text string) string { return shorten(strings.ReplaceAll(printed(text), "^{", "^ {"), 60) }

func nameBy(lists []list, s Series) string {
	words := make([]string, len(lists))
	for i, l := range lists {
		words[i] = l.name(s)
	}
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), ", ")
}

// name returns the words for a series' value in the list, if it needs any.
func (l list) name(s Series) string {
	switch {
	case l == protocols && s.Bridged:
		return s.Title() + shortfalls[s.goal] + " (with invented links)"
	case l == protocols:
		return s.Title() + shortfalls[s.goal]
	case l == deltas:
		return nameDelta(s.Points)
	case l == models:
		return s.nameModel()
	case l == adversaries:
		return label(cmp.Or(s.Network, s.Adversary)) + s.nameParams(s.adversaryParams)
	case s.Network != "":
		return ""
	}
	return display.Rewiring(s.RewireEvery)
}

// shortfalls mark the protocols whose rounds buy less than a count.
var shortfalls = map[protocol.Goal]string{protocol.Bound: " (only a bound)", protocol.Settle: " (never halts)"}

// nameModel says how the model differs from the paper's.
func (s Series) nameModel() string {
	var words []string
	if s.Leaders == 0 {
		words = append(words, "no leader")
	} else if s.Leaders > 1 {
		words = append(words, fmt.Sprint(s.Leaders, " leaders"))
	}
	if s.ConnectedEvery > 1 {
		words = append(words, fmt.Sprintf("connected every %d rounds", s.ConnectedEvery))
	}
	if s.Directed {
		words = append(words, "directed")
	}
	if s.Inputs != "" {
		words = append(words, "inputs "+label(s.Inputs))
	}
	return strings.Join(words, ", ")
}

func nameDelta(points []Point) string {
	points = slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return p.Delta == 0 })
	if len(points) == 0 {
		return ""
	}
	first, last := points[0].Delta, points[len(points)-1].Delta
	switch {
	case first == last:
		return fmt.Sprintf("Δ = %d", first)
	case !slices.ContainsFunc(points, func(p Point) bool { return p.Delta != max(p.Nodes-1, 1) }):
		return "Δ = n − 1"
	}
	return fmt.Sprintf("Δ = %d to %d", first, last)
}

// shorten leaves text at most so many characters.
func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

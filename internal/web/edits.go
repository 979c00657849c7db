package web

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/links"
)

const (
	// maxEditedNodes is the size up to which the page draws every link.
	maxEditedNodes = 40
	// maxEditsBytes keeps a link to an edited run within maxHeaderBytes.
	maxEditsBytes = 24 << 10
)

// edits has the links that a visitor has chosen for some rounds. They last as
// any graph does: until the adversary next rewires.
type edits map[int64][]adversary.Link

var errEditsForm = errors.New("use a round and its links, such as 3:0-1,1-2, with a semicolon before each later round")

func (e *edits) parse(text string) error {
	if len(text) > maxEditsBytes {
		return fmt.Errorf("the limit is %d KiB, so edit fewer rounds", maxEditsBytes>>10)
	}
	*e = edits{}
	for edit := range strings.SplitSeq(text, ";") {
		number, list, found := strings.Cut(edit, ":")
		round, err := strconv.ParseInt(number, 10, 64)
		if _, twice := (*e)[round]; !found || err != nil || round < 1 || twice {
			return errEditsForm
		}
		(*e)[round] = nil
		for link := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
			from, to, _ := strings.Cut(link, "-")
			u, errU := strconv.ParseUint(from, 10, 31)
			v, errV := strconv.ParseUint(to, 10, 31)
			if errU != nil || errV != nil {
				return errEditsForm
			}
			(*e)[round] = append((*e)[round], adversary.Link{U: int32(u), V: int32(v)})
		}
	}
	return nil
}

func hasPlainLinks(plan *headcount.Plan) bool {
	return !plan.Model.Directed && plan.Model.Period() == 1
}

// check holds the edits to the model.
func (e edits) check(plan *headcount.Plan) error {
	if plan.Nodes > maxEditedNodes {
		return badSetting("edits", "apply to at most %d nodes, and the run has %d; use fewer, or leave them out", maxEditedNodes, plan.Nodes)
	}
	if !hasPlainLinks(plan) {
		return badSetting("edits", "apply only to two-way links that connect the nodes in every round; leave them out")
	}
	g := adversary.NewGraph(plan.Nodes)
	for _, round := range slices.Sorted(maps.Keys(e)) {
		g.Reset()
		link(g, e[round])
		if err := g.Seal(plan.Delta); err != nil {
			return badSetting("edits", "break the model in round %d: %v; change those links", round, err)
		}
	}
	return nil
}

func link(g *adversary.Graph, links []adversary.Link) {
	for _, l := range links {
		g.Link(int(l.U), int(l.V))
	}
}

// applyTo turns the configuration of a plan into that of its edited run.
func (e edits) applyTo(cfg *headcount.Config, plan *headcount.Plan) error {
	source, err := links.Named(plan.Adversary, plan.Nodes, plan.Delta, plan.Params)
	if err != nil {
		return err
	}
	// An edit may come in any round, so the editor is asked in all of them.
	base := links.Picker{Adversary: source.Open(), Scenario: plan.Scenario()}
	cfg.Params = plan.Scenario().Params.Map()
	cfg.CustomAdversary = &editor{edits: e, base: base, picked: adversary.NewGraph(plan.Nodes)}
	cfg.Adversary, cfg.RewireEvery, cfg.Delta, cfg.Protocol = "", new(1), plan.Delta, plan.Protocol
	return nil
}

// An editor is an adversary whose graphs are those of another, but for the edits.
type editor struct {
	edits edits
	base  links.Picker
	// picked is the base's latest graph. links are its links, or a later edit.
	picked *adversary.Graph
	links  []adversary.Link
}

// Pick implements [adversary.Adversary].
func (e *editor) Pick(round adversary.Round, g *adversary.Graph) error {
	if e.base.Due(round.Number) {
		if err := e.base.Pick(round.Number, round.Broadcasts, e.picked); err != nil {
			return err
		}
		e.links = e.picked.Links()
	}
	if links, edited := e.edits[round.Number]; edited {
		e.links = links
	}
	link(g, e.links)
	for node := range g.Nodes() {
		if x, y, placed := e.picked.Position(node); placed {
			g.Place(node, x, y)
		}
	}
	return nil
}

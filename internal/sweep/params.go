package sweep

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/planner"
	"github.com/headcount-adn/headcount/protocol"
)

// A ParamList has the values of one parameter, as they were typed. It multiplies
// the cells of the protocols and adversaries that declare the parameter.
type ParamList struct{ Name, Values string }

// valuesFor returns the list's distinct values, each spelled as a result spells it.
func (l ParamList) valuesFor(p protocol.Param) (values []string, err error) {
	words := strings.Split(l.Values, ",")
	if _, isText := p.Default.(string); !isText {
		if words, err = expand(l.Values); err != nil {
			return nil, fmt.Errorf("--param %s %w", l.Name, err)
		}
	}
	for _, word := range words {
		value, err := p.Parse(word)
		if err != nil {
			return nil, fmt.Errorf("--param %s cannot be %.40q; %w", l.Name, word, err)
		}
		values = append(values, fmt.Sprint(value))
	}
	return distinct(values), nil
}

// An assignment gives some parameters one value each, as its text.
type assignment map[string]any

// assignments returns every choice of values for those of the declared parameters
// that the grid has a list for.
func (g Grid) assignments(declared []protocol.Param) ([]assignment, error) {
	all := []assignment{{}}
	for _, list := range g.Params {
		at := slices.IndexFunc(declared, func(p protocol.Param) bool { return p.Name == list.Name })
		if at < 0 {
			continue
		}
		values, err := list.valuesFor(declared[at])
		if err != nil {
			return nil, err
		}
		if len(all)*len(values) > maxCells {
			return nil, fmt.Errorf("--param gives more than the limit of %d cells; use fewer values", maxCells)
		}
		var longer []assignment
		for _, a := range all {
			for _, value := range values {
				longer = append(longer, a.with(assignment{list.Name: value}))
			}
		}
		all = longer
	}
	return all, nil
}

func (a assignment) with(more assignment) assignment {
	both := assignment{}
	maps.Copy(both, a)
	maps.Copy(both, more)
	return both
}

func (a assignment) names() []string { return slices.Sorted(maps.Keys(a)) }

// checkParams refuses a list for a parameter that nothing in the grid declares.
func (g Grid) checkParams(declared []protocol.Param) error {
	for _, list := range g.Params {
		switch {
		case len(declared) == 0:
			return fmt.Errorf("--param %.40q is unknown, since no protocol or adversary here has parameters; "+
				"leave it out",
				list.Name)
		case !slices.ContainsFunc(declared, func(p protocol.Param) bool { return p.Name == list.Name }):
			return fmt.Errorf("--param %.40q is unknown; use %s", list.Name, planner.ListParams(declared))
		}
	}
	return nil
}

// digestOf returns a short hash of text. Its prefix keeps a spreadsheet from taking
// it for a number.
func digestOf(prefix, text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%s%x", prefix, sum[:8])
}

// inputsDigest stands for the inputs, and not for the name of their file.
func (g Grid) inputsDigest() string {
	if g.Config.InputsByLabel == nil {
		return g.Config.Inputs
	}
	return digestOf("", fmt.Sprintf("%q", g.Config.InputsByLabel)) // fmt sorts a map
}

// valuesDigest stands for the parameters and the inputs of a run. It is empty if
// there are none.
func valuesDigest(params map[string]any, inputsDigest string) string {
	text := inputsDigest
	for _, name := range assignment(params).names() {
		text += fmt.Sprintf(" %s=%q", name, fmt.Sprint(params[name]))
	}
	if text == "" {
		return ""
	}
	return digestOf(valuesPrefix, text)
}

package links

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/headcount-adn/headcount/internal/settings"
)

// Inputs are the nodes' inputs as a user gives them, in the fields Inputs and
// InputsByLabel of a Config.
type Inputs struct {
	// Counts is a text such as "red=4,blue=rest". It is not read if ByLabel is set.
	Counts  string
	ByLabel map[string]string
}

// maxInput is the most bytes in one node's input.
const maxInput = 200

// rest is the count of the value that takes the nodes that the others leave.
const rest = -1

// An inputCount is one VALUE=COUNT of [Inputs.Counts].
type inputCount struct {
	value string
	count int
}

// parseInputs reads [Inputs.Counts], and adds up its counts other than the rest.
func parseInputs(text string) (counts []inputCount, sum int, err error) {
	seen := map[string]bool{}
	for pair := range strings.SplitSeq(text, ",") {
		value, number, _ := strings.Cut(pair, "=")
		value, number = strings.TrimSpace(value), strings.TrimSpace(number)
		count, err := strconv.Atoi(number)
		switch {
		case number == "rest" && !slices.ContainsFunc(counts, takesRest):
			count = rest
		case err != nil || count < 1 || count > settings.MaxNodes:
			return nil, 0, settings.Refuse("inputs", "%.40q is not understood", pair).
				Advise("give each value a count from 1 to %d, or one of them the rest, as in red=4,blue=rest",
					settings.MaxNodes)
		default:
			sum += count
		}
		if seen[value] {
			return nil, 0, settings.Refuse("inputs", "has %.40q twice", value).Advise("give each value once")
		}
		if err := checkInput(value); err != nil {
			return nil, 0, err
		}
		counts, seen[value] = append(counts, inputCount{value, count}), true
	}
	return counts, sum, nil
}

func takesRest(c inputCount) bool { return c.count == rest }

func checkInput(value string) error {
	isText := utf8.ValidString(value) && !strings.ContainsFunc(value, unicode.IsControl)
	if value == "" || len(value) > maxInput || !isText {
		return settings.Refuse("inputs", "has the value %.40q", value).
			Advise("use 1 to %d bytes of text, without control characters", maxInput)
	}
	return nil
}

// DefaultNodes returns n for a run that does not set it: as many as have inputs.
func (in Inputs) DefaultNodes() int {
	nodes := 0
	for label := range in.ByLabel {
		if _, err := strconv.Atoi(label); err == nil {
			nodes++
		}
	}
	if counts, sum, _ := parseInputs(in.Counts); in.ByLabel == nil && !slices.ContainsFunc(counts, takesRest) {
		nodes = sum
	}
	return min(cmp.Or(nodes, settings.DefaultNodes), settings.MaxNodes)
}

// Assign returns the input of each of the source's nodes, or nil if they have none.
func (in Inputs) Assign(source *Source) ([]string, error) {
	switch {
	case in.ByLabel != nil:
		return in.assignByLabel(source)
	case in.Counts == "":
		return source.Inputs, nil
	}
	counts, sum, err := parseInputs(in.Counts)
	if err != nil {
		return nil, err
	}
	n := source.Nodes
	if sum > n || sum < n && !slices.ContainsFunc(counts, takesRest) {
		return nil, settings.Refuse("inputs", "has counts that add up to %d, but n is %d", sum, n).
			Advise("make them agree; one value may take the rest, as in red=1,blue=rest")
	}
	inputs := make([]string, 0, n)
	for _, given := range counts {
		if takesRest(given) {
			given.count = n - sum
		}
		inputs = append(inputs, slices.Repeat([]string{given.value}, given.count)...)
	}
	return inputs, nil
}

// assignByLabel adds a note to the source if some labels are not its nodes'.
func (in Inputs) assignByLabel(source *Source) ([]string, error) {
	label, advice := strconv.Itoa, settings.Phrasef("give one for each of the numbers 0 to %d", source.Nodes-1)
	if source.Labels != nil {
		labels := source.Labels()
		label = func(node int) string { return labels[node] }
		advice = settings.Phrasef("give one for each label in the network")
	}
	inputs, unused := make([]string, source.Nodes), maps.Clone(in.ByLabel)
	for node := range inputs {
		value, given := in.ByLabel[label(node)]
		if !given {
			return nil, settings.Refuse("inputs", "has no value for node %.40q", label(node)).Advise("%v", advice)
		}
		if err := checkInput(value); err != nil {
			return nil, err
		}
		inputs[node] = value
		delete(unused, label(node))
	}
	if len(unused) > 0 {
		note := settings.Phrasef("{--inputs} has %s that the network lacks, such as %.40q",
			settings.Counted(len(unused), "label"), slices.Min(slices.Collect(maps.Keys(unused))))
		source.Notes = append(slices.Clip(source.Notes), note)
	}
	return inputs, nil
}

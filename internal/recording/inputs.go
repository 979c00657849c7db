package recording

import "slices"

// Inputs are the nodes' inputs in order. Consecutive nodes that have the same one share
// an entry, so that the header of a large run stays small.
type Inputs []inputRun

type inputRun struct {
	Value string `json:"value"`
	Count int    `json:"count"`
}

// InputsOf returns the form in which a header keeps each node's input.
func InputsOf(values []string) (runs Inputs) {
	for node, value := range values {
		if node == 0 || value != values[node-1] {
			runs = append(runs, inputRun{Value: value})
		}
		runs[len(runs)-1].Count++
	}
	return runs
}

// cover reports whether just so many nodes have an input.
func (runs Inputs) cover(nodes int) bool {
	for _, run := range runs {
		if run.Value == "" || run.Count < 1 || run.Count > nodes {
			return false
		}
		nodes -= run.Count
	}
	return nodes == 0
}

func (runs Inputs) expand() (values []string) {
	for _, run := range runs {
		values = append(values, slices.Repeat([]string{run.Value}, run.Count)...)
	}
	return values
}

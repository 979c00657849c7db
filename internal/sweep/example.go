package sweep

import (
	"cmp"
	"fmt"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/settings"
)

// An Example is a run that a summary points to.
type Example struct {
	Nodes   int               `json:"nodes"`
	Seed    uint64            `json:"seed"`
	Outcome headcount.Outcome `json:"outcome"`
	Rounds  int64             `json:"rounds"`
	Note    string            `json:"note,omitempty"`
	// Command repeats the run.
	Command string `json:"command"`
}

func smaller(a, b *Example) int {
	return cmp.Or(cmp.Compare(a.Rounds, b.Rounds), cmp.Compare(a.Seed, b.Seed))
}

func slower(a, b *Example) int {
	return cmp.Or(cmp.Compare(b.Rounds, a.Rounds), cmp.Compare(a.Seed, b.Seed))
}

// first returns the example that comes first in an order. Either may be nil.
func first(a, b *Example, order func(a, b *Example) int) *Example {
	if a == nil || b != nil && order(b, a) < 0 {
		return b
	}
	return a
}

// withCommand completes an example from this cell. It may be nil.
func (e *Example) withCommand(c *cell) *Example {
	if e == nil {
		return nil
	}
	// A row may come from a time when its cell could still be planned.
	if plan, err := c.config(e.Seed).Plan(); err == nil {
		e.Command = plan.Command()
	}
	return e
}

// adviseVerify sets Verify where a user's protocol has passed on all networks.
func adviseVerify(all []Series) {
	broken := map[string]bool{}
	for _, s := range all {
		if s.Failure != nil {
			broken[s.verifyCommand()] = true
		}
	}
	for i, s := range all {
		command := s.verifyCommand()
		if !catalog.IsBuiltIn(s.Protocol) && !broken[command] && s.Largest().Succeeded > 0 {
			all[i].Verify = command
		}
	}
}

// verifyCommand names the protocol and its model, and leaves the links to verify.
func (s Series) verifyCommand() string {
	words := []string{"verify", "--protocol", cmp.Or(s.Script, s.Protocol)}
	add := func(applies bool, more ...string) {
		if applies {
			words = append(words, more...)
		}
	}
	for _, name := range s.protocolParams {
		words = append(words, "--param", fmt.Sprintf("%s=%v", name, s.Params[name]))
	}
	add(s.Tau != "" && s.Tau != settings.DefaultTau, "--tau", s.Tau)
	add(s.C != 0 && s.C != settings.DefaultC, "--c", fmt.Sprint(s.C))
	add(s.Leaders != 1, "--leaders", fmt.Sprint(s.Leaders))
	add(s.ConnectedEvery != 1, "--connected-every", fmt.Sprint(s.ConnectedEvery))
	add(s.Directed, "--directed")
	add(s.Inputs != "" && s.Network == "", "--inputs", s.Inputs)
	return settings.Program + " " + settings.Quote(words)
}

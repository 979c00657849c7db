package historytree_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/protocol"
)

// Mail says whom each node hears in each round. Unlike links it can be one-way,
// which reaches in a few rounds views that only rare networks give.
type mail [][][]int

// reasons returns, for each estimate, the reason of each node's verdict, until
// some node accepts.
func reasons[M protocol.Message](machines []protocol.Machine[M], rounds mail) (all [][]string) {
	for round, heard := range rounds {
		inboxes := make([][]M, len(machines))
		for node, senders := range heard {
			for _, sender := range senders {
				inboxes[node] = append(inboxes[node], machines[sender].Broadcast())
			}
		}
		var verdicts []string
		for node, m := range machines {
			m.Step(inboxes[node])
			verdicts = append(verdicts, stateOf(m).Verdict.Reason)
		}
		if round%2 == 0 {
			all = append(all, verdicts)
		}
		if slices.Contains(verdicts, "accepted") {
			break
		}
	}
	return all
}

func TestPrivateViewsDecideAlikeOnAnyMail(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 5).Draw(t, "n")
		round := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, n-1), 0, 3), n, n)
		rounds := slices.Repeat(rapid.SliceOfN(round, 1, 3).Draw(t, "mail"), 11)[:11]
		got, want := reasons(witnesses(n), rounds), reasons(naives(n, true, nothing), rounds)
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q, but with private views %q", got, want)
		}
	})
}

func TestViewsThatOnlyJustFail(t *testing.T) {
	// then lets the leader hear everybody for the rest of the test of m.
	then := func(m int, first mail) mail {
		everybody := make([]int, len(first[0]))
		for node := range everybody {
			everybody[node] = node
		}
		return append(first, slices.Repeat(mail{{everybody}}, m-1)...)
	}
	// Nodes 1 and 2 pass for one, until round 5 tells them apart.
	twins, split := [][]int{{1, 1, 3, 4, 5}, {0, 0}, {0, 0}, {0}, {0}, {0}}, [][]int{{1, 1, 3, 4, 5}, {0, 0}, {0}, {0}, {0}, {0}}
	for name, c := range map[string]struct {
		mail mail
		want string
	}{
		"a size of three halves":    {then(2, slices.Repeat(mail{{{1, 1, 1}, {0, 0}}}, 2)), "no-sizes-fit"},
		"a class with no link":      {then(3, slices.Repeat(mail{{{1, 2}, {0}, {0}, {}}}, 3)), "no-sizes-fit"},
		"one descendant too many":   {then(5, mail{twins, twins, twins, twins, split}), "too-many-splits"},
		"the same without that one": {then(5, mail{twins, twins, twins, twins, twins}), "accepted"},
	} {
		all := reasons(witnesses(len(c.mail[0])), c.mail)
		if got := all[len(all)-1][0]; got != c.want || 2*len(all)-1 != len(c.mail) {
			t.Errorf("%s: the leader's verdict on %d is %s, want %s", name, len(all), got, c.want)
		}
	}
}

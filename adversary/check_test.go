package adversary_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
)

// Links that grow a tree take a short cut through Seal, and the same links in
// reverse mostly do not.
func TestSealJudgesATreeAlikeInEitherOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, delta := rapid.IntRange(3, 7).Draw(t, "nodes"), rapid.IntRange(2, 4).Draw(t, "delta")
		var links [][2]int
		for node := 1; node < n; node++ {
			links = append(links, [2]int{rapid.IntRange(0, node-1).Draw(t, "parent"), node})
		}
		anyNode := rapid.IntRange(0, n-1)
		for range rapid.IntRange(0, 2).Draw(t, "more") {
			links = append(links, [2]int{anyNode.Draw(t, "u"), anyNode.Draw(t, "v")})
		}
		sound := func() bool {
			g := adversary.NewGraph(n)
			for _, l := range links {
				g.Link(l[0], l[1])
			}
			return g.Seal(delta) == nil
		}
		forwards := sound()
		slices.Reverse(links)
		if backwards := sound(); forwards != backwards {
			t.Fatal(fmt.Sprint(links, " is sound: ", backwards, ", and in reverse: ", forwards))
		}
	})
}

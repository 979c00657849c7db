package netfile

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// JBotSim's plain format lists the wired links alone. The wireless ones follow
// from the nodes' positions and the communication range, cR.

var (
	jbotsimRange = regexp.MustCompile(`^([cs])R +(\S+)$`)
	jbotsimNode  = regexp.MustCompile(`^(\S+) +\[x ?= ?([^ ,]+), y ?= ?([^ ,]+)(?:, z ?= ?([^ ,]+))?\]$`)
	jbotsimLink  = regexp.MustCompile(`^(\S+) +(<?)--> +(\S+)$`)
)

// A radio is a node at its position.
type radio struct {
	node int32
	at   [3]float64
}

func (b *builder) readJBotSim(text string) {
	b.Format = "JBotSim"
	var reach float64
	var radios []radio
	for r := range b.records(text) {
		ok := true
		read := func(s string) float64 {
			x, isNumber := textfile.Point.Float(cmp.Or(s, "0"))
			ok = ok && isNumber
			return x
		}
		if m := jbotsimLink.FindStringSubmatch(r.text); m != nil {
			b.add(link(b.mention(m[1], r.line), b.mention(m[3], r.line), arcIf(m[2] == "")))
		} else if m := jbotsimNode.FindStringSubmatch(r.text); m != nil && b.spend(nodeCost) {
			radios = append(radios, radio{b.declare(m[1], "", r.line), [3]float64{read(m[2]), read(m[3]), read(m[4])}})
		} else if m := jbotsimRange.FindStringSubmatch(r.text); m == nil {
			ok = false
		} else if m[1] == "c" {
			reach = read(m[2])
		}
		if !ok {
			b.refuse(r.line, `%s is neither a node such as "0 [x = 1.0, y = 2.0]" nor a link such as "0 <--> 1": correct the line`, Quote(r.text))
		}
	}
	if wired := len(b.Contacts); reach > 0 {
		b.linkWithin(reach, radios)
		b.note("wireless links between nodes at most %v apart: %d", reach, len(b.Contacts)-wired)
	}
}

// linkWithin links the radios that are at most reach apart. It sorts them by x,
// so that each is compared only with those in a strip of that width.
func (b *builder) linkWithin(reach float64, radios []radio) {
	slices.SortFunc(radios, func(r, s radio) int { return cmp.Compare(r.at[0], s.at[0]) })
	work := 0
	for i, r := range radios {
		for j := i + 1; j < len(radios) && radios[j].at[0]-r.at[0] <= reach && b.err == nil; j++ {
			var square float64
			for axis, x := range radios[j].at {
				// The conversion keeps some CPUs from fusing the two operations.
				square += float64((x - r.at[axis]) * (x - r.at[axis]))
			}
			if work++; work > maxComparisons {
				b.fail(tooMany(maxComparisons, "pairs of nodes within cR along the x axis"))
			} else if math.Sqrt(square) <= reach {
				b.add(link(r.node, radios[j].node, TwoWay))
			}
		}
	}
}

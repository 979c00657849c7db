package netfile

import (
	"cmp"
	"math"
	"regexp"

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

func (b *builder) readJBotSim(text string) error {
	b.Format = "JBotSim"
	var reach float64
	var radios []radio
	for r := range records(text) {
		ok := true
		read := func(s string) float64 {
			x, isNumber := textfile.Point.Float(cmp.Or(s, "0"))
			ok = ok && isNumber
			return x
		}
		if m := jbotsimLink.FindStringSubmatch(r.text); m != nil {
			b.add(link(b.node(m[1]), b.node(m[3]), arcIf(m[2] == "")))
		} else if m := jbotsimNode.FindStringSubmatch(r.text); m != nil && b.spend(nodeCost) {
			radios = append(radios, radio{b.node(m[1]), [3]float64{read(m[2]), read(m[3]), read(m[4])}})
		} else if m := jbotsimRange.FindStringSubmatch(r.text); m == nil {
			ok = false
		} else if m[1] == "c" {
			reach = read(m[2])
		}
		if !ok {
			return lineError(r.line, `%s is neither a node such as "0 [x = 1.0, y = 2.0]" nor a link such as "0 <--> 1": correct the line`, Quote(r.text))
		}
	}
	if wired := len(b.Contacts); reach > 0 {
		b.linkWithin(reach, radios)
		b.note("wireless links between nodes less than %v apart: %d", reach, len(b.Contacts)-wired)
	}
	return nil
}

// linkWithin links the radios that are less than reach apart. It sorts them
// into cubes of that size, so that only those in adjacent cubes are compared.
func (b *builder) linkWithin(reach float64, radios []radio) {
	const farthest = 1 << 40 // in cubes; beyond it a float cannot tell them apart for long
	cubes := map[[3]int64][]radio{}
	for _, r := range radios {
		var cube [3]int64
		for axis, x := range r.at {
			if math.Abs(x/reach) > farthest {
				b.fail(tooMany(farthest, "times cR in a coordinate"))
			}
			cube[axis] = int64(math.Floor(x / reach))
		}
		for n := int64(0); n < 27 && b.err == nil; n++ {
			for _, other := range cubes[[3]int64{cube[0] + n%3 - 1, cube[1] + n/3%3 - 1, cube[2] + n/9 - 1}] {
				var square float64
				for axis, x := range r.at {
					// The conversion keeps some CPUs from fusing the two operations.
					square += float64((x - other.at[axis]) * (x - other.at[axis]))
				}
				if math.Sqrt(square) < reach {
					b.add(link(other.node, r.node, TwoWay))
				}
			}
		}
		cubes[cube] = append(cubes[cube], r)
	}
}

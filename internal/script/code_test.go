package script

import (
	"cmp"
	"math/big"
	"strings"
	"testing"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/protocol"
)

func drawInt(t *rapid.T) starlark.Value {
	n := big.NewInt(rapid.Int64().Draw(t, "int"))
	return starlark.MakeBigInt(n.Lsh(n, rapid.SampledFrom([]uint{0, 0, 1, 8, 64, 2100}).Draw(t, "shift")))
}

func drawString(t *rapid.T) starlark.Value {
	return starlark.String(rapid.SliceOfN(rapid.SampledFrom([]byte{endTag, 1, 'a', escapeTag}), 0, 4).Draw(t, "string"))
}

func drawFloat(t *rapid.T) starlark.Value {
	return starlark.Float(cmp.Or(rapid.Float64().Draw(t, "float"), 1)) // -0.0 and 0.0 are equal, with two codes
}

func drawPair(t *rapid.T) starlark.Value { return starlark.Tuple{drawString(t), drawInt(t)} }

// drawTwins returns two equal values, whose sets and dicts were filled in opposite orders.
func drawTwins(t *rapid.T, depth int) (a, b starlark.Value) {
	kind := rapid.IntRange(0, 4+min(4*depth, 4)).Draw(t, "kind")
	if kind <= 4 {
		ratio := fraction{big.NewRat(rapid.Int64().Draw(t, "numerator"), 6)}
		v := []starlark.Value{drawInt(t), drawPair(t), drawFloat(t), ratio, starlark.None}[kind]
		return v, v
	}
	var these, those []starlark.Value
	for range rapid.IntRange(0, 3).Draw(t, "length") {
		this, that := drawTwins(t, depth-1)
		these, those = append(these, this), append(those, that)
	}
	sets, dicts := [2]starlark.Set{}, [2]starlark.Dict{}
	for i := range these {
		j := len(these) - 1 - i
		_, _ = sets[0].Insert(starlark.MakeInt(i)), sets[1].Insert(starlark.MakeInt(j))
		_, _ = dicts[0].SetKey(starlark.MakeInt(-i), these[i]), dicts[1].SetKey(starlark.MakeInt(-j), those[j])
	}
	return []starlark.Value{starlark.Tuple(these), starlark.NewList(these), &sets[0], &dicts[0]}[kind-5],
		[]starlark.Value{starlark.Tuple(those), starlark.NewList(those), &sets[1], &dicts[1]}[kind-5]
}

func mustCapture(t *rapid.T, v starlark.Value) frozen {
	f, err := new(encoder).capture(v, frozen{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestEqualValuesHaveOneCodeAndOneOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawTwins(t, 3)
		this, that := mustCapture(t, a), mustCapture(t, b)
		decoded, err := decode(this.code)
		if err != nil || this.code != that.code {
			t.Fatalf("%v and %v have the codes %q and %q: %v", a, b, this.code, that.code, err)
		}
		thawed, _ := thaw(this.value)
		for _, v := range []starlark.Value{that.value, decoded.value, thawed} {
			if equal, _ := starlark.Equal(a, v); !equal || v.String() != this.value.String() {
				t.Fatalf("%v became both %v and %v", a, this.value, v)
			}
		}
	})
}

func TestCodesAreInTheOrderOfTheirValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, draw := range []func(*rapid.T) starlark.Value{drawInt, drawFloat, drawString, drawPair} {
			a, b := draw(t), draw(t)
			if less, _ := starlark.Compare(syntax.LT, a, b); less != (mustCapture(t, a).code < mustCapture(t, b).code) {
				t.Fatalf("the codes of %v and %v are out of order", a, b)
			}
		}
	})
}

const fuzzed = `
told = ["id", "coin"]
def start(node): node.x = {"a": [node.id, -1 << 70, 0.5], (None, b"\x00"): set([fraction(1, 3)])}
def send(node): return node.x
def step(node, inbox): node.tally = {"red": node.coin.randint(1, 9)}
`

// FuzzWire gives a machine what another process might send.
func FuzzWire(f *testing.F) {
	program, err := Compile(File{"a.star", fuzzed})
	if err != nil {
		f.Fatal(err)
	}
	seed := program.newMachine(protocol.Knowledge{ID: 7})
	seed.Step(nil)
	f.Add(appendState(nil, seed))
	f.Add(appendMessages(nil, []Message{seed.Broadcast()}))
	f.Fuzz(func(t *testing.T, data []byte) {
		m := program.newMachine(protocol.Knowledge{})
		if restore(m, data) == nil {
			m.State().Values()
		}
		var read, again [1]Message
		if _, err := readMessages(read[:], data); err != nil {
			return
		}
		if _, err := readMessages(again[:], appendMessages(nil, read[:])); err != nil || again[0].String() != read[0].String() ||
			again[0].Digest() != read[0].Digest() || again[0].Weight() != read[0].Weight() {
			t.Fatalf("%v came back as %v: %v", read[0], again[0], err)
		}
	})
}

func FuzzCompile(f *testing.F) {
	f.Add(fuzzed)
	f.Add("x = param('x', 1, 'a', least=0, most=2)\ngoal = 'settle'\nworks = ['directed']\nprint(log(x, 2) < fraction(1, 2))")
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := Compile(File{"a.star", source}); err != nil && strings.ContainsAny(err.Error(), "\n\r\x1b") {
			t.Fatalf("%q is not one plain line", err)
		}
	})
}

package script_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

type machine = protocol.Mergeable[script.Message]

func message(t *testing.T, expression string) script.Message {
	t.Helper()
	return define(t, withBodies("", "", "return "+expression, "")).New(protocol.Knowledge{}).Broadcast()
}

func fields(m protocol.Inspector) string { return fmt.Sprint(m.State().Values()) }

func key(m machine) string { return string(m.AppendKey(nil)) }

func TestTheInboxIsInTheOrderOfItsContents(t *testing.T) {
	d := define(t, withBodies("", "", "", "node.got = inbox"))
	inbox := []script.Message{message(t, "300"), message(t, "set([2, 1])"), message(t, "-5"), message(t, "None")}
	for range inbox {
		inbox = append(inbox[1:], inbox[0])
		m := d.New(protocol.Knowledge{})
		m.Step(slices.Clone(inbox))
		if got := fields(m); got != "[{got [None, -5, 300, set([1, 2])]}]" {
			t.Errorf("the node has %s", got)
		}
	}
}

func TestClonesAndKeys(t *testing.T) {
	d := define(t, withBodies(`told = ["id"]`, "node.a = ([set()],)", "return node.a", "node.a[0][0].update(inbox)"))
	one, two := []script.Message{message(t, "1")}, []script.Message{message(t, "2")}
	original := d.New(protocol.Knowledge{ID: 5}).(machine)
	sent, before := original.Broadcast(), key(original)
	this, that := original.Clone(), original.Clone()
	this.Step(one)
	that.Step(two)
	if key(original) != before || sent.String() != "([set([])],)" {
		t.Errorf("a step of a clone changed the original to %s, or its message to %v", fields(original), sent)
	}
	if key(this) == key(that) || before == key(d.New(protocol.Knowledge{ID: 6}).(machine)) {
		t.Error("machines that differ have one key")
	}
	this.Step(two)
	that.Step(one)
	that.Step(nil)
	if key(this) != key(that) || this.Broadcast().Key() != that.Broadcast().Key() {
		t.Errorf("%s and %s have different keys", fields(this), fields(that))
	}
}

// Otherwise machines with equal keys could behave differently.
func TestFieldsShareNothingBetweenCalls(t *testing.T) {
	const start = "node.a = [[]] * 2\nnode.b = node.a\nnode.c = SHARED"
	m := define(t, withBodies("SHARED = []", start, "", "node.a[0].append(1)\nnode.c.append(2)")).New(protocol.Knowledge{})
	m.Step(nil)
	if got := fields(m); got != "[{a [[1], []]} {b [[], []]} {c [2]}]" {
		t.Errorf("the node has %s", got)
	}
}

func TestARestoredMachineGoesOnAlike(t *testing.T) {
	const step = `node.tosses.append((node.coin.random(), node.coin.randint(1, 6), node.coin.choice("ab")))
node.tally = {"red": len(node.tosses)}`
	d := define(t, withBodies(`told = ["coin"]`, "node.tosses = []", "return node.tosses", step))
	original, restored := d.New(protocol.Knowledge{Coin: 1}).(machine), d.New(protocol.Knowledge{Coin: 1}).(machine)
	blank := d.Encoding.AppendState(nil, restored)
	original.Step(nil)
	if err := d.Encoding.Restore(restored, d.Encoding.AppendState(nil, original)); err != nil {
		t.Fatal(err)
	}
	if tally := restored.State().Tally; tally == nil || (*tally)["red"] != 1 {
		t.Errorf("the tally is %v", tally)
	}
	original.Step(nil)
	restored.Step(nil)
	bits := func(m machine) int64 { return m.(protocol.Sizer).MessageBits() }
	if key(restored) != key(original) || bits(restored) != bits(original) {
		t.Errorf("%s with %d bits became %s with %d", fields(original), bits(original), fields(restored), bits(restored))
	}

	// A coordinator shows one node after another through the same machine.
	_ = d.Encoding.Restore(restored, blank)
	shown := restored.State()
	_ = d.Encoding.Restore(restored, d.Encoding.AppendState(nil, original))
	if got := fmt.Sprint(shown.Values()); got != "[{tosses []}]" {
		t.Errorf("a state that was kept shows %s", got)
	}
}

func TestTheCoinIsFair(t *testing.T) {
	const start = `dice = [node.coin.randint(1, 6) for _ in range(6000)]
faces = [len([d for d in dice if d == face]) for face in range(1, 7)]
node.fair = sum(faces) == 6000 and min(faces) > 900
node.wide = node.coin.randint(0, 1 << 200) > 1 << 180`
	m := define(t, withBodies(`told = ["coin"]`, start, "", "")).New(protocol.Knowledge{Coin: 1})
	if got := fields(m); got != "[{fair True} {wide True}]" {
		t.Errorf("the node has %s", got)
	}
}

func TestWeights(t *testing.T) {
	for _, rising := range [][]string{
		{"None", "fraction(1, 3)", "0.5", "True", "2", "1 << 70"},
		{"-1", "set([9])", "[1, 2]", `"abc"`},
		{"()", "(1, 99)", "(set([1, 2]), 0)"},
	} {
		for i := range rising[1:] {
			if message(t, rising[i]).Weight() >= message(t, rising[i+1]).Weight() {
				t.Errorf("%s is no lighter than %s", rising[i], rising[i+1])
			}
		}
	}
}

package packed

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
	"github.com/headcount-adn/headcount/protocol"
)

// Whole runs on packed rounds are held to local ones in package cluster.

func TestMain(m *testing.M) { testkit.Main(m) }

type text string

func (t text) Digest() uint64 { return uint64(len(t)) }
func (t text) Weight() uint64 { return 0 }

type diarist struct{ diary text }

func (d *diarist) Broadcast() text       { return d.diary }
func (d *diarist) Step([]text) bool      { return false }
func (d *diarist) State() protocol.State { return protocol.State{} }

var diarists = typed[text]{&protocol.Definition[text]{Encoding: protocol.PlainEncoding[text]()}}

func newRelease(halted []bool) actors.Release[text] {
	return actors.Release[text]{Next: make([]text, len(halted)), Halted: slices.Clone(halted)}
}

func TestBroadcastsSkipHaltedNodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		before := rapid.SliceOfN(rapid.Bool(), 1, 8).Draw(t, "halted before")
		p, got := &part[text]{typed: diarists, silent: before, release: newRelease(before)}, newRelease(before)
		want, halting := make([]text, len(before)), []uint32(nil)
		for node := range before {
			p.release.Next[node] = text(rapid.String().Draw(t, "message"))
			if !before[node] && rapid.Bool().Draw(t, "halts") {
				p.release.Halted[node], halting = true, append(halting, uint32(node))
			} else if !before[node] {
				want[node] = p.release.Next[node]
			}
		}
		b, err := p.Broadcasts()
		if err == nil {
			err = round[text]{diarists, &got}.ReadBroadcasts(b, 0, len(before))
		}
		if err != nil || !slices.Equal(got.Next, want) || !slices.Equal(b.Halting, halting) {
			t.Fatalf("%q with %v halting, %v; want %q with %v", got.Next, b.Halting, err, want, halting)
		}
	})
}

// The sizes lie on either side of a length of one byte, and of two.
func TestStatesOfAnySize(t *testing.T) {
	var b []byte
	sizes := []int{0, 126, 127, 16381, 16382, 1}
	for _, size := range sizes {
		b = diarists.appendState(b, &diarist{text(strings.Repeat("x", size))})
	}
	if CheckStates(b, len(sizes)) != nil || CheckStates(b, len(sizes)-1) == nil || CheckStates(b[:len(b)-1], len(sizes)) == nil {
		t.Fatal("the check does not tell sound states from too many, or from those cut short")
	}
	var states States
	states.Add(b)
	states.Add(bytes.Clone(states.Range(1, 2)))
	for node, size := range append(sizes, sizes[1:3]...) {
		var d diarist
		if err := diarists.restore(&d, node, states.Of(node)); err != nil || len(d.diary) != size {
			t.Errorf("node %d has %d bytes, %v; want %d", node, len(d.diary), err, size)
		}
	}
}

// FuzzInboxes packs again whatever a part accepts, and wants the same inboxes.
func FuzzInboxes(f *testing.F) {
	f.Add([]byte{1, 0, 3, 2, 'a', 3, 'b', 'c'}, uint8(3))
	f.Add([]byte{0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x01}, uint8(1))
	f.Fuzz(func(t *testing.T, inboxes []byte, nodes uint8) {
		first, second := &part[text]{typed: diarists, silent: make([]bool, nodes)}, &part[text]{typed: diarists, silent: make([]bool, nodes)}
		if err := first.unpack(inboxes); err != nil {
			if strings.Contains(err.Error(), "panicked") {
				t.Error(err)
			}
			return
		}
		again, err := round[text]{diarists, &actors.Release[text]{Mail: &first.mail, Halted: first.silent}}.AppendInboxes(nil, 0, int(nodes))
		if err == nil {
			err = second.unpack(again)
		}
		if err != nil || !slices.Equal(first.silent, second.silent) || !slices.Equal(first.mail.messages, second.mail.messages) || !slices.Equal(first.mail.bounds, second.mail.bounds) {
			t.Errorf("%+v became %+v, %v", first.mail, second.mail, err)
		}
	})
}

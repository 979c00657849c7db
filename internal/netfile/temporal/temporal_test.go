package temporal

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// The tests hold a Trace against snapshots that are written out in full.
type snapshot map[adversary.Link]bool

func drawFile(t *rapid.T) *netfile.File {
	n := rapid.IntRange(2, 7).Draw(t, "nodes")
	f := &netfile.File{Nodes: make([]netfile.Node, n), Room: math.MaxInt64}
	for range rapid.IntRange(1, 30).Draw(t, "contacts") {
		u := rapid.IntRange(0, n-2).Draw(t, "u")
		c := netfile.Contact{U: int32(u), V: int32(rapid.IntRange(u+1, n-1).Draw(t, "v"))}
		c.Start = float64(rapid.IntRange(0, 20).Draw(t, "start"))
		c.End = c.Start + rapid.SampledFrom([]float64{0, 0, 1, 3, 10, math.Inf(1)}).Draw(t, "length")
		c.Closed = c.Start == c.End || rapid.Bool().Draw(t, "closed")
		f.Contacts = append(f.Contacts, c)
	}
	return f
}

func linksAt(f *netfile.File, at float64) snapshot {
	s := snapshot{}
	for _, c := range f.Contacts {
		if c.Start <= at && (at < c.End || at == c.End && c.Closed) {
			s[adversary.Link{U: c.U, V: c.V}] = true
		}
	}
	return s
}

func naive(f *netfile.File) (all []snapshot) {
	for _, at := range withGaps(f, namedTimes(f)) {
		all = append(all, linksAt(f, at))
	}
	if len(all[len(all)-1]) == 0 {
		return all[:len(all)-1]
	}
	return all
}

func (s snapshot) parts(n int) int {
	colour := make([]int, n)
	for v := range colour {
		colour[v] = v
	}
	for range n {
		for l := range s {
			least := min(colour[l.U], colour[l.V])
			colour[l.U], colour[l.V] = least, least
		}
	}
	slices.Sort(colour)
	return len(slices.Compact(colour))
}

func (s snapshot) maxDegree(n int) int {
	degree := make([]int, n)
	for l := range s {
		degree[l.U]++
		degree[l.V]++
	}
	return slices.Max(degree)
}

// play returns the links of the first rounds, which must be within the model.
func play(t *rapid.T, trace *Trace, bridge bool, rounds int) (all []snapshot) {
	a, g, delta := trace.Play(bridge), adversary.NewGraph(len(trace.nodes)), trace.Survey().BridgedDegree
	for round := range rounds {
		g.Reset()
		if err := a.Pick(adversary.Round{Number: int64(round + 1), Delta: delta, Seed: uint64(round)}, g); err != nil {
			t.Fatal(err)
		}
		if err := g.Seal(delta); err != nil && (bridge || !errors.Is(err, adversary.ErrDisconnected)) {
			t.Fatalf("round %d: %v", round+1, err)
		}
		s := snapshot{}
		for _, l := range g.Links() {
			s[l] = true
		}
		all = append(all, s)
	}
	return all
}

// mustPlay checks that the trace shows these snapshots, and then repeats them.
func mustPlay(t *rapid.T, trace *Trace, want []snapshot) {
	got := play(t, trace, false, 2*trace.Snapshots())
	if !slices.EqualFunc(got, slices.Concat(want, want), maps.Equal) {
		t.Fatalf("got %v, want twice %v", got, want)
	}
}

func TestSnapshotsAndTheirSurvey(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawFile(t)
		trace, want, n := New(f, false), naive(f), len(f.Nodes)
		mustPlay(t, trace, want)
		survey, union, degree, links := trace.Survey(), snapshot{}, 0, 0
		for i, s := range want {
			maps.Copy(union, s)
			degree, links = max(degree, s.maxDegree(n)), links+len(s)
			if int(survey.Parts[i]) != s.parts(n) {
				t.Fatalf("snapshot %d has %d parts, not %d", i, s.parts(n), survey.Parts[i])
			}
		}
		if survey.Pairs != len(union) || survey.Components != union.parts(n) || survey.MaxDegree != degree || survey.Links != int64(links) {
			t.Fatalf("%+v, want the union %v, degree %d and %d links", survey, union, degree, links)
		}
		if largest := trace.LargestComponent(); len(largest.nodes) != survey.Largest || largest.Survey().Components != 1 {
			t.Fatalf("the largest component is %+v, want %d connected nodes", largest, survey.Largest)
		}
	})
}

func TestBridgesAreFewestAndCounted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawFile(t)
		trace, bare := New(f, false), naive(f)
		rounds := rapid.IntRange(0, 50).Draw(t, "rounds")
		var bridged, bridges int64
		for i, s := range play(t, trace, true, rounds) {
			own := bare[i%len(bare)]
			maps.DeleteFunc(s, func(l adversary.Link, _ bool) bool { return own[l] })
			if len(s) != own.parts(len(f.Nodes))-1 {
				t.Fatalf("round %d adds %v to %v", i+1, s, own)
			}
			bridged, bridges = bridged+int64(min(1, len(s))), bridges+int64(len(s))
		}
		if count, links := trace.Disconnected(trace.Survey(), int64(rounds)); count != bridged || links != bridges {
			t.Fatalf("reported %d links in %d rounds, but added %d in %d", links, count, bridges, bridged)
		}
	})
}

func TestMergeJoinsUntilConnected(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawFile(t)
		var want []snapshot
		open := snapshot{}
		for _, s := range naive(f) {
			if maps.Copy(open, s); open.parts(len(f.Nodes)) == 1 {
				want, open = append(want, open), snapshot{}
			}
		}
		if len(want) == 0 {
			want = append(want, open)
		}
		maps.Copy(want[len(want)-1], open)
		mustPlay(t, New(f, false).Merge(), want)
	})
}

func TestWindowsHoldEveryLinkOfTheirPeriod(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawFile(t)
		width, times := float64(rapid.IntRange(1, 8).Draw(t, "width")), namedTimes(f)
		var want []snapshot
		for from := times[0]; from <= times[len(times)-1]; from += width {
			s := snapshot{}
			for at := from; at < from+width; at++ {
				maps.Copy(s, linksAt(f, at))
			}
			if len(s) > 0 {
				want = append(want, s)
			}
		}
		trace, err := Window(f, width, false)
		if err != nil {
			t.Fatal(err)
		}
		mustPlay(t, trace, want)
	})
}

func read(t testing.TB, text string) *netfile.File {
	t.Helper()
	f, err := netfile.Read(strings.NewReader(text), netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestWindowEdges(t *testing.T) {
	tenths := read(t, "t,i,j\n0,a,b\n0.1,a,b\n0.2,a,b\n0.3,a,b\n0.6,a,b\n0.7,a,b\n")
	if trace, err := Window(tenths, 0.1, false); err != nil || trace.Snapshots() != 6 {
		t.Errorf("tenths gave %+v, %v, want 6 snapshots", trace, err)
	}
	for _, width := range []float64{1e-3, 1e-300} {
		if _, err := Window(read(t, "i,j,start,end\na,b,0,1000000\n"), width, false); err == nil {
			t.Errorf("a window of %v was accepted", width)
		}
	}
}

func TestTheLeaderKeepsItsLinks(t *testing.T) {
	trace := New(read(t, "graph { a -- b -- c; c [label=Cy]; a [label=X]; b [label=X] }"), false)
	leader, err := trace.Find("Cy")
	if err != nil {
		t.Fatal(err)
	}
	led := trace.LedBy(leader)
	if want := []span{{u: 0, v: 2}, {u: 1, v: 2}}; led.nodes[0].Label != "c" || !slices.Equal(led.spans, want) {
		t.Errorf("got %+v, want c first and the spans %v", led, want)
	}
	for _, label := range []string{"X", "d", ""} {
		if v, err := trace.Find(label); err == nil {
			t.Errorf("%q found node %d", label, v)
		}
	}
}

// BenchmarkLongContacts prepares n snapshots of n nodes and about n links each.
// Its time and memory should grow only a little faster than n.
func BenchmarkLongContacts(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		f := &netfile.File{Nodes: make([]netfile.Node, n)}
		for v := 1; v < n; v++ {
			gap := float64(v)
			f.Contacts = append(f.Contacts,
				netfile.Contact{U: int32(v - 1), V: int32(v), End: gap},
				netfile.Contact{U: int32(v - 1), V: int32(v), Start: gap + 1, End: float64(n + 1)})
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				trace := New(f, false)
				trace.Survey()
				trace.Merge()
			}
		})
	}
}

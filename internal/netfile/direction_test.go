package netfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// arrows spells the contacts in their order: "a>b" is an arc, "a=b" a two-way link and "a-b" unstated.
func arrows(f *File) string {
	var parts []string
	for _, c := range f.Contacts {
		part := f.Nodes[c.U].Label + []string{"-", ">", "="}[c.Direction] + f.Nodes[c.V].Label
		if c.Start != always {
			part += fmt.Sprint("@", c.Start)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestDirections(t *testing.T) {
	for _, tc := range []struct {
		text, want string
		directed   bool
	}{
		{"b a / b c", "b-a b-c", false},
		{"Source,Target,Type / b,a,Directed / b,c,Undirected", "b>a b=c", true},
		{"% asym unweighted / 2 1 / 2 3", "2>1 2>3", true},
		{"% sym unweighted / 2 1 / 2 3", "2=1 2=3", false},
		{"%%MatrixMarket matrix coordinate pattern general / 2 2 1 / 2 1", "2>1", true},
		{"%%MatrixMarket matrix coordinate pattern symmetric / 2 2 1 / 2 1", "2=1", false},
		{"0 1 0 / 0 0 1 / 1 0 0", "0>1 1>2 2>0", true},
		{"0 1 0 / 1 0 1 / 0 1 0", "0>1 1>0 1>2 2>1", false},
		{"graph { b -- a }", "b=a", false},
		{"digraph { b -> a; { edge [dir=none]; b -> c }; c -> a; d -> a [dir=both] }", "b>a b=c c>a d=a", true},
		{"DGS004 / g 0 0 / ae 1 b > a / ae 2 b < c / ae 3 c a", "b>a c>b c=a", true},
		{"*Vertices 3 / *Arcs / 2 1 1 [4] / *Edges / 3 1 / *Arcslist / 3 2", "2>1@4 3=1 3>2", true},
		{"cR 0 / sR 0 / 0 [x=0, y=0] / 1 [x=1, y=1] / 1 --> 0 / 0 <--> 1", "1>0 0=1", true},
		{"graph [ directed 1 edge [ source 2 target 1 ] edge [ source 2 target 3 directed 0 ] ]", "2>1 2=3", true},
		{"graph [ edge [ source 2 target 1 ] ]", "2=1", false},
		{`<graphml><graph edgedefault="directed"><edge source="b" target="a"/>
			<edge source="b" target="c" directed="false"/></graph></graphml>`, "b>a b=c", true},
		{`<gexf><graph defaultedgetype="directed"><edges><edge source="b" target="a" start="1" end="2"/>
			<edge source="b" target="c" type="mutual"/></edges></graph></gexf>`, "b>a@1 b=c", true},
		{`{"directed": true, "links": [{"source": "b", "target": "a"}]}`, "b>a", true},
		{`{"directed": false, "links": [{"source": "b", "target": "a"}]}`, "b=a", false},
		{`{"options": {"type": "mixed"}, "edges": [{"source": "b", "target": "a"},
			{"source": "b", "target": "c", "undirected": true}]}`, "b>a b=c", true},
	} {
		if f := mustRead(t, unfold(tc.text)); arrows(f) != tc.want || f.Directed != tc.directed {
			t.Errorf("%s: got %s, directed %v; want %s, %v", tc.text, arrows(f), f.Directed, tc.want, tc.directed)
		}
	}
}

func TestAnArcDoesNotGoDownWithItsWayBack(t *testing.T) {
	const rows = "1 a b up / 2 b a down / 3 a b down"
	for directed, want := range map[bool]string{false: "a-b@1..2.", true: "a-b@1..3."} {
		if got := outcome(rows, Options{Directed: directed}); !strings.HasSuffix(got, want) {
			t.Errorf("directed %v: got %s, want %s", directed, got, want)
		}
	}
}

func TestScenario(t *testing.T) {
	text := fixture(t, "scenario.json")
	f := mustRead(t, text)
	if got, want := arrows(f), "0>10@1 10>0@1 10>0@1 2>2@3"; got != want || len(f.Nodes) != 11 {
		t.Errorf("got %s among %d nodes, want %s among 11", got, len(f.Nodes), want)
	}
	if s := f.Scenario; !s.RepeatLast || !slices.Equal(s.Leaders, []int32{2, 10}) || len(f.Ticks) != 3 {
		t.Errorf("got %+v with the rounds %v", s, f.Ticks)
	}
	for _, tc := range []struct{ old, new, want string }{
		{`"schema_version": 1`, `"schema_version": 2`, `line 2: schema_version is "2"`},
		{`"n": 11`, `"n": 10`, `line 4: a leader is "10"`},
		{`"source": 2`, `"source": 11`, "from 0 to 10"},
		{`"2"`, `"9007199254740993000000"`, "from 1 to 1000"},
		{`{"edges": []}`, `{}`, `line 8: a round has no list of "edges"`},
	} {
		if got := outcome(strings.Replace(text, tc.old, tc.new, 1), Options{}); !strings.Contains(got, tc.want) {
			t.Errorf("%s: got %s, want %s", tc.new, got, tc.want)
		}
	}
}

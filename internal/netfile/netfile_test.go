package netfile

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// sketch spells out a network: "a-b" is a link that is always there, "a-b@1" an
// instant, "a-b@1..2" an interval ("]" if closed), and "c" a node with no link.
func sketch(f *File) string {
	var parts []string
	linked := map[int32]bool{}
	for _, c := range f.Contacts {
		linked[c.U], linked[c.V] = true, true
		part := f.Nodes[min(c.U, c.V)].Label + "-" + f.Nodes[max(c.U, c.V)].Label
		switch {
		case c.Start == c.End:
			part += fmt.Sprintf("@%.12g", c.Start)
		case c.Start != always || c.End != forever:
			part += fmt.Sprintf("@%.12g..%.12g", c.Start, c.End) + strings.Repeat("]", count(c.Closed))
		}
		parts = append(parts, part)
	}
	for v, n := range f.Nodes {
		if !linked[int32(v)] {
			parts = append(parts, n.Label)
		}
	}
	slices.Sort(parts)
	return strings.Join(slices.Compact(parts), " ")
}

func mustRead(t *testing.T, text string) *File {
	t.Helper()
	f, err := Read(strings.NewReader(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var fixtures = []struct{ name, format, columns, want string }{
	{"sociopatterns.csv", "edge list", "t,i,j", "11-12@20 11-12@40 11-15@80 12-13@20 13-14@60 14-15@60"},
	{"repository.edges", "edge list", "i,j,t", "1-2@2 1-2@4 1-5@8 2-3@2 3-4@6 4-5@6"},
	{"out.konect", "KONECT edge list", "i,j,w,t", "1-2@1600000020 1-2@1600000040 1-5@1600000080 2-3@1600000020 3-4@1600000060 4-5@1600000060"},
	{"snap.txt", "edge list", "i,j", "0-1 1-2 1-3"},
	{"weighted.edgelist", "edge list", "i,j,w", "0-1 2-3 2-4 3-4"},
	{"intervals.csv", "edge list", "i,j,start,end", "Ann Lee-Bob@1710407400..1710408000 Ann Lee-Zoë@1710406800..1710408600 Bob-Zoë@1710494400..1710495600"},
	{"sparse.mtx", "Matrix Market edge list", "i,j", "1-2 2-3 2-4 5"},
	{"one.csv", "ONE connection events", "", "0-1@1..3 0-1@1..5 0-1@2..3 1-2@3..+Inf"},
	{"steps.dgs", "DGS", "", "a-b@9..11 b-c@10..11 b-c@11..13 c-d@13..14 far away"},
	{"spells.gexf", "GEXF", "", "1-2@1..2] 1-2@5..6 1-3@4..9] 2-3@1 2-3@5 4"},
	{"zoo.graphml", "GraphML", "", "n1-n2 n11 n2-n10"},
	{"yed.graphml", "GraphML", "", "n0 n0::n0-n0::n1 n1-n0::n1"},
	{"igraph.dot", "DOT", "", "0-1 1-2"},
	{"blocks.gv", "DOT", "", "-1.5-a 0-1 1-2 2-3 a-c a-long name alone b-c"},
	{"radios.jbotsim", "JBotSim", "", "0-1 1-2 3"},
	{"sections.net", "Pajek", "", "Ann-Bob@1..3] Ann-Bob@5 Ann-Cy Fox Ann-Di Bob-Cy Fox Ed"},
}

func TestFixtures(t *testing.T) {
	for _, tc := range fixtures {
		t.Run(tc.name, func(t *testing.T) {
			f := mustRead(t, fixture(t, tc.name))
			if f.Format != tc.format || f.Columns != tc.columns || len(f.Doubts) > 0 {
				t.Errorf("read as %s %q with doubts %q, want %s %q", f.Format, f.Columns, f.Doubts, tc.format, tc.columns)
			}
			if got := sketch(f); got != tc.want {
				t.Errorf("got  %s\nwant %s", got, tc.want)
			}
		})
	}
}

func TestDisplayNames(t *testing.T) {
	for name, want := range map[string]Node{
		"zoo.graphml": {"n2", "Bonn & Beuel"},
		"yed.graphml": {"n0::n0", "Gateway"},
		"igraph.dot":  {"2", "Cy"},
		"spells.gexf": {"2", "Bob"},
		"blocks.gv":   {"0", "<b>zero</b>"},
	} {
		if nodes := mustRead(t, fixture(t, name)).Nodes; !slices.Contains(nodes, want) {
			t.Errorf("%s: %v lacks %v", name, nodes, want)
		}
	}
}

func TestEvents(t *testing.T) {
	for _, tc := range []struct{ name, text, want string }{
		{"ONE, repeated up", "1 CONN a b up\n2 CONN a b up\n3 CONN a b down\n", "a-b@1..3 a-b@2..3"},
		{"ONE, unsorted", "3 CONN a b down\n1 CONN b a up\n", "a-b@1..3"},
		{"ONE, unsorted and brief", "2 CONN a b down\n1 CONN b c up\n2 CONN a b up\n", "a-b@2 b-c@1..+Inf"},
		{"ONE, brief", "1 CONN a b up\n1 CONN a b down\n", "a-b@1"},
		{"ONE, in a spreadsheet", "time;action;a;b;state\n1,5;CONN;a;b;UP\n2,5;CONN;a;b;DOWN\n", "a-b@1.5..2.5"},
		{"ONE, mixed separators", "1 CONN a b up,ok\n2 CONN a b down,ok\n", "a-b@1..2"},
		{"events without CONN", "1 a b up\n2 a b down\n", "a-b@1..2"},
		{"DGS, no steps", "DGS003\nnull 0 0\nae 1 a b\nae 2 b c\nde 1\n", "a b-c"},
		{"DGS, steps that do not rise", "DGS004\nst 0\nae 1 a b\nst 0\nde 1\n", "a-b@1..2"},
		{"DGS, a string of several lines", "DGS004\ng 0 0\ncg sheet=\"node {\n size: 4px;\n}\"\nae 1 a b\n", "a-b"},
		{"GEXF, static", `<gexf><graph><edges><edge source="a" target="b"/></edges></graph></gexf>`, "a-b"},
		{"GEXF, dates", `<gexf><graph><edges><edge source="a" target="b" start="1970-01-02"/></edges></graph></gexf>`, "a-b@86400..+Inf]"},
		{"GEXF, intervals", `<gexf><graph><edges><edge source="a" target="b" intervals="[1, 2]; [4, Infinity]"/></edges></graph></gexf>`, "a-b@1..2] a-b@4..+Inf]"},
		{"GEXF, nodes that come and go", `<gexf><graph><nodes><node id="a" intervals="[8, 9]; [1, 3]"/><node id="b" start="2" endopen="9"/><node id="c" timestamp="5"/></nodes>
			<edges><edge source="a" target="b"/><edge source="b" target="c" start="0"/><edge source="a" target="c"/></edges></graph></gexf>`, "a-b@2..3] a-b@8..9 b-c@5"},
		{"DOT, nested operands", "digraph { a -> { b -> { c d } } }", "a-b a-c a-d b-c b-d"},
	} {
		t.Run(tc.name, func(t *testing.T) {
			if got := sketch(mustRead(t, tc.text)); got != tc.want {
				t.Errorf("got  %s\nwant %s", got, tc.want)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	wide := func(prefix string) (nodes string) {
		for i := range 5000 {
			nodes += fmt.Sprint(" ", prefix, i)
		}
		return "{" + nodes + "}"
	}
	for _, tc := range []struct{ text, columns, want string }{
		{"", "", "no rows of data"},
		{"# only a comment\n", "", "no rows of data"},
		{"source,target\n", "", "line 1: no links follow"},
		{"just\nwords\n", "", "is not a link"},
		{"1 2\n2 3\n4\n3 4\n", "", `line 3: "4" has too few columns`},
		{"1 2\n2 3\nnot a link\n3 4\n", "", "line 3:"},
		{"1 x\n1 2\n2 3\n3 4\n", "", `line 1: "x" is not a number`},
		{"20 1 2\n20 2 3\n40 1\n60 1 2\n", "", "line 3:"},
		{"20 1 2\n20 2 3\nsoon 1 3\n60 1 2\n", "", `line 3: "soon" is not a time`},
		{"1 2 20\n\n# c\n1 2 NaN\n1 2 60\n2 3 60\n", "", `line 4: "NaN" is not a time`},
		{"t,i,j\n1,a,b\n#N/A,b,c\n", "", `line 3: "#N/A" is not a time`},
		{"1 2 5\n2 3 x\n3 4 1\n", "", `line 2: "x" is not a number`},
		{"t,i,j\n1,a,b\n2,,c\n", "", "line 3:"},
		{"i,j\na,b\n\"c,d\ne,f\n", "", "line 3:"},
		{"i,j,start,end\na,b,5,4\n", "", "line 2: the contact ends at"},
		{"1 2 3 4 5\n2 3\n3 4 5\n4 5 6 7\n", "", "lists of neighbours"},
		{strings.Repeat(strings.Repeat("1 2 ", 200)+"\n", 4), "", "limit of 256 columns"},
		{strings.Repeat("\n", maxRecords+1), "", "limit of 16777216 lines"},
		{"1 2\n\x00\n", "", "line 2: a NUL byte"},
		{"PK\x03\x04", "", "zip archive"},
		{"\x1f\x8b\x08", "", "damaged or cut short"},
		{"c a path\np edge 3 2\ne 1 2\ne 2 3\n", "", "DIMACS"},
		{"a contact +1 +3600 1 2 100000\n", "", "ION contact plan"},
		{"404: Not Found", "", "error message"},
		{`{"nodes": []}`, "", "JSON"},
		{"%%MatrixMarket matrix coordinate real general\n9999999 9999999 1\n1 2 1\n", "", "limit of 1048576 nodes"},
		{"%%MatrixMarket matrix array real general\n2 2\n1\n", "", "line 2:"},
		{"1 CONN 1 2 up\n2 CONN 1 2 sideways\n", "", "line 2:"},
		{"DGS004\ng 0 0\nae 1 a\n", "", "line 3:"},
		{"DGS004\ng 0 0\n", "", "names no nodes"},
		{"<html><body/></html>", "", `root is "html"`},
		{"<gexf>\n<graph>\n", "", "line 3: the XML is malformed or cut short"},
		{"<graphml><graph>\n<edge source='a'/></graph></graphml>", "", "line 2: an edge lacks"},
		{`<gexf><graph><nodes><node label="Ann"/></nodes></graph></gexf>`, "", "line 1: a node has no id"},
		{`graph [ node [ label "Ann" ] ]`, "", "line 1: a node has no id"},
		{"<graphml><graph/><graph/></graphml>", "", "a second graph"},
		{`<!DOCTYPE g [<!ENTITY e SYSTEM "other.xml">]><graphml>&e;</graphml>`, "", "malformed"},
		{"<gexf>" + strings.Repeat("<a>", 100), "", "deeper than the limit of 64"},
		{"graph " + strings.Repeat("{", 100), "", "deeper than the limit of 64"},
		{"graph {" + wide("a") + "--" + wide("b") + "}", "", "limit of 16777216 contacts"},
		{`<gexf><graph><nodes><node id="a" timestamps="` + strings.Repeat("1,", 1<<15) + `"/></nodes><edges>` +
			strings.Repeat(`<edge source="a" target="a"/>`, 1<<13) + "</edges></graph></gexf>", "", "limit of 268435456 node spells"},
		{"graph {\na -- \n}", "", `line 3: found "}"`},
		{"graph { r-1 -- r-2 }", "", `line 1: "r-1" has a hyphen`},
		{"DGS004\ng 0 0\ncg x=\"open\nan a\nwhat\n", "", "line 5:"},
		{"graph { a -- b", "", "found the end of the file"},
		{"DGS004\nan a", "i,j", "--columns applies to edge lists"},
		{"1 2 3\n", "i,j,when,else", "is not a role"},
		{"1 2 3\n", "i,j,w,t", "have 3 columns"},
		{"1 2 up\n", "i,j,event", "give the time as"},
		{"1 2 3 sideways\n", "i,j,t,event", `line 1: "sideways" is not an event`},
		{"0 2\n1 {}\n2 {}\n", "", "multiline adjacency list"},
		{"1 2 3\n", "i,t", "name both ends"},
		{"1 2 3\n", "i,j,i", "repeats"},
		{"1 2 3\n", "i,j,start", "give the time as"},
		{"1 2 3\n", "i=who,j=2", `no column is headed "who"`},
	} {
		_, err := Read(strings.NewReader(tc.text), Options{Columns: tc.columns})
		if err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s: got %v, want %q", Quote(tc.text), err, tc.want)
		}
	}
}

// fuzz holds any input to Read's contract. The format or the prefix steers it to one reader.
func fuzz(f *testing.F, format, prefix string, seeds ...string) {
	for _, name := range seeds {
		f.Add([]byte(strings.TrimPrefix(fixture(f, name), prefix)), "")
	}
	f.Add([]byte("a,b,c\n1,2,3\n"), "t,i=b,j=3")
	if format+prefix == "" {
		for _, w := range unaccounted {
			f.Add([]byte(unfold(w.rows)), "")
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, columns string) {
		file, err := Read(bytes.NewReader(append([]byte(prefix), data...)), Options{Format: format, Columns: columns, Memory: 64 << 20})
		if err != nil {
			if message := err.Error(); len(message) > 2000 || strings.ContainsAny(message, "\n\r\x1b") {
				t.Fatalf("the error is not one short line: %q", message)
			}
			return
		}
		for i := 1; i < len(file.Nodes); i++ {
			if compareLabels(file.Nodes[i-1].Label, file.Nodes[i].Label) >= 0 {
				t.Fatalf("the nodes are not distinct and sorted: %q", file.Nodes)
			}
		}
		for _, c := range file.Contacts {
			if min(c.U, c.V) < 0 || int(max(c.U, c.V)) >= len(file.Nodes) || c.U == c.V && file.Scenario == nil ||
				!(c.Start < c.End || c.Start == c.End && c.Closed) {
				t.Fatalf("bad contact %+v among %d nodes", c, len(file.Nodes))
			}
		}
	})
}

func FuzzEdgeList(f *testing.F) {
	fuzz(f, "", "", "sociopatterns.csv", "repository.edges", "out.konect", "snap.txt", "weighted.edgelist", "intervals.csv", "sparse.mtx")
}
func FuzzONE(f *testing.F)     { fuzz(f, "", "1.00 CONN 0 1 up", "one.csv") }
func FuzzDGS(f *testing.F)     { fuzz(f, "", "DGS004\n", "steps.dgs") }
func FuzzGEXF(f *testing.F)    { fuzz(f, "", "<gexf ", "spells.gexf") }
func FuzzGraphML(f *testing.F) { fuzz(f, "", "<?xml ", "zoo.graphml", "yed.graphml") }
func FuzzDOT(f *testing.F)     { fuzz(f, "", "/* A comment", "blocks.gv") }

func FuzzGML(f *testing.F) {
	fuzz(f, "gml", "", "written/static/networkx.gml", "written/timed/networkx.gml")
}
func FuzzPajek(f *testing.F) { fuzz(f, "pajek", "", "sections.net", "written/timed/networkx.net") }
func FuzzJSON(f *testing.F) {
	fuzz(f, "json", "", "written/static/cytoscape.json", "written/timed/networkx.json", "scenario.json")
}
func FuzzMatrix(f *testing.F) {
	fuzz(f, "matrix", "", "written/static/pandas-matrix.csv", "written/numbered/numpy.txt")
}
func FuzzLists(f *testing.F)   { fuzz(f, "adjlist", "", "written/static/networkx.adjlist") }
func FuzzGraph6(f *testing.F)  { fuzz(f, "graph6", "", "written/numbered/networkx.g6") }
func FuzzJBotSim(f *testing.F) { fuzz(f, "jbotsim", "", "radios.jbotsim") }
func FuzzTimes(f *testing.F) {
	fuzz(f, "", "", "written/timed/datetime.edgelist", "written/timed/mail.csv", "written/timed/quarters.csv", "written/timed/differences.csv")
}

func TestDGSDeletesANodeHoweverItsAccentsAreComposed(t *testing.T) {
	f := mustRead(t, "DGS004\nnull 0 0\nst 1\nae x Zoe\u0308 a\nae y a b\nst 2\ndn Zoe\u0308\n")
	if got, want := sketch(f), "Zo\u00eb-a@1..2 a-b@1..+Inf"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

package netfile

import (
	"fmt"
	"strings"
	"testing"
)

func testOutcomes(t *testing.T, cases map[string]witness) {
	for name, w := range cases {
		if got := outcome(w.rows, Options{}); !strings.Contains(got, w.want) {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, w.want)
		}
	}
}

// unaccounted are files of which an edge list would explain only a part.
var unaccounted = map[string]witness{
	"Inet":                 {"3 2 / 0\t50\t61 / 1\t72\t13 / 2\t94\t35 / 0\t1\t7 / 0\t2\t9", "counts of nodes"},
	"nodes, then links":    {"3 3 / 0 1 1 / 1 2 0 / 2 0 2 / 0 1 / 0 2 / 1 2", "counts of nodes"},
	"METIS, a ring":        {"4 4 / 2 4 / 1 3 / 2 4 / 1 3", "counts of nodes"},
	"METIS, a path":        {"4 3 / 2 / 1 3 / 2 4 / 3", "counts of nodes"},
	"METIS, with weights":  {"3 3 11 / 40 2 7 3 8 / 50 1 7 3 9 / 60 1 8 2 9", "counts of nodes"},
	"RDMA":                 {"4 2 3 / 2 3 / 0 2 9Gbps 1ms 0 / 1 3 9Gbps 1ms 0 / 2 3 9Gbps 1ms 0", "counts of nodes"},
	"a node with no links": {"5 3 / 0 1 / 1 2 / 0 2", "counts of nodes"},
	"cut short":            {"4 6 / 0 1 / 1 2 / 2 3", "counts of nodes"},
	"a matrix, not square": {"3 2 4 / 1 1 / 2 1 / 3 2 / 1 2", "counts of nodes"},
	"BRITE": {"Topology: ( 3 Nodes, 2 Edges ) / Nodes: ( 3 ) / 0\t1\t2\tRT / 1\t2\t0\tRT / 2\t0\t1\tRT / " +
		"Edges: ( 2 ) / 0\t0\t1\t5.5\tE / 1\t0\t2\t6.5\tE", "several sections"},
	"ndnSIM":              {"router / a NA 0 0 / b NA 0 1 / c NA 1 1 / link / a b 5Mbps 1 / b c 5Mbps 1", "several sections"},
	"Inet, no counts":     {"0 50 61 / 1 72 13 / 2 94 35 / 3 26 87 / 4 48 19 / 0 1 7 / 2 4 9", "several sections"},
	"links, then nodes":   {"source,target / a,b / b,c / a,c / name,age / a,30 / b,41 / c,30", "several sections"},
	"TGF, with names":     {"n1 Ann Lee / n2 Bob B Day / n3 Cy Fox / # / n1 n2 / n2 n3", "several sections"},
	"links first":         {"9 3 / 1 2 / 2 3 / 1 3 / 2 1 / 3 2 / 3 1 / 1 2 / 2 3 / 1 3", "counts of nodes"},
	"gSpan":               {"t # 0 / v 0 1 / v 1 1 / e 0 1 0", "gSpan"},
	"lists with no nodes": {"2 3 4 5 6 / 1 / 1 4 / 1 3 5 / 1 4 / 1", "lists of neighbours"},
	"two long rows":       {"a b c d e / b c d e a", "long rows"},
	"idle cells":          {"a x p q r / b y p q r / c z p q r / d z p q r", "most cells have no role"},
	"Rocketfuel":          {"1 @Here +\t(1) -> <2> =a r0 / 2 @There +\t(1) -> <1> =b r0", "Rocketfuel"},
	"Gephi's DL":          {"dl / format = edgelist1 / n = 3 / data: / 0 1 1.0", "UCINET DL"},
	"bipartite LGL":       {"# ann / x 2 / y 1 / # bob / x 3", "LGL"},
}

func TestAReadingAccountsForTheWholeFile(t *testing.T) { testOutcomes(t, unaccounted) }

func TestNoOptionMakesAMisreadingSilent(t *testing.T) {
	for name, w := range unaccounted {
		for _, o := range []Options{{Format: "adjlist"}, {Format: "edges"}, {Columns: "i,j"}, {Separator: "space"}} {
			if f, err := Read(strings.NewReader(unfold(w.rows)), o); err == nil && len(f.Doubts) == 0 {
				t.Errorf("%s with %+v was read as %s", name, o, sketch(f))
			}
		}
	}
}

func TestAFirstRowThatCouldBeCounts(t *testing.T) {
	testOutcomes(t, map[string]witness{
		"counts":               {"3 4 / 0 1 / 1 2 / 0 2 / 2 1", "i,j: 0-1 0-2 1-2."},
		"above weights":        {"3 2 / 1\t2\t9 / 1\t3\t7", "i,j,w: 1-2 1-3."},
		"counts, or a link":    {"4 3 / 1 2 / 1 3 / 1 4", "i,j?: 1-2 1-3 1-4."},
		"a link, or counts":    {"4 3 / 3 2 / 2 1 / 1 0", "i,j?: 0-1 1-2 2-3 3-4."},
		"a link":               {"4 2 / 4 1 / 3 2 / 3 1", "i,j: 1-3 1-4 2-3 2-4."},
		"a link has no weight": {"4 2 / 4 1 7 / 3 2 / 3 1 9 / 2 1 8", ": 1-2 1-3 1-4 2-3 2-4."},
		"a triangle":           {"2 1 / 2 3 / 1 3", "i,j: 1-2 1-3 2-3."},
		"each link twice":      {"3 2 / 1 2 / 2 1 / 2 3 / 3 2", "i,j?: 1-2 2-3."},
		"nodes, or links":      {"3 / 0 1 / 1 0 / 0 1", "i,j?: 0-1."},
		"above lists":          {"3 / 0 1 2 / 1 0 / 2 0", "?: 0-1 0-2 3."},
		"in a title":           {"p tw 4 2 / 1 2 / 2 3", "i,j?: 1-2 2-3."},
		"in words":             {"nodes 9 / edges 5 / 1 2 / 2 3 / 3 4 / 4 1 / 1 3", "i,j?: "},
		"in JSON":              {`{"num_nodes": 3, "edges": [[0, 1]]}`, "?: 0-1."},
		"in Pajek":             {"*Vertices 3 / *Matrix / 0 1 0", "?: 1-2 3."},
		"SNAP's":               {"# Nodes: 9 Edges: 2 / 1 2 / 2 3", "i,j?: 1-2 2-3."},
	})
}

func TestFewRowsThatPassForAnotherShape(t *testing.T) {
	testOutcomes(t, map[string]witness{
		"links in columns": {"0 0 1 2 / 1 2 3 4", "?: "},
		"a star's lists":   {"1\t2\t3\t4 / 2\t1 / 3\t1 / 4\t1", ": 1-2 1-3 1-4."},
		"a late weight":    {"ann bob / bob cy 2 / cy di 7 / bob di 1", "i,j,w: ann-bob "},
	})
}

func TestCountsAreCheckedBeyondTheSample(t *testing.T) {
	if testing.Short() {
		t.Skip("the file is large")
	}
	const n = sampleRows + 2*spreadRows
	var rows strings.Builder
	for v := range n {
		fmt.Fprintln(&rows, v, (v+1)%n)
	}
	if f := mustRead(t, fmt.Sprintln(n, n)+rows.String()); len(f.Nodes) != n {
		t.Errorf("got %d nodes, want %d", len(f.Nodes), n)
	}
}

func TestDeclaredNodesAreTheNodes(t *testing.T) {
	const stray = `a link ends at "3", which is none of the 2 nodes`
	testOutcomes(t, map[string]witness{
		"GraphML": {`<graphml><graph><node id="1"/><edge source="1" target="3"/><node id="2"/></graph></graphml>`, stray},
		"GEXF": {`<gexf><graph><nodes><node id="1"/><node id="2"/></nodes>
			<edges><edge source="1" target="3"/></edges></graph></gexf>`, "line 2: " + stray},
		"GML":           {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 3 ] ]", stray},
		"JSON":          {`{"nodes": [{"id": 1}, {"id": 2}], "links": [[1, 3]]}`, stray},
		"JBotSim":       {"cR 1 / sR 0 / 1 [x=0, y=0] / 2 [x=5, y=0] / 1 <--> 3", stray},
		"Matrix Market": {"%%MatrixMarket matrix coordinate pattern general / 2 2 1 / 1 3", stray},
		"DGS":           {"DGS004 / g 0 0 / an 1 / ae e 1 3", "?: 1-3."},
		"later":         {`<graphml><graph><edge source="1" target="2"/><node id="1"/><node id="2"/></graph></graphml>`, ": 1-2."},
		"twice":         {"graph [ node [ id 1 ] node [ id 1 ] ]", "?: 1."},
	})
}

func TestSpacesInsideCells(t *testing.T) {
	const timed = "t,i,j: 1-2@1200 1-2@900 2-3@1200."
	testOutcomes(t, map[string]witness{
		"tabs":            {"900\t1\t2 / 1 200\t1\t2 / 1 200\t2\t3", timed},
		"no-break spaces": {"900,1,2 / 1\u00a0200,1,2 / 1\u00a0200,2,3", timed},
		"between spaces":  {"900 1 2 / 1\u00a0200 1 2 / 1\u00a0200 2 3", timed},
		"labels":          {"900\t1 200 / 1 200\t1 500 / 1 500\t900", "i,j: 1 200-1 500 900-1 200 900-1 500."},
		"lists":           {"#x / # GMT Thu Dec 24 / # / Ann Lee Bob / Bob", "?: Ann-Bob Ann-Lee."},
		"lists, commas":   {"Ann Lee: Bob Day, Cy / Cy: Ann Lee, Bob Day", ": Ann Lee-Bob Day Ann Lee-Cy Bob Day-Cy."},
	})
}

func TestFormatsAreReadAsTheirWritersWriteThem(t *testing.T) {
	const day = `<graphml><key id="k" attr.name="date"><default>1970-01-02</default></key><graph>`
	zoned := func(zone string) string {
		return `<gexf><graph timezone="` + zone + `"><edges>
			<edge source="a" target="b" start="1970-01-01T10:00:00" end="1970-01-01T10:00:00Z"/></edges></graph></gexf>`
	}
	testOutcomes(t, map[string]witness{
		"D3":         {`{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a"}, "target": {"id": "b"}}]}`, ": a-b."},
		"D3, no ids": {`{"nodes": [{"x": 1}, {"x": 2}], "links": [{"source": {"index": 0}, "target": {"index": 1}}]}`, ": 0-1."},
		"D3, namesakes": {`{"nodes": [{"name": "a", "index": 0}, {"name": "a", "index": 1}],
			"links": [{"source": {"name": "a", "index": 0}, "target": {"name": "a", "index": 1}}]}`, ": a-a (1)."},
		"no links, edges": {`{"links": [], "edges": [[1, 2]]}`, ": 1-2."},
		"pairs":           {`{"edges": [[0, 1], [1, 2, {"w": 1}]], "node_ids": {"a": 0, "b": 1, "c": 2, "d": 3}}`, ": 0-1 1-2 3."},
		"triples":         {`{"edges": [[0, 1, 5], [1, 2, 7]]}`, "?: 0-1 1-2."},
		"a JSON matrix":   {`[[0, 1, 1], [1, 0, 1], [1, 1, 0]]`, "JSON lacks its ends"},
		"flat list":       {`[{"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "a"}}, {"data": {"id": "b"}}]`, ": a-b."},
		"cytoscape_data": {`{"multigraph": false, "elements": {"edges": [{"data": {"source": [0, 0], "target": [0, 1]}}],
			"nodes": [{"data": {"id": "(0, 0)", "value": [0, 0]}}, {"data": {"id": "(0, 1)", "value": [0, 1]}}]}}`, ": [0,0]-[0,1]."},
		"graphology": {`{"nodes": [{"key": "a", "attributes": {"id": 7}}, {"key": "b", "attributes": {"id": 7}}],
			"edges": [{"key": "e", "source": "a", "target": "b"}]}`, ": a-b."},
		"NaN":            {`{"nodes": [{"id": "NaN", "at": [NaN, -Infinity]}], "links": []}`, ": NaN."},
		"a comment":      {"/* ours */ / // too / " + `{"links": [["a", "b"]]}`, ": a-b."},
		"a fence":        {"```json / [[1, 2]] / ```", ": 1-2."},
		"cut short":      {"# ours / " + `{"links": [`, "line 2: the JSON is malformed"},
		"Gephi's GML":    {`graph / [ / Creator "Gephi" / edge / [ / source Ann B Lee / target 7 Up / ] / ]`, ": 7 Up-Ann B Lee."},
		"GML's lists":    {`graph [ edge [ source 1 target 2 t 3 t 5 ] edge [ source 2 target 3 t "_networkx_list_start" t 4 ] ]`, ": 1-2@3 1-2@5 2-3@4."},
		"one line":       {`Creator "a b" Version 1 graph [ edge [ source 1 target 2 ] ]`, ": 1-2."},
		"GraphML's keys": {day + `<edge source="a" target="b"/><edge source="b" target="c"><data key="k">1970-01-01</data></edge></graph></graphml>`, "t=date: a-b@86400 b-c@0."},
		"three decimals": {`<gexf><graph timeformat="double"><edges><edge source="a" target="b" timestamps="2, 1.125"/></edges></graph></gexf>`, ": a-b@1.125 a-b@2."},
		"a zone":         {zoned("Asia/Tokyo"), ": a-b@3600..36000]."},
		"an offset":      {zoned("GMT+02:00"), ": a-b@28800..36000]."},
		"no zone":        {zoned("Local"), "?: a-b@36000."},
		"Pajek's times":  {`*Vertices 3 / *Edges / 1 2 1 [1-2] l "x" / 2 3 1 l "see [7] too"`, ": 1-2@1..2] 2-3."},
		"Pajek's signs":  {"*Vertices 3 / *Arcslist / 1 2 -3", ": 1-2 1-3."},
		"JBotSim":        {"cR 5 / sR 0 / 0 [x=0, y=0] / 1 [x=3, y=4] / 2 [x=8, y=4.1]", ": 0-1 2."},
	})
}

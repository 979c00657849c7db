package netfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// outcome sums up a reading as "columns: network", with a "?" for each doubt.
func outcome(rows string, o Options) string {
	f, err := Read(strings.NewReader(unfold(rows)), o)
	if err != nil {
		return err.Error()
	}
	return f.Columns + strings.Repeat("?", len(f.Doubts)) + ": " + sketch(f) + "."
}

// A witness is a file that needs one rule for its outcome to contain want.
type witness struct{ rows, want string }

// testRules reads each rule's witness with all the rules, and then without that one.
func testRules[R any](t *testing.T, rules *[]R, name func(R) string, witnesses map[string]witness) {
	all := *rules
	for at, rule := range all {
		t.Run(name(rule), func(t *testing.T) {
			w, ok := witnesses[name(rule)]
			if !ok {
				t.Fatal("the rule has no witness")
			}
			if got := outcome(w.rows, Options{}); !strings.Contains(got, w.want) {
				t.Errorf("got  %s\nwant %s", got, w.want)
			}
			*rules = slices.Delete(slices.Clone(all), at, at+1)
			defer func() { *rules = all }()
			if got := outcome(w.rows, Options{}); strings.Contains(got, w.want) {
				t.Errorf("the file gives %s without the rule too", got)
			}
		})
	}
}

func TestSeparatorRules(t *testing.T) {
	testRules(t, &separatorRules, func(r rule[func(trial) bool]) string { return r.name }, map[string]witness{
		"the header names the ends":   {"source,target,tags / a,b,x;y;x / b,c,y;x;y", "i,j: a-b b-c."},
		"even rows share labels":      {"Lee,Ann Day,Bob / Day,Bob Fox,Cy / Fox,Cy Lee,Ann", "i,j: Day,Bob-Fox,Cy Day,Bob-Lee,Ann Fox,Cy-Lee,Ann."},
		"even rows have clean labels": {"a,b,x;y / c,d,z;w", ": a-b c-d."},
		"the rows are even":           {"a,b / c d / e;f / g|h", "i,j: a-b c-d e-f g-h."},
		"uneven rows share labels":    {"a b 2 / b c / c d 1", "i,j,w: a-b b-c c-d."},
	})
}

func TestShapes(t *testing.T) {
	testRules(t, &shapes, func(s shape) string { return s.name }, map[string]witness{
		"a BonnMotion movement trace, which has positions and no links": {
			"0.0 1.5 2.5 9.0 4.5 3.5 / 0.0 7.5 1.5 8.0 2.5 6.5", "BonnMotion"},
		"in several sections of different shapes, as BRITE's and ndnSIM's are": {
			"1 Ann / 2 Bob / 3 Cy / 1 2 / 2 3", "several sections"},
		"a few long rows, as if each link were a column": {"0 1 2 3 4 / 1 2 3 4 0", "long rows"},
		"a matrix of zeros and ones, but not one of a network's nodes against themselves": {
			"5 0 0 1 / 6 1 0 1 / 7 1 1 0 / 8 0 1 1 / 9 1 0 0", "zeros and ones"},
	})
}

func TestHeaderRules(t *testing.T) {
	testRules(t, &headerRules, func(r rule[func(*table) []string]) string { return r.name }, map[string]witness{
		"words stand above the numbers": {"who,whom,year / 1,2,7 / 2,3,4", "i,j,t: 1-2@7 2-3@4."},
		"a comment names the ends":      {"# timestamp,user_a,user_b,rssi / 0,5,7,-60 / 0,5,9,-70", "t,i,j,w: 5-7@0 5-9@0."},
		"the first row stands apart":    {"pal1 pal2 / Ann Bob / Bob Cy", "i,j?: Ann-Bob Bob-Cy."},
	})
}

func TestEndRules(t *testing.T) {
	testRules(t, &endRules, func(r endRule) string { return r.name }, map[string]witness{
		"their headings are twins":                    {"wing,pal1,pal2 / 7,1,2 / 8,3,4", ": 1-2@7 3-4@8."},
		"neither is a clock or a row number":          {"1 2 1082040961 / 3 4 1082155839 / 5 2 1082414391", "i,j,t: "},
		"the first is the hub of a star":              {"0 1 2 / 0 2 1 / 0 3 3 / 0 4 1", "i,j,w: 0-1 0-2 0-3 0-4."},
		"they precede the columns that describe them": {"20 1 2 A B / 20 3 4 B A / 40 2 5 B A / 40 6 7 A B", ": 1-2@20 2-5@40 3-4@20 6-7@40."},
		"they link few nodes to themselves":           {"1 1 2 / 1 2 3 / 2 1 3 / 2 2 3 / 3 1 2", "t,i,j: "},
		"they share the most labels":                  {"20 1 2 / 40 2 3 / 60 3 4", "t,i,j: "},
		"they follow a rising time":                   {"10 1 2 / 20 1 2", "t,i,j?: 1-2@10 1-2@20."},
		"they come first":                             {"0.5 1 2 3 / 1.5 2 3 1 / 2.5 1 2 7", "t,i,j: "},
	})
}

func TestTimeRules(t *testing.T) {
	path := ""
	for row := range manyRows + 1 {
		path += fmt.Sprintf("%d n%d n%d / ", row, row, row+1)
	}
	testRules(t, &timeRules, func(r timeRule) string { return r.reason }, map[string]witness{
		"two columns hold dates or Unix times, or are headed as a period": {"1300000020 1300000050 1 2 / 1300000040 1300000090 2 3", "start,end,i,j: "},
		"one column holds dates or Unix times":                            {"1 2 1082414391000 / 3 4 1082155839000", "i,j,t: "},
		"links recur with other values in one column":                     {"sim_time,src,dst / 7,1,2 / 3,1,2 / 5,2,3", "t,i,j?: "},
		"the header names the ends, and no time":                          {"src,dst,lap / 1,2,7 / 1,2,3 / 2,3,5", "i,j?: 1-2 2-3."},
		"one number never exceeds the next, as a start its end":           {"1 2 0 10 / 2 3 5 15 / 3 4 12 20", "i,j,start,end: "},
		"a weight and a time usually follow a link":                       {"1 2 1 20 / 2 3 1 20 / 1 2 1 40", "i,j,w,t: "},
		"the first column counts the rows, and links do not recur":        {path, "_,i,j?: n0-n1 "},
		"a number stands before each link":                                {"0 a b / 0 b c / 5 a c", "t,i,j: "},
		"links recur with other values, or one column rises in steps":     {"1 2 60 / 2 3 20 / 1 2 20 / 2 3 40", "i,j,t?: "},
		"the links' attributes include a time":                            {"1 2 {'time': 7} / 2 3 {'time': 9}", "i,j,t: 1-2@7 2-3@9."},
		"links seldom recur, so the number is a weight":                   {"1 2 5 / 1 3 1 / 2 3 2 / 2 4 7 / 3 4 1", "i,j,w: "},
	})
}

func TestFilesWithoutLinksAreRefusedByName(t *testing.T) {
	for rows, want := range map[string]string{
		"$node_(0) set X_ 1.5 / $node_(0) set Y_ 2.5":                                  "ns-2 movement trace",
		"$GPGGA,123519,4807.038,N,01131.000,E":                                         "GPS log",
		`<fcd-export><timestep time="0"/></fcd-export>`:                                "SUMO",
		"t,node,x,y / 0,1,3,4 / 0,2,7,1 / 1,1,4,4 / 1,2,7,2":                           "positions and no links",
		"0 1 3.5 4.25 / 0 2 7.5 1.5 / 1 1 4.5 4.5 / 1 2 7.25 2.5":                      "positions and no links",
		"Id,Label,class / 0,Ann,1 / 1,Bob,1 / 2,Cy,2":                                  "table of nodes",
		"100.0 C M1 5 1 1000 / 130.0 C M2 2 4 1000":                                    "ONE message events",
		"time,user,message / 09:00,Ann,hello / 09:01,Bob,good day / 09:02,Ann,see you": "log of messages",
		"2024-01-31 09:00:00 INFO started / 2024-01-31 09:00:01 WARN slow":             "program's log",
		"nodedef>name VARCHAR / a / b / edgedef>node1 VARCHAR,node2 VARCHAR / a,b":     "GDF",
		",a,b,c,d / a,0,0,1,0 / b,0,0,1,1 / c,1,1,0,0 / d,0,1,0,0 / Total,1,2,2,1":     "zeros and ones",
		",a,b,c,d,club / a,0,0,1,0,x / b,0,0,1,1,y / c,1,1,0,0,x / d,0,1,0,0,y":        "zeros and ones",
		"1 Ann / 2 Bob / # / 1 2":                                                      "TGF",
		"date,product,amount / 2024-01-01,tea,4 / 2024-01-02,jam,9 / 2024-01-03,tea,2": "choose with --columns",
		"Read me. / This folder holds the data of a study. / Please cite it too.":      "--separator",
	} {
		if got := outcome(rows, Options{}); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %q", rows, got, want)
		}
	}
}

func TestOptionsDecideWhatContentCannot(t *testing.T) {
	const years = `graph { a -- b [time=3, born=1990]; b -- c [time=5, born=1991] }`
	for _, tc := range []struct {
		rows    string
		options Options
		want    string
	}{
		{"1 2 3 / 4 5 6", Options{Format: "adjlist"}, ": 1-2 1-3 4-5 4-6."},
		{"0 1 / 1 0", Options{Format: "matrix"}, ": 0-1."},
		{"0 1 1 / 1 0 1 / 2 1 0", Options{Format: "edges"}, ": 0-1 1-2."},
		{"1 2", Options{Format: "gml"}, "--format gml names the format"},
		{"a:b / b:c", Options{}, "--separator"},
		{"a:b / b:c", Options{Separator: ":"}, "i,j: a-b b-c."},
		{"a;b,c / c,d;e", Options{Separator: "comma"}, "i,j: a;b-c c-d;e."},
		{years, Options{Separator: "comma"}, "--separator applies to tables"},
		{years, Options{}, "?: a-b b-c."},
		{years, Options{Columns: "t=born"}, "t=born: a-b@1990 b-c@1991."},
		{years, Options{Columns: "i,j"}, ": a-b b-c."},
		{years, Options{Columns: "t=died"}, "names no attribute"},
		{`source,target,timeset / a,b,"<[1, 2]; [4, 5]>" / b,c,"<[2, 3]>"`, Options{}, "i,j,t: a-b@1..2] a-b@4..5] b-c@2..3]."},
		{`source,target,timeset / a,b,"<[1, 2, 4]>" / b,c,"<[2, 3]>"`, Options{}, "i,j,t: a-b@1 a-b@2 a-b@4 b-c@2 b-c@3."},
	} {
		if got := outcome(tc.rows, tc.options); !strings.Contains(got, tc.want) {
			t.Errorf("%s with %+v:\ngot  %s\nwant %s", tc.rows, tc.options, got, tc.want)
		}
	}
}

func TestAFirstSnapshotLongerThanTheSampleIsStillATime(t *testing.T) {
	var text strings.Builder
	for at, nodes := range []int{370, 100, 100} {
		for u := range nodes {
			for v := range u {
				fmt.Fprintln(&text, u, v, 1+at)
			}
		}
	}
	if f := mustRead(t, text.String()); f.Columns != "i,j,t" {
		t.Errorf("read as %s", f.Columns)
	}
}

func TestASmallFileOfManyLinksIsRefusedIfTheyDoNotFit(t *testing.T) {
	var left, right strings.Builder
	for v := range 300 {
		fmt.Fprint(&left, " a", v)
		fmt.Fprint(&right, " b", v)
	}
	text := "graph { {" + left.String() + "} -- {" + right.String() + "} }"
	if got := outcome(text, Options{Memory: 1 << 20}); !strings.Contains(got, "more than the 1.0 MiB of memory") {
		t.Errorf("got %.100s", got)
	}
	if _, err := Read(strings.NewReader(text), Options{Memory: 16 << 20}); err != nil {
		t.Error(err)
	}
}

package netfile

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/internal/settings"
)

// unfold makes a file of rows that " / " separates.
func unfold(rows string) string { return strings.ReplaceAll(rows, " / ", "\n") }

func TestColumns(t *testing.T) {
	for _, tc := range []struct{ rows, want, rival string }{
		{"1 2 / 2 3", "i,j", ""},
		{"20 1 2 / 40 2 3 / 60 3 4", "t,i,j", ""},
		{"1 1 2 / 1 2 3 / 2 1 3 / 2 2 3 / 3 1 2", "t,i,j", ""},
		{"0 0 1 / 0 1 2 / 0 2 3 / 1 0 2 / 1 1 3 / 1 0 3", "t,i,j", ""},
		{"0 a b / 0 b c / 5 a c", "t,i,j", ""},
		{"60 1 2 / 20 2 3 / 40 1 2 / 20 1 3", "t,i,j", ""},
		{"1 a b / 2 b c / 3 c d", "t,i,j", "_,i,j"},
		{"0.5 1 2 3 / 1.5 2 3 1 / 2.5 1 2 7", "t,i,j", ""},
		{"1 2 1082040961 / 3 4 1082155839 / 5 2 1082414391", "i,j,t", ""},
		{"1 2 1082414391000 / 3 4 1082155839000", "i,j,t", ""},
		{"1 2 1 / 2 3 1 / 1 2 2 / 3 4 2 / 1 4 3", "i,j,t", ""},
		{"1 2 60 / 2 3 20 / 1 2 20 / 2 3 40", "i,j,t", "i,j,w"},
		{"1 2 5 / 1 3 1 / 2 3 2 / 2 4 7 / 3 4 1", "i,j,w", ""},
		{"1 2 5 / 2 1 3 / 2 3 2 / 3 2 7", "i,j,w", ""},
		{"0 1 2 / 0 2 1 / 0 3 3 / 0 4 1", "i,j,w", ""},
		{"1 2 1 / 2 3 1 / 1 2 1", "i,j,w", ""},
		{"a b 1000000000 / b c 2000000000 / c d 1000000000", "i,j,w", ""},
		{"1 2 10 / 2 3 20 / 3 4 30", "i,j,w", "i,j,t"},
		{"1 2 {'weight': 4, 'x': 'y z'} / 2 3 {}", "i,j", ""},
		{"1 2 {'weight': 4, 'time': 7} / 2 3 {'time': 9}", "i,j,t", ""},
		{"6,2,4,1289241911.7 / 6,5,-2,1289241941.5", "i,j,w,t", ""},
		{"1 2 1 20 / 2 3 1 20 / 1 2 1 40", "i,j,w,t", ""},
		{"1 2 3 500 / 2 3 1 200 / 1 2 2 900 / 1 3 1 950", "i,j,w,t", "i,j,w"},
		{"1 2 1300000020 4 / 2 3 1300000040 1", "i,j,t", ""},
		{"1 2 0.3 7 / 2 3 0.1 2 / 3 4 0.9 5", "i,j,w", ""},
		{"1 2 0 10 / 2 3 5 15 / 3 4 12 20", "i,j,start,end", ""},
		{"1 2 0 10 / 2 3 0 15", "i,j,start,end", "i,j,w,t"},
		{"1 8 121 121 1 0 / 1 3 236 347 1 0 / 1 4 236 347 1 0 / 1 8 347 464 2 226 / 3 4 900 950 1 0", "i,j,start,end", ""},
		{"1300000020 1300000050 1 2 / 1300000040 1300000090 2 3", "start,end,i,j", ""},
		{"a b 2024-01-31 10:00 / b c 2024-01-31 11:00", "i,j,t", ""},
		{"ann knows bob / bob knows cy / cy knows ann", "i,_,j", ""},
		{"ann knows bob / ann knows cy / bob knows di / cy knows ed", "i,_,j", ""},
		{"ann bob 0.6 0.5 / ann cy 0.7 0.25 / ann di 0.1 0.4", "i,j,w", ""},
		{"1 pp 2 / 2 pp 3 / 2 pd 4", "i,_,j", ""},
		{"Source,Target,Type,id,weight / a,b,Undirected,0,3 / b,c,Undirected,1,5", "i,j,_,_,w", ""},
		{"weight,to,from / 1600000001,a,b / 1600000002,b,c", "w,j,i", ""},
		{"src dst from to / a b 1 2", "i,j,start,end", ""},
		{"onset,terminus,tail,head / 1,2,3,4", "start,end,i,j", ""},
		{"node_a;node_b;Time (s);Duration / 1;2;3;4", "i,j,t,duration", ""},
		{"# timestamp,user_a,user_b,rssi / 0,5,7,-60 / 0,5,9,-70", "t,i,j,w", ""},
		{",contact_time,day,id1,id2 / 0,20,1,5,7 / 1,40,1,5,9", "_,t,_,i,j", ""},
		{`"from","to" / "1",5,7 / "2",5,9`, "_,i,j", ""},
		{"who,whom,at / 1,2,10 / 1,2,20 / 2,3,20", "i,j,t", ""},
		{"source,target,travel_time / 1,2,10 / 2,3,4", "i,j", ""},
		{"10 1 2 / 20 1 2", "t,i,j", "i,j,w"},
		{"0 0 1 / 0 1 2 / 0 2 3 / 0 3 4 / 1 0 1 / 1 1 2 / 1 2 3 / 1 3 4 / 2 0 1 / 2 1 2 / 2 2 3 / 2 3 4", "t,i,j", ""},
		{"100 9 23 / 40 7 21 / 120 17 28 / 120 12 21 / 80 6 19", "t,i,j", "_,i,j"},
		{"0 1 5 / 0 2 4 / 0 3 8 / 0 4 8 / 0 5 1 / 0 6 9", "i,j,w", ""},
		{"1 2 2005 / 3 4 2005 / 2 5 2006 / 1 6 2006 / 4 5 2007 / 3 6 2007", "i,j,t", "i,j,w"},
		{"1 2 10 / 2 1 20 / 2 3 30 / 3 2 10", "i,j,w", ""},
		{"% sym unweighted / 1 2 20 / 2 3 20 / 1 2 40", "i,j,t", ""},
		{"src_ip,dst_ip / 10.0.0.1,10.0.0.2 / 10.0.0.2,10.0.0.3", "i,j", ""},
		{"SOURCE_FORUM\tTARGET_FORUM\tPOST\tTIMESTAMP / go\trust\tx1\t2020-01-01 10:00:00", "i,j,_,t", ""},
		{"id1;id2;start_ms;end_ms / 1;2;0;40 / 2;3;10;20", "i,j,start,end", ""},
		{"source,target,start_lat,end_lat / a,b,52,48 / b,c,48,50", "i,j", ""},
		{"sim_time,src,dst / 7,1,2 / 3,1,2 / 5,2,3", "t,i,j", "_,i,j"},
		{"Source,Target,Id / a,b,0 / a,b,1 / b,c,2", "i,j", ""},
		{"1 2 + 0 / 2 3 + 0 / 1 2 - 5 / 2 3 - 6", "i,j,event,t", "i,j,_,t"},
		{"1 2 + / 2 3 - / 3 4 +", "i,j", ""},
		{"date,time,i,j / 2024-01-31,10:00,a,b", "t,_,i,j", ""},
		{"id1,id2,from,to / 1,2,0,20 / 2,3,10,40", "i,j,start,end", ""},
		{"person,contact,from,to / 1,2,1300000020,1300000040 / 2,3,1300000030,1300000090", "i,j,start,end", ""},
		{"from,to,time,kind / 1,2,5,x / 2,3,7,y", "i,j,t", ""},
	} {
		f, err := Read(strings.NewReader(unfold(tc.rows)), Options{})
		if err != nil {
			t.Errorf("%s: %v", tc.rows, err)
			continue
		}
		var doubts []string
		if tc.rival != "" {
			doubts = []string{"the columns were read as " + tc.want + ", but " + tc.rival + " is plausible too: choose with --columns"}
		}
		if f.Columns != tc.want || !slices.Equal(settings.Flags.SayAll(f.Doubts), doubts) {
			t.Errorf("%s: read as %s with doubts %q, want %s and rival %q", tc.rows, f.Columns, f.Doubts, tc.want, tc.rival)
		}
	}
}

// TestDataFramesReadLikeTheirRows saves traces as pandas and R do.
func TestDataFramesReadLikeTheirRows(t *testing.T) {
	for _, layout := range []string{"T,I,J", "I,J,T", "I,J"} {
		width := strings.Count(layout, ",") + 1
		pandas, r := "0,1,2"[:2*width-1], `"V1","V2","V3"`[:5*width-1]
		plain := rowsOf(layout)
		for _, text := range []string{
			pandas + "\n" + plain,
			r + "\n" + plain,
			"," + pandas + "\n" + rowsOf("N,"+layout),
			`"",` + r + "\n" + rowsOf(`"N",`+layout),
			strings.ReplaceAll(r+"\n"+rowsOf(`"N",`+layout), ",", " "),
		} {
			if f := mustRead(t, text); sketch(f) != sketch(mustRead(t, plain)) || len(f.Doubts) > 0 {
				t.Errorf("%s was read as %s with %d nodes and doubts %q", Quote(text), f.Columns, len(f.Nodes), f.Doubts)
			}
		}
	}
}

// rowsOf spells a trace of 60 rows. In the layout, N is the row's name, T and E
// are the start and end, and I and J the nodes.
func rowsOf(layout string) string {
	var text strings.Builder
	for row := range 60 {
		text.WriteString(strings.NewReplacer("N", fmt.Sprint(7+2*row), "T", fmt.Sprint(20+row/2*20), "E", fmt.Sprint(40+row*20),
			"I", fmt.Sprint(1001+row%4), "J", fmt.Sprint(1001+row%4+1+row%3)).Replace(layout) + "\n")
	}
	return text.String()
}

func TestIntervalsMayComeFirst(t *testing.T) {
	if f := mustRead(t, rowsOf("T E I J")); f.Columns != "start,end,i,j" {
		t.Errorf("read as %s", f.Columns)
	}
}

func TestATimeThatBehavesLikeAWeightIsDoubted(t *testing.T) {
	for _, tc := range []struct {
		heading      string
		base, doubts int
	}{{"time", 0, 1}, {"bytes", 1e9, 1}, {"time", 1e9, 0}} {
		text := "source,target," + tc.heading
		for v := range 30 {
			text += fmt.Sprintf("\n%d,%d,%d", v, v+1, tc.base+1+v*7%11)
		}
		if f := mustRead(t, text); len(f.Doubts) != tc.doubts {
			t.Errorf("%s from %d: the doubts are %q", tc.heading, tc.base, f.Doubts)
		}
	}
}

// TestColumnsOfRandomNetworks covers the hard case, where times and weights
// are small numbers in the same range as the labels.
func TestColumnsOfRandomNetworks(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		n, steps := 8+r.IntN(30), 5+r.IntN(30)
		var links [][2]int
		for u := range n {
			for v := u + 1; v < n; v++ {
				if v == u+1 || r.IntN(n) < 3 {
					links = append(links, [2]int{u, v})
				}
			}
		}
		texts := map[string]string{}
		for _, l := range links {
			texts["i,j,w"] += fmt.Sprintln(l[0], l[1], 1+r.IntN(n))
		}
		for step := range steps {
			for range 8 {
				l := links[r.IntN(len(links))]
				texts["t,i,j"] += fmt.Sprintln(step, l[0], l[1])
				texts["i,j,t"] += fmt.Sprintln(l[0], l[1], step)
				texts["i,j,w,t"] += fmt.Sprintln(l[0], l[1], 1+r.IntN(3), step)
				texts["i,j,start,end"] += fmt.Sprintln(l[0], l[1], step, step+r.IntN(4))
			}
		}
		for want, text := range texts {
			if f := mustRead(t, text); f.Columns != want {
				t.Errorf("seed %d: %s was read as %s, with doubts %q", seed, want, f.Columns, f.Doubts)
			}
		}
	}
}

// TestUntidyRowsReadLikeTidyOnes disturbs a trace in several ways at once.
func TestUntidyRowsReadLikeTidyOnes(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 0))
		layout := []string{"T I J", "T I J ward ward", "I J T", "I J 1 T", "I J T E", "T CONN I J up\nE CONN J I down"}[seed%6]
		var tidy, untidy []string
		for row := range 80 {
			i, j, at := 1+r.IntN(4), 5+r.IntN(4), 20+row/3*20
			spell := func(i, j int) []string {
				values := strings.NewReplacer("I", fmt.Sprint(i), "J", fmt.Sprint(j), "T", fmt.Sprint(at), "E", fmt.Sprint(at+row%3*20))
				return strings.Split(values.Replace(layout), "\n")
			}
			tidy = append(tidy, spell(i, j)...)
			if r.IntN(2) == 0 {
				i, j = j, i
			}
			untidy = append(untidy, spell(i, j)...)
			if row%10 == 0 {
				untidy = append(untidy, spell(i, i)...)
			}
		}
		r.Shuffle(len(untidy), func(a, b int) { untidy[a], untidy[b] = untidy[b], untidy[a] })
		var text strings.Builder
		for _, c := range "Ward 7, first week\n\n" + strings.Join(untidy, "\n") {
			if c == ' ' {
				text.WriteString([]string{" ", "\t", ",", ";", ", "}[r.IntN(5)])
			} else {
				text.WriteRune(c)
			}
		}
		got, want := mustRead(t, text.String()), mustRead(t, strings.Join(tidy, "\n"))
		for at := 20.0; at < 600; at += 20 {
			if !maps.Equal(linksAt(got, at), linksAt(want, at)) {
				t.Fatalf("seed %d: %q was read as %q, and its links differ at %v", seed, layout, got.Columns, at)
			}
		}
	}
}

func linksAt(f *File, at float64) map[[2]string]bool {
	links := map[[2]string]bool{}
	for _, c := range f.Contacts {
		if c.Start <= at && (at < c.End || at == c.End && c.Closed) {
			links[[2]string{f.Nodes[min(c.U, c.V)].Label, f.Nodes[max(c.U, c.V)].Label}] = true
		}
	}
	return links
}

func TestRows(t *testing.T) {
	const timed = "1-2@1.5 1-2@2.5 2-3@2.5"
	for _, tc := range []struct{ rows, columns, want string }{
		{"1;2;1,5 / 1;2;2,5 / 2;3;2,5", "", timed},
		{"1,5\t1\t2 / 2,5\t1\t2 / 2,5\t2\t3", "", timed},
		{"1 2 1,5 / 1 2 2,5 / 2 3 2,5", "", timed},
		{`"1","2","1,5" / "1","2","2,5" / "2","3","2,5"`, "", timed},
		{"1,2,1.5 / 1 2 2.5 / 2;3;2.5", "", timed},
		{"1 2\t1.5 / 1 2\t2.5 / 2 3\t2.5", "", timed},
		{"1,2 1.5 / 1,2 2.5 / 2,3 2.5", "", timed},
		{"1 , 2 , 1.5, / 1 , 2 , 2.5, / ,,, / 2 , 3 , 2.5,", "", timed},
		{"1.0e+00 2.0e+00 1.5e+00 / 1.0 2.0 2.5 / 2 3 2.5 # the last", "", timed},
		{"sep=; / Contacts in 2024 / Year;2024 /  / t;i;j / s;id;id / 1,5;1;2 / 2,5;1;2 / 2,5;2;3 / Total;;7", "", timed},
		{`"1 2 1.5" / "1 2 2.5" / "2 3 2.5"`, "", timed},
		{"1E+00\u00a02 1.5 / 1 2 2.5 / 2 3 2.5", "", timed},
		{"My contacts / 1 2 1.5 / 1 2 2.5 / 2 3 2.5", "", timed},
		{"t,i,j / 1.5,1,2 / t,i,j / 2.5,1,2 / 2.5,2,3", "", timed},
		{"i,j,t,note / 1,2,1.5,\"two / 3,4,lines\" / 1,2,2.5, / 2,3,2.5,\"a \"\"b\"\"\"", "", timed},
		{"1 2 1.5 / 1 2 2.5 / 2 3 2.5", "i,j,w", "1-2 2-3"},
		{"1 2 3 / 4 5 6", "tij", "2-3@1 5-6@4"},
		{"a,b,c,d / 1,2,3,4", "i=D,j=b,t=1", "2-4@1"},
		{"1 2 3 4", "i,j,start,duration", "1-2@3..7"},
		{"1 2 / 2 3 / 3 hub", "i,j", "1-2 2-3 3-hub"},
		{"hub 1 / hub 2 / 1 2 / 2 3 / 3 4 / 4 5", "", "1-2 1-hub 2-3 2-hub 3-4 4-5"},
		{"Ann Lee\tBob Day / Bob Day\tCy Fox", "", "Ann Lee-Bob Day Bob Day-Cy Fox"},
		{"\"Lee, Ann\",O'Day / O'Day,'Cy'", "", "Cy-O'Day Lee, Ann-O'Day"},
		{"(0, 0) (0, 1) {} / (0, 1) (1, 1) {}", "", "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
		{"u v / v w / w u", "", "u-v u-w v-w"},
		{"a b / b c / i j", "", "a-b b-c i-j"},
		{"from to / a b", "", "a-b"},
		{"07 7 / 7.1 7.10", "", "7-07 7.1-7.10"},
		{"a b 2 / b c / c d 1", "", "a-b b-c c-d"},
		{"1 2 1.5 / 1, 2, 2.5 / 2 3 2.5 / 1 ; 2 ; 2.5 / 2 3 2.5 / 1 2 2.5", "", timed},
		{"2024 contact survey / 1 2 1.5 / 1 2 2.5 / 2 3 2.5", "", timed},
		{"source,target,weight / a,b,about 3 / b,c,1 / c,a,2", "", "a-b a-c b-c"},
		{"a,b,NaN / b,c,1 / c,a,2", "", "a-b a-c b-c"},
		{"a -> b / b -> c", "", "a-b b-c"},
		{"(1, 2), / (2, 3),", "", "1-2 2-3"},
		{"[1.5, 1, 2] / [2.5, 1, 2] / [2.5, 2, 3]", "", timed},
		{"1 2 1.5, / 1 2 2.5, / 2 3 2.5,", "", timed},
		{"1 2 1.5,seen / 1 2 2.5,seen / 2 3 2.5,seen", "", timed},
		{`source,target / "#go","#c" / "#c",x`, "", "#c-#go #c-x"},
		{"V1,V2 / Ann,Bob / Bob,Cy", "", "Ann-Bob Bob-Cy"},
		{"V1 V2 / Ann Bob / Cy Di", "", "Ann-Bob Cy-Di"},
		{"0 1 2 / 1 pp 2 / 2 pp 3", "", "1-2 2-3"},
		{"V1 V2 / V3 V4", "", "V1-V2 V3-V4"},
		{"0,1,2 / 1,2,7 / 2,3,4", "", "0-1 1-2 2-3"},
		{"%MatrixMarket matrix coordinate pattern symmetric / % 3 3 2 / 2 1 / 3 2", "", "1-2 2-3"},
		{"n1,n2 / n3,n4 / n4,n5", "", "n1-n2 n3-n4 n4-n5"},
		{"onset,terminus,tail,head / 1,Inf,a,b / 2,3,b,c", "", "a-b@1..+Inf b-c@2..3"},
		{"node1,node2,time,state / 1,2,5,up / 2,1,7,down", "", "1-2@5..7"},
		{"1.00 0 <-> 1 up / 2.00 1 <-> 2 up / 3.00 0 <-> 1 down / 4.00 1 <-> 2 down", "", "0-1@1..3 1-2@2..4"},
		{"% sym dynamic / 1 2 +1 10 / 1 2 -1 20", "", "1-2@10..20"},
		{"1 2 1 10 / 1 2 0 20", "i,j,event,t", "1-2@10..20"},
		{"a a / b c", "", "a b-c"},
		{"3 / 1 2 / 2 3 / 1 3", "", "1-2 1-3 2-3"},
		{"3 3 / 0 1 / 1 2 / 0 2", "", "0-1 0-2 1-2"},
		{"Ratings / % bip unweighted / 1 1 / 1 2", "", "i:1-j:1 i:1-j:2"},
		{"% bip unweighted / 1 1 / 1 2 / 2 1", "", "i:1-j:1 i:1-j:2 i:2-j:1"},
		{"%%MatrixMarket matrix coordinate real general / 1 2 1 / 1 1 0.5", "", "i:1-j:1 j:2"},
	} {
		f, err := Read(strings.NewReader(unfold(tc.rows)), Options{Columns: tc.columns})
		if err != nil {
			t.Errorf("%s: %v", tc.rows, err)
		} else if got := sketch(f); got != tc.want {
			t.Errorf("%s:\ngot  %s\nwant %s", tc.rows, got, tc.want)
		}
	}
}

func TestTimes(t *testing.T) {
	const day = 86400
	for _, tc := range []struct {
		texts string
		want  []float64
		doubt bool
	}{
		{"1e3|-2|.5", []float64{1000, -2, 0.5}, false},
		{"1,234.5|2,000", []float64{1234.5, 2000}, false},
		{"1.234,5|2 000", []float64{1234.5, 2000}, false},
		{"1.125|1.250", []float64{1.125, 1.25}, false},
		{"980|1,020", []float64{980, 1020}, true},
		{"980|1.020", []float64{980, 1020}, true},
		{"1970-01-02|1970/1/3 00:01|4 Jan 1970|Jan 5, 1970", []float64{day, 2*day + 60, 3 * day, 4 * day}, false},
		{"1970-01-02T01:00:00+01:00|1970-01-01 18:30:00.5-0530|1970-01-02T00:00:01Z", []float64{day, day + 0.5, day + 1}, false},
		{"02.01.1970|13.01.1970", []float64{day, 12 * day}, false},
		{"1/2/1970 12:30 AM|1/13/1970 1:00 PM", []float64{day + 1800, 12*day + 13*3600}, false},
		{"1/3/1970|2/1/1970", []float64{2 * day, 31 * day}, true},
		{"Fri Jan  2 00:00:00 1970|Fri Jan 02 01:00:01 +0100 1970|19700102T000002Z|1970-01-02 00:00:03.5 +0000 UTC", []float64{day, day + 1, day + 2, day + 3.5}, false},
		{"0 days 00:00:20|1 day, 0:01:00", []float64{20, day + 60}, false},
		{"-1 days +23:00:00|-1 day, 23:30:00|P0DT0H0M20S", []float64{-3600, -1800, 20}, false},
		{"1970-02|1970Q2|1970-W02|1970-01-05/1970-01-11", []float64{31 * day, 90 * day, 4 * day, 4 * day}, false},
		{"Thu, 1 Jan 1970 16:00:00 -0800 (PST)|Thu, 01 Jan 1970 19:00:01 EST|2 Jan 1970 00:00:02 GMT", []float64{day, day + 1, day + 2}, false},
		{"09:30|25:00:01", []float64{9.5 * 3600, 25*3600 + 1}, false},
	} {
		text := "i;j;t"
		for at := range strings.SplitSeq(tc.texts, "|") {
			text += "\na;b;" + at
		}
		f := mustRead(t, text)
		var got []float64
		for _, c := range f.Contacts {
			got = append(got, c.Start)
		}
		if !slices.Equal(got, tc.want) || tc.doubt != (len(f.Doubts) > 0) {
			t.Errorf("%s: got %v and doubts %q, want %v", tc.texts, got, f.Doubts, tc.want)
		}
	}
}

func TestDoubts(t *testing.T) {
	for rows, want := range map[string]string{
		"% sym unweighted / % 3 4 4 / 1 2 / 2 3":                    "announces 3 rows but has 2",
		"Worker,Boss / Ann,Bob / Bob,Cy":                            `line 1, "Worker,Boss", was read as a link`,
		"i,j,day,time / a,b,1,09:00 / a,b,1,17:00 / b,c,2,08:00":    `the time starts again as "day" rises`,
		"pal1 pal2 / Ann Bob / Bob Cy":                              `line 1, "pal1 pal2", was read as a header`,
		"i,j,year,month / a,b,2020,1 / a,b,2020,2":                  `rows of one time differ in "month"`,
		"id,floor / 1,3 / 2,1 / 3,1":                                "the first is an id of the rows",
		"1 7 / 1 8 / 2 7 / 2 9 / 3 8 / 3 9":                         "they share no label",
		"from,to / a,b / b,NA":                                      "NA was read as a node",
		"t,i,j / 1,a,b / 2,Lee, Ann,c / 3,b,c":                      "more cells than there are columns: 1, from line 3",
		"20 1 2 / 20 2 3 / 40 1 240 3 4 / 60 1 2 / 60 2 3 / 80 1 2": "more cells than there are columns: 1, from line 3",
		"Ann Lee gym / Ann Lee pool / Bob Ann gym / Bob Ann park":   `other text in column 3, such as "gym"`,
		"Ann,Bob / Bob,ann":                                         `"Ann" and "ann" were read as two nodes`,
		"t,i,j / 0,1,2 / 0,3,-1":                                    "-1 was read as a node",
		`<gexf><graph><edges><edge source="a" target="b"><attvalue start="1" end="2"/></edge></edges></graph></gexf>`: "the edges have none",
	} {
		if f := mustRead(t, unfold(rows)); len(f.Doubts) != 1 || !strings.Contains(f.Doubts[0].String(), want) {
			t.Errorf("%s: the doubts are %q, want %q", rows, f.Doubts, want)
		}
	}
}

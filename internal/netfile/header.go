package netfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// endNames are the headings of a link's two ends, the surest first: "from" and
// "to" are times if there is a "source" and a "target" as well.
var endNames = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"},
	{"src", "trg"}, {"src", "target"}, {"i", "j"}, {"u", "v"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"caller", "callee"}, {"origin", "destination"}, {"origin", "dest"}, {"ego", "alter"}, {"tail", "head"},
	{"parent", "child"}, {"tx", "rx"}, {"from", "to"}, {"quelle", "ziel"}, {"von", "nach"}, {"u", "i"},
}

// sideNames head the two sides of a bipartite network, each numbered apart.
var sideNames = [][2]string{{"user", "item"}, {"user", "movie"}}

// endSuffixes pair up any other headings, such as person_a and person_b.
var endSuffixes = [][2]string{{"1", "2"}, {"a", "b"}, {"i", "j"}, {"u", "v"}, {"0", "1"}, {"x", "y"}, {"from", "to"}}

// roleNames are the headings of the other columns, the surest first.
var roleNames = []struct {
	role    role
	pattern *regexp.Regexp
}{
	{start, regexp.MustCompile(`^(t|time|date|contact)?(start|begin|onset|first|from|up)(ed|seen)?(time|date|ts|timestamp|datetime|at|s|sec)?$`)},
	{end, regexp.MustCompile(`^(t|time|date|contact)?(end|stop|terminus|finish|last|to|until|down)(ed|seen)?(time|date|ts|timestamp|datetime|at|s|sec)?$`)},
	{instant, regexp.MustCompile(`^(t|ts|when|zeit|(unix|contact|event|date)?time(stamp|step|slot)?(s|ms|sec|seconds|utc)?|epoch|createdat)$`)},
	{instant, regexp.MustCompile(`^(date|datum|round|step|snapshot|tick|frame|slot)$|` + calendarUnit.String())},
	{duration, regexp.MustCompile(`^(contact)?(duration|dur)(s|sec|seconds)?$`)},
	{weight, regexp.MustCompile(`^(w|wt|(edge)?weights?|value|count|cost|length|dist(ance)?|capacity|bandwidth|delay|latency|rtt|rssi|rating|score|strength|amount|sign)$`)},
}

var (
	calendarUnit  = regexp.MustCompile(`^(seconds?|minute|hour|day|week|month|year)$`)
	unit          = regexp.MustCompile(`[(\[].*[)\]]`)
	serialHeading = regexp.MustCompile(`^((edge|link|row)?id|idx|index)$`)
	timeInHeading = regexp.MustCompile(`time|date`)
	nodeFiller    = regexp.MustCompile(`^(node|vertex|id)|(node|vertex|user|station)?(id|name|label)?$`)
)

// heading reduces " Time_Stamp (s)" to "timestamp".
func heading(cell string) string {
	if len(cell) > 100 {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, unit.ReplaceAllString(norm.NFKC.String(cell), ""))
}

func (t *table) heading(at int) string { return heading(row{cells: t.header}.cell(at)) }

// boundHeadings reports whether two headings pair up like start_ms and end_ms.
func boundHeadings(first, second string) bool {
	for _, words := range [][2]string{{"start", "end"}, {"start", "stop"}, {"begin", "end"}, {"t1", "t2"}, {"t0", "t1"}, {"time1", "time2"}} {
		if first != second && strings.Replace(first, words[0], words[1], 1) == second {
			return true
		}
	}
	return false
}

// roleNamed returns the role that a heading names by itself.
func roleNamed(cell string) role {
	name := heading(cell)
	for _, pair := range endNames {
		if at := slices.Index(pair[:], name); at >= 0 {
			return []role{source, target}[at]
		}
	}
	for _, r := range roleNames {
		if r.pattern.MatchString(name) {
			return r.role
		}
	}
	return ignored
}

func headings(cells []string) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = heading(cell)
	}
	return names
}

// namedPair finds the columns that bear one of the pairs of names, with or
// without a filler as in FromNodeId.
func namedPair(cells []string, pairs [][2]string) (i, j int, ok bool) {
	names := headings(cells)
	for at, name := range names {
		if bare := nodeFiller.ReplaceAllString(strings.TrimSuffix(name, "id"), ""); bare != "" {
			names[at] = bare
		} else {
			names[at] = strings.TrimSuffix(name, "id")
		}
	}
	for _, pair := range pairs {
		if i, j = slices.Index(names, pair[0]), slices.Index(names, pair[1]); i >= 0 && j >= 0 {
			return i, j, true
		}
	}
	return 0, 0, false
}

// prefixedPair finds the only two headings that pair up like src_ip and dst_ip.
func prefixedPair(cells []string) (i, j int, ok bool) {
	names, found := headings(cells), 0
	for at, name := range names {
		for _, pair := range endNames {
			stem, prefixed := strings.CutPrefix(name, pair[0])
			if other := slices.Index(names, pair[1]+stem); prefixed && len(pair[0]) > 2 && other >= 0 && roleNamed(stem) == ignored {
				i, j, found = at, other, found+1
			}
		}
	}
	return i, j, found == 1
}

var nodeStem = regexp.MustCompile(`^(node|vertex|id|user|person|actor|device|host|agent|ind(ividual)?|name|character|protein|gene|station|city|airport|router|member)(id|name)?$`)

// twins returns the pairs of columns whose headings differ only by a suffix,
// and whether the first pair's stem, like "node", leaves no doubt what they are.
func twins(cells []string) (pairs [][2]int, sure bool) {
	names := headings(cells)
	for i, name := range names {
		for _, suffix := range endSuffixes {
			for _, tail := range []string{"", "id", "name"} {
				stem, ok := strings.CutSuffix(name, suffix[0]+tail)
				j := slices.Index(names, stem+suffix[1]+tail)
				switch {
				case !ok || j < 0 || stem == "" || roleNamed(stem) == instant:
				case nodeStem.MatchString(stem):
					return [][2]int{{i, j}}, true
				default:
					pairs = append(pairs, [2]int{i, j})
				}
			}
		}
	}
	return pairs, false
}

// namedEnds returns the columns that the cells name as a link's ends, if they
// do so clearly enough to mark the row as a header.
func namedEnds(cells []string) (i, j int, ok bool) {
	if i, j, ok = namedPair(cells, slices.Concat(endNames, sideNames)); ok {
		return i, j, true
	}
	if pairs, sure := twins(cells); sure {
		return pairs[0][0], pairs[0][1], true
	}
	return prefixedPair(cells)
}

// nameRoles gives the columns that are still free the roles that the header
// names for them. Of several times the surest is taken.
func nameRoles(r reading, header []string) {
	names := headings(header[:min(len(header), len(r))])
	for _, named := range roleNames {
		for at, name := range names {
			if r[at] == ignored && named.pattern.MatchString(name) && (named.role == weight || !r.has(named.role)) {
				r[at] = named.role
			}
		}
	}
	retire := func(x, successor role) {
		if at := r.column(x); at >= 0 {
			r[at] = successor
		}
	}
	switch {
	case r.has(start) && r.has(end, duration):
		retire(instant, ignored)
	case r.has(instant):
		retire(start, ignored)
	default:
		retire(start, instant)
	}
	if !r.has(start, instant) {
		retire(end, instant)
		retire(duration, weight)
	}
	if r.has(end) {
		retire(duration, ignored)
	}
}

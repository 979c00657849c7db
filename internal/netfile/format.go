package netfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// A format is a way to write a network down.
type format struct {
	name   string                 // as in Options.Format
	marked func(text string) bool // nil for a table, which bears no mark
	read   func(b *builder, text string) error
	// What can be dictated: the separator, and the roles of columns or attributes.
	separator, columns bool
}

// formats are in the order in which their marks are looked for.
var formats = []format{
	{name: "edges", read: (*builder).readTable, separator: true, columns: true},
	{name: "matrix", read: (*builder).readMatrix, separator: true},
	{name: "gexf", marked: isXML, read: (*builder).readXML, columns: true},
	{name: "graphml", marked: isXML, read: (*builder).readXML, columns: true},
	{name: "dgs", marked: isDGS, read: (*builder).readDGS},
	{name: "dot", marked: isDOT, read: (*builder).readDOT, columns: true},
	{name: "graph6", marked: isGraph6, read: (*builder).readGraph6},
	{name: "json", marked: isJSON, read: (*builder).readJSON, columns: true},
	{name: "gml", marked: opens(`(?m)^\s*graph\s*\[`), read: (*builder).readGML, columns: true},
	{name: "pajek", marked: opens(`(?im)^\s*\*vertices\s`), read: (*builder).readPajek, columns: true},
	{name: "jbotsim", marked: opens(`^cR \S+\s+sR `), read: (*builder).readJBotSim},
	{name: "adjlist", marked: hasListBanner, read: (*builder).readAdjacencyLists, separator: true},
	{name: "one", marked: isONE, read: (*builder).readONE, separator: true},
}

// Formats lists the values of [Options.Format].
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// What to give in place of a file that is refused.
const (
	anyFormat = "an edge list, or a format such as GraphML, GEXF or DOT"
	contacts  = "the contacts between the nodes, as rows of time, node and node"
)

// foreign lists the files that would otherwise pass for a garbled edge list.
var foreign = []struct {
	name, remedy string
	marked       func(text string) bool
}{
	{"an ns-2 movement trace, which has positions and no links", contacts, opens(`\$node_\(\d+\) +set`)},
	{"a GPS log, which has positions and no links", contacts, opens(`(?m)^\$G[PN][A-Z]{3},|^Geolife trajectory|\A.*[;,\t]"?POINT ?\(`)},
	{"a list of ONE message events, which has no links", "the connection events, such as \"10.5 CONN 1 2 up\"", isMessageLog},
	{"a ONE report of messages, which has no links", "the connectivity report, with rows such as \"10.5 CONN 1 2 up\"", opens(`(?m)^# time +ID +size .*fromHost`)},
	{"an ns-2 log of packets, which has no links", contacts, opens(`(?m)^[srfD] +[\d.]+ +_\d+_ +(AGT|RTR|MAC) `)},
	{"a program's log, which has no links", anyFormat, opens(`^(\S*\d[-:/]\d\S* +)+\[?(DEBUG|INFO|WARN|WARNING|ERROR)\b`)},
	{"GDF", anyFormat, opens(`(?im)^(node|edge)def>`)},
	{"TGF", anyFormat, isTGF},
	{"LGL", anyFormat + ", or {--format} edges if its # lines are comments", isLGL},
	{"LEDA", anyFormat, opens(`(?m)^LEDA\.GRAPH$`)},
	{"UCINET DL", anyFormat, opens(`(?i)^dl[\s,]+n\s*=`)},
	{"a multiline adjacency list", anyFormat, opens(`^(#.*\n)*(\S+ 0\n)*\S+ \d+\n[^\s#]+ \{`)},
	{"sparse6 or digraph6", "graph6", opens(`^(>>(sparse|digraph)6<<|[:&][?-~]+(\n|$))`)},
	{"DIMACS", anyFormat, opens(`(?m)^p +(edge|col|sp) +\d+ +\d+\s*$`)},
	{"an ION contact plan", anyFormat, opens(`(?m)^a +contact +\+\d+ +\+\d+ `)},
	{"a web server's error message", anyFormat, opens(`^4\d\d: [A-Za-z ]+$`)},
	{"a Git LFS pointer", "the file that it points to", opens(`^version https://git-lfs`)},
}

// opens returns a test for a pattern near the start of a file.
func opens(pattern string) func(string) bool {
	mark := regexp.MustCompile(pattern)
	return func(text string) bool {
		text = strings.TrimSpace(text)
		return mark.MatchString(text[:min(len(text), 1<<12)])
	}
}

// recognise returns the format that is named, or else the one whose mark text bears.
func recognise(text string, o Options) (format, error) {
	for _, f := range formats {
		if strings.EqualFold(o.Format, f.name) || o.Format == "" && f.marked != nil && f.marked(text) {
			return f, nil
		}
	}
	for _, f := range foreign {
		if o.Columns == "" && f.marked(text) {
			return format{}, settings.Errorf("the file is %s: give %v", f.name, settings.Marked(f.remedy))
		}
	}
	return formats[0], nil
}

func (b *builder) read(text string) error {
	f, err := recognise(text, b.options)
	switch {
	case err != nil:
		return err
	case b.options.Columns != "" && !f.columns:
		return settings.Errorf("{--columns} applies to edge lists and edge attributes, and this file's format has neither: leave it out")
	case b.options.Separator != "" && !f.separator:
		return settings.Errorf("{--separator} applies to tables, and this file's format is not one: leave it out, or add {--format} edges")
	case b.spend(len(text)):
		if f.marked != nil {
			b.edges.dictated = b.options.Columns
		}
		err = f.read(b, text)
	}
	if b.err == nil && (err != nil || len(b.Nodes) == 0) && len(b.Contacts) == 0 && b.options.Format != "" && f.marked != nil && !f.marked(text) {
		return settings.Errorf("{--format} %s names the format of the file, which cannot be read in that way: %w", f.name, cmp.Or(err, errNoNodes))
	}
	if err = cmp.Or(b.err, err); err != nil {
		return err
	}
	return cmp.Or(b.addAttributed(), b.err)
}

// isLGL looks for lines such as "# ann", each followed by that node's neighbours.
// Unlike comments, they name nodes.
func isLGL(text string) bool {
	heads, neighbours, block := map[string]bool{}, map[string]bool{}, map[string]bool{}
	numbered := true
	for line := range strings.Lines(text) {
		switch words := strings.Fields(line[:min(len(line), 1<<10)]); {
		case len(words) == 0 || len(heads)+len(neighbours) > sampleRows:
		case len(words) == 2 && words[0] == "#":
			heads[words[1]], block, numbered = true, map[string]bool{}, numbered && isDigits(words[1])
		case len(heads) == 0 || len(words) > 2 || block[words[0]] || len(words) == 2 && !isNumber(words[1]):
			return false
		default:
			neighbours[words[0]], block[words[0]] = true, true
		}
	}
	return len(neighbours) > 0 && (len(heads) > 1 && common(heads, neighbours) > 0 || numbered && heads["0"])
}

// isTGF looks for a lone # between the nodes and the links among them.
func isTGF(text string) bool {
	above, below, _ := strings.Cut(text, "\n#\n")
	links := take(records(below), layoutRows)
	declared := map[string]int{}
	for i, r := range links {
		links[i].cells = blanks.split(nil, r.text)
		declared[links[i].cell(0)], declared[links[i].cell(1)] = 0, 0
	}
	if len(links) == 0 {
		return false
	}
	for r := range records(above) {
		id, _, _ := strings.Cut(r.text, " ")
		if times, linked := declared[id]; linked {
			declared[id] = times + 1
		}
	}
	return !slices.ContainsFunc(links, func(r row) bool { return declared[r.cell(0)] != 1 || declared[r.cell(1)] != 1 })
}

package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// A format is a way to write a network down.
type format struct {
	name   string                 // as in Options.Format
	marked func(text string) bool // nil for a table, which bears no mark
	read   func(b *builder, text string)
	// What can be dictated: the separator, and the roles of columns or attributes.
	separator, columns bool
}

// formats are in the order in which their marks are looked for.
var formats = []format{
	{name: "edges", read: (*builder).readTable, separator: true, columns: true},
	{name: "matrix", read: (*builder).readTable, separator: true},
	{name: "gexf", marked: isXML, read: (*builder).readXML, columns: true},
	{name: "graphml", marked: isXML, read: (*builder).readXML, columns: true},
	{name: "dgs", marked: isDGS, read: (*builder).readDGS},
	{name: "dot", marked: isDOT, read: (*builder).readDOT, columns: true},
	{name: "graph6", marked: isGraph6, read: (*builder).readGraph6},
	{name: "json", marked: isJSON, read: (*builder).readJSON, columns: true},
	{name: "gml", marked: isGML, read: (*builder).readGML, columns: true},
	{name: "pajek", marked: opens(`(?im)^\s*\*vertices\s`), read: (*builder).readPajek, columns: true},
	{name: "jbotsim", marked: opens(`^cR \S+\s+sR `), read: (*builder).readJBotSim},
	{name: "adjlist", marked: hasListBanner, read: (*builder).readTable, separator: true},
	{name: "one", marked: isONE, read: (*builder).readONE, separator: true},
}

// Formats lists the values of [Options.Format].
func Formats() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// opens returns a test for a pattern near the start of a file.
func opens(pattern string) func(string) bool {
	mark := regexp.MustCompile(pattern)
	return func(text string) bool {
		text = strings.TrimSpace(text)
		return mark.MatchString(text[:min(len(text), 1<<12)])
	}
}

// read uses the format that is named, or else the one whose mark text bears.
func (b *builder) read(text string) error {
	o := b.options
	f := formats[max(0, slices.IndexFunc(formats, func(f format) bool {
		return o.Format == f.name || o.Format == "" && f.marked != nil && f.marked(text)
	}))]
	switch {
	case o.Columns != "" && !f.columns:
		return settings.Errorf("{--columns} applies to edge lists and edge attributes, and this file's format has neither: leave it out")
	case o.Separator != "" && !f.separator:
		return settings.Errorf("{--separator} applies to tables, and this file's format is not one: leave it out, or add {--format} edges")
	case !b.spend(len(text)):
		return b.err
	case !f.separator: // programs write these formats, and people only tables
		b.edges.dictated, b.clock.pointed = o.Columns, true
	}
	f.read(b, text)
	if b.err == nil && len(b.Nodes) == 0 {
		b.fail(fmt.Errorf("the file names no nodes: give %s", anyFormat))
	}
	if b.err != nil && len(b.Contacts) == 0 && o.Format != "" && f.marked != nil && !f.marked(text) {
		return settings.Errorf("{--format} %s names the format of the file, which cannot be read in that way: %w", f.name, b.err)
	}
	b.fail(b.undeclared())
	b.addEvents(b.events)
	b.addAttributed()
	return b.err
}

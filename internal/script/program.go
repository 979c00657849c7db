package script

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/headcount-adn/headcount/internal/script/startup"
	"github.com/headcount-adn/headcount/protocol"
)

func init() { startup.End() }

// A Program is a compiled script. It is safe for concurrent use.
type Program struct {
	File
	// Prints says that the script mentions print.
	Prints bool

	code     *starlark.Program
	builtins starlark.StringDict
	summary  string
	// fields has the name of every field that the script may set, the outputs first.
	// A field is known by its place here.
	fields []string
	places map[string]int
	// lines has the line on which each global is assigned.
	lines map[string]int32
	// defaults is the module with every parameter at its default.
	defaults *module

	mu      sync.Mutex
	modules map[protocol.Params]*module
}

// The places of the outputs.
const (
	countField = iota
	estimateField
	tallyField
)

var dialect = &syntax.FileOptions{Set: true, While: true, Recursion: true, TopLevelControl: true, GlobalReassign: true}

// Compile compiles a script, and runs its top level with the default parameters. Its
// error is an [*Error].
func Compile(f File) (*Program, error) {
	switch {
	case len(f.Source) > MaxSource:
		return nil, f.errorf(0, "the script is larger than the limit of %d KiB; make it shorter", MaxSource>>10)
	case !utf8.ValidString(f.Source):
		return nil, f.errorf(0, "the script is not text in UTF-8; save it in that encoding")
	}
	tree, err := dialect.Parse(f.Name, strings.TrimPrefix(f.Source, "\ufeff"), 0)
	if err != nil {
		return nil, f.explain(err)
	}
	p := &Program{File: f, summary: summary(tree), places: map[string]int{}, lines: map[string]int32{}}
	p.survey(tree)
	p.code, err = starlark.FileProgram(tree, p.builtins.Has)
	if err != nil {
		return nil, f.explain(err)
	}
	if p.code.NumLoads() > 0 {
		_, position := p.code.Load(0)
		return nil, f.errorf(position.Line, "a script cannot load another; copy what you need into this file")
	}
	p.defaults = p.load(protocol.Params{})
	if p.defaults.err != nil {
		return nil, p.defaults.err
	}
	return p, nil
}

// summary returns the first paragraph of the docstring, on one line.
func summary(tree *syntax.File) string {
	if len(tree.Stmts) == 0 {
		return ""
	}
	var docstring string
	if statement, ok := tree.Stmts[0].(*syntax.ExprStmt); ok {
		if literal, ok := statement.X.(*syntax.Literal); ok {
			docstring, _ = literal.Value.(string)
		}
	}
	paragraph, _, _ := strings.Cut(strings.TrimSpace(docstring), "\n\n")
	return plainText(strings.Join(strings.Fields(paragraph), " "))
}

// survey notes what the script mentions. Starlark has no setattr, so the source names
// every field that can ever be set.
func (p *Program) survey(tree *syntax.File) {
	p.addFields("count", "estimate", "tally")
	var fractions bool
	syntax.Walk(tree, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.AssignStmt:
			p.addTargets(n.LHS)
		case *syntax.ForStmt:
			p.addTargets(n.Vars)
		case *syntax.ForClause:
			p.addTargets(n.Vars)
		case *syntax.Ident:
			p.Prints = p.Prints || n.Name == "print"
			fractions = fractions || n.Name == "fraction"
		}
		return true
	})
	for _, statement := range tree.Stmts {
		if assignment, ok := statement.(*syntax.AssignStmt); ok {
			if name, ok := assignment.LHS.(*syntax.Ident); ok {
				p.lines[name.Name] = name.NamePos.Line
			}
		}
	}
	p.builtins = builtins
	if fractions {
		p.builtins = mixFractions(tree)
	}
}

func (p *Program) addTargets(target syntax.Expr) {
	syntax.Walk(target, func(n syntax.Node) bool {
		if dot, ok := n.(*syntax.DotExpr); ok {
			p.addFields(dot.Name.Name)
		}
		return true
	})
}

func (p *Program) addFields(names ...string) {
	for _, name := range names {
		if _, known := p.places[name]; !known {
			p.places[name] = len(p.fields)
			p.fields = append(p.fields, name)
		}
	}
}

// Definition returns the script as a protocol. Its machines are [protocol.Mergeable].
func (p *Program) Definition() protocol.Definition[Message] {
	d := p.defaults.declarations
	traits := protocol.Traits{
		Name: p.Protocol(), Summary: p.summary,
		Goal: d.goal, Works: d.works, Climbs: d.climbs, Params: slices.Clone(p.defaults.params),
		Forecast: p.forecast,
	}
	for i, fact := range facts {
		if d.told&(1<<i) != 0 {
			traits.Told |= fact.needs
		}
	}
	return protocol.Definition[Message]{Traits: traits, New: p.newMachine, Encoding: encoding}
}

// Check runs the top level with the parameters of a run. Its error is an [*Error].
func (p *Program) Check(params protocol.Params) error {
	if err := p.module(params).err; err != nil {
		return err
	}
	return nil
}

// module returns the module for these parameters, which all nodes of a run share.
func (p *Program) module(params protocol.Params) *module {
	const mostKept = 16 // a sweep may have as many runs under way
	if len(p.defaults.params) == 0 {
		return p.defaults
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if m := p.modules[params]; m != nil {
		return m
	}
	if p.modules == nil || len(p.modules) == mostKept {
		p.modules = map[protocol.Params]*module{}
	}
	m := p.load(params)
	if m.err == nil && (m.declarations != p.defaults.declarations || !slices.Equal(m.params, p.defaults.params)) {
		m.err = p.errorf(0, "told, goal, works, climbs and the calls of param must not depend on a parameter")
	}
	p.modules[params] = m
	return m
}

package api

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestAPIIsAsRecorded(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the packages again")
	}
	list, err := exec.Command("go", "list", "-export", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}={{.Export}}{{end}}`, "../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	api := surface{seen: map[*types.TypeName]bool{}}
	for line := range strings.Lines(string(list)) {
		path, export, ok := strings.Cut(strings.TrimSpace(line), "=")
		if !ok || strings.Contains(path, "/internal/") {
			continue
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(export) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			api.addObject(pkg.Scope().Lookup(name))
		}
	}
	testkit.Keeps(t, "go.txt", api.lines)
}

// A surface has a line for each thing that another module can name.
type surface struct {
	lines []string
	seen  map[*types.TypeName]bool
}

func (s *surface) add(format string, values ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, values...))
}

func (s *surface) addObject(object types.Object) {
	if !object.Exported() {
		return
	}
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		s.add("%s const %s = %s", name, s.text(object.Type()), object.Val().ExactString())
	case *types.TypeName:
		if object.IsAlias() {
			s.add("%s = %s", name, s.text(types.Unalias(object.Type())))
		} else {
			s.addType(object.Type().(*types.Named))
		}
	default:
		s.add("%s %s", name, s.text(object.Type()))
	}
}

func (s *surface) addType(named *types.Named) {
	object := named.Obj()
	name := object.Pkg().Name() + "." + object.Name()
	declared := types.TypeString(named, (*types.Package).Name)
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		s.add("%s struct", declared)
		for i := range underlying.NumFields() {
			if field := underlying.Field(i); field.Exported() {
				s.add("%s", strings.TrimSpace(name+"."+field.Name()+" "+s.text(field.Type())+" "+underlying.Tag(i)))
			}
		}
	case *types.Interface:
		// One line, since a further method breaks those who implement it.
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+strings.TrimPrefix(s.text(method.Type()), "func"))
		}
		s.add("%s interface{%s}", declared, strings.Join(methods, "; "))
	default:
		s.add("%s %s", declared, s.text(underlying))
	}
	for method := range named.Methods() {
		if method.Exported() {
			s.add("%s.%s (%s) %s", name, method.Name(), types.TypeString(method.Signature().Recv().Type(), func(*types.Package) string { return "" }), s.text(method.Type()))
		}
	}
}

// text writes a type without the names of parameters, which may change. It adds
// the internal types that are reached through it, whose members users can name.
func (s *surface) text(t types.Type) string {
	switch t := t.(type) {
	case *types.Signature:
		var generic []string
		for param := range t.TypeParams().TypeParams() {
			generic = append(generic, param.String()+" "+s.text(param.Constraint()))
		}
		text := "func"
		if generic != nil {
			text += "[" + strings.Join(generic, ", ") + "]"
		}
		text += s.tuple(t.Params())
		if t.Variadic() {
			text += " variadic"
		}
		if t.Results().Len() > 0 {
			text += " " + s.tuple(t.Results())
		}
		return text
	case *types.Pointer:
		return "*" + s.text(t.Elem())
	case *types.Slice:
		return "[]" + s.text(t.Elem())
	case *types.Named:
		if object := t.Obj(); object.Pkg() != nil && strings.Contains(object.Pkg().Path(), "/internal/") && !s.seen[object] {
			s.seen[object] = true
			s.addType(t)
		}
	}
	return types.TypeString(t, (*types.Package).Name)
}

func (s *surface) tuple(t *types.Tuple) string {
	var texts []string
	for v := range t.Variables() {
		texts = append(texts, s.text(v.Type()))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

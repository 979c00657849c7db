package web

import (
	"encoding"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

// The typedefs of static/types.js, by the struct that the server encodes for each.
// The others are reached through these.
var typedefRoots = map[string]any{
	"Options": choices{}, "Run": description{}, "Refusal": refusal{}, "FileReading": file{},
	"Frame": frame{}, "Sample": sample{}, "Progress": progress{},
}

func TestThePagesTypesAreThoseOfTheServer(t *testing.T) {
	source, err := embedded.ReadFile("static/types.js")
	if err != nil {
		t.Fatal(err)
	}
	c := typeComparison{typedefs: readTypedefs(string(source)), used: map[string]bool{}}
	for name, value := range typedefRoots {
		c.compare(name, name, reflect.TypeOf(value))
	}
	for _, problem := range c.problems {
		t.Error(problem)
	}
	for name := range c.typedefs {
		if !c.used[name] {
			t.Errorf("the typedef %s is part of no answer", name)
		}
	}
}

func TestComparingTypesFindsEachKindOfMistake(t *testing.T) {
	for typedef, want := range map[string]string{
		"{node: number, crashed?: boolean, parts: {until_ns: number}[]}": "",
		"{index: number}":                  "has no such field",
		"{node: string}":                   "is string",
		"{crashed: boolean}":               "may be left out",
		"{parts: {activity: number}[]}":    "is number",
		"{parts: Record<string, unknown>}": "is Record",
	} {
		c := typeComparison{used: map[string]bool{}}
		c.compare("Lane", typedef, reflect.TypeFor[lane]())
		if got := strings.Join(c.problems, "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: the problems are %q, want %q", typedef, got, want)
		}
	}
}

var typeTag = regexp.MustCompile(`@(typedef|property) \{(.*)\} (\[?)(\w+)`)

// readTypedefs returns the type of each, with a list of properties as one literal.
func readTypedefs(source string) map[string]string {
	typedefs, latest := map[string]string{}, ""
	for _, tag := range typeTag.FindAllStringSubmatch(source, -1) {
		kind, written, optional, name := tag[1], tag[2], strings.Replace(tag[3], "[", "?", 1), tag[4]
		if kind == "typedef" {
			typedefs[name], latest = strings.Replace(written, "object", "{}", 1), name
			continue
		}
		typedefs[latest] = fmt.Sprintf("{%s%s: %s, %s", name, optional, written, typedefs[latest][1:])
	}
	return typedefs
}

// splitOutside splits at the separators that no bracket encloses.
func splitOutside(text string, separator rune) (parts []string) {
	depth, from := 0, 0
	for i, r := range text + string(separator) {
		switch {
		case strings.ContainsRune("{[(<", r):
			depth++
		case strings.ContainsRune("}])>", r):
			depth--
		case r == separator && depth == 0:
			if part := strings.TrimSpace(text[from:i]); part != "" {
				parts = append(parts, part)
			}
			from = i + 1
		}
	}
	return parts
}

// A typeComparison checks that all that the page expects is there. The server may send more.
type typeComparison struct {
	typedefs map[string]string
	used     map[string]bool
	problems []string
}

func (c *typeComparison) compare(path, written string, sent reflect.Type) {
	for sent.Kind() == reflect.Pointer {
		sent = sent.Elem()
	}
	kind, alternatives := jsonKind(sent), splitOutside(written, '|')
	if len(alternatives) == 1 {
		alternatives = splitOutside(written, '&')
	}
	switch {
	case len(alternatives) > 1:
		for _, alternative := range alternatives {
			c.compare(path, alternative, sent)
		}
	case c.typedefs[written] != "":
		c.used[written] = true
		c.compare(path, c.typedefs[written], sent)
	case written == kind, written == "null", written[0] == '"' && kind == "string":
	case strings.HasSuffix(written, "[]") && kind == "array":
		c.compare(path+"[]", strings.TrimSuffix(written, "[]"), sent.Elem())
	case written[0] == '(':
		c.compare(path, written[1:len(written)-1], sent)
	case written[0] == '[' && kind == "array":
		for _, element := range splitOutside(written[1:len(written)-1], ',') {
			c.compare(path+"[]", element, sent.Elem())
		}
	case strings.HasPrefix(written, "Record<string, ") && kind == "map":
		c.compare(path+"[]", written[len("Record<string, "):len(written)-1], sent.Elem())
	case written[0] == '{' && written[len(written)-1] == '}' && kind == "object":
		c.compareFields(path, written[1:len(written)-1], sent)
	default:
		c.problems = append(c.problems, fmt.Sprintf("%s is %s on the page, and %v in the server", path, written, sent))
	}
}

func (c *typeComparison) compareFields(path, properties string, sent reflect.Type) {
	for _, property := range splitOutside(properties, ',') {
		name, written, _ := strings.Cut(property, ": ")
		name, optional := strings.CutSuffix(name, "?")
		field, options, found := jsonField(sent, name)
		switch {
		case !found:
			c.problems = append(c.problems, fmt.Sprintf("%s.%s: %v has no such field", path, name, sent))
		case strings.Contains(options, "omit") && !optional:
			c.problems = append(c.problems,
				fmt.Sprintf("%s.%s may be left out, and the page does not expect that", path, name))
		case strings.HasSuffix(options, "string"):
			c.compare(path+"."+name, written, reflect.TypeFor[string]())
		default:
			c.compare(path+"."+name, written, field)
		}
	}
}

// jsonField finds the field that encoding/json gives this name: the least deeply embedded.
func jsonField(of reflect.Type, name string) (field reflect.Type, options string, found bool) {
	for level := []reflect.Type{of}; len(level) > 0; level = level[1:] {
		for f := range level[0].Fields() {
			tagged, options, _ := strings.Cut(f.Tag.Get("json"), ",")
			switch {
			case tagged == name:
				return f.Type, options, true
			case f.Anonymous && f.Type.Kind() == reflect.Pointer:
				level = append(level, f.Type.Elem())
			case f.Anonymous:
				level = append(level, f.Type)
			}
		}
	}
	return nil, "", false
}

func jsonKind(t reflect.Type) string {
	if t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		return "string"
	}
	kind, known := map[reflect.Kind]string{
		reflect.String: "string", reflect.Bool: "boolean", reflect.Struct: "object", reflect.Map: "map",
		reflect.Slice: "array", reflect.Array: "array", reflect.Interface: "unknown",
	}[t.Kind()]
	if !known {
		return "number"
	}
	return kind
}

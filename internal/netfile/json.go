package netfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"strings"
)

// JSON is checked by encoding/json and then cut up in place. A value is a cursor
// on its own text, so it knows its line and takes no memory.

var opensJSON = opens(`^(\{\s*"|\[\s*[\[{])`)

func isJSON(text string) bool {
	c := cursor{rest: text}
	c.skipComments()
	return opensJSON(c.rest)
}

// Python writes NaN and Infinity as bare words, which JSON does not allow. For the
// check, numbers of the same length stand in for them.
var bareWords = strings.NewReplacer("NaN", "100", "Infinity", "10000000")

func (b *builder) readJSON(text string) {
	if !b.spend(4 * len(text)) { // the copies for the check, and the keys of an object
		return
	}
	whole := cursor{rest: strings.TrimRight(text, "` \t\n"), line: 1} // without the fence of a block of code
	whole.skipComments()
	err := json.Unmarshal([]byte(bareWords.Replace(whole.rest)), &struct{}{})
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		whole.advance(int(syntax.Offset))
		b.refuse(whole.line, "the JSON is malformed, cut short or more than one value (%s): "+
			"correct it, or export it again", Quote(syntax.Error()))
		return
	}
	switch top := whole.object(); {
	case top.has("_subgraph_cnt"):
		b.fail(errors.New("the file is Graphviz's JSON: give the DOT file that it was made from"))
	case top.has("schema_version") && top.has("rounds"):
		b.readScenario(top)
	default:
		b.readNodeLink(whole, top)
	}
}

func (c cursor) isList() bool   { return strings.HasPrefix(c.rest, "[") }
func (c cursor) isObject() bool { return strings.HasPrefix(c.rest, "{") }

// text spells a value as a label. A list is networkx's tuple.
func (c cursor) text() (text string) {
	switch {
	case c.rest == "", c.rest == "null", c.rest == "NaN", c.rest == "Infinity", c.rest == "-Infinity":
		return ""
	case json.Unmarshal([]byte(c.rest), &text) == nil:
		return text
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, []byte(c.rest)) // a list with a bare word in it stays empty
	return plainLabel(compact.String())
}

// A jsonObject is empty for a value of any other kind.
type jsonObject map[string]cursor

func (c cursor) object() jsonObject {
	o := jsonObject{}
	if c.isObject() {
		for item := range c.items() {
			key := cursor{rest: item.advance(unescapedQuote(item.rest) + 1)}
			item.skip(": \t\n")
			o[key.text()] = item
		}
	}
	return o
}

func (o jsonObject) has(key string) bool { return o[key].rest != "" }

// get returns the text of the first of the keys that has any.
func (o jsonObject) get(keys ...string) (text string) {
	for _, key := range keys {
		text = cmp.Or(text, strings.TrimSpace(o[key].text()))
	}
	return text
}

// unwrap takes in the members of any inner objects under the keys, but keeps its own.
func (o jsonObject) unwrap(keys ...string) jsonObject {
	for _, key := range keys {
		inner := o[key].object()
		maps.Copy(inner, o)
		o = inner
	}
	return o
}

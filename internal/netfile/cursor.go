package netfile

import (
	"iter"
	"strings"
)

// A cursor moves through a text and counts its lines.
type cursor struct {
	rest string
	line int
}

// advance moves past size bytes, and returns them.
func (c *cursor) advance(size int) string {
	text := c.rest[:size]
	c.rest, c.line = c.rest[size:], c.line+strings.Count(text, "\n")
	return text
}

// skip moves past any of the characters.
func (c *cursor) skip(characters string) {
	c.advance(len(c.rest) - len(strings.TrimLeft(c.rest, characters)))
}

// skipComments moves past any space and comments, and the fence of a block of code.
func (c *cursor) skipComments() {
	for {
		c.skip(" \t\n\f\v")
		switch {
		case strings.HasPrefix(c.rest, "#"), strings.HasPrefix(c.rest, "//"), strings.HasPrefix(c.rest, "```"):
			line, _, _ := strings.Cut(c.rest, "\n")
			c.advance(len(line))
		case strings.HasPrefix(c.rest, "/*") && strings.Contains(c.rest[2:], "*/"):
			c.advance(strings.Index(c.rest[2:], "*/") + len("/**/"))
		default:
			return
		}
	}
}

// items yields the parts of a list, such as [1, [2, 3]] or {"a": 1, "b": 2}, that
// its own commas set apart. JSON and Python write them alike.
func (c cursor) items() iter.Seq[cursor] {
	return func(yield func(cursor) bool) {
		for c := c; len(c.rest) > 1 && strings.ContainsAny(c.rest[:1], "([{,"); {
			c.advance(1)
			c.skip(" \t\n")
			item := cursor{line: c.line}
			item.rest = strings.TrimSpace(c.advance(itemSize(c.rest)))
			if item.rest != "" && !yield(item) {
				return
			}
		}
	}
}

// itemSize returns the length of text up to the comma or bracket that ends an item.
func itemSize(text string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\'', '"':
			closing := unescapedQuote(text[i:])
			if closing < 0 {
				return len(text)
			}
			i += closing
		case '(', '[', '{', '<':
			depth++
		case ')', ']', '}', '>':
			depth--
		}
		if depth < 0 || depth == 0 && text[i] == ',' {
			return i
		}
	}
	return len(text)
}

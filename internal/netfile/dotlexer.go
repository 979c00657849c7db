package netfile

import (
	"regexp"
	"slices"
	"strings"
)

// A dotToken is an identifier, a mark such as "{" or "--", or the end (no text,
// no flag).
type dotToken struct {
	text   string
	id     bool
	quoted bool // so never a keyword
	line   int
}

func (t dotToken) is(mark string) bool { return !t.id && t.text == mark }

func (t dotToken) isKeyword(words ...string) bool {
	return t.id && !t.quoted && slices.Contains(words, strings.ToLower(t.text))
}

// A dotLexer looks one token ahead.
type dotLexer struct {
	cursor
	token dotToken
}

func newDOTLexer(text string) *dotLexer {
	l := &dotLexer{cursor: cursor{rest: text, line: 1}}
	l.next()
	return l
}

// next returns the current token and moves on. A quote or comment that is never
// closed becomes a mark, which no rule of the grammar accepts.
func (l *dotLexer) next() dotToken {
	current := l.token
	l.skipComments()
	t := dotToken{line: l.line}
	switch size := len(dotWord.FindString(l.rest)); {
	case l.rest == "":
	case strings.HasPrefix(l.rest, "--"), strings.HasPrefix(l.rest, "->"):
		t.text = l.advance(2)
	case size > 0:
		t.text, t.id = l.advance(size), true
	default:
		t.text = l.advance(1 + dotString(l.rest))
		if len(t.text) > 1 {
			t.text, t.id, t.quoted = dotEscapes.Replace(t.text[1:len(t.text)-1]), true, true
		}
	}
	l.token = t
	return current
}

var dotEscapes = strings.NewReplacer("\\\n", "", `\"`, `"`)

// accept moves past the mark, if it is next.
func (l *dotLexer) accept(mark string) bool {
	found := l.token.is(mark)
	if found {
		l.next()
	}
	return found
}

// dotWord matches a name or a numeral. It takes in lone hyphens, at which Graphviz
// would quietly cut r-1 into r and -1.
var dotWord = regexp.MustCompile(`^(?:-?[\w.[:^ascii:]])+`)

// dotString returns the index of the end of the "string" or <HTML string> that
// starts text, or 0.
func dotString(text string) int {
	switch text[0] {
	case '"':
		return max(0, unescapedQuote(text))
	case '<':
		depth := 0
		for i := range len(text) {
			if depth += count(text[i] == '<') - count(text[i] == '>'); depth == 0 {
				return i
			}
		}
	}
	return 0
}

// Package textfile reads text and numbers as people's editors and spreadsheets
// save them. Every reader of users' files goes through it, so that they agree.
package textfile

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns valid UTF-8 with no byte-order mark and with lines that end in
// "\n", and the name of the encoding that data had. If data is such text
// already, it is not copied.
func Decode(data string) (text, name string) {
	text, name = toUTF8(data)
	// Files that were joined end to end have a mark in the middle.
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\ufeff", "")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return strings.TrimRight(text, "\x1a"), name // the DOS end of file
}

// wide lists the encodings that show in a file's first four bytes: by their
// mark, or else by where the zeros of ASCII characters ("a") fall.
var wide = []struct {
	name, mark, zeros string
	encoding          encoding.Encoding
}{
	{"UTF-32LE", "\xff\xfe\x00\x00", "a000", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32BE", "\x00\x00\xfe\xff", "000a", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16LE", "\xff\xfe", "a0a0", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16BE", "\xfe\xff", "0a0a", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)`)

func toUTF8(data string) (text, name string) {
	zeros := []byte("aaaa")
	for i := range min(len(data), len(zeros)) {
		if data[i] == 0 {
			zeros[i] = '0'
		}
	}
	for _, w := range wide {
		if strings.HasPrefix(data, w.mark) || string(zeros) == w.zeros {
			return convert(data, w.encoding), w.name
		}
	}
	// Legacy text is almost never valid UTF-8, whereas declarations go stale
	// whenever an editor saves a file.
	if utf8.ValidString(data) {
		return data, "UTF-8"
	}
	if m := declaredEncoding.FindStringSubmatch(data); m != nil && !strings.HasPrefix(strings.ToLower(m[1]), "utf") {
		if declared, unknown := htmlindex.Get(m[1]); unknown == nil {
			return convert(data, declared), strings.Clone(m[1])
		}
	}
	// Shift JIS hides | and \ in its characters, so it cannot pass for another.
	if text := convert(data, japanese.ShiftJIS); !strings.ContainsRune(text, utf8.RuneError) && kana.MatchString(text) {
		return text, "Shift JIS (assumed)"
	}
	return fromLegacy(data), "Windows-1252 (assumed)"
}

func convert(data string, from encoding.Encoding) string {
	text, _ := from.NewDecoder().String(data) // these decoders replace what is invalid, and do not fail
	return text
}

var kana = regexp.MustCompile(`[ぁ-ヶ]{2}`)

// fromLegacy reads the bytes that are not UTF-8 as Windows-1252. Distinct bytes
// give distinct characters, so under another code page the labels look wrong
// but the network is the same.
func fromLegacy(data string) string {
	inWord := func(at int) bool { return at >= 0 && at < len(data) && data[at] >= 'A' }
	var text strings.Builder
	text.Grow(len(data))
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRuneInString(data[at:])
		switch {
		case r != utf8.RuneError || size > 1:
		case data[at] == 0xa0 && inWord(at-1) && inWord(at+1):
			r = '␣' // a no-break space here, but a letter in the DOS code pages
		default:
			if r = charmap.Windows1252.DecodeByte(data[at]); r == utf8.RuneError {
				r = rune(data[at])
			}
		}
		text.WriteRune(r)
		at += size
	}
	return text.String()
}

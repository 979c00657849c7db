package netfile

import (
	"bytes"
	"io"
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

// decode is the one place that turns bytes into text. Every reader gets valid
// UTF-8 with no byte-order mark, NUL or no-break space, and lines that end in "\n".
func (b *builder) decode(r io.Reader) (string, error) {
	data, packing, err := unpack(r, maxBytes)
	if err != nil {
		return "", err
	}
	text, name, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	b.Encoding = name + packing
	// Files that were joined end to end have a mark in the middle.
	text = strings.ReplaceAll(text, "\ufeff", "")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	text = strings.ReplaceAll(text, "\u00a0", " ")
	text = strings.TrimRight(text, "\x1a") // the DOS end of file
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", lineError(1+strings.Count(text[:at], "\n"), "a NUL byte, so this is not text: give %s", formats)
	}
	return text, nil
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

func toUTF8(data []byte) (text, name string, err error) {
	zeros := []byte("aaaa")
	for i, c := range data[:min(len(data), len(zeros))] {
		if c == 0 {
			zeros[i] = '0'
		}
	}
	for _, w := range wide {
		if bytes.HasPrefix(data, []byte(w.mark)) || string(zeros) == w.zeros {
			data, err = w.encoding.NewDecoder().Bytes(data)
			return string(data), w.name, err
		}
	}
	// Legacy text is almost never valid UTF-8, whereas declarations go stale
	// whenever an editor saves a file.
	if utf8.Valid(data) {
		return string(data), "UTF-8", nil
	}
	if m := declaredEncoding.FindSubmatch(data); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		if declared, unknown := htmlindex.Get(string(m[1])); unknown == nil {
			data, err = declared.NewDecoder().Bytes(data)
			return string(data), string(m[1]), err
		}
	}
	// Shift JIS hides | and \ in its characters, so it cannot pass for another.
	if decoded, err := japanese.ShiftJIS.NewDecoder().Bytes(data); err == nil && !bytes.ContainsRune(decoded, utf8.RuneError) && kana.Match(decoded) {
		return string(decoded), "Shift JIS (assumed)", nil
	}
	return fromLegacy(data), "Windows-1252 (assumed)", nil
}

var kana = regexp.MustCompile(`[ぁ-ヶ]{2}`)

// fromLegacy reads the bytes that are not UTF-8 as Windows-1252. Distinct bytes
// give distinct characters, so under another code page the labels look wrong
// but the network is the same.
func fromLegacy(data []byte) string {
	inWord := func(at int) bool { return at >= 0 && at < len(data) && data[at] >= 'A' }
	var text strings.Builder
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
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

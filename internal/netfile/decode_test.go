package netfile

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	text, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestEveryFormatReadsTheSameHoweverItIsSaved(t *testing.T) {
	for _, tc := range fixtures {
		text := strings.ReplaceAll(fixture(t, tc.name), "\r", "")
		utf16 := encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
		for how, saved := range map[string]string{
			"BOM":              "\ufeff" + text,
			"UTF-16":           utf16,
			"UTF-16BE, no BOM": encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
			"UTF-32":           encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text),
			"Windows-1252":     encoded(t, charmap.Windows1252, text),
			"decomposed":       norm.NFD.String(text),
			"CRLF":             strings.ReplaceAll(text, "\n", "\r\n"),
			"CR":               strings.ReplaceAll(text, "\n", "\r"),
			"blank lines":      "\n" + strings.ReplaceAll(text, "\n", " \n\n"),
			"no final newline": strings.TrimSuffix(text, "\n"),
			"gzip":             gzipped(t, text),
			"gzipped UTF-16":   gzipped(t, gzipped(t, utf16)),
		} {
			t.Run(tc.name+"/"+how, func(t *testing.T) {
				if got := sketch(mustRead(t, saved, "")); got != tc.want {
					t.Errorf("got  %s\nwant %s", got, tc.want)
				}
			})
		}
	}
}

func TestCodePages(t *testing.T) {
	xml := `<?xml version="1.0" encoding="KOI8-R"?><graphml><graph><edge source="Омск" target="Тула"/></graph></graphml>`
	if got := sketch(mustRead(t, encoded(t, charmap.KOI8R, xml), "")); got != "Омск-Тула" {
		t.Errorf("a declared code page gave %s", got)
	}
	if got := mustRead(t, "\x81 \x8d\n\x8d \x8f\n", "").Nodes; len(got) != 3 {
		t.Errorf("bytes that Windows-1252 lacks gave the nodes %q, want three", got)
	}
}

func TestUnpackingIsLimited(t *testing.T) {
	bomb := gzipped(t, strings.Repeat("1 2\n", 1<<18+1))
	for text, want := range map[string]string{
		bomb:                                   "limit of 1 MiB",
		gzipped(t, bomb):                       "limit of 1 MiB",
		gzipped(t, gzipped(t, gzipped(t, ""))): "limit of 2 times",
		bomb[:len(bomb)/2]:                     "cut short",
	} {
		if _, _, err := unpack(strings.NewReader(text), 1<<20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLinesOfMegabytes(t *testing.T) {
	long := strings.Repeat("x", 2<<20)
	for _, text := range []string{
		"# " + long + "\na b\n",
		"i,j,note\na,b," + long + "\n",
		"graph { a -- b [label=" + long + "] }",
		"DGS004\ng 0 0\nae e a b note=" + long,
		`<graphml><graph><edge source="a" target="b" id="` + long + `"/></graph></graphml>`,
	} {
		if got := sketch(mustRead(t, text, "")); got != "a-b" {
			t.Errorf("%s gave %s", Quote(text), Quote(got))
		}
	}
}

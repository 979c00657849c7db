package textfile

import (
	"math"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestNumbers(t *testing.T) {
	none := math.Inf(1)
	for text, want := range map[string][2]float64{ // with a point, and with a comma
		"12": {12, 12}, "\u22121e3": {-1000, -1000}, "1.5": {1.5, none}, "1,5": {none, 1.5},
		"1,234": {1234, 1.234}, "1.234": {1.234, 1234}, "1,234.5": {1234.5, none}, "1.234,5": {none, 1234.5},
		"1\u202f234": {1234, 1234}, "1’234.5": {1234.5, none},
		"": {none, none}, "inf": {none, none}, "0x10": {none, none}, "1_000": {none, none}, "1e999": {none, none}, "1 23": {none, none},
	} {
		for i, mark := range []Mark{Point, Comma} {
			if got, ok := mark.Float(text); ok != (want[i] != none) || ok && got != want[i] {
				t.Errorf("%q with %c: got %v, %v; want %v", text, mark, got, ok, want[i])
			}
		}
	}
}

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"\ufeffé\r\nb\r\x1a":                "UTF-8",
		"\xe9\nb\n":                         "Windows-1252 (assumed)",
		"\xff\xfe\xe9\x00\n\x00b\x00\n\x00": "UTF-16LE",
		"\x00\xe9\x00\n\x00b\x00\n":         "UTF-16BE",
	} {
		if text, name := Decode(data); text != "é\nb\n" || name != want {
			t.Errorf("%q: got %q in %s, want %s", data, text, name, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add("\xff\xfea\x00\r\x00")
	f.Add("<?xml encoding='koi8-r'?>\xf0")
	f.Fuzz(func(t *testing.T, data string) {
		if text, _ := Decode(data); !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Fatalf("got %q", text)
		}
	})
}

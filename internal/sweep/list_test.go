package sweep

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/protocol"
)

func TestParseNumbers(t *testing.T) {
	for list, want := range map[string]string{
		"7":                    "[7]",
		"0, 2..4,9":            "[0 2 3 4 9]",
		"10..45:10":            "[10 20 30 40]",
		"3..100x3":             "[3 9 27 81]",
		"5..6x99999999999":     "[5]",
		"":                     "no number or range",
		"4-8":                  "no number or range",
		"1,000":                `"000", which is no number`,
		"8..4":                 "use 4..8",
		"0..8x2":               "never advances",
		"4..8:0":               "never advances",
		"99999999999999999999": "out of range",
		"0x10":                 `"0x10", which is no number or range in base ten`,
		"1..2:0.5":             "has a fraction",
		"-1":                   "out of range",
		"1..20000":             "limit of 10000 values",
	} {
		if numbers, err := ParseNumbers(list, 0, 1<<20); !strings.Contains(fmt.Sprint(numbers, err), want) {
			t.Errorf("%q gives %v and the error %v; want %s", list, numbers, err, want)
		}
	}
}

func TestParseSeeds(t *testing.T) {
	for list, want := range map[string]string{
		"010":    "[10]",
		"0,7..9": "[0 7 8 9]",
		"18446744073709551614..18446744073709551615": "[18446744073709551614 18446744073709551615]",
		"18446744073709551616":                       "out of range",
	} {
		if seeds, err := ParseSeeds(list); !strings.Contains(fmt.Sprint(seeds, err), want) {
			t.Errorf("%q gives %v and the error %v; want %s", list, seeds, err, want)
		}
	}
}

func TestTheValuesOfAParameterGoByItsKind(t *testing.T) {
	for _, c := range []struct {
		standard   any
		list, want string
	}{
		{1, "-2..2:2, 02,5", "[-2 0 2 5]"},
		{1, "1..2:0.5", `cannot be "1.5"; use a whole number`},
		{1, "4,", `cannot be ""`},
		{1, "-8..-1x2", "never advances"},
		{0.5, "0.1..0.3:0.1,1e-3", "[0.1 0.2 0.3 0.001]"},
		{0.5, "0.001..1x10", "[0.001 0.01 0.1 1]"},
		{0.5, "0..1:0.00001", "limit of 10000"},
		{true, "1,false,true", "[true false]"},
		{"", "1..3,b", "[1..3 b]"},
	} {
		values, err := ParamList{"x", c.list}.valuesFor(protocol.Param{Name: "x", Default: c.standard})
		if !strings.Contains(fmt.Sprint(values, err), c.want) {
			t.Errorf("%q gives %v and the error %v; want %s", c.list, values, err, c.want)
		}
	}
}

func FuzzParseNumbers(f *testing.F) {
	f.Add("2,4..8,10..50:10,64..1024x2")
	f.Fuzz(func(t *testing.T, list string) {
		if words, _ := expand(list); len(words) > maxCells+len(list) {
			t.Fatal(len(words), "words")
		}
		numbers, err := ParseNumbers(list, 1, 1<<20)
		if err == nil && (len(numbers) > maxCells || slices.Min(numbers) < 1 || slices.Max(numbers) > 1<<20) {
			t.Fatal(numbers)
		}
	})
}

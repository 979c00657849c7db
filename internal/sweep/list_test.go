package sweep

import (
	"fmt"
	"slices"
	"strings"
	"testing"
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
		"1..20000":             "limit of 10000 values",
	} {
		if numbers, err := ParseNumbers(list, 0, 1<<20); !strings.Contains(fmt.Sprint(numbers, err), want) {
			t.Errorf("%q gives %v and the error %v; want %s", list, numbers, err, want)
		}
	}
}

func FuzzParseNumbers(f *testing.F) {
	f.Add("2,4..8,10..50:10,64..1024x2")
	f.Fuzz(func(t *testing.T, list string) {
		numbers, err := ParseNumbers(list, 1, 1<<20)
		if err == nil && (len(numbers) > maxCells || slices.Min(numbers) < 1 || slices.Max(numbers) > 1<<20) {
			t.Fatal(numbers)
		}
	})
}

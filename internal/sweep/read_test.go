package sweep

import (
	"bytes"
	"encoding/csv"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// A whole is a reading with all its rows.
type whole struct {
	*reading
	rows []row
}

func readAll(data []byte) (whole, error) {
	r, err := readResults(string(data))
	if err != nil {
		return whole{reading: new(reading)}, err
	}
	rows := slices.Collect(r.rows)
	return whole{r, rows}, r.err
}

func encodeResults(rows []row, format int, params ...string) []byte {
	var data bytes.Buffer
	must(0, schema{format, params}.write(&data, slices.Values(rows)))
	return data.Bytes()
}

func sameRows(a, b []row) bool {
	return slices.EqualFunc(a, b, func(a, b row) bool { return reflect.DeepEqual(a, b) })
}

func TestNoCutChangesARow(t *testing.T) {
	for _, name := range []string{"results-v1", "results-v2", "results-v3"} {
		data := fixture(name)
		whole := must(readAll(data))
		// The header and the first few rows.
		for size := range len(encodeResults(whole.rows[:4], whole.format, whole.params...)) {
			r, err := readAll(data[:size])
			// A row that lacks only its line end is whole.
			want := max(0, bytes.Count(data[:size+1], []byte("\n"))-1)
			if err != nil || !sameRows(r.rows, whole.rows[:want]) {
				t.Fatalf("%s, cut at byte %d: rows %+v, error %v", name, size, r.rows, err)
			}
		}
	}
}

// resave writes the fixture again with another separator, and its cells edited.
func resave(separator rune, edit func(cells []string)) string {
	lines := must(csv.NewReader(bytes.NewReader(upgraded())).ReadAll())
	for _, cells := range lines {
		edit(cells)
	}
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = separator, true
	must(0, w.WriteAll(lines))
	return text.String()
}

// localise gives the numbers of a line these marks.
func localise(group, point string) func([]string) {
	return func(cells []string) {
		for i, cell := range cells {
			if len(cell) > 3 && strings.Trim(cell, "0123456789") == "" {
				cells[i] = cell[:len(cell)-3] + group + cell[len(cell)-3:]
			} else {
				cells[i] = strings.Replace(cell, ".", point, 1)
			}
		}
	}
}

func TestASpreadsheetChangesNoResult(t *testing.T) {
	plain := string(upgraded())
	header, rest, _ := strings.Cut(plain, "\n")
	tabs := resave('\t', func([]string) {})
	for name, text := range map[string]string{
		"byte-order mark":  "\ufeff" + strings.TrimSpace(plain),
		"UTF-16":           must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)),
		"bare UTF-16":      must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(tabs)),
		"English":          resave(',', localise(",", ".")),
		"German":           "sep=;\n" + resave(';', localise(".", ",")),
		"French":           resave(';', localise("\u202f", ",")),
		"columns reversed": resave(',', slices.Reverse),
		"title and blanks": "Caf\xe9 runs,,\r\r" + strings.ToUpper(strings.ReplaceAll(header, "_", " ")) + "\r,,,\r" + rest,
		"rows repeated":    plain + rest,
		"fixed decimals":   strings.NewReplacer(",2350,", ",2350.000,", "0.000069", "6.9E-05").Replace(plain),
	} {
		if r, err := readAll([]byte(text)); err != nil || r.doubtful > 0 || string(encodeResults(r.rows, version)) != plain {
			t.Errorf("%s: doubt %v, error %v, rows\n%s", name, r.doubt, err, encodeResults(r.rows, version))
		}
	}
}

func TestALineInDoubtIsLeftOut(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"711113d6e14272cb", "7.11E+15", "line 14 has \"7.11E+15\" for digest"},
		{",2350,28200,174", ",2.35E+03,28200,174", "for rounds"},
		{",2350,28200,174", ",2.350,28200,174", "for rounds"},
		{"2.33,1,counted,7", "Feb-33,1,counted,7", "for c"},
		{"2.33,1,counted,7", "2.33,,counted,7", "no seed"},
		{"1,counted,7,19", "1,counted,8,19", "do not go together"},
		{"adaptive,tree", "adaptive,a tree", "for adversary"},
		{"47158077a3292f7f,,3", "47158077a3292f7f,,40", "40 for format"},
		{"adaptive,tree", "adaptive,network", "for network_digest"},
		{"1,counted,7,19", "1,bounded,,19", "do not go together"},
		{"history,", "\"history,", "no format"},
		{"history,", strings.Repeat("x", maxLineBytes), "no format"},
	} {
		r, err := readAll(bytes.Replace(upgraded(), []byte(c.old), []byte(c.new), 1))
		if err != nil || len(r.rows) != 19 || r.doubtful != 1 || !strings.Contains(strings.ToLower(r.doubt.Error()), strings.ToLower(c.want)) {
			t.Errorf("%.30s: %d rows, doubt %v, error %v", c.new, len(r.rows), r.doubt, err)
		}
	}
}

func TestThousandsAreNotGuessed(t *testing.T) {
	for n, want := range map[notation]int{decimalPoint: 2000, decimalComma: 2, unknownMark: 0} {
		var got int
		if err := n.parse("2,000", &got); got != want || (err != nil) != (want == 0) {
			t.Errorf("notation %d: %d, error %v", n, got, err)
		}
	}
	var c float64
	if err := unknownMark.parse("1.125", &c); c != 1.125 {
		t.Errorf("c = %g, error %v", c, err)
	}
}

// FuzzResults checks that what was read can be written, and read again.
func FuzzResults(f *testing.F) {
	f.Add(fixture("results-v1")[:600])
	f.Add(fixture("results-v2")[:600])
	f.Add(fixture("results-v3")[:900])
	f.Add([]byte(resave(';', localise(".", ","))[:600]))
	f.Fuzz(func(t *testing.T, data []byte) {
		first, err := readAll(data)
		if err != nil {
			return
		}
		written := encodeResults(first.rows, version, first.params...)
		if second, err := readAll(written); err != nil || !bytes.Equal(encodeResults(second.rows, version, second.params...), written) {
			t.Fatalf("doubt %v, error %v in\n%s", second.doubt, err, written)
		}
	})
}

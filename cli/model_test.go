package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
)

var inputFiles = map[string]string{
	"a,1\nb,2":                          "map[a:1 b:2]",
	"\ufeff# who\r\n\r\na \t 1\r\n":     "map[a:1]",
	"a   red\nb, dark blue\nc;1,5":      "map[a:red b:dark blue c:1,5]",
	`"Doe, J",nurse` + "\n" + `"a b" c`: "map[Doe, J:nurse a b:c]",
	`"x;y",1`:                           "map[x;y:1]",
	"a,1\nb":                            `line 2 is "b"`,
	"a,1,2":                             `line 1 is "a,1,2"`,
	"a 1\n\na 2":                        `line 3 has the label "a" again`,
	"# nothing":                         "it is empty",
}

func TestFilesOfInputsAreRead(t *testing.T) {
	for text, want := range inputFiles {
		inputs, err := readInputs(strings.NewReader(text))
		if got := fmt.Sprint(inputs, err); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func FuzzReadInputs(f *testing.F) {
	for text := range inputFiles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if inputs, err := readInputs(strings.NewReader(text)); (err == nil) == (len(inputs) == 0) {
			t.Errorf("%q gives %v and %v", text, inputs, err)
		}
	})
}

func FuzzCountsOfInputs(f *testing.F) {
	for _, text := range []string{"red=4,blue=5", "a=rest, 1.5 =2", "a=1,a=1", "=,", "a=9999999"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		plan, err := headcount.Config{Nodes: 9, Inputs: text}.Plan()
		if err == nil && text != "" && plan.Inputs.Total() != 9 {
			t.Errorf("%q gives the inputs %v", text, plan.Inputs)
		}
	})
}

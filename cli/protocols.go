package cli

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// describeChoices is the part of the help that lists the protocols and the
// adversaries of this program, in the words of their definitions.
func describeChoices() string {
	width := 0
	for _, name := range slices.Concat(catalog.Names(), script.Examples(), adversary.Names()) {
		width = max(width, len(name))
	}
	var help strings.Builder
	entry := func(name string, params []protocol.Param, clauses ...string) {
		text := strings.Join(slices.DeleteFunc(clauses, func(clause string) bool { return clause == "" }), "; ")
		line := fmt.Sprintf("  %-*s  %s", width, name, textfile.Printable(text))
		help.WriteString(strings.TrimRight(line, " ") + "\n")
		for _, p := range params {
			line = fmt.Sprintf("    --param %s=%v  %s", p.Name, p.Default, cmp.Or(p.Summary, p.Kind()))
			help.WriteString(textfile.Printable(line) + "\n")
		}
	}

	help.WriteString("Protocols:\n")
	entry(headcount.Auto, nil, "chooses one that suits the network, and says why")
	for _, name := range catalog.Names() {
		p := catalog.Lookup(name)
		entry(name, p.Params, p.Summary, p.Credit)
	}
	help.WriteString("\nA protocol that is \"after\" its authors is our version of their idea. The round\n" +
		"counts are ours, and may differ from theirs.\n")
	help.WriteString("\nScripts that are built in, besides any FILE.star of your own:\n")
	for _, example := range headcount.ExampleScripts() {
		traits, _ := example.Traits() // tests compile them all
		entry(example.Name(), traits.Params, traits.Summary)
	}
	help.WriteString("\nAdversaries:\n")
	for _, name := range adversary.Names() {
		a, _ := adversary.Lookup(name)
		entry(name, a.Params, a.Summary)
	}
	return help.String()
}

// describeParams gives the parameters of a run, as in ", patience=4".
func describeParams(values map[string]any) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(values)) {
		fmt.Fprintf(&text, ", %s=%v", name, values[name])
	}
	return textfile.Printable(text.String())
}

// completeProtocol offers the names of protocols and examples, and the scripts and
// folders that begin with what has been typed.
func completeProtocol(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	choices, directive := slices.Concat(headcount.Protocols(), script.Examples()), cobra.ShellCompDirectiveNoFileComp
	folder, _ := filepath.Split(typed)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // a folder that cannot be read offers nothing
	for _, entry := range entries {
		path := folder + entry.Name()
		switch {
		case !strings.HasPrefix(path, typed):
		case script.IsFile(path) && !slices.Contains(choices, path):
			choices = append(choices, path)
		case entry.IsDir() && typed != "":
			choices, directive = append(choices, path+"/"), directive|cobra.ShellCompDirectiveNoSpace
		}
	}
	return choices, directive
}

package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/internal/settings"
)

// faultFlags are the names of the flags that inject faults.
var faultFlags = []string{"jitter", "stragglers", "crash-rate"}

// configFlags are the flags that set a headcount.Config. They come from the table
// of settings, so they are spelled and read alike in every command.
type configFlags struct {
	cmd *cobra.Command
	// values has the flags that were given. The rest stay zero, since their
	// defaults can depend on the others.
	values headcount.Config
}

// A settingFlag is the pflag.Value of a setting.
type settingFlag struct {
	settings.Setting
	config *headcount.Config
	typed  string
}

func (f *settingFlag) String() string { return f.typed }
func (f *settingFlag) Type() string   { return f.Setting.Type(f.config) }

func (f *settingFlag) Set(text string) error {
	f.typed = text
	return f.Parse(f.config, text)
}

// addConfigFlags adds the named flags to cmd, in that order.
func addConfigFlags(cmd *cobra.Command, names ...string) *configFlags {
	f := &configFlags{cmd: cmd, values: headcount.Config{Seed: 1, Wording: headcount.AsFlags}}
	named := map[string][]string{"protocol": headcount.Protocols(), "adversary": adversary.Names()}
	choices := map[string][]string{"scheduler": headcount.Schedulers(), "tau": {"spectral", "paper"}}
	cmd.Flags().SortFlags = false
	for _, name := range names {
		s := settings.Lookup(name)
		if list := named[name]; list != nil {
			s.Usage, choices[name] = s.Usage+": "+strings.Join(list, ", "), list
		}
		value := &settingFlag{Setting: s, config: &f.values}
		// The help leaves out a default that is the zero of its type.
		value.typed = cmp.Or(s.Default, zeroOf(value.Type()))
		flag := cmd.Flags().VarPF(value, s.Flag, s.Short, s.Usage)
		flag.NoOptDefVal = map[string]string{"stragglers": "3", "check": "true", "directed": "true"}[name]
		if name == "protocol" {
			flag.Usage += ", or a script's FILE.star"
			cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, completeProtocol))
		} else if name != "inputs" { // which may name a file
			complete(cmd, name, choices[name])
		}
	}
	return f
}

func zeroOf(flagType string) string {
	if zero, ok := map[string]string{"string": "", "bool": "false", "duration": "0s"}[flagType]; ok {
		return zero
	}
	return "0"
}

// config returns what the flags say, with the script that they name and the logger.
func (f *configFlags) config() (c headcount.Config, err error) {
	c = f.values
	if err := loadInputs(&c); err != nil {
		return c, err
	}
	if script.IsFile(c.Protocol) {
		c.Script, err = headcount.ReadScript(c.Protocol)
		if err != nil {
			return c, fmt.Errorf("--protocol: %w", err)
		}
	}
	c.Logger, err = newLogger(f.cmd)
	return c, err
}

// parseSize reads the value of a flag that takes a number of bytes.
func parseSize(flag, text string) (int64, error) {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 {
		return 0, fmt.Errorf("--%s %q is no size; use one such as 8GiB or 500MB", flag, text)
	}
	return int64(size), nil
}

// complete has the shell offer the choices for a flag, and no file names.
func complete(cmd *cobra.Command, flag string, choices []string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag,
		cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// completeList is complete for a flag that takes several choices with commas between.
func completeList(cmd *cobra.Command, flag string, choices []string) {
	offer := func(_ *cobra.Command, _ []string, typed string) (lists []string, _ cobra.ShellCompDirective) {
		chosen := typed[:strings.LastIndex(typed, ",")+1]
		for _, choice := range choices {
			if !slices.Contains(strings.Split(chosen, ","), choice) {
				lists = append(lists, chosen+choice)
			}
		}
		return lists, cobra.ShellCompDirectiveNoFileComp
	}
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, offer))
}

// joinOptionalValues lets --stragglers stand alone or take the next word, of
// which pflag allows only one or the other.
func joinOptionalValues(args []string) []string {
	args = slices.Clone(args)
	for i := 0; i+1 < len(args) && args[i] != "--"; i++ {
		if _, err := strconv.Atoi(args[i+1]); args[i] == "--stragglers" && err == nil {
			args = slices.Replace(args, i, i+2, args[i]+"="+args[i+1])
		}
	}
	return args
}

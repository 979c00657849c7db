package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/internal/settings"
)

// typoDistance is the most edits by which a name may miss the one suggested.
const typoDistance = 2

// catchMistakes gives every command of root a refusal with a remedy for the
// slips that cobra and pflag would misread, pass over or only name.
func catchMistakes(root *cobra.Command) {
	root.SetFlagErrorFunc(explainFlagError)
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		_, err := newLogger(cmd)
		return cmp.Or(missingValue(cmd), err)
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, rest, _ := root.Find(args)
				if len(rest) < len(args) {
					return nil
				}
				return knownCommand(root, args)
			}
		case "completion":
			// Cobra checks the arguments only of a command that can be run.
			cmd.Args, cmd.RunE = knownCommand, root.RunE
			cmd.SuggestionsMinimumDistance = typoDistance
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			switch flag.Value.(type) {
			case *settingFlag, *seedsFlag: // these read base ten, and quote what was typed
			default:
				if slices.Contains([]string{"int", "int64", "uint64"}, flag.Value.Type()) {
					flag.Value = decimal{flag.Value}
				}
			}
		})
	}
}

// A decimal is a whole number in base ten. To pflag, the 010 that a loop over
// seq -w gives is eight.
type decimal struct{ pflag.Value }

func (d decimal) Set(text string) error {
	digits := strings.TrimLeft(text, "+-")
	sign := strings.TrimSuffix(text, digits)
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	return d.Value.Set(sign + digits)
}

func knownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if args[0] == "version" && !cmd.HasParent() {
		return errors.New(`unknown command "version"; did you mean --version?`)
	}
	if similar := cmd.SuggestionsFor(args[0]); len(similar) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], strings.Join(similar, " or "))
	}
	return fmt.Errorf("unknown command %q; %s --help lists them", args[0], cmd.CommandPath())
}

// noArgs is cobra.NoArgs with a remedy.
func noArgs(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	remedy := "see " + cmd.CommandPath() + " --help"
	if script.IsFile(args[0]) && cmd.Flag("protocol") != nil {
		remedy = "to use that script, put --protocol before it"
	} else if info, err := os.Stat(args[0]); err == nil && info.Mode().IsRegular() && cmd.Flag("network") != nil {
		remedy = "to count the network in that file, put --network before it"
	} else if _, err := strconv.Atoi(args[0]); err == nil && cmd.Flag("nodes") != nil && !cmd.Flag("nodes").Changed {
		remedy = "for that many nodes, put -n before it"
	}
	return fmt.Errorf("%s takes only flags, and %q is none; %s", cmd.Name(), args[0], remedy)
}

// missingValue refuses a flag that took the next flag for its value, as in
// --record --json, which would write a file of that name.
func missingValue(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		word, _, _ := strings.Cut(flag.Value.String(), "=")
		if name, ok := strings.CutPrefix(word, "--"); ok && cmd.Flag(name) != nil {
			err = fmt.Errorf("--%s has no value; give it one before %s", flag.Name, word)
		}
	})
	return err
}

// explainFlagError puts pflag's errors in the user's terms, with a remedy.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return explainValue(cmd, invalid)
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if letters := unknown.GetSpecifiedShortnames(); letters != "" {
			return explainUnknown(cmd, "-", letters)
		}
		return explainUnknown(cmd, "--", unknown.GetSpecifiedName())
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

func explainValue(cmd *cobra.Command, invalid *pflag.InvalidValueError) error {
	flag, value := invalid.GetFlag(), invalid.GetValue()
	// -nodes is -n with the value "odes".
	if flag.Shorthand != "" && flag.Shorthand+value == flag.Name {
		return explainUnknown(cmd, "-", flag.Name)
	}
	if bad, ok := errors.AsType[*settings.Refusal](invalid); ok {
		return bad
	}
	const whole = "a whole number, in digits alone"
	expected := map[string]string{
		"int": whole, "int64": whole, "uint64": "a whole number from 0 to 2^64-1",
		"float64": "a number such as 0.5", "duration": "a time with its unit, such as 5ms", "bool": "true or false",
	}[flag.Value.Type()]
	switch {
	case expected == "":
		return fmt.Errorf("--%s %q is not understood: %w", flag.Name, value, invalid.Unwrap())
	case errors.Is(invalid, strconv.ErrRange):
		return fmt.Errorf("--%s %s is out of range; see %s --help", flag.Name, value, cmd.CommandPath())
	}
	return fmt.Errorf("--%s %q is not understood; use %s", flag.Name, value, expected)
}

// explainUnknown points to the flag that was meant, or to the commands that have it.
func explainUnknown(cmd *cobra.Command, dashes, word string) error {
	name, _, _ := strings.Cut(word, "=")
	var owners []string
	for _, other := range cmd.Root().Commands() {
		if other.Flag(name) != nil {
			owners = append(owners, other.Name())
		}
	}
	remedy := "see " + cmd.CommandPath() + " --help"
	if meant := flagsMeant(cmd, name, len(owners) == 0); len(meant) > 0 {
		remedy = "did you mean --" + strings.Join(meant, " or --") + "?"
	} else if len(owners) > 0 {
		remedy = "it belongs to headcount " + english.WordSeries(owners, "and")
	}
	return fmt.Errorf("unknown flag: %s%s; %s", dashes, name, remedy)
}

// synonyms are the flags that do in one command what another does in the next.
var synonyms = map[string]string{"rounds": "max-rounds", "max-rounds": "rounds"}

// flagsMeant returns the flags of cmd that name could stand for.
func flagsMeant(cmd *cobra.Command, name string, mayBeTypo bool) []string {
	for _, exact := range []string{name, synonyms[name]} {
		if cmd.Flag(exact) != nil {
			return []string{exact}
		}
	}
	if !mayBeTypo {
		return nil
	}
	// Cobra finds near misses only among commands, so the flags pose as some.
	// A short name is near to too much, and is given less room.
	flags := &cobra.Command{SuggestionsMinimumDistance: min(typoDistance, len(name)/3)}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		flags.AddCommand(&cobra.Command{Use: flag.Name, Run: func(*cobra.Command, []string) {}})
	})
	return flags.SuggestionsFor(name)
}

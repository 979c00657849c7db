package settings

import (
	"regexp"
	"slices"
	"strings"
)

// Program is how a printed command begins. Package cli changes
// it, before any run, in a program that is not headcount itself.
var Program = "headcount"

// A Command is a command line that repeats a run.
type Command struct {
	// Source has the subcommand and the words that name the links.
	Source []string
	// Config is a *headcount.Config. Each setting that is set there is named.
	Config any
	// Seeded says whether the seed is named. It then is even if it is 0, which
	// is not the command line's default.
	Seeded  bool
	Workers []string
}

var plainWord = regexp.MustCompile(`^[\w.,:/+=@-]+$`)

// String returns the command, quoted for a POSIX shell.
func (c Command) String() string {
	var flags, switches []string
	for _, s := range All {
		named := s.IsSet(c.Config)
		if s.Flag == "seed" {
			named = c.Seeded
		}
		if named && s.Type(c.Config) == "bool" {
			switches = append(switches, "--"+s.Flag)
		} else if named {
			flags = append(flags, s.words(c.Config)...)
		}
	}
	if len(c.Workers) > 0 {
		flags = append(flags, "--workers", strings.Join(c.Workers, ","))
	}
	return Program + " " + Quote(slices.Concat(c.Source, flags, switches))
}

// Quote joins words as a POSIX shell would part them again.
func Quote(words []string) string {
	words = slices.Clone(words)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

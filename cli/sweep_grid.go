package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/internal/sweep"
)

// A listFlag takes values separated by commas, and may be repeated.
type listFlag struct {
	text  string
	given bool
}

func (l *listFlag) String() string { return l.text }
func (*listFlag) Type() string     { return "list" }

func (l *listFlag) Set(text string) error {
	if l.given {
		text = l.text + "," + text
	}
	l.text, l.given = text, true
	return nil
}

// A seedsFlag is a list under the name of the type that --seed has in every command.
type seedsFlag struct{ listFlag }

func (*seedsFlag) Type() string { return "uint64" }

func (f *sweepFlags) grid() (g sweep.Grid, err error) {
	if g.Config, err = f.config.config(); err != nil {
		return g, err
	}
	g.Config.MemoryLimit = cmp.Or(g.Config.MemoryLimit, settings.DefaultMemoryLimit)
	g.Config.Scheduler, g.Seeds = cmp.Or(g.Config.Scheduler, headcount.Pool), f.seeds
	err = cmp.Or(
		f.cluster.configure(&g.Config),
		f.numbers("nodes", &g.Nodes, 1, headcount.MaxNodes),
		f.numbers("delta", &g.Deltas, 1, headcount.MaxNodes),
		f.numbers("rewire-every", &g.RewireEvery, 0, math.MaxInt32-1),
		f.numbers("leaders", &g.Leaders, 0, headcount.MaxNodes),
		f.numbers("connected-every", &g.ConnectedEvery, 1, int(settings.Lookup("connected-every").Most)),
		f.words("protocol", &g.Protocols), f.words("adversary", &g.Adversaries), f.words("tau", &g.Taus))
	if err != nil {
		return g, err
	}
	if !f.lists["protocol"].given {
		g.Protocols = nil // the sweep leaves out those of the default that cannot run
	}
	if size := g.SizeOfInputs(); size > 0 && !f.lists["nodes"].given {
		g.Nodes = []int{size}
	}
	if g.FirstSeeds, err = sweep.ParseSeeds(f.firstSeeds.text); err != nil {
		return g, fmt.Errorf("--seed %w", err)
	}
	if g.Params, err = paramLists(f.params); err != nil {
		return g, err
	}
	g.File, err = f.file()
	return g, err
}

// paramLists reads the values of --param. Those with the same name make one list.
func paramLists(typed []string) (lists []sweep.ParamList, err error) {
	for _, text := range typed {
		name, values, found := strings.Cut(text, "=")
		at := slices.IndexFunc(lists, func(l sweep.ParamList) bool { return l.Name == name })
		switch {
		case !found || name == "":
			return nil, fmt.Errorf("--param %.40q is not understood; use NAME=LIST, such as patience=4,5,6", text)
		case at >= 0:
			lists[at].Values += "," + values
		default:
			lists = append(lists, sweep.ParamList{Name: name, Values: values})
		}
	}
	return lists, nil
}

// file returns the network that --network names, or nil.
func (f *sweepFlags) file() (*sweep.File, error) {
	for _, flag := range []string{"nodes", "adversary", "rewire-every"} {
		if f.lists[flag].given && f.cmd.Flags().Changed("network") {
			return nil, fmt.Errorf("--%s conflicts with --network, which gives the nodes and their links; "+
				"leave it out", flag)
		}
	}
	var content bytes.Buffer
	if f.onWorkers() {
		f.network.content = &content
	}
	network, err := f.network.network()
	if network == nil {
		return nil, err
	}
	words := []string{f.network.path}
	f.network.all.VisitAll(func(flag *pflag.Flag) {
		switch isSwitch := flag.NoOptDefVal != ""; {
		case flag.Value.String() == flag.DefValue:
		case isSwitch:
			words = append(words, "--"+flag.Name)
		default:
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	options := f.network.options
	options.Name, options.Directed = f.network.path, f.config.values.Model.Directed
	return &sweep.File{Network: network, Label: settings.Quote(words), Content: content.Bytes(), Options: options}, nil
}

func (f *sweepFlags) numbers(flag string, values *[]int, least, most int) (err error) {
	if l := f.lists[flag]; l.given || l.text != "" {
		if *values, err = sweep.ParseNumbers(l.text, least, most); err != nil {
			return fmt.Errorf("--%s %w", flag, err)
		}
	}
	return nil
}

func (f *sweepFlags) words(flag string, values *[]string) error {
	if l := f.lists[flag]; l.given || l.text != "" {
		for word := range strings.SplitSeq(l.text, ",") {
			*values = append(*values, strings.TrimSpace(word))
		}
		if slices.Contains(*values, "") {
			return fmt.Errorf("--%s %q has an empty value; separate the values by single commas", flag, l.text)
		}
	}
	return nil
}

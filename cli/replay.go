package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/protocol"
)

func newReplayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE",
		Short: "Run a recording again, and check it",
		Long: `Run a recording again from its links, check every round against it, and name
the first that differs.

With another --protocol, --tau or --c, count on the same links and check nothing.
If that takes more rounds than were recorded, the links repeat from the first.

Exit codes: 0 the whole recording matches, however its run ended; 1 it differs;
2 bad flags, or a damaged file; 3 it matches as far as it was replayed, but is
cut short or --max-rounds came first; 130 interrupted. With another protocol
they are those of run.`,
		Example: `  headcount run -n 8 --record eight.rec
  headcount replay eight.rec
  headcount replay eight.rec --scheduler pool --check --json
  headcount replay eight.rec --protocol history`,
		Args: oneRecording,
	}
	flags := addConfigFlags(cmd, slices.Concat([]string{
		"protocol", "param", "tau", "c", "scheduler", "max-rounds", "memory-limit", "round-timeout", "check",
	}, modelFlags, faultFlags)...)
	defaultsAsRecorded(cmd, "protocol", "tau", "c", "scheduler", "leaders", "connected-every", "inputs")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return withReplay(flags, args[0], func(plan *headcount.Plan, cfg headcount.Config) error {
			progress := newProgress(cmd, plan)
			cfg.Observers = progress.observers()
			result, err := plan.Watched(cfg).Replay(cmd.Context())
			progress.clear()
			return cmp.Or(printReplay(cmd, result, plan.Traits().Goal, *asJSON), exitForReplay(result, err))
		})
	}
	return cmd
}

func oneRecording(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one file, not %d; make one with headcount run --record FILE", cmd.Name(), len(args))
	}
	return nil
}

func defaultsAsRecorded(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		flag := cmd.Flag(name)
		flag.Usage += " (default as recorded)"
		// The help leaves out a default that is the zero of its type.
		flag.DefValue = map[string]string{"float64": "0", "int": "0"}[flag.Value.Type()]
	}
}

// withReplay plans the replay of a file, which is open for as long as use takes.
func withReplay(flags *configFlags, path string, use func(*headcount.Plan, headcount.Config) error) error {
	cmd := flags.cmd
	cfg, err := flags.config()
	if err != nil {
		return err
	}
	cfg.Seed = 0 // the default of a flag that replay does not take
	file, err := openRegular(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	recording, err := headcount.OpenRecording(cmd.Context(), file)
	if err != nil {
		return err
	}
	plan, err := recording.Plan(cfg)
	if err != nil {
		return err
	}
	if plan.Refusal != nil {
		return plan.Refusal
	}
	printNotes(cmd, plan)
	if recording.Truncated {
		note(cmd, "%s is cut short; its last whole round is %d", path, recording.Rounds)
	}
	return use(plan, cfg)
}

// openRegular looks before it opens, since opening a pipe can block.
func openRegular(path string) (*os.File, error) {
	if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file, and a replay reads more than once; "+
			"name a file made by headcount run --record", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w; name a file made by headcount run --record",
			path, errors.Unwrap(err))
	}
	return file, nil
}

// matchesWhole reports whether a recording is complete, and held to its end.
func matchesWhole(r headcount.ReplayResult) bool {
	return r.Replay.Matches && r.Replay.Recording.Outcome != "" && r.Rounds == r.Replay.Recording.Rounds
}

func exitForReplay(r headcount.ReplayResult, err error) error {
	switch {
	case !r.Replay.Matches || r.Outcome == headcount.Interrupted:
		return exitFor(r.Outcome, err)
	case matchesWhole(r):
		return nil
	default:
		return &exitError{code: exitRoundLimit}
	}
}

func printReplay(cmd *cobra.Command, r headcount.ReplayResult, goal protocol.Goal, asJSON bool) error {
	if r.Outcome == "" {
		return nil
	}
	if asJSON {
		return printJSON(cmd, r)
	}
	if r.Replay.LinksRepeated {
		r.Network = nil // its snapshots no longer go with the rounds
	}
	var t table
	t.row()
	t.row("recording", describeRecording(r.Replay.Recording))
	t.row("replay", describeComparison(r))
	return cmp.Or(printResult(cmd, r.Result, goal, false), t.print(cmd))
}

func describeRecording(r *headcount.Recording) string {
	end := string(r.Outcome)
	switch {
	case r.Truncated:
		end = "cut short"
	case r.Damage != "":
		end = "damaged"
	case r.Outcome == headcount.Failed:
		end += ": " + r.Explanation
	}
	return fmt.Sprintf("%s up to round %s, then %s", r.Protocol, humanize.Comma(r.Rounds), end)
}

func describeComparison(r headcount.ReplayResult) string {
	switch c := r.Replay; {
	case c.FirstDifference != 0:
		return "differs, first in round " + humanize.Comma(c.FirstDifference)
	case matchesWhole(r):
		return "matches the recording in every round"
	case c.Matches:
		return "matches the recording up to round " + humanize.Comma(r.Rounds)
	case c.Checked:
		return "failed before the recording was checked to its end"
	case c.LinksRepeated:
		return "not checked: another run on the same links, which repeat after round " +
			humanize.Comma(c.Recording.Rounds)
	default:
		return "not checked: another run on the same links"
	}
}

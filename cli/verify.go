package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount/internal/sweep"
	"github.com/headcount-adn/headcount/internal/verify"
)

// The recordings that verify saves.
const brokenFile, slowestFile = "broken.rec", "slowest.rec"

type verifyFlags struct {
	cmd           *cobra.Command
	config        *configFlags
	sizes, out    string
	time          time.Duration
	force, asJSON *bool
}

func newVerifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Look for the network that breaks a protocol",
		Long: `Try a protocol on every dynamic network where that can be done, and search for
a hostile one where it cannot. A network that breaks the protocol is shrunk, run
on the actors, and printed. The slowest network is found too.

The outcome is proved, unbroken or broken. Unbroken is not a proof.

Exit codes: 0 proved or unbroken; 1 broken, or a write failed; 2 bad flags or
input; 130 interrupted.`,
		Example: `  headcount verify --protocol ids -n 2..5
  headcount verify --protocol patience.star --out found
  headcount verify --protocol history-floor --directed --time 10s --json`,
		Args:              noArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	f, flags := &verifyFlags{cmd: cmd}, cmd.Flags()
	f.config = addConfigFlags(cmd, slices.Concat(
		[]string{"protocol", "param", "delta", "tau", "c", "seed", "max-rounds", "memory-limit"}, modelFlags)...)
	flags.Lookup("protocol").DefValue = ""
	flags.Lookup("delta").Usage = "degree bound Δ (default: 2, 3, 4 and n−1 if the nodes are told it, or else none)"
	flags.Lookup("max-rounds").Usage = "follow no run for more than this many `rounds`"
	flags.Lookup("max-rounds").DefValue = strconv.Itoa(verify.DefaultMaxRounds)
	flags.Lookup("memory-limit").Usage = "memory for the proofs and the search, as a `size` such as 8GiB"
	flags.StringVarP(&f.sizes, "nodes", "n", verify.DefaultSizes, "`list` of sizes, such as 4,8 or 2..6")
	flags.DurationVar(&f.time, "time", verify.DefaultTime, "stop proving and searching after this long")
	flags.StringVar(&f.out, "out", "", "save "+brokenFile+" and "+slowestFile+" in this `folder`")
	f.force = flags.Bool("force", false, "replace the recordings that are in the folder")
	f.asJSON = addJSONFlag(cmd)
	complete(cmd, "nodes", nil)
	complete(cmd, "time", nil)
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	cmd.RunE = func(*cobra.Command, []string) error { return f.run() }
	return cmd
}

func (f *verifyFlags) options() (o verify.Options, err error) {
	if f.time <= 0 {
		return o, fmt.Errorf("--time %v leaves no time to verify; use a time such as 60s", f.time)
	}
	o.Time = f.time
	if f.cmd.Flags().Changed("nodes") {
		o.Sizes, err = sweep.ParseNumbers(f.sizes, 1, verify.MaxNodes)
		if err != nil {
			return o, fmt.Errorf("--nodes %w", err)
		}
	}
	o.Config, err = f.config.config()
	if err != nil {
		return o, err
	}
	return o, o.Check()
}

func (f *verifyFlags) run() error {
	options, err := f.options()
	if err != nil {
		return err
	}
	if err := f.prepareFolder(); err != nil {
		return err
	}
	progress := newBar(f.cmd)
	if progress.bar != nil {
		options.Progress = func(r *verify.Report) {
			progress.show(r.Seconds/f.time.Seconds(), describeSearch(r, f.time))
		}
	}
	report, err := verify.Run(f.cmd.Context(), options)
	progress.clear()
	if err != nil {
		return err
	}
	saved, err := f.save(report)
	for _, warning := range report.Warnings {
		note(f.cmd, "warning: %s", warning)
	}
	var unprinted error
	if *f.asJSON {
		unprinted = printJSON(f.cmd, report)
	} else {
		unprinted = printVerdict(f.cmd, report, saved)
	}
	switch {
	case err != nil || report.Outcome == verify.Broken:
		return cmp.Or[error](unprinted, &exitError{exitFailed, err})
	case report.Interrupted:
		return cmp.Or[error](unprinted, &exitError{code: exitInterrupted})
	}
	return unprinted
}

func describeSearch(r *verify.Report, limit time.Duration) string {
	text := humanize.Comma(int64(r.Networks())) + " networks"
	proved := slices.IndexFunc(r.Sizes, func(s verify.Size) bool { return !s.Proved })
	if x := r.Counterexample; x != nil {
		text = fmt.Sprintf("broken on %d nodes, trying fewer, %s", x.Nodes, text)
	} else if proved > 0 {
		text = fmt.Sprintf("proved up to %d nodes, %s", r.Sizes[proved-1].Nodes, text)
	}
	return text + ", at most " + timeLeft(max(limit.Seconds()-r.Seconds, 0))
}

// prepareFolder finds out before the search whether its recordings can be saved.
func (f *verifyFlags) prepareFolder() error {
	if !f.cmd.Flags().Changed("out") {
		return nil
	}
	for _, name := range []string{brokenFile, slowestFile} {
		if _, err := os.Lstat(filepath.Join(f.out, name)); err == nil && f.out != "" && !*f.force {
			return fmt.Errorf("--out %s has a %s; choose another folder, or add --force to replace it", f.out, name)
		}
	}
	if err := tryFolder(f.out); err != nil {
		return fmt.Errorf("--out %q cannot be written: %w; name a folder that you can write to",
			f.out, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func tryFolder(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return err
	}
	trial, err := os.CreateTemp(path, ".verify")
	if err != nil {
		return err
	}
	return cmp.Or(trial.Close(), os.Remove(trial.Name()))
}

// save returns the path of each recording that it has written, by name. It removes one
// of an earlier search that this one does not replace.
func (f *verifyFlags) save(r *verify.Report) (paths map[string]string, err error) {
	if f.out == "" {
		return nil, nil
	}
	recordings := map[string][]byte{}
	if r.Counterexample != nil {
		recordings[brokenFile] = r.Counterexample.Recording
	}
	if r.Slowest != nil {
		recordings[slowestFile] = r.Slowest.Recording
	}
	paths = map[string]string{}
	for _, name := range []string{brokenFile, slowestFile} {
		path := filepath.Join(f.out, name)
		if *f.force {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return paths, fmt.Errorf("cannot replace a recording: %w", err)
			}
		}
		if recordings[name] == nil {
			continue
		}
		if err := os.WriteFile(path, recordings[name], 0o666); err != nil {
			return paths, fmt.Errorf("cannot save a recording: %w", err)
		}
		paths[name] = path
	}
	return paths, nil
}

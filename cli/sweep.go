package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/sweep"
)

const maxJobs = 1024

type sweepFlags struct {
	cmd           *cobra.Command
	lists         map[string]*listFlag
	config        *configFlags
	network       *networkFlags
	cluster       extension
	firstSeeds    seedsFlag
	params        []string
	seeds, jobs   int
	out           string
	force, dryRun bool
	asJSON        *bool
}

func newSweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep",
		Short: "Count a grid of networks, and plot the rounds",
		Long: `Run every choice of one value from each list with every seed, in parallel. The
folder --out gets results.csv, with a row for each run as it ends, then
summary.csv and plots as SVG and PNG.

Runs that the folder has already are not repeated, so the same command resumes
after an interruption, and a wider grid adds to it. Runs that could not finish
are marked as skipped, and not attempted.

A list of numbers may have ranges: 4..32, 10..100:10 (a step), 4..1024x2 (a factor).

The tables and plots show where runs went wrong. A sweep that passes is no proof:
see headcount verify.

Exit codes: 0 every run succeeded or was skipped; 1 one was wrong, missed or failed;
2 bad flags or folder; 3 one met the round limit; 130 interrupted.`,
		Example: `  headcount sweep --out first
  headcount sweep --nodes 4..32 --protocol incremental,adaptive,history --adversary path,tree --seeds 10 --out grid
  headcount sweep --nodes 4..24:4 --protocol incremental --delta 2,4,8 --rewire-every 0,1,100 --out rewiring
  headcount sweep --network contacts.csv --window 5m --protocol history,adaptive --out contacts
  headcount sweep --nodes 32 --protocol all --out all
  headcount sweep --nodes 8 --protocol patience.star --param patience=1..8 --adversary all --out patience
  headcount sweep --nodes 4..64x2 --seeds 100 --workers one:7400,two:7400 --out many
  headcount sweep --nodes 4..4096x2 --dry-run`,
		Args:              noArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	f, flags := &sweepFlags{cmd: cmd, lists: map[string]*listFlag{}}, cmd.Flags()
	protocols, adversaries := catalog.Names(), adversary.Names()
	for _, l := range []struct {
		name, short, value, usage string
		choices                   []string
	}{
		{"nodes", "n", "4..16", "sizes of the networks, each 1 to 1048576", nil},
		{
			"protocol", "", strings.Join(builtin.DefaultSweep(), ","),
			"all, scripts as FILE.star, or some of " + strings.Join(protocols, ", "), append(protocols, sweep.All),
		},
		{
			"adversary", "", "random",
			"all, or some of " + strings.Join(adversaries, ", "), append(adversaries, sweep.All),
		},
		{"rewire-every", "", "1", "rounds between changes of the links; 0 is a static network", nil},
		{"delta", "", "", "degree bounds Δ (default: the adversary's own, as in run)", nil},
		{
			"tau", "", "", "lengths of the collection phase: spectral, paper or A*k^B (default spectral)",
			[]string{"spectral", "paper"},
		},
		{"leaders", "", "", "numbers of leaders, each 0 to n (default 1)", nil},
		{"connected-every", "", "", "numbers T of rounds that together connect the nodes (default 1)", nil},
	} {
		f.lists[l.name] = &listFlag{text: l.value}
		flags.VarP(f.lists[l.name], l.name, l.short, l.usage)
		completeList(cmd, l.name, l.choices)
	}
	flags.StringArrayVar(&f.params, "param", nil, "a parameter and its values, as `NAME=LIST`; may be repeated")
	f.firstSeeds.text = "1"
	flags.Var(&f.firstSeeds, "seed", "`list` of seeds")
	flags.IntVar(&f.seeds, "seeds", 1, "`number` of successive seeds, from each one in --seed")
	f.config = addConfigFlags(cmd, "c", "directed", "inputs", "scheduler", "max-rounds",
		"memory-limit", "round-timeout")
	f.network = newNetworkFlags(cmd)
	flags.Lookup("scheduler").DefValue = headcount.Pool
	flags.Lookup("max-rounds").Usage = "skip or stop a run that needs more `rounds`"
	flags.Lookup("memory-limit").Usage = "largest `size` that the runs under way may be forecast to need together"
	flags.IntVarP(&f.jobs, "jobs", "j", runtime.GOMAXPROCS(0), "most `runs` at a time")
	flags.Lookup("jobs").DefValue = "one for each core"
	f.cluster = addClusterFlags(cmd)
	flags.Lookup("workers").Usage = "deal whole runs to these workers: `host:port,...`"
	flags.StringVar(&f.out, "out", "",
		"write to this `folder`, and resume from what is there (default: a new temporary one)")
	flags.BoolVar(&f.force, "force", false, "start afresh, and overwrite the results in the folder")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the forecast and what would be skipped, and do not run")
	f.asJSON = addJSONFlag(cmd)
	for _, name := range []string{"param", "seed", "seeds", "jobs"} {
		complete(cmd, name, nil)
	}
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	cmd.RunE = func(*cobra.Command, []string) error { return f.run() }
	return cmd
}

func (f *sweepFlags) run() error {
	grid, err := f.grid()
	if err != nil {
		return err
	}
	plan, err := grid.Plan(f.cmd.Context())
	switch {
	case err != nil:
		return err
	case f.jobs < 1 || f.jobs > maxJobs:
		return fmt.Errorf("--jobs %d is out of range; use 1 to %d", f.jobs, maxJobs)
	case f.onWorkers() && f.cmd.Flags().Changed("jobs"):
		return errors.New("--jobs conflicts with --workers, each of which does one run at a time on each core; " +
			"leave it out")
	}
	for _, text := range plan.Notes {
		note(f.cmd, "%s", text)
	}
	switch {
	case f.dryRun:
		return printSweep(f.cmd, plan.Forecast(), *f.asJSON)
	case f.cmd.Flags().Changed("out") && (f.out == "" || f.out == "-"):
		return errors.New("--out must name the folder for the results, such as --out results")
	}
	// Workers that will not do must be found out before --force empties the folder.
	machines, err := f.machines(plan)
	if err != nil {
		return err
	}
	defer machines.Close()
	if f.out == "" {
		if f.out, err = os.MkdirTemp("", "headcount-sweep-"); err != nil {
			return fmt.Errorf("there is no temporary folder for the results (%w); name one with --out", err)
		}
		note(f.cmd, "the results go to a temporary folder; to resume there, add --out %s", f.out)
	}
	return f.runInFolder(plan, machines)
}

func (f *sweepFlags) onWorkers() bool { return f.cmd.Flags().Changed("workers") }

func (f *sweepFlags) machines(plan *sweep.Plan) (sweep.Machines, error) {
	if !f.onWorkers() {
		return sweep.Local(f.jobs), nil
	}
	return plan.Connect(f.cmd.Context(), func(worker string, why error) {
		note(f.cmd, "warning: worker %s %v; its runs go to any others", worker, why)
	})
}

func (f *sweepFlags) runInFolder(plan *sweep.Plan, machines sweep.Machines) error {
	folder, err := sweep.Open(f.out, f.force)
	if err != nil {
		return err
	}
	for _, text := range slices.Concat(folder.Notes, plan.ChangedScripts(folder)) {
		note(f.cmd, "%s", text)
	}
	progress := newBar(f.cmd)
	summary, err := plan.Run(f.cmd.Context(), folder, machines, func(p sweep.Progress) { progress.drawSweep(f.cmd, p) })
	progress.clear()
	if err == nil {
		err = folder.Publish(summary)
	}
	for _, text := range summary.Warnings {
		note(f.cmd, "warning: %s", text)
	}
	if err = cmp.Or(err, folder.Close()); err != nil {
		summary.Outcome = headcount.Failed
	}
	return cmp.Or(printSweep(f.cmd, summary, *f.asJSON), exitForSweep(summary, err))
}

func exitForSweep(s *sweep.Summary, err error) error {
	switch {
	case s.Outcome == sweep.Completed:
		return nil
	case err == nil && s.Outcome == headcount.Failed:
		err = errors.New("some runs failed; " +
			"the column note of results.csv says why, and the same command tries them again")
	}
	return exitFor(s.Outcome, err)
}

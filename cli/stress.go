package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/stress"
	"github.com/headcount-adn/headcount/internal/sweep"
)

type stressFlags struct {
	cmd        *cobra.Command
	sizes      listFlag
	rounds     int64
	config     *configFlags
	asJSON     *bool
	out        outFlag
	extensions []extension
	watch      *watchFlags
}

func newStressCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "stress",
		Short: "Measure the emulator over a ladder of sizes",
		Long: `Run a fixed number of real protocol rounds at each size under each scheduler, and
measure throughput, latency, the barrier, Go's runtime and memory. Every rung of
the ladder runs in a fresh process.

With several rungs, --timeline t.json writes t-1000-pool.json and so on, as does
--go-trace, and each rung in turn serves --metrics.

Exit codes: 0 completed; 1 a rung went wrong; 2 bad flags, or a ladder that does
not fit in memory; 130 interrupted.`,
		Example: `  headcount stress
  headcount stress --nodes 1000..128000x2 --out plots
  headcount stress --nodes 1000000 --rounds 20 --scheduler pool
  headcount stress --nodes 4096 --jitter 1ms --stragglers 3 --crash-rate 0.001
  headcount stress --nodes 100,1000 --protocol history --adversary random --json
  headcount stress --nodes 10000 --rounds 50 --timeline ring.json`,
		Args:              noArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	f, flags := &stressFlags{cmd: cmd, sizes: listFlag{text: "1000,10000,100000"}}, cmd.Flags()
	flags.VarP(&f.sizes, "nodes", "n",
		"sizes of the networks, each 1 to 1048576; 1000..64000x2 is a range with a factor")
	flags.Int64Var(&f.rounds, "rounds", 200, "`rounds` at each size, unless the count is over sooner")
	complete(cmd, "nodes", nil)
	complete(cmd, "rounds", nil)
	f.config = addConfigFlags(cmd, slices.Concat([]string{
		"protocol", "adversary", "param", "rewire-every", "delta", "tau", "c", "seed",
		"scheduler", "memory-limit", "round-timeout", "check",
	}, modelFlags, faultFlags)...)
	for name, shown := range map[string]string{
		"protocol": builtin.Lightest(), "adversary": "ring", "scheduler": "both",
	} {
		flags.Lookup(name).DefValue = shown
	}
	flags.Lookup("scheduler").Usage = "`name`: goroutine (one for each node), pool (nodes share the cores) or both"
	f.out = addOutFlag(cmd, "out", "write plots of speed and latency against n to this `folder`")
	f.asJSON = addJSONFlag(cmd)
	f.extensions = []extension{addClusterFlags(cmd)}
	f.watch = newWatchFlags(cmd)
	cmd.RunE = func(*cobra.Command, []string) error { return f.run() }
	return cmd
}

func (f *stressFlags) run() error {
	ladder, err := f.ladder()
	if err != nil {
		return err
	}
	if stress.InRung() {
		closeAll, err := open(&ladder.Config, f.extensions)
		if err != nil {
			return err
		}
		return cmp.Or(stress.Serve(f.cmd.Context(), ladder.Config, f.cmd.InOrStdin(), f.cmd.OutOrStdout()), closeAll())
	}
	plans, err := ladder.Plan()
	if err != nil {
		return err
	}
	plots, err := openPlots(f.out)
	if err != nil {
		return err
	}
	report, err := f.climb(plans)
	if err != nil {
		return cmp.Or(err, plots.close())
	}
	report.Files, err = plots.write(report)
	report.Fail(cmp.Or(err, plots.close()))
	return cmp.Or(printLadder(f.cmd, report, *f.asJSON), exitForLadder(report))
}

func (f *stressFlags) ladder() (stress.Ladder, error) {
	cfg, err := f.config.config()
	if err != nil {
		return stress.Ladder{}, err
	}
	if f.rounds < 1 {
		return stress.Ladder{}, fmt.Errorf("--rounds cannot be %d; use 1 or more", f.rounds)
	}
	cfg.MaxRounds, cfg.Adversary = f.rounds, cmp.Or(cfg.Adversary, "ring")
	// As in run, --tau and --c choose the protocol that has them.
	if cfg.Tau == "" && cfg.C == 0 {
		cfg.Protocol = cmp.Or(cfg.Protocol, builtin.Lightest())
	}
	if err := cmp.Or(configure(&cfg, f.extensions), f.watch.configure(&cfg)); err != nil {
		return stress.Ladder{}, err
	}
	ladder := stress.Ladder{Config: cfg, Schedulers: headcount.Schedulers()}
	if slices.Contains(ladder.Schedulers, cfg.Scheduler) {
		ladder.Schedulers = []string{cfg.Scheduler}
	} else if cfg.Scheduler != "" && cfg.Scheduler != "both" {
		return ladder, fmt.Errorf("--scheduler %q is unknown; use goroutine, pool or both", cfg.Scheduler)
	}
	if ladder.Sizes, err = sweep.ParseNumbers(f.sizes.text, 1, headcount.MaxNodes); err != nil {
		return ladder, fmt.Errorf("--nodes %w", err)
	}
	return ladder, nil
}

// climb opens the files of all rungs, or of none, and measures the rungs.
func (f *stressFlags) climb(plans []*headcount.Plan) (report stress.Report, err error) {
	steps := make([]stress.Step, len(plans))
	for i, plan := range plans {
		timeline, goTrace := f.watch.timeline, f.watch.goTrace
		if len(plans) > 1 {
			if err := cmp.Or(severalFiles(timeline), severalFiles(goTrace)); err != nil {
				return report, err
			}
			timeline, goTrace = forRung(timeline, plan), forRung(goTrace, plan)
		}
		if timeline.given() && goTrace.given() && filepath.Clean(*timeline.path) == filepath.Clean(*goTrace.path) {
			return report, fmt.Errorf("--timeline and --go-trace both name %s; give each a file of its own",
				*timeline.path)
		}
		var files headcount.Config
		closeFiles, err := open(&files, traceFiles(timeline, goTrace))
		if err != nil {
			return report, err
		}
		defer func() { report.Fail(closeFiles()) }()
		steps[i] = stress.Step{Settings: plan.Settings, Timeline: files.Watch.Timeline, GoTrace: files.Watch.GoTrace}
	}

	var said []string
	for _, plan := range plans {
		for _, text := range plan.Notes {
			if !slices.Contains(said, text) {
				said = append(said, text)
				note(f.cmd, "%s", text)
			}
		}
	}
	progress := newProgress(f.cmd, plans[0])
	defer progress.clear()
	harness := stress.Harness{
		Args: os.Args[1:], Stderr: f.cmd.ErrOrStderr(), Metrics: f.watch.metrics, Listening: f.watch.announce,
		Progress: func(step int, rounds int64) { progress.drawLadder(steps, step, rounds) },
	}
	return harness.Climb(f.cmd.Context(), steps)
}

// severalFiles refuses a folder, a pipe or a device, whose name is no pattern
// for the files of several rungs.
func severalFiles(flag outFlag) error {
	if info, err := os.Stat(*flag.path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("--%s %s is no file, and each rung writes one of its own; "+
			"name a file such as t.json, or give one size and one --scheduler", flag.name, *flag.path)
	}
	return nil
}

// forRung puts the size and the scheduler into the name of a file.
func forRung(flag outFlag, plan *headcount.Plan) outFlag {
	if path := *flag.path; path != "" && path != "-" {
		extension := filepath.Ext(path)
		flag.path = new(fmt.Sprintf("%s-%d-%s%s",
			strings.TrimSuffix(path, extension), plan.Nodes, plan.Scheduler, extension))
	}
	return flag
}

func exitForLadder(report stress.Report) error {
	if report.Outcome == stress.Completed {
		return nil
	}
	return exitFor(report.Outcome, errors.New(report.Explanation))
}

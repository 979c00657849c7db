package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
)

// An extension is a group of flags that adds to a Config, and may open files
// for it.
type extension struct {
	// configure is called before the run is planned. It must create nothing, so
	// that a dry run or a refusal leaves nothing behind.
	configure func(*headcount.Config) error
	// open, if set, is called once the run is sure to start. It may set the
	// writers in the Config, and returns what closes them, which may be nil.
	open func(*headcount.Config) (closer func() error, err error)
}

func newRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Count a network",
		Long: `Count a network, and judge the nodes' outputs against its true size.

` + describeChoices() + `
Exit codes: 0 counted, bounded or settled; 1 wrong, missed or failed; 2 bad
flags or input; 3 round limit; 130 interrupted.`,
		Example: `  headcount run
  headcount run -n 6 --tau paper --adversary path --rewire-every 0
  headcount run -n 100000 --protocol history-early --scheduler pool
  headcount run -n 1000 --protocol adaptive --adversary ring --scheduler pool
  headcount run -n 8 --adversary starve --check --crash-rate 0.01 --json
  headcount run -n 32 --tau paper --dry-run
  headcount run --network contacts.csv --record contacts.rec`,
		Args:              noArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	flags := addConfigFlags(cmd, slices.Concat([]string{
		"nodes", "protocol", "adversary", "param", "rewire-every", "delta", "tau", "c", "seed",
		"scheduler", "max-rounds", "memory-limit", "round-timeout", "check",
	}, modelFlags, faultFlags)...)
	dryRun := cmd.Flags().Bool("dry-run", false, "print the settings and the forecast, and do not run")
	asJSON := addJSONFlag(cmd)
	extensions := []extension{addNetworkFlags(cmd), addClusterFlags(cmd), addWatchFlags(cmd), addRecordFlags(cmd)}
	plot := addPlotFlag(cmd)
	extensions = append(extensions, plot.extension())

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cfg, err := flags.config()
		if err != nil {
			return err
		}
		if err := configure(&cfg, extensions); err != nil {
			return err
		}
		plan, err := cfg.Plan()
		if err != nil {
			return err
		}
		if plan.Refusal != nil && !*dryRun {
			return plan.Refusal
		}
		if *dryRun {
			printNotes(cmd, plan)
			return printPlan(cmd, plan, *asJSON)
		}
		closeAll, err := open(&cfg, extensions)
		if err != nil {
			return err
		}
		printNotes(cmd, plan)
		progress := newProgress(cmd, plan)
		cfg.Observers = append(cfg.Observers, progress.observers()...)
		result, err := plan.Watched(cfg).Run(cmd.Context())
		progress.clear()
		if closeErr := cmp.Or(plot.write(result), closeAll()); closeErr != nil && err == nil {
			result.Outcome, result.Explanation, err = headcount.Failed, closeErr.Error(), closeErr
		}
		return cmp.Or(printResult(cmd, result, plan.Traits().Goal, *asJSON), exitFor(result.Outcome, err))
	}
	return cmd
}

func configure(cfg *headcount.Config, extensions []extension) error {
	for _, e := range extensions {
		if err := e.configure(cfg); err != nil {
			return err
		}
	}
	return nil
}

// open opens the files of all extensions, or of none.
func open(cfg *headcount.Config, extensions []extension) (closeAll func() error, err error) {
	var closers []func() error
	closeAll = func() (first error) {
		for _, closer := range closers {
			first = cmp.Or(first, closer())
		}
		return first
	}
	for _, e := range extensions {
		if e.open == nil {
			continue
		}
		closer, err := e.open(cfg)
		if err != nil {
			return nil, cmp.Or(err, closeAll())
		}
		if closer != nil {
			closers = append(closers, closer)
		}
	}
	return closeAll, nil
}

func printNotes(cmd *cobra.Command, plan *headcount.Plan) {
	for _, text := range plan.Notes {
		note(cmd, "%s", text)
	}
}

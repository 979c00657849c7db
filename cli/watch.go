package cli

import (
	"cmp"
	"fmt"
	"io"
	"net/netip"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

// watchFlags are the flags that set a headcount.Watch.
type watchFlags struct {
	cmd               *cobra.Command
	metrics           string
	timeline, goTrace outFlag
	from, rounds      int64
	nodes             int
}

func newWatchFlags(cmd *cobra.Command) *watchFlags {
	f, flags := &watchFlags{cmd: cmd}, cmd.Flags()
	flags.StringVar(&f.metrics, "metrics", "",
		"serve Prometheus metrics and pprof on this `address`; a bare port means loopback")
	f.timeline = addOutFlag(cmd, "timeline", "write a timeline to this `file`, as Chrome trace events for Perfetto")
	flags.Int64Var(&f.from, "timeline-from", 1, "first `round` of the timeline")
	flags.Int64Var(&f.rounds, "timeline-rounds", 100,
		"`rounds` in the timeline; times its lanes (nodes + 3), at most 200000")
	flags.IntVar(&f.nodes, "timeline-nodes", 32,
		"`nodes` in the timeline and the Go trace: the leader, stragglers and an even spread")
	f.goTrace = addOutFlag(cmd, "go-trace",
		"write a runtime trace of up to about 256 MiB to this `file`, for go tool trace")
	for _, name := range []string{"metrics", "timeline-from", "timeline-rounds", "timeline-nodes"} {
		complete(cmd, name, nil)
	}
	return f
}

func addWatchFlags(cmd *cobra.Command) extension {
	f := newWatchFlags(cmd)
	return extension{configure: f.configure, open: f.open}
}

// configure lets io.Discard stand in for the files, so that the plan knows of them.
func (f *watchFlags) configure(cfg *headcount.Config) error {
	if f.timeline.given() {
		cfg.Watch.Timeline = io.Discard
	}
	if f.goTrace.given() {
		cfg.Watch.GoTrace = io.Discard
	}
	for _, flag := range []struct {
		name          string
		zero, applies bool
	}{
		{"timeline-from", f.from == 0, f.timeline.given()},
		{"timeline-rounds", f.rounds == 0, f.timeline.given()},
		{"timeline-nodes", f.nodes == 0, f.timeline.given() || f.goTrace.given()},
	} {
		if flag.zero {
			return fmt.Errorf("--%s cannot be 0; use 1 or more", flag.name)
		}
		if f.cmd.Flags().Changed(flag.name) && !flag.applies {
			return fmt.Errorf("--%s has no timeline to apply to; add --timeline FILE", flag.name)
		}
	}
	cfg.Watch.TimelineFrom, cfg.Watch.TimelineRounds, cfg.Watch.TimelineNodes = f.from, f.rounds, f.nodes
	if f.cmd.Flags().Changed("metrics") {
		var err error
		if f.metrics, err = telemetry.ParseAddress(f.metrics); err != nil {
			return fmt.Errorf("--metrics %w", err)
		}
	}
	return nil
}

func (f *watchFlags) open(cfg *headcount.Config) (closer func() error, err error) {
	closeFiles, err := open(cfg, traceFiles(f.timeline, f.goTrace))
	if err != nil || f.metrics == "" {
		return closeFiles, err
	}
	listener, err := telemetry.Listen(f.metrics)
	if err != nil {
		return nil, cmp.Or(fmt.Errorf("--metrics %w", err), closeFiles())
	}
	cfg.Watch.Metrics = listener
	// Not before the run has begun, since a refusal is to be the only line.
	cfg.Observers = append(cfg.Observers, headcount.Observer{Start: func(*headcount.Round) error {
		f.announce(listener.Addr().String())
		return nil
	}})
	return func() error {
		_ = listener.Close() // a run that began has done so already
		return closeFiles()
	}, nil
}

// traceFiles returns extensions that open whichever of the two files is given.
func traceFiles(timeline, goTrace outFlag) []extension {
	return []extension{
		timeline.extension(func(cfg *headcount.Config, file *outFile) { cfg.Watch.Timeline = file }),
		goTrace.extension(func(cfg *headcount.Config, file *outFile) { cfg.Watch.GoTrace = file }),
	}
}

func (f *watchFlags) announce(address string) {
	note(f.cmd, "metrics at http://%s/metrics, profiles at http://%[1]s/debug/pprof/", address)
	if bound, err := netip.ParseAddrPort(address); err == nil && !bound.Addr().IsLoopback() {
		note(f.cmd, "other machines can reach both, with no password; a bare port keeps them to this one")
	}
}

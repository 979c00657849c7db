package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/internal/sweep"
	"github.com/headcount-adn/headcount/internal/transcript"
	"github.com/headcount-adn/headcount/protocol"
)

// maxPrintedNodes are printed unless the user chooses. Files have all nodes.
const maxPrintedNodes = 40

type showFlags struct {
	cmd                    *cobra.Command
	config                 *configFlags
	rounds, nodes          string
	links, states, picture outFlag
}

func newShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show FILE",
		Short: "Print a recording round by round, or write its links, states or picture",
		Long: `Replay a recording, and print each round: its links, and what each node sent
and then holds. Equal rounds are printed once. Without --rounds, the middle of a
long stretch with the same links and outputs is left out.

With --links, --states or --picture, write those files and print only the outcome.

Exit codes: 0 shown, however the run ended; 1 the replay differs from the
recording, or a write failed; 2 bad flags, or a damaged file; 130 interrupted.`,
		Example: `  headcount run -n 4 --protocol ids --record four.rec
  headcount show four.rec
  headcount show four.rec --rounds 2..3 --nodes 0,3
  headcount show four.rec --links links.csv --states states.csv --picture four.svg`,
		Args: oneRecording,
	}
	f := &showFlags{cmd: cmd, config: addConfigFlags(cmd, "protocol", "param", "max-rounds", "memory-limit")}
	defaultsAsRecorded(cmd, "protocol")
	cmd.Flags().StringVar(&f.rounds, "rounds", "", "show only this `list` of rounds, such as 1..5,280")
	cmd.Flags().StringVar(&f.nodes, "nodes", "",
		"show only this `list` of nodes, such as 0,3..5, and the links that touch them")
	complete(cmd, "rounds", nil)
	complete(cmd, "nodes", nil)
	f.links = addOutFlag(cmd, "links", "write the links to this CSV `file`, for run --network")
	f.states = addOutFlag(cmd, "states", "write a row for each node and round to this CSV `file`")
	f.picture = addOutFlag(cmd, "picture", "draw the graphs side by side in this SVG `file`")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return withReplay(f.config, args[0], f.show)
	}
	return cmd
}

// subject returns the part of a run that the flags choose.
func (f *showFlags) subject(plan *headcount.Plan) (s transcript.Subject, err error) {
	list := func(flag, text string, least, most int) ([]int, error) {
		if !f.cmd.Flags().Changed(flag) {
			return nil, nil
		}
		numbers, err := sweep.ParseNumbers(text, least, most)
		if err != nil {
			return nil, fmt.Errorf("--%s %w", flag, err)
		}
		return slices.Compact(slices.Sorted(slices.Values(numbers))), nil
	}
	s = transcript.Subject{Traits: plan.Traits(), Scenario: plan.Scenario()}
	if f.picture.given() && plan.Nodes > transcript.MaxStripNodes {
		return s, fmt.Errorf("--picture draws up to %d nodes, and the run has %d; "+
			"use --links, or open the recording in headcount serve",
			transcript.MaxStripNodes, plan.Nodes)
	}
	if s.Nodes, err = list("nodes", f.nodes, 0, plan.Nodes-1); err != nil {
		return s, err
	}
	s.Rounds, err = list("rounds", f.rounds, 1, int(min(cmp.Or(plan.MaxRounds, math.MaxInt32), math.MaxInt32-1)))
	return s, err
}

// A showing is one way to show a run. Its finish is given a line on the result.
type showing struct {
	observer headcount.Observer
	finish   func(summary string) error
}

func (f *showFlags) show(plan *headcount.Plan, cfg headcount.Config) (err error) {
	subject, err := f.subject(plan)
	if err != nil {
		return err
	}
	var files outFiles
	defer func() { err = cmp.Or(err, files.close()) }()
	showings, err := f.showings(plan, subject, &files)
	if err != nil {
		return err
	}
	for _, s := range showings {
		cfg.Observers = append(cfg.Observers, s.observer)
	}
	if err := printText(f.cmd, textfile.Printable(describe(plan.Settings))+"\n\n"); err != nil {
		return err
	}
	result, err := plan.Watched(cfg).Replay(f.cmd.Context())
	if result.Outcome == "" {
		return err
	}
	// A run that failed when it was recorded fails again, and is shown whole.
	if result.Replay.Matches ||
		result.Outcome == result.Replay.Recording.Outcome && result.Replay.FirstDifference == 0 {
		err = nil
	}
	outcome := fmt.Sprintf("After round %d, %s.", result.Rounds, describeEnd(result, plan.Traits().Goal))
	for _, s := range showings {
		err = cmp.Or(err, s.finish(describe(plan.Settings)+". "+outcome))
	}
	if err := cmp.Or(err, printText(f.cmd, textfile.Printable(outcome)+"\n")); err != nil {
		return &exitError{exitFailed, err}
	}
	if result.Outcome == headcount.Interrupted {
		return &exitError{code: exitInterrupted}
	}
	return nil
}

// describeEnd prefers the recording's own words, which say why it ends where it does.
func describeEnd(r headcount.ReplayResult, goal protocol.Goal) string {
	if rec := r.Replay.Recording; matchesWhole(r) && rec.Explanation != "" {
		return string(rec.Outcome) + ": " + rec.Explanation
	}
	return describeOutcome(r.Result, goal)
}

func (f *showFlags) showings(
	plan *headcount.Plan, subject transcript.Subject, files *outFiles,
) (all []showing, err error) {
	links, states, picture := files.open(f.links), files.open(f.states), files.open(f.picture)
	if files.err != nil {
		return nil, files.err
	}
	if links != nil {
		table := &transcript.LinkTable{Subject: subject, Out: links}
		all = append(all, showing{table.Observer(), func(string) error {
			f.noteReadingBack(plan, table.Empty)
			return table.Flush()
		}})
	}
	if states != nil {
		table := &transcript.StateTable{Subject: subject, Out: states}
		// The replay that follows meets any error again.
		_, _ = plan.Watched(headcount.Config{Observers: []headcount.Observer{table.Survey()}}).Replay(f.cmd.Context())
		all = append(all, showing{table.Observer(), func(string) error { return table.Flush() }})
	}
	if picture != nil {
		strip := &transcript.Strip{Subject: subject, Out: picture}
		all = append(all, showing{strip.Observer(), strip.Draw})
	}
	if all != nil {
		return all, nil
	}
	if subject.Nodes == nil && plan.Nodes > maxPrintedNodes {
		note(f.cmd, "only the first %d nodes are printed; choose others with --nodes", maxPrintedNodes)
		for node := range maxPrintedNodes {
			subject.Nodes = append(subject.Nodes, node)
		}
	}
	out := bufio.NewWriter(f.cmd.OutOrStdout())
	text := &transcript.Text{Subject: subject, Out: out}
	return []showing{{text.Observer(), func(string) error {
		err := text.Flush()
		fmt.Fprintln(out)
		return cmp.Or(err, out.Flush())
	}}}, nil
}

// noteReadingBack gives the command for the file of links, and says what it lacks.
func (f *showFlags) noteReadingBack(plan *headcount.Plan, emptyRounds int) {
	if emptyRounds > 0 {
		note(f.cmd, "warning: an edge list cannot hold a round without links, so %s lacks %d of the rounds",
			*f.links.path, emptyRounds)
	}
	if plan.Model.Parallel {
		note(f.cmd, "warning: run --network drops the loops and the parallel links of an edge list")
	}
	command := settings.Command{
		Source: []string{"run", "--network", *f.links.path},
		Config: &headcount.Config{Protocol: plan.Protocol, Params: plan.Scenario().Params.Map(), Model: plan.Model},
	}
	if plan.Model.Disconnected {
		command.Source = append(command.Source, "--disconnected", headcount.Allow)
	}
	note(f.cmd, "to count on these links: %s", command)
}

// outFiles are the files of several flags. After an error, no more are opened.
type outFiles struct {
	buffers []*bufio.Writer
	files   []*outFile
	err     error
}

// open returns nil if the flag is not given.
func (o *outFiles) open(flag outFlag) io.Writer {
	if !flag.given() || o.err != nil {
		return nil
	}
	file, err := flag.create()
	if err != nil {
		o.err = err
		return nil
	}
	buffer := bufio.NewWriter(file)
	o.buffers, o.files = append(o.buffers, buffer), append(o.files, file)
	return buffer
}

func (o *outFiles) close() (first error) {
	for i, file := range o.files {
		if err := cmp.Or(o.buffers[i].Flush(), file.Close()); err != nil && first == nil {
			first = &exitError{exitFailed, fmt.Errorf("%w; make room for it, or write elsewhere", err)}
		}
	}
	return first
}

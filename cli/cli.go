// Package cli is the headcount command, for use in a program of your own.
//
// Register your protocols and adversaries, and then call [Main]:
//
//	func main() {
//		err := errors.Join(headcount.Register(myProtocol), adversary.Register(myAdversary))
//		if err != nil {
//			log.Fatal(err)
//		}
//		cli.Main()
//	}
//
// The program has every command of headcount, and each of them knows your
// definitions by name.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/internal/memory"
)

// signalEcho is how long a repeated signal counts as the same one: timeout(1)
// sends its signal to the process, and then again to the process group.
const signalEcho = 500 * time.Millisecond

// Main runs the command that os.Args names. It returns if that succeeds, and
// otherwise ends the process with the command's exit code.
func Main() {
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	// The first signal asks for the result so far; a later one kills.
	context.AfterFunc(ctx, func() { time.AfterFunc(signalEcho, stop) })

	nameProgram()
	memory.Confine()
	root := newRootCommand()
	root.SetArgs(joinOptionalValues(os.Args[1:]))
	err := root.ExecuteContext(ctx)

	var exit *exitError
	var file *os.PathError
	code := exitUsage
	switch {
	case err == nil:
		return
	case errors.As(err, &exit):
		code, err = exit.code, exit.err
	case errors.As(err, &file) && file.Op == "write" && file.Path == os.Stdout.Name():
		// Cobra prints the version and the completion scripts itself.
		code, err = exitFailed, fmt.Errorf("cannot print the result: %w", err)
	case ctx.Err() != nil:
		code, err = exitInterrupted, errors.New("interrupted")
	}
	if err != nil {
		findLogFormat(root, os.Args[1:])
		say(root, zap.ErrorLevel, err.Error())
	}
	os.Exit(code)
}

// stopSignals leaves out SIGHUP under nohup, where asking for it would undo nohup.
func stopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "headcount",
		Short: "Count the nodes of an anonymous dynamic network",
		Long: `headcount emulates counting in anonymous dynamic networks. The nodes have no
identifiers and an adversary rewires their links in every round, yet each must
learn the exact size of the network and halt. Every node is an actor.`,
		Example: `  headcount run                      count 16 nodes with the paper's protocol
  headcount run -n 1000              count 1,000 with a faster protocol
  headcount serve                    watch a count in the browser
  headcount stress                   load the emulator with up to 100,000 nodes`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		// Cobra's own suggestions take several lines.
		DisableSuggestions:         true,
		SuggestionsMinimumDistance: typoDistance,
		Args:                       knownCommand,
		RunE:                       func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	addLogFlags(root)
	root.AddCommand(
		newRunCommand(), newServeCommand(), newStressCommand(), newSweepCommand(),
		newInspectCommand(), newReplayCommand(), newShowCommand(), newVerifyCommand(), newWorkerCommand(),
	)
	catchMistakes(root)
	fitHelp(root)
	return root
}

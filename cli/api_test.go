package cli

import (
	"fmt"
	"testing"

	"github.com/spf13/pflag"

	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestAPIIsAsRecorded(t *testing.T) {
	lines := []string{
		fmt.Sprint("exit failed ", exitFailed), fmt.Sprint("exit usage ", exitUsage),
		fmt.Sprint("exit round-limit ", exitRoundLimit), fmt.Sprint("exit interrupted ", exitInterrupted),
	}
	root := newRootCommand()
	for _, cmd := range append(root.Commands(), root) {
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			lines = append(lines, fmt.Sprintf("%s --%s %s, default %q", cmd.CommandPath(), flag.Name, flag.Value.Type(), flag.DefValue))
			if flag.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), flag.Shorthand, flag.Name))
			}
		})
	}
	testkit.Keeps(t, "../api/cli.txt", lines)
}

package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
)

// note prints a remark on stderr, whatever the log level.
func note(cmd *cobra.Command, format string, values ...any) {
	text, level := fmt.Sprintf(format, values...), zap.InfoLevel
	if strings.HasPrefix(text, "warning: ") {
		level = zap.WarnLevel
	}
	say(cmd, level, text)
}

// say prints a note or an error. Among JSON logs it is JSON too, so that stderr
// still parses.
func say(cmd *cobra.Command, level zapcore.Level, text string) {
	if logsJSON(cmd) {
		stderrLogger(cmd, level).Log(level, text)
		return
	}
	const lead = "headcount: "
	lines := lead + textfile.Printable(text) + "\n"
	// Scripts may rely on an error being one line.
	if _, onScreen := terminal(cmd); onScreen || level < zap.ErrorLevel {
		lines = hang(lead, textfile.Printable(text), 2, widthOf(cmd.ErrOrStderr()))
	}
	_, _ = io.WriteString(overProgress(cmd), lines) // there is nowhere else to say so
}

// printText writes a command's result to stdout.
func printText(cmd *cobra.Command, text string) error {
	if _, err := io.WriteString(cmd.OutOrStdout(), text); err != nil {
		return &exitError{exitFailed, fmt.Errorf("cannot print the result: %w", err)}
	}
	return nil
}

// printJSON writes a command's result to stdout, as one object on one line.
func printJSON(cmd *cobra.Command, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return &exitError{exitFailed, err}
	}
	// Marshal lets through some characters that could steer a terminal.
	var line strings.Builder
	for _, r := range string(data) {
		if textfile.Steers(r) {
			fmt.Fprintf(&line, `\u%04x`, r)
		} else {
			line.WriteRune(r)
		}
	}
	return printText(cmd, line.String()+"\n")
}

// addJSONFlag adds --json.
func addJSONFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("json", false, "print one JSON object on stdout, and nothing else there")
}

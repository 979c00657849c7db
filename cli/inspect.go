package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
)

func newInspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Say what is understood of a network file",
		Long: `Say what run --network would make of a file, or of standard input for -.

The format is recognised by the content: an edge list (SocioPatterns, SNAP,
KONECT, Network Repository, Matrix Market, intervals, CSV), an adjacency matrix,
adjacency lists, the ONE simulator's connection events, GraphStream DGS, GEXF,
GraphML, GML, Pajek, DOT, node-link JSON, graph6 or JBotSim's plain format,
compressed or not. Where the content does not tell, the file is refused, and the
message names the flag that chooses.`,
		Example: `  headcount inspect contacts.csv
  headcount inspect contacts.txt.gz --columns i,j,t --window 1h --json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("inspect takes one file, and got %d; name it, or give - for standard input",
					len(args))
			}
			return nil
		},
	}
	cmd.Flags().SortFlags = false
	reading := addReadingFlags(cmd)
	asJSON := addJSONFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		network, err := reading.read(args[0])
		if err != nil {
			return err
		}
		summary := network.Summary()
		for _, warning := range summary.Warnings {
			note(cmd, "warning: %s", warning)
		}
		if *asJSON {
			return printJSON(cmd, struct {
				Format int `json:"format"`
				headcount.NetworkSummary
			}{headcount.Format, summary})
		}
		var t table
		for _, row := range display.NetworkRows(summary) {
			t.row(row[:]...)
		}
		return t.print(cmd)
	}
	return cmd
}

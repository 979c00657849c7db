package cli

import (
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
)

func addRecordFlags(cmd *cobra.Command) extension {
	record := addOutFlag(cmd, "record", "write a recording to this `file`, for headcount replay")
	return record.extension(func(cfg *headcount.Config, file *outFile) { cfg.Record = file })
}

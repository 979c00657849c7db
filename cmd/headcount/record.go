package main

import (
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
)

func addRecordFlags(*cobra.Command) extension {
	return extension{configure: func(*headcount.Config) error { return nil }}
}

package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"pliable/plots"
)

func reportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Make the tables, figures and report.html of a folder again",
		Long: `Report makes tables/, figures/ and report.html from the CSV files that run or hunt
has left in a folder. Where the folder holds certificates, it also draws instances.`,
		Example: "  experiments report results/small-cuts",
		Args:    one("a result folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := plots.Report(args[0]); err != nil {
				return err
			}
			say(cmd.OutOrStdout(), "Open %s; the tables and figures are beside it.", filepath.Join(args[0], "report.html"))
			return nil
		},
	}
}

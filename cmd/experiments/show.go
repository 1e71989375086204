package main

import (
	"github.com/spf13/cobra"

	"pliable/datasets"
)

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show GRAPH",
		Short: "Print what is read from a network file, before anything is solved",
		Long: `Show prints the format and why it was chosen, the columns, the first edges and links, the
counts, how coordinates are taken, and what was ignored. It takes the same flags for the instance
as solve. --read-as, --columns, --capacity and --places overrule a guess. GRAPH may be - for
standard input.`,
		Example: `  experiments show lines.csv
  experiments show lines.csv --columns from_bus,to_bus,rating --links offers.csv`,
		Args: one("a network"),
	}
	flags := addInstanceFlags(cmd, "")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, cancel := flags.limited(cmd)
		defer cancel()
		return datasets.Show(ctx, cmd.OutOrStdout(), args[0], flags.options())
	}
	return cmd
}

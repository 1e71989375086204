package main

import (
	"github.com/spf13/cobra"

	"pliable/datasets"
	"pliable/experiments/pipeline"
	"pliable/internal/text/words"
)

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "list [SUITE]",
		Short:     "Name the suites, families, generators and formats, or print a suite's file",
		Example:   "  experiments list\n  experiments list small-cuts > mine.toml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: pipeline.Suites(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				_, text, err := pipeline.Suite(args[0])
				if err == nil {
					_, err = cmd.OutOrStdout().Write(text)
				}
				return err
			}
			t := words.Table(cmd.OutOrStdout())
			say(t, "Suites, for run; experiments list SUITE prints one to start from:")
			for _, name := range pipeline.Suites() {
				about, _, err := pipeline.Suite(name)
				if err != nil {
					return err
				}
				say(t, "  %s\t%s", name, about)
			}
			say(t, "\nFamilies, for --family:")
			for _, f := range datasets.Families() {
				say(t, "  %s\t%s", f.Name, f.About)
			}
			say(t, "\nGenerators, in place of a file; each also takes capacity=C:")
			for _, g := range datasets.Generators() {
				say(t, "  %s\t%s", g.Example, g.About)
			}
			say(t, "\nFormats, and ways to read a doubtful file, for --read-as:")
			for _, f := range datasets.Formats() {
				say(t, "  %s\t%s", f.Name, f.About)
			}
			return t.Flush()
		},
	}
}

package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"pliable/experiments/folders"
	"pliable/experiments/pipeline"
	"pliable/plots"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report DIR... [--out DIR]",
		Short: "Make a folder's tables, figures and report.html again, or merge runs",
		Long: `Report makes tables/, figures/ and report.html from what run or hunt has left in a folder.
With --out it first merges finished runs into a new folder, and counts an instance once.`,
		Example: `  experiments report results/small-cuts
  experiments report results/mine results/yours --out results/ours`,
		Args: cobra.MinimumNArgs(1),
	}
	f := &folderFlags{jobs: 1}
	cmd.Flags().StringVar(&f.out, "out", "", "the folder to merge into")
	cmd.Flags().BoolVar(&f.overwrite, "overwrite", false, "discard the results that it holds")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.out == "" && len(args) > 1 {
			return errors.New("several folders need --out, for the folder to merge them into")
		}
		if f.out != "" {
			if err := merge(cmd, f, args); err != nil {
				return err
			}
		}
		dir := cmp.Or(f.out, args[0])
		corrected, err := folders.CorrectSummaries(cmd.Context(), dir)
		if corrected != nil {
			say(cmd.ErrOrStderr(), "note: corrected %s, which did not have what the rows give today; "+
				"check any number that you have taken from there", strings.Join(corrected, ", "))
		}
		if err := errors.Join(err, plots.Report(dir)); err != nil {
			return err
		}
		say(cmd.OutOrStdout(), "Open %s; the tables and figures are beside it.", filepath.Join(dir, "report.html"))
		return nil
	}
	return cmd
}

func merge(cmd *cobra.Command, f *folderFlags, dirs []string) error {
	o, err := f.options(cmd, newProgress(cmd, "rows"))
	if err != nil {
		return err
	}
	merged, err := pipeline.Merge(cmd.Context(), dirs, o)
	if err != nil {
		return err
	}
	say(cmd.OutOrStdout(), "Merged %d rows; %d more were of the same jobs.", len(merged.Rows), merged.Repeated)
	return nil
}

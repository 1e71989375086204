package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/hunt"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
	"pliable/plots"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify CERTIFICATE|DIR",
		Short: "Check a certificate, or a result folder, in exact arithmetic",
		Long: `Verify checks a certificate in exact arithmetic, and runs WGMV again. The checker imports none
of the solvers' code, so a slip in that code cannot make a wrong proof pass. Both rest on the
same lemmas about cores and cuts, though, and an error in one of those could.

For a result folder, it checks that the rows are those that were planned, that each row matches
its certificate, and that the summaries match the rows. It first prints what is not proved
and what it has not checked. An atlas without certificates is solved and proved again.`,
		Example: "  experiments verify proof.json\n  experiments verify results/small-cuts",
		Args:    one("a certificate or a result folder"),
	}
	var checker certificate.Checker
	cmd.Flags().Float64Var(&checker.Factor, "limit-factor", 1, "multiply the checker's limits on size and work by this")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		info, err := os.Stat(args[0])
		switch {
		case err != nil:
			return err
		case !(checker.Factor >= 1):
			return errors.New("--limit-factor must be at least 1")
		}
		main := ""
		if info.IsDir() {
			main, err = store.MainFile(args[0])
		}
		switch {
		case err != nil:
			return err
		case main == store.ResultsFile:
			err = verifyRun(cmd, args[0], checker)
		case main == store.AtlasFile:
			err = verifyAtlas(cmd, args[0], checker)
		default:
			err = verifyFile(cmd, filepath.Join(args[0], main), checker)
		}
		if errors.Is(err, certificate.ErrLimit) {
			err = fmt.Errorf("%w; --limit-factor 10 raises the limits tenfold", err)
		}
		if err != nil {
			return failure{err}
		}
		return nil
	}
	return cmd
}

func verifyFile(cmd *cobra.Command, path string, checker certificate.Checker) error {
	c, row, err := folder.VerifyFile(cmd.Context(), path, checker)
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	say(out, "Verified: %s", headline(&row))
	if c.Uncovered != nil {
		say(out, "There is no cover.")
	}
	if c.Replayed {
		say(out, "WGMV's cover costs %s, and its dual is %s. The checker ran WGMV, and got the same.", row.WGMVCost,
			row.WGMVDual)
	} else if c.WGMV != nil {
		say(out, "A cover costs %s, and a feasible dual is worth %s.", row.WGMVCost, row.WGMVDual)
		say(out, "Not proved: that these are WGMV's, and so any ratio. "+
			"The instance is above the limit for running WGMV again; --limit-factor raises it.")
	}
	if c.Replayed && len(c.WGMV.Order) > 0 {
		say(out, "Its ties were broken in the order that the certificate gives.")
	}
	if c.LP != nil {
		say(out, "The LP optimum is %s.", row.LPOpt)
	}
	switch {
	case row.ILPOpt != "" && c.Replayed:
		say(out, "The optimum is %s, so WGMV's ratio is %s.", row.ILPOpt, short(row.Ratio, 4))
	case row.ILPOpt != "":
		say(out, "The optimum is %s.", row.ILPOpt)
	case row.ILPLower != "":
		say(out, "The optimum is between %s and %s.", row.ILPLower, row.ILPUpper)
	}
	return nil
}

func verifyAtlas(cmd *cobra.Command, dir string, checker certificate.Checker) error {
	bar := newProgress(cmd, "cells")
	cells, err := hunt.Verify(cmd.Context(), dir, checker, bar.set)
	bar.end()
	if err == nil {
		say(cmd.OutOrStdout(), "Verified: %d cells match their certificates and their instances.", cells)
	}
	return err
}

// verifyRun says first what a reader must not take for proved, and then what is.
func verifyRun(cmd *cobra.Command, dir string, checker certificate.Checker) error {
	bar, out := newProgress(cmd, "rows"), cmd.OutOrStdout()
	t, err := folder.Verify(cmd.Context(), dir, checker, bar.set)
	bar.end()
	if err != nil {
		return err
	}
	outdated, err := plots.Outdated(dir)
	if err != nil {
		return err
	}
	ledger, err := store.ReadLedger(dir)
	if err != nil {
		return err
	}
	printNoOptimum(out, t)
	printUnchecked(out, dir, outdated, ledger.Others())
	printCounts(out, []count{
		{t.NotReplayed, "Not proved: the ratios of %d rows, whose instances are above the limit for running WGMV again; " +
			"--limit-factor raises it."},
		{t.NotRebuilt, "%d certificates were not compared with the input files, which have moved or changed."},
		{t.NoCover, "%d rows of other algorithms have no cover; nothing proves that they failed or hit a limit."},
		{t.NotRerun, "%d covers are of rounding, of an earlier wgmv-local or of your own programs; " +
			"those were not run again, so nothing proves which algorithm found the cover."},
	})
	if t.Misread != nil {
		say(out, "Not the instances that this version reads from their files, since an earlier version "+
			"read the files differently: %s.",
			words.Printable(words.Some(t.Misread, mostNamed)))
	}
	say(out, "Verified: %d rows match their certificates, and the summaries match the rows. "+
		"They are the rows of the plan.", t.Proved)
	printCounts(out, []count{{t.Covers, "%d covers of other algorithms are covers, and cost what algorithms.csv says."}})
	if outdated == nil {
		say(out, "The tables, the SVG figures and report.html match the rows.")
	}
	return nil
}

// mostNamed is how many files or instances a line names.
const mostNamed = 6

func printNoOptimum(w io.Writer, t folder.Tally) {
	var causes []string
	total := 0
	for _, status := range slices.Sorted(maps.Keys(t.NoOptimum)) {
		causes = append(causes, fmt.Sprintf("%d %s", t.NoOptimum[status], status))
		total += t.NoOptimum[status]
	}
	if total == 0 {
		say(w, "0 of %d rows have no proved optimum, not counting any that are proved to have no cover.", t.Rows)
		return
	}
	say(w, "%d of %d rows have no proved optimum (%s), and so no ratio: any of them may be the worst.",
		total, t.Rows, strings.Join(causes, ", "))
}

func printUnchecked(w io.Writer, dir string, outdated, others []string) {
	switch {
	case outdated == nil:
	case !store.Holds(dir, store.ReportFile) && !store.Holds(dir, "tables"):
		say(w, "The folder has no tables and no report; experiments report makes them.")
	default:
		say(w, "These do not match the rows, are missing, or are from another version: %s. "+
			"experiments report makes them again.", words.Some(outdated, mostNamed))
	}
	unchecked := "Not checked: the times, and the PDF and PNG figures"
	if others != nil {
		unchecked += "; nor the files that this program did not write: " + words.Printable(words.Some(others, mostNamed))
	}
	say(w, "%s.", unchecked)
}

// A count is a line that is printed unless its number is 0.
type count struct {
	number int
	format string
}

func printCounts(w io.Writer, counts []count) {
	for _, c := range counts {
		if c.number > 0 {
			say(w, c.format, c.number)
		}
	}
}

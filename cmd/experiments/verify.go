package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/hunt"
	"pliable/internal/store"
	"pliable/internal/words"
	"pliable/plots"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify CERTIFICATE|DIR",
		Short: "Check a certificate, or a result folder, in exact arithmetic",
		Long: `Verify checks a certificate in exact arithmetic, with code that no solver shares, and runs
WGMV again. It holds a result folder to its plan, each row to its certificate, and the
summaries to the rows. An atlas without certificates is proved anew.`,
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
		case !info.IsDir():
			err = verifyFile(cmd, args[0], checker)
		case store.Holds(args[0], "results.csv"):
			err = verifyRun(cmd, args[0], checker)
		case store.Holds(args[0], store.AtlasFile):
			err = verifyAtlas(cmd, args[0], checker)
		case store.Holds(args[0], store.CertificateFile):
			err = verifyFile(cmd, filepath.Join(args[0], store.CertificateFile), checker)
		default:
			return store.Unfinished(args[0])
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
		say(out, "WGMV's cover costs %s, and its dual is %s. The checker ran WGMV, and got the same.", row.WGMVCost, row.WGMVDual)
	} else if c.WGMV != nil {
		say(out, "A cover costs %s, and a feasible dual is worth %s.", row.WGMVCost, row.WGMVDual)
		say(out, "Not proved: that these are WGMV's, and so any ratio. The instance is above the limit for running WGMV again; --limit-factor raises it.")
	}
	if c.Replayed && len(c.WGMV.Order) > 0 {
		say(out, "Its ties were broken in the order that the certificate gives.")
	}
	if c.LP != nil {
		say(out, "The LP optimum is %s.", row.LPOpt)
	}
	switch {
	case row.ILPOpt != "" && c.Replayed:
		say(out, "The optimum is %s, so the ratio is %s.", row.ILPOpt, short(row.Ratio, 4))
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
	if bar.end(); err == nil {
		say(cmd.OutOrStdout(), "Verified: %d cells match their certificates and their instances.", cells)
	}
	return err
}

func verifyRun(cmd *cobra.Command, dir string, checker certificate.Checker) error {
	bar, out := newProgress(cmd, "rows"), cmd.OutOrStdout()
	t, err := folder.Verify(cmd.Context(), dir, checker, bar.set)
	if bar.end(); err != nil {
		return err
	}
	say(out, "Verified: %d rows match their certificates, and the summaries match the rows. They are the rows of the plan.", t.Proved)
	for _, line := range []struct {
		count int
		text  string
	}{
		{t.Covers, "%d covers of other algorithms are covers, and cost what algorithms.csv says."},
		{t.Unproved, "%d rows were cut short and have no certificate; nothing in them is proved."},
		{t.NotReplayed, "Not proved: the ratios of %d rows, whose instances are above the limit for running WGMV again; --limit-factor raises it."},
		{t.NotRebuilt, "%d certificates were not compared with the input files, which are not at hand or were read by an earlier version."},
	} {
		if line.count > 0 {
			say(out, line.text, line.count)
		}
	}
	switch outdated, err := plots.Outdated(dir); {
	case err != nil:
		return err
	case outdated == nil:
		say(out, "The tables, the SVG figures and report.html match the rows.")
	case !store.Holds(dir, "report.html") && !store.Holds(dir, "tables"):
		say(out, "The folder has no tables and no report; experiments report makes them.")
	default:
		say(out, "These do not match the rows, are missing, or are from another version: %s. experiments report makes them anew.", words.Some(outdated, 6))
	}
	return nil
}

package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"pliable/certificate"
	"pliable/experiments/pipeline"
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
		if !(checker.Factor >= 1) {
			return errors.New("--limit-factor must be at least 1")
		}
		bar := newProgress(cmd, "checked")
		verdict, err := pipeline.Verify(cmd.Context(), args[0], checker, bar.set)
		bar.end()
		if errors.Is(err, certificate.ErrLimit) {
			return fmt.Errorf("%w; --limit-factor 10 raises the limits tenfold", err)
		}
		if err != nil {
			return err
		}
		if main, _ := store.MainFile(args[0]); main == store.ResultsFile { // a certificate has none
			if err := checkReport(args[0], verdict); err != nil {
				return failure(err)
			}
		}
		say(cmd.OutOrStdout(), "%s", strings.Join(slices.Concat(verdict.Caveats, verdict.Claims), "\n"))
		return nil
	}
	return cmd
}

// checkReport adds to the verdict on a result folder what holds of its other files.
func checkReport(dir string, v *pipeline.Verdict) error {
	const mostNamed = 6
	outdated, err := plots.Outdated(dir)
	if err != nil {
		return err
	}
	switch {
	case outdated == nil:
		v.Claims = append(v.Claims, "The tables, the SVG figures and report.html match the rows.")
	case !store.Holds(dir, store.ReportFile) && !store.Holds(dir, "tables"):
		v.Caveats = append(v.Caveats, "The folder has no tables and no report; experiments report makes them.")
	default:
		v.Caveats = append(v.Caveats, "These do not match the rows, are missing, or are from another version: "+
			words.Some(outdated, mostNamed)+". experiments report makes them again.")
	}
	ledger, err := store.ReadLedger(dir)
	if err != nil {
		return err
	}
	unchecked := "Not checked: the times, and the PDF and PNG figures"
	if others := ledger.Others(); others != nil {
		unchecked += "; nor the files that this program did not write: " + words.Printable(words.Some(others, mostNamed))
	}
	v.Caveats = append(v.Caveats, unchecked+".")
	return nil
}

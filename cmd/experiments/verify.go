package main

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/hunt"
	"pliable/internal/store"
)

func verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify CERTIFICATE|DIR",
		Short: "Check a certificate, or a result folder, in exact arithmetic",
		Long: `Verify checks a certificate in exact arithmetic, with code that no solver shares.
For a result folder it checks every certificate, every row of results.csv against
its certificate, and the summaries against the rows.`,
		Example: "  experiments verify proof.json\n  experiments verify results/small-cuts",
		Args:    one("a certificate or a result folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := os.Stat(args[0])
			if err != nil {
				return err
			}
			if info.IsDir() {
				return verifyFolder(cmd, args[0])
			}
			c, row, err := folder.VerifyFile(cmd.Context(), args[0], certificate.Checker{})
			if err != nil {
				return failure{err}
			}
			out := cmd.OutOrStdout()
			say(out, "Verified: %s", headline(&row))
			if c.Uncovered != nil {
				say(out, "There is no cover.")
			}
			if c.WGMV != nil {
				say(out, "WGMV's cover costs %s, and its dual is %s.", row.WGMVCost, row.WGMVDual)
			}
			if c.LP != nil {
				say(out, "The LP optimum is %s.", row.LPOpt)
			}
			if row.ILPOpt != "" {
				say(out, "The optimum is %s, so the ratio is %s.", row.ILPOpt, short(row.Ratio, 4))
			} else if c.WGMV != nil {
				say(out, "The optimum is between %s and %s.", row.ILPLower, row.ILPUpper)
			}
			return nil
		},
	}
}

func verifyFolder(cmd *cobra.Command, dir string) error {
	switch {
	case store.Holds(dir, "results.csv"):
	case store.Holds(dir, store.AtlasFile):
		cells, err := hunt.Verify(cmd.Context(), dir, certificate.Checker{}, func(int, int) {})
		if err != nil {
			return failure{err}
		}
		say(cmd.OutOrStdout(), "Verified: %d cells match their certificates and their files.", cells)
		return nil
	case store.Holds(dir, store.CertificateFile):
		return cmd.RunE(cmd, []string{filepath.Join(dir, store.CertificateFile)})
	default:
		return store.Unfinished(dir)
	}
	proved, unproved, err := folder.VerifyFolder(dir)
	if err != nil {
		return failure{err}
	}
	say(cmd.OutOrStdout(), "Verified: %d rows match their certificates, and the summaries match the rows.", proved)
	if unproved > 0 {
		say(cmd.OutOrStdout(), "%d rows were cut short and have no certificate; their bounds are not proved.", unproved)
	}
	return nil
}

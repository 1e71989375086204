package main

import (
	"errors"

	"github.com/gocarina/gocsv"
	"github.com/spf13/cobra"

	"pliable/cmd/experiments/internal/job"
	"pliable/datasets"
	"pliable/experiments/results"
	"pliable/internal/figure"
	"pliable/plots"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve GRAPH",
		Short: "Compare WGMV with the LP and ILP optima on one instance",
		Long: `Solve compares WGMV with the LP and ILP optima on one instance.
GRAPH is a network file or a generator; experiments list names the generators.`,
		Example: `  experiments solve germany50.gml --k +2
  experiments solve graph.csv --links links.csv --k 4 --certificate proof.json
  experiments solve geometric:n=30 --k +3 --draw cover.svg`,
		Args: one("a network"),
	}
	flags := addInstanceFlags(cmd, oneK)
	flags.addSolverFlags(cmd)
	var format, certificatePath, drawing string
	addChoice(cmd, &format, "format", "how to print the result", "text", "csv", "json")
	cmd.Flags().StringVar(&certificatePath, "certificate", "", "write the proof to this file, gzipped if it ends in .gz")
	cmd.Flags().StringVar(&drawing, "draw", "", "draw both covers to this .pdf, .svg or .png file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := figure.CheckName(drawing); err != nil {
			return err
		}
		ctx, cancel := flags.limited(cmd)
		defer cancel()
		j := job.Job{Dataset: datasets.Name(args[0]), Source: args[0], Options: flags.Options, StopAfter: flags.stopAfter, FullLP: flags.lp == "full"}
		result, err := j.RunOrAbandon(ctx, func(note string) { say(cmd.ErrOrStderr(), "note: %s", note) })
		if err = errors.Join(err, cmd.Context().Err()); err != nil {
			return err
		}
		switch out := cmd.OutOrStdout(); format {
		case "csv":
			err = gocsv.Marshal([]results.Row{result.Row}, out)
		case "json":
			err = printJSON(out, result)
		default:
			err = printComparison(out, result)
		}
		if result.Certificate == nil && certificatePath+drawing != "" {
			say(cmd.ErrOrStderr(), "note: time ran out before there was anything to certify or draw")
		}
		if result.Certificate != nil && certificatePath != "" {
			err = errors.Join(err, job.WriteCertificate(certificatePath, result))
		}
		if result.Certificate != nil && drawing != "" {
			err = errors.Join(err, plots.Draw(drawing, result.Certificate))
		}
		if err == nil && result.Row.Status == results.Error {
			return failure{errors.New(string(result.Row.Detail))}
		}
		return err
	}
	return cmd
}

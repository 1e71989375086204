// Experiments measures how far the WGMV primal-dual algorithm is from the optimum.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"pliable/experiments/pipeline"
	"pliable/internal/files/store"
	"pliable/internal/number/clp"
	"pliable/internal/text/words"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// failure marks the error of a check or a row, as opposed to bad usage or input.
func failure(err error) error { return pipeline.Failure{Err: err} }

// execute runs a command line and returns the exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "experiments",
		Short: "Measure how far the WGMV primal-dual algorithm is from the optimum",
		Long: `Experiments runs the WGMV primal-dual algorithm, solves the LP and its dual, and proves
the ILP optimum, or bounds on it if time runs out. It tabulates the ratios against the
threshold k, the network's minimum cut λ, and β = ⌊(k−1) / ⌈(λ+1)/2⌉⌋.

Exit status: 0 for an answer, including "infeasible" and "out of time";
1 for a failed check or row; 2 for bad usage or input.`,
		Example:       "  experiments run small-cuts\n  experiments solve network.gml --k +2",
		Version:       store.Release + " (CLP " + clp.Version() + ")",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.EnableCommandSorting = false
	root.AddCommand(runCommand(), solveCommand(), connectCommand(), showCommand(), exportCommand(),
		verifyCommand(), tableCommand(), reportCommand(), analyzeCommand(), huntCommand(), listCommand(),
		fetchCommand(), serveCommand())
	for _, cmd := range root.Commands() {
		noteRepeats(cmd)
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		say(stderr, "experiments: interrupted")
		return 130
	}
	say(stderr, "experiments: %v", err)
	if _, failed := errors.AsType[pipeline.Failure](err); failed {
		return 1
	}
	return 2
}

var say = words.Say

// one requires a single argument.
func one(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s needs %s, and got %d arguments; see %s --help",
				cmd.Name(), what, len(args), cmd.CommandPath())
		}
		return nil
	}
}

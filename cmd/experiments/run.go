package main

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pliable/experiments/pipeline"
	"pliable/plots"
)

type runFlags struct {
	*instanceFlags
	*folderFlags
	data, sbatch []string

	slurm     bool
	partition string
}

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run SUITE|FILE.toml",
		Short: "Run a suite, and write its tables, figures and report",
		Long: `Run compares WGMV with the optima on every instance of a suite, and writes the rows,
their certificates, summaries by k, λ and β, tables, figures and report.html.

Repeat the command to go on after an interruption, with a higher limit to retry the unsolved
instances, or with more k, networks or algorithms to solve only what is new.
experiments list names the built-in suites.`,
		Example: `  experiments run small-cuts
  experiments run small-cuts --data networks/ --k +1..+4 --out results/mine
  experiments run mine.toml --slurm --partition short --sbatch=--time=2:00:00`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 && cmd.Flag("data").Changed { // as the shell expands --data networks/*.gml
				return nil
			}
			return one("a suite, such as small-cuts")(cmd, args)
		},
		ValidArgsFunction: cobra.FixedCompletions(pipeline.Suites(), cobra.ShellCompDirectiveDefault),
	}
	f, flags := &runFlags{}, cmd.Flags()
	flags.StringArrayVar(&f.data, "data", nil,
		"a file, a folder or collection:NAME to use in place of the suite's; may be repeated")
	f.instanceFlags = &instanceFlags{forSuite: true}
	f.add(cmd, "a list such as 3,5 or +1..+4, where +2 is λ+2 (default the suite's; +1..+3 with --data)")
	flags.Int("draws", 0, "so many instances of each combination, each with a seed of its own")
	flags.Bool("paired", false, "let the draws of a source serve for every k, and all links and costs")
	f.addSolverFlags(cmd)
	f.folderFlags = addFolderFlags(cmd, "results/SUITE")
	flags.BoolVar(&f.slurm, "slurm", false,
		"submit the work as a job array of --jobs tasks (default 32), and wait")
	flags.StringVar(&f.partition, "partition", "", "the Slurm partition")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil,
		"an option for sbatch, such as --sbatch=--account=lab; may be repeated")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		isSuite := func(arg string) bool {
			return slices.Contains(pipeline.Suites(), arg) || strings.HasSuffix(arg, ".toml")
		}
		at := max(0, slices.IndexFunc(args, isSuite))
		f.data = slices.Concat(f.data, args[:at], args[at+1:])
		return f.run(cmd, args[at])
	}
	return cmd
}

func (f *runFlags) runOptions(cmd *cobra.Command, bar *progress) (pipeline.Options, error) {
	o, err := f.folderFlags.options(cmd, bar)
	o.Settings, o.Data, o.Algorithms = f.settings, f.data, f.algorithms
	o.Slurm, o.Sbatch = f.slurm, f.sbatch
	if f.partition != "" {
		o.Sbatch = append(o.Sbatch, "--partition="+f.partition)
	}
	// These have the suite's values unless they are given.
	for _, name := range []string{"draws", "paired"} {
		if flag := cmd.Flag(name); flag.Changed {
			o.Settings[name] = flag.Value.String()
		}
	}
	if cmd.Flag("time-limit").Changed {
		o.TimeLimit = time.Duration(f.limit)
	}
	if cmd.Flag("memory-limit").Changed {
		o.MemoryLimit = int64(f.memory)
	}
	return o, err
}

func (f *runFlags) run(cmd *cobra.Command, suite string) error {
	bar := newProgress(cmd, "instances")
	o, err := f.runOptions(cmd, bar)
	if err != nil {
		return err
	}
	run, err := pipeline.Run(cmd.Context(), suite, o)
	bar.end()
	if err != nil {
		return err
	}
	if err := plots.Present(cmd.OutOrStdout(), run.Folder); err != nil {
		return failure(err)
	}
	printRun(cmd.OutOrStdout(), run.Folder, run.Rows)
	return failedRows(run.Rows, run.Algorithms)
}

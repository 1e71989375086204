package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"strconv"

	"github.com/spf13/cobra"

	"pliable/cmd/experiments/internal/runner"
	"pliable/cmd/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/store"
	"pliable/internal/words"
	"pliable/plots"
)

type runFlags struct {
	*instanceFlags
	*folderFlags
	data, sbatch []string
	memory       suite.Size
	slurm        bool
	partition    string
}

// slurmTasks is the size of a job array unless --jobs says otherwise.
const slurmTasks = 32

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run SUITE|FILE.toml",
		Short: "Run a suite, and write its tables, figures and report",
		Long: `Run compares WGMV with the optima on every instance of a suite, and writes the rows,
their certificates, summaries by k, λ and β, tables, figures and report.html.

Repeat the command to go on after an interruption, or with a higher limit to retry
the unsolved instances. experiments list names the built-in suites.`,
		Example: `  experiments run small-cuts
  experiments run small-cuts --data networks/ --k +1..+4 --out results/mine
  experiments run mine.toml --slurm --partition short --sbatch=--time=2:00:00`,
		Args:              one("a suite, such as small-cuts"),
		ValidArgsFunction: cobra.FixedCompletions(suite.Names(), cobra.ShellCompDirectiveDefault),
	}
	f, flags := &runFlags{memory: suite.DefaultMemory}, cmd.Flags()
	flags.StringArrayVar(&f.data, "data", nil, "a file or folder of networks to use in place of the suite's; may be repeated")
	f.instanceFlags = addInstanceFlags(cmd, "a list such as 3,5 or +1..+4, where +2 is λ+2 (default the suite's; +1..+3 with --data)")
	cmd.Flag("seed").Value, cmd.Flag("seed").Usage = new(textFlag("1")), "a seed, or a list such as 1..5"
	f.addSolverFlags(cmd)
	flags.Var(&f.memory, "memory-limit", "resident memory for one instance")
	f.folderFlags = addFolderFlags(cmd, "results/SUITE")
	flags.BoolVar(&f.slurm, "slurm", false, fmt.Sprintf("submit the work as a job array of --jobs tasks (default %d), and wait", slurmTasks))
	flags.StringVar(&f.partition, "partition", "", "the Slurm partition")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "an option for sbatch, such as --sbatch=--account=lab; may be repeated")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }
	return cmd
}

// suite returns the suite with the flags applied.
func (f *runFlags) suite(cmd *cobra.Command, name string) (*suite.Suite, error) {
	s, err := suite.Open(name)
	if err != nil {
		return nil, err
	}
	list := func(name string) suite.List {
		if flag := cmd.Flag(name); flag.Changed {
			return flag.Value.String()
		}
		return nil
	}
	flags := suite.Settings{Family: f.Family, K: list("k"), Links: list("links"), Costs: list("costs"), Capacity: f.Capacity, Pairs: f.Pairs, Seeds: list("seed")}
	flags.StopAfter, _ = list("stop-after").(string)
	flags.LP, _ = list("lp").(string)
	s.Apply(flags, f.data)
	if cmd.Flag("time-limit").Changed {
		s.TimeLimit = f.limit
	}
	if cmd.Flag("memory-limit").Changed {
		s.MemoryLimit = f.memory
	}
	return s, nil
}

func (f *runFlags) run(cmd *cobra.Command, name string) error {
	if _, err := exec.LookPath("sbatch"); f.slurm && err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH")
	} else if !f.slurm && (f.partition != "" || f.sbatch != nil) {
		return errors.New("--partition and --sbatch need --slurm")
	}
	s, err := f.suite(cmd, name)
	if err != nil {
		return err
	}
	plan, err := s.Plan()
	if err != nil {
		return err
	}
	bar := newProgress(cmd, "instances")
	if passed := plan.Passed; len(passed) > 0 {
		bar.note("passing over what is no network: " + words.Some(passed, 8))
	}
	run := &runner.Run{Items: plan.Items, Limits: runner.Limits{Time: s.TimeLimit, Memory: s.MemoryLimit}, Jobs: max(1, f.jobs), Progress: bar.set, Note: bar.note}
	if err := run.CheckInputs(cmd.Context()); err != nil {
		return err
	}
	manifest := store.Manifest{Format: store.Results, Name: s.Name, Settings: s, Inputs: plan.Inputs, Identity: plan.Identity(), Replaces: run.Repairs}
	folder, unlock, err := f.open(cmd, cmp.Or(store.Slug(s.Name), "suite"), manifest)
	if err != nil {
		return err
	}
	defer unlock()
	say(cmd.ErrOrStderr(), "%s: %d instances", words.Printable(s.Name), len(plan.Items))
	run.Folder = folder
	err = f.work(cmd, run)
	var rows []results.Row
	if bar.end(); err == nil {
		rows, err = run.Merge()
	}
	if err == nil {
		err = plots.Report(folder)
	}
	if err != nil {
		return failure{err}
	}
	return cmp.Or(printRun(cmd.OutOrStdout(), folder, rows), failedRows(rows))
}

func (f *runFlags) work(cmd *cobra.Command, run *runner.Run) error {
	if !f.slurm {
		return run.Local(cmd.Context())
	}
	if !cmd.Flag("jobs").Changed {
		run.Jobs = slurmTasks
	}
	if f.partition != "" {
		f.sbatch = append(f.sbatch, "--partition="+f.partition)
	}
	return run.Slurm(cmd.Context(), f.sbatch)
}

func taskCommand() *cobra.Command {
	return &cobra.Command{Use: runner.TaskCommand, Hidden: true, Args: cobra.ExactArgs(2), RunE: func(cmd *cobra.Command, args []string) error {
		task, err := strconv.ParseUint(args[1], 10, 31)
		if err != nil {
			return err
		}
		return runner.ServeTask(cmd.Context(), args[0], int(task))
	}}
}

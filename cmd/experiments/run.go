package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/runner"
	"pliable/cmd/experiments/internal/suite"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
	"pliable/plots"
)

type runFlags struct {
	*instanceFlags
	*folderFlags
	data, sbatch []string
	draws        int
	paired       bool

	slurm     bool
	partition string
}

// slurmTasks is the size of a job array unless --jobs says otherwise.
const slurmTasks = 32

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
		ValidArgsFunction: cobra.FixedCompletions(suite.Names(), cobra.ShellCompDirectiveDefault),
	}
	f, flags := &runFlags{}, cmd.Flags()
	flags.StringArrayVar(&f.data, "data", nil,
		"a file, a folder or collection:NAME to use in place of the suite's; may be repeated")
	f.instanceFlags = &instanceFlags{lists: true}
	f.add(cmd, "a list such as 3,5 or +1..+4, where +2 is λ+2 (default the suite's; +1..+3 with --data)")
	flags.IntVar(&f.draws, "draws", 0, "so many instances of each combination, each with a seed of its own")
	flags.BoolVar(&f.paired, "paired", false, "let the draws of a source serve for every k, and all links and costs")
	f.addSolverFlags(cmd)
	f.folderFlags = addFolderFlags(cmd, "results/SUITE")
	flags.BoolVar(&f.slurm, "slurm", false,
		fmt.Sprintf("submit the work as a job array of --jobs tasks (default %d), and wait", slurmTasks))
	flags.StringVar(&f.partition, "partition", "", "the Slurm partition")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil,
		"an option for sbatch, such as --sbatch=--account=lab; may be repeated")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		isSuite := func(arg string) bool {
			return slices.Contains(suite.Names(), arg) || strings.HasSuffix(arg, ".toml")
		}
		at := max(0, slices.IndexFunc(args, isSuite))
		f.data = slices.Concat(f.data, args[:at], args[at+1:])
		return f.run(cmd, args[at])
	}
	return cmd
}

// suite returns the suite with the flags applied.
func (f *runFlags) suite(cmd *cobra.Command, name string) (*suite.Suite, error) {
	old, _ := store.ReadManifest(f.path(name)) // opening the folder will report a fault
	if earlier := suite.BegunAs(name, old); earlier != "" && f.data == nil && !f.overwrite {
		say(cmd.ErrOrStderr(), "note: %s was begun with the suite that is now named %s, and goes on with it; "+
			"for today's %s, choose another --out", f.path(name), earlier, name)
		name, f.out = earlier, f.path(name)
	}
	s, err := suite.Open(name)
	if err != nil {
		return nil, err
	}
	given := givenSettings(cmd)
	if cmd.Flag("draws").Changed {
		if f.draws < 1 {
			return nil, errors.New("--draws must be at least 1")
		}
		given.SetDraws(f.draws)
	}
	if cmd.Flag("paired").Changed {
		given.SetPaired(f.paired)
	}
	s.Apply(given, f.data)
	if cmd.Flag("time-limit").Changed {
		s.TimeLimit = f.limit
	}
	if cmd.Flag("memory-limit").Changed {
		s.MemoryLimit = f.memory
	}
	return s, nil
}

// plan returns the run that the command describes, as yet without a folder.
func (f *runFlags) plan(cmd *cobra.Command, s *suite.Suite) (*runner.Run, error) {
	rivals, err := f.rivals(cmd)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, r := range rivals {
		names = append(names, r.Name)
	}
	plan, err := s.Plan(names...)
	if err != nil {
		return nil, err
	}
	limits := folder.Limits{Time: s.TimeLimit, Memory: s.MemoryLimit}
	return &runner.Run{Plan: plan, Rivals: rivals, Limits: limits, Jobs: max(1, f.jobs)}, nil
}

// take opens the run's folder.
func (f *runFlags) take(cmd *cobra.Command, s *suite.Suite, run *runner.Run) (unlock func(), err error) {
	ctx, entries := cmd.Context(), run.Plan.Entries()
	manifest := store.Manifest{
		Format: store.Results, Name: s.Name, Settings: s,
		Inputs: run.Plan.Inputs, Identity: job.Identity(entries), Programs: run.Programs(),
	}
	run.Folder, unlock, err = f.open(cmd, cmp.Or(store.Slug(s.Name), "suite"), manifest, store.Opening{
		Writes:     folder.Files(entries),
		Fits:       func(dir string, old *store.Manifest) error { return run.TakeOver(ctx, dir, old) },
		Discarding: func(dir string) error { return runner.Cancel(ctx, dir, f.sbatch, run.Note) },
	})
	return unlock, err
}

func (f *runFlags) run(cmd *cobra.Command, name string) error {
	if _, err := exec.LookPath("sbatch"); f.slurm && err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH")
	}
	if !f.slurm && (f.partition != "" || f.sbatch != nil) {
		return errors.New("--partition and --sbatch need --slurm")
	}
	s, err := f.suite(cmd, name)
	if err != nil {
		return err
	}
	run, err := f.plan(cmd, s)
	if err != nil {
		return err
	}
	bar := newProgress(cmd, "instances")
	run.Progress, run.Note = bar.set, bar.note
	if passed := run.Plan.Passed; len(passed) > 0 {
		bar.note("passing over what is no network: " + words.Some(passed, 8))
	}
	if err := run.CheckInputs(cmd.Context()); err != nil {
		return err
	}
	unlock, err := f.take(cmd, s, run)
	if err != nil {
		return err
	}
	defer unlock()
	say(cmd.ErrOrStderr(), "%s: %d instances", words.Printable(s.Name), len(run.Plan.Items))
	err = f.work(cmd, run)
	bar.end()
	if err != nil {
		return failure{err}
	}
	return finish(cmd, run)
}

// finish writes the files of a run whose instances are all done, and prints its summary.
func finish(cmd *cobra.Command, run *runner.Run) error {
	rows, attempts, err := run.Merge()
	if err != nil {
		return failure{err}
	}
	noteRepeatedRows(cmd.ErrOrStderr(), rows)
	if err := plots.Report(run.Folder); err != nil {
		return failure{err}
	}
	return cmp.Or(printRun(cmd.OutOrStdout(), run.Folder, rows, attempts != nil), failedRows(rows, attempts))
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
	cmd := &cobra.Command{Use: runner.TaskCommand, Hidden: true, Args: cobra.ExactArgs(2)}
	algorithms := cmd.Flags().StringArray("algorithm", nil, "")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		task, badTask := strconv.ParseUint(args[1], 10, 31)
		rivals, badRival := rival.Parse(*algorithms)
		if err := cmp.Or(badTask, badRival); err != nil {
			return err
		}
		return runner.ServeTask(cmd.Context(), args[0], int(task), rivals)
	}
	return cmd
}

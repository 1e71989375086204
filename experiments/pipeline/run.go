package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"

	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/runner"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/files/store"
	"pliable/internal/limits"
	"pliable/internal/text/words"
)

// An Outcome is a folder that was filled, with the lines of its results.csv and its algorithms.csv.
type Outcome struct {
	Folder     string
	Rows       []results.Row
	Algorithms []results.AlgorithmRow
	Repeated   int // of a merge: the rows that were left out, since another is of the same job
}

// Suites lists the built-in suites, the main one first.
func Suites() []string { return suite.Names() }

// Suite returns what a built-in suite is about, and its file.
func Suite(name string) (about string, file []byte, err error) {
	file, err = suite.Text(name)
	if err != nil {
		return "", nil, err
	}
	s, err := suite.Open(name)
	if err != nil {
		return "", nil, err
	}
	return s.About, file, nil
}

// Run solves every instance of a built-in suite or of a suite file, and writes the rows, their certificates
// and their summaries. It goes on from what the folder holds, and refuses one whose rows it would lose.
// An instance or an algorithm that fails or hits a limit is no error: the status of its row says so.
func Run(ctx context.Context, suiteName string, o Options) (*Outcome, error) {
	if err := cmp.Or(o.complete(), o.checkSlurm()); err != nil {
		return nil, err
	}
	s, err := o.suite(suiteName)
	if err != nil {
		return nil, err
	}
	run, err := o.plan(s)
	if err != nil {
		return nil, err
	}
	if err := run.CheckInputs(ctx); err != nil {
		return nil, err
	}
	unlock, err := o.take(ctx, s, run)
	if err != nil {
		return nil, err
	}
	defer unlock()

	words.Say(o.Log, "%s: %d instances", words.Printable(s.Name), len(run.Plan.Items))
	if o.Slurm {
		run.Jobs = o.Jobs
		err = run.Slurm(ctx, o.Sbatch)
	} else {
		err = run.Local(ctx)
	}
	if err != nil {
		return nil, Failure{err}
	}
	rows, attempts, err := run.Write()
	if err != nil {
		return nil, Failure{err}
	}
	noteRepeatedRows(run.Note, rows)
	return &Outcome{Folder: run.Folder, Rows: rows, Algorithms: attempts}, nil
}

func (o *Options) checkSlurm() error {
	if !o.Slurm && o.Sbatch != nil {
		return errors.New("--partition and --sbatch need --slurm")
	}
	if !o.Slurm {
		return nil
	}
	if len(o.Functions) > 0 {
		return errors.New("a function cannot be sent to Slurm; make it a program, and give it as NAME=COMMAND")
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH")
	}
	return nil
}

// suite returns the suite with the options applied.
func (o *Options) suite(name string) (*suite.Suite, error) {
	dir := o.folder(name)
	old, _ := store.ReadManifest(dir) // opening the folder will report a fault
	if earlier := suite.BegunAs(name, old); earlier != "" && len(o.Data) == 0 && !o.Overwrite {
		noteTo(o.Log)(fmt.Sprintf("%s was begun with the suite that is now named %s, and goes on with it; "+
			"for today's %s, choose another --out", dir, earlier, name))
		name, o.Out = earlier, dir
	}
	s, err := suite.Open(name)
	if err != nil {
		return nil, err
	}
	given, err := o.Settings.forSuite()
	if err != nil {
		return nil, err
	}
	s.Apply(given, o.Data)
	s.TimeLimit = cmp.Or(limits.Duration(o.TimeLimit), s.TimeLimit)
	s.MemoryLimit = cmp.Or(limits.Size(o.MemoryLimit), s.MemoryLimit)
	return s, nil
}

// plan returns the run of a suite. Its folder is yet to be taken.
func (o *Options) plan(s *suite.Suite) (*runner.Run, error) {
	const mostNamed = 8
	note := noteTo(o.Log)
	rivals, err := rivalsOf(o.Algorithms, o.Functions, note)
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
	if len(plan.Passed) > 0 {
		note("passing over what is no network: " + words.Some(plan.Passed, mostNamed))
	}
	run := &runner.Run{
		Folder: o.folder(cmp.Or(store.Slug(s.Name), "suite")), Plan: plan, Rivals: rivals,
		Limits: folder.Limits{Time: s.TimeLimit, Memory: s.MemoryLimit}, Jobs: o.Jobs, Progress: o.Progress, Note: note,
	}
	if o.Slurm { // the inputs are checked on this machine
		run.Jobs = min(o.Jobs, runtime.GOMAXPROCS(0))
	}
	return run, nil
}

// take opens the run's folder.
func (o *Options) take(ctx context.Context, s *suite.Suite, run *runner.Run) (unlock func(), err error) {
	entries := run.Plan.Entries()
	manifest := &store.Manifest{
		Format: store.Results, Name: s.Name, Settings: s,
		Inputs: run.Plan.Inputs, Identity: job.Identity(entries), Programs: run.Programs(),
	}
	unlock, err = o.open(run.Folder, manifest, store.Opening{
		Writes:     folder.Files(entries),
		Fits:       func(dir string, old *store.Manifest) error { return run.TakeOver(ctx, dir, old) },
		Discarding: func(dir string) error { return runner.Cancel(ctx, dir, o.Sbatch, run.Note) },
	})
	run.Provenance = manifest.NewRun()
	return unlock, err
}

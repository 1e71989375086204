package pipeline

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"pliable/experiments"
	"pliable/experiments/internal/rival"
	"pliable/internal/files/store"
	"pliable/internal/limits"
	"pliable/internal/number/clp"
	"pliable/internal/text/words"
)

// Options are those of the calls that fill a folder. The zero value of each is the command's default.
type Options struct {
	Settings Settings
	// TimeLimit and MemoryLimit, in bytes, hold for each instance, and for each algorithm on it.
	TimeLimit   time.Duration
	MemoryLimit int64

	Out       string // the folder; by default one under results/
	Overwrite bool   // discard the results that it holds
	Jobs      int    // how many cores to use, or how many tasks on Slurm
	Command   string // is recorded as the way to repeat the work; by default this program's arguments

	Log      io.Writer             // is given notes, one line with each write
	Progress func(done, total int) // counts instances, or the seconds of a hunt

	// The rest is for [Run] alone.

	Data       []string // files, folders or generators, in place of the suite's
	Algorithms []string // to run beside WGMV: a built-in name, or NAME=COMMAND for a program
	// Functions are your own algorithms. They run in this process, on several instances at
	// once unless Jobs is 1, and the memory limit does not hold for them.
	Functions []experiments.Algorithm
	Slurm     bool     // submit the work as a job array, and wait for it
	Sbatch    []string // options for sbatch
}

// A Failure is an error of the work or of a check, as opposed to bad options or input.
type Failure struct{ Err error }

func (f Failure) Error() string { return f.Err.Error() }

func (f Failure) Unwrap() error { return f.Err }

// noteTo returns a function that writes a note to a log, which may be nil.
func noteTo(log io.Writer) func(text string) {
	return func(text string) {
		if log != nil {
			words.Say(log, "note: %s", words.Printable(text))
		}
	}
}

// complete fills in the defaults that need no suite.
func (o *Options) complete() error {
	const slurmTasks = 32
	if o.Jobs < 0 || o.TimeLimit < 0 || o.MemoryLimit < 0 {
		return errors.New("the number of jobs and the limits cannot be negative")
	}
	if o.Slurm {
		o.Jobs = cmp.Or(o.Jobs, slurmTasks)
	}
	o.Jobs = cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
	o.Command = cmp.Or(o.Command, words.Shell(os.Args))
	if o.Log == nil {
		o.Log = io.Discard
	}
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	return nil
}

// folder returns the one to fill with the work of a name.
func (o *Options) folder(name string) string { return cmp.Or(o.Out, filepath.Join("results", name)) }

// open completes m, and takes a folder for the work that it describes.
func (o *Options) open(dir string, m *store.Manifest, how store.Opening) (unlock func(), err error) {
	m.Version, m.Tool, m.CLP, m.Command = store.Version, store.Release, clp.Version(), o.Command
	how.Overwrite, how.Note = o.Overwrite, noteTo(o.Log)
	return m.Open(dir, how)
}

// rivalsOf returns the algorithms to set beside WGMV.
func rivalsOf(algorithms []string, functions []experiments.Algorithm, note func(string)) ([]rival.Rival, error) {
	var own []rival.Rival
	for _, f := range functions {
		own = append(own, rival.Rival{Name: f.Name, Function: f.Cover, Version: f.Version})
	}
	rivals, err := rival.Parse(algorithms, own...)
	if slices.ContainsFunc(rivals, func(r rival.Rival) bool { return r.Command != nil }) && !limits.SeesOthers() {
		note("this system has no /proc, so the memory limit does not hold for your own programs")
	}
	return rivals, err
}

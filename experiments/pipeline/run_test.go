package pipeline_test

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/experiments/pipeline"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files/store"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// refused demands an error that holds some words.
func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

// run fills a folder, which is a new one unless the options name it.
func run(t testing.TB, o pipeline.Options) *pipeline.Outcome {
	t.Helper()
	o.Out, o.Jobs = cmp.Or(o.Out, t.TempDir()), 1
	outcome, err := pipeline.Run(t.Context(), "small-cuts", o)
	check(t, err)
	return outcome
}

func verify(t *testing.T, dir string) error {
	_, err := pipeline.Verify(t.Context(), dir, certificate.Checker{}, nil)
	return err
}

type cover = func(context.Context, *family.Instance) ([]int, error)

func everyLink(_ context.Context, in *family.Instance) ([]int, error) {
	return family.Set{}.Complement(len(in.Links)), nil
}

func ringWith(out string, functions ...experiments.Algorithm) pipeline.Options {
	return pipeline.Options{
		Out: out, Data: []string{"cycle:n=5"}, Settings: pipeline.Settings{"k": "3", "costs": "unit"}, Functions: functions,
	}
}

func TestASolverGivesTheRowOfARun(t *testing.T) {
	t.Parallel()
	settings := pipeline.Settings{"k": "+2", "links": "nearest:4", "seed": "7", "ties": "random"}
	want := run(t, pipeline.Options{Data: []string{"geometric:n=9"}, Settings: settings, Algorithms: []string{"greedy"}})
	solver := pipeline.Solver{Settings: settings, Algorithms: []string{"greedy"}}
	defer solver.Close()
	got, err := solver.Solve(t.Context(), "geometric:n=9")
	check(t, err)
	row, greedy := want.Rows[0], want.Algorithms[1]
	row.Certificate, greedy.Cover, greedy.Seconds = "", "", got.Algorithms[0].Seconds
	if got.Row != row || got.Algorithms[0] != greedy {
		t.Errorf("got %+v and %+v,\nwant %+v and %+v", got.Row, got.Algorithms, row, greedy)
	}
}

func TestWhateverAFunctionDoesEndsInARow(t *testing.T) {
	t.Parallel()
	want := map[results.Text]results.Status{"wgmv": results.Covered}
	o := ringWith(t.TempDir())
	add := func(name string, status results.Status, f cover) {
		want[results.Text(name)] = status
		o.Functions = append(o.Functions, experiments.Algorithm{Name: name, Cover: f})
	}
	add("good", results.Covered, everyLink)
	add("meddles", results.Covered, func(ctx context.Context, in *family.Instance) ([]int, error) {
		clear(in.Links)
		return everyLink(ctx, in)
	})
	add("short", results.NoCover, func(context.Context, *family.Instance) ([]int, error) { return []int{0}, nil })
	add("fails", results.Error, func(context.Context, *family.Instance) ([]int, error) { return nil, io.EOF })
	add("panics", results.Error, func(context.Context, *family.Instance) ([]int, error) { panic("as asked") })
	add("deaf", results.TimeLimit, func(context.Context, *family.Instance) ([]int, error) {
		<-t.Context().Done()
		return nil, nil
	})
	o.TimeLimit = time.Second
	got := map[results.Text]results.Status{}
	for _, a := range run(t, o).Algorithms {
		got[a.Algorithm] = a.Status
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	check(t, verify(t, o.Out))
}

func TestAFolderKeepsAFunctionToItsVersion(t *testing.T) {
	t.Parallel()
	out, calls := t.TempDir(), 0
	mine := experiments.Algorithm{Name: "mine", Version: "1", Cover: func(ctx context.Context, in *family.Instance) ([]int, error) {
		calls++
		return everyLink(ctx, in)
	}}
	run(t, ringWith(out, mine))
	if run(t, ringWith(out, mine)); calls != 1 {
		t.Errorf("it was called %d times", calls)
	}
	mine.Version = "2"
	_, err := pipeline.Run(t.Context(), "small-cuts", ringWith(out, mine))
	refused(t, err, "another version of it")
}

func TestBadOptionsAreRefusedBeforeAnythingIsWritten(t *testing.T) {
	t.Parallel()
	mine := experiments.Algorithm{Name: "mine", Cover: everyLink}
	for want, change := range map[string]func(*pipeline.Options){
		"unknown flag: --kk":      func(o *pipeline.Options) { o.Settings["kk"] = "3" },
		"--draws must be":         func(o *pipeline.Options) { o.Settings["draws"] = "0" },
		"cannot be negative":      func(o *pipeline.Options) { o.Jobs = -1 },
		"two algorithms":          func(o *pipeline.Options) { o.Functions = append(o.Functions, mine) },
		"no built-in name":        func(o *pipeline.Options) { o.Functions[0].Name = "greedy" },
		"has no function":         func(o *pipeline.Options) { o.Functions[0].Cover = nil },
		"cannot be sent to Slurm": func(o *pipeline.Options) { o.Slurm = true },
	} {
		o := ringWith(filepath.Join(t.TempDir(), "out"), mine)
		change(&o)
		_, err := pipeline.Run(t.Context(), "small-cuts", o)
		refused(t, err, want)
		if _, err := os.Stat(o.Out); err == nil {
			t.Errorf("%s: the folder was made", want)
		}
	}
}

// The rules for ties share one proof of the optimum, which must change no row.
func TestRulesForTiesTogetherGiveTheRowsOfEachAlone(t *testing.T) {
	t.Parallel()
	with := func(out, ties string) *pipeline.Outcome {
		return run(t, pipeline.Options{
			Out: out, Data: []string{"mesh:n=14,lambda=1"}, Settings: pipeline.Settings{"k": "+3..+5", "costs": "unit", "ties": ties},
		})
	}
	together := with("", "first,random,spread")
	widened := with(with("", "first").Folder, "first,random,spread") // its loans are read from the certificates
	check(t, errors.Join(verify(t, together.Folder), verify(t, widened.Folder)))
	timings := open(t, together.Folder).Timings
	for i, ties := range []string{"first", "random", "spread"} {
		for k, alone := range with("", ties).Rows {
			at := 3*k + i
			if together.Rows[at] != alone || widened.Rows[at] != alone {
				t.Errorf("got %+v, want %+v", together.Rows[at], alone)
			}
			name := string(alone.Certificate)
			if read(t, together.Folder, name) != read(t, widened.Folder, name) {
				t.Errorf("%s depends on when its optimum was proved", name)
			}
			if own := timings[at]; own.ILP == 0 || own.ILP != timings[3*k].ILP || own.Total < own.LP+own.ILP {
				t.Errorf("%+v has not the times of %+v", own, timings[3*k])
			}
		}
	}
}

func TestEachRunThatSolvesSomethingIsRecorded(t *testing.T) {
	t.Parallel()
	dir := run(t, ringAt("", "3")).Folder
	run(t, ringAt(dir, "3"))
	run(t, ringAt(dir, "3..5"))
	runs := store.ReadRuns(dir)
	if len(runs) != 2 || runs[0].Pending+runs[1].Pending != 3 {
		t.Fatalf("%+v", runs)
	}
	date, err := time.Parse(time.RFC3339, runs[0].Date)
	if r := runs[0]; err != nil || date.After(time.Now()) || r.Go != runtime.Version() || r.Cores != runtime.NumCPU() || r.Seconds <= 0 {
		t.Errorf("%+v: %v", r, err)
	}
	if merged := store.ReadRuns(merge(t, dir, copyOf(t, dir), run(t, ringAt("", "3..6")).Folder)); len(merged) != 3 {
		t.Errorf("the merge has %+v", merged)
	}
	for _, timing := range open(t, dir).Timings {
		if !(timing.CPU.Float() > 0) || runtime.GOOS == "linux" && !(timing.PeakMemory.Float() > 1) {
			t.Errorf("%+v", timing)
		}
	}
}

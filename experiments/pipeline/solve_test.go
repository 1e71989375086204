package pipeline_test

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pliable/experiments/pipeline"
	"pliable/experiments/results"
)

// Under a tight limit the instance is solved in a child process, and all must be as without one.
func TestASupervisedSolveGivesTheSameAnswer(t *testing.T) {
	t.Parallel()
	cover := write(t, filepath.Join(t.TempDir(), "cover.csv"), "source,target\n0,2\n1,3\n")
	var found [2]*pipeline.Solution
	var logs [2]strings.Builder
	for i, memory := range []int64{0, 1 << 30} {
		solver := pipeline.Solver{MemoryLimit: memory, Cover: cover, Log: &logs[i], Settings: pipeline.Settings{"pairs": "random:1"}}
		defer solver.Close()
		var err error
		found[i], err = solver.Solve(t.Context(), "cycle:n=4")
		check(t, err)
		found[i].Algorithms[0].Seconds = 0
		check(t, found[i].Certificate.Verify())
		_, err = solver.Solve(t.Context(), "missing.gml")
		refused(t, err, "missing.gml: no such file")
	}
	a, b := found[0], found[1]
	if a.Row != b.Row || !slices.Equal(a.IDs, b.IDs) || a.Algorithms[0] != b.Algorithms[0] || a.Algorithms[0].Status != results.Covered ||
		logs[0].String() != logs[1].String() || logs[0].Len() == 0 {
		t.Errorf("got %+v and %+v, with the notes %q and %q", a, b, &logs[0], &logs[1])
	}
}

func TestASupervisedSolveKeepsWhatIsProvedWhenItIsInterrupted(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	solver := pipeline.Solver{
		Settings: pipeline.Settings{"k": "15", "links": "nearest:20"}, MemoryLimit: 1 << 30, TimeLimit: time.Hour,
		Progress: func(row results.Row) {
			if row.Phase == "the LP" {
				interrupt()
			}
		},
	}
	defer solver.Close()
	found, err := solver.Solve(ctx, "geometric:n=400")
	check(t, err)
	if !strings.HasPrefix(string(found.Row.Detail), "interrupted in") || found.Row.WGMVCost == "" || found.Certificate.WGMV == nil {
		t.Errorf("%+v", found.Row)
	}
}

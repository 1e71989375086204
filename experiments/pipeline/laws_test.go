package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pliable/experiments"
	"pliable/experiments/folders"
	"pliable/experiments/pipeline"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files"
	"pliable/plots"
)

func read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(data)
}

func write(t testing.TB, path, text string) string {
	t.Helper()
	check(t, files.WriteBytes(path, []byte(text)))
	return path
}

func copyOf(t testing.TB, dir string) string {
	t.Helper()
	copied := filepath.Join(t.TempDir(), "copy")
	check(t, os.CopyFS(copied, os.DirFS(dir)))
	return copied
}

func merge(t *testing.T, dirs ...string) string {
	t.Helper()
	merged, err := pipeline.Merge(t.Context(), dirs, pipeline.Options{Out: t.TempDir()})
	check(t, err)
	return merged.Folder
}

// tables returns the text of those of a folder's CSV files that match a pattern.
func tables(t *testing.T, dir, pattern string) map[string]string {
	t.Helper()
	names, _ := fs.Glob(os.DirFS(dir), pattern+".csv")
	if names == nil {
		t.Fatalf("%s has no %s", dir, pattern)
	}
	all := map[string]string{}
	for _, name := range names {
		all[name] = read(t, dir, name)
	}
	return all
}

func sameTables(t *testing.T, law, pattern, a, b string) {
	t.Helper()
	got, want := tables(t, a, pattern), tables(t, b, pattern)
	for name := range want {
		if got[name] != want[name] || len(got) != len(want) {
			t.Fatalf("%s: %s is\n%s\nand not\n%s", law, name, got[name], want[name])
		}
	}
}

func open(t *testing.T, dirs ...string) *folders.Contents {
	t.Helper()
	c, err := folders.Open(t.Context(), dirs...)
	check(t, err)
	return c
}

// randomRun has some of a few jobs, of which several are about one instance. Its own algorithm is one of two
// under one name, and it may stop short.
func randomRun(t *testing.T, random *rand.Rand) string {
	some := func(values ...string) []string {
		random.Shuffle(len(values), reflect.Swapper(values))
		return values[:1+random.IntN(2)]
	}
	o := pipeline.Options{
		Data: some("cycle:n=4", "cycle:n=5"), Algorithms: some("greedy", "layers", "wgmv"),
		Settings: pipeline.Settings{"k": strings.Join(some("3", "+1", "4"), ","), "costs": "unit"},
	}
	if version := random.IntN(3); version > 0 {
		o.Functions = []experiments.Algorithm{{Name: "mine", Version: fmt.Sprint(version), Cover: everyLink}}
	}
	if random.IntN(4) == 0 {
		o.MemoryLimit = 1 << 20
	}
	return run(t, o).Folder
}

func TestTheLawsOfMerging(t *testing.T) {
	t.Parallel()
	for seed := range uint64(5) {
		random := rand.New(rand.NewPCG(seed, 0))
		a, b, c := randomRun(t, random), randomRun(t, random), randomRun(t, random)
		ab, all := merge(t, a, b), merge(t, a, b, c)
		sameTables(t, "commutative", "*", merge(t, b, copyOf(t, a)), ab) // the copy's name sorts after b's
		sameTables(t, "associative", "*", merge(t, ab, c), all)
		sameTables(t, "associative", "*", merge(t, a, merge(t, b, c)), all)
		sameTables(t, "idempotent", "*", merge(t, a, copyOf(t, a), a), a)
		sameTables(t, "absorbing", "*", merge(t, all, b), all)
		check(t, verify(t, all))

		if pooled, merged := open(t, c, a, b), open(t, all); !reflect.DeepEqual(pooled.Timings, merged.Timings) {
			t.Errorf("seed %d: the folders have %v, and their merge %v", seed, pooled.Timings, merged.Timings)
		}
		q := plots.Query{Rows: []string{"k", "algorithm"}, Statistics: strings.Fields("count missing mean max wins max:seconds")}
		var pooled, merged strings.Builder
		check(t, errors.Join(plots.Table(&pooled, "text", q, c, a, b), plots.Table(&merged, "text", q, all)))
		if pooled.String() != merged.String() {
			t.Errorf("seed %d: the folders give\n%s\nand their merge\n%s", seed, &pooled, &merged)
		}
	}
}

func TestARunInTwoHalvesEqualsAWholeOne(t *testing.T) {
	t.Parallel()
	options := func(k, costs string) pipeline.Options {
		return pipeline.Options{
			Data: []string{"geometric:n=7"}, Algorithms: []string{"greedy"},
			Settings: pipeline.Settings{"k": k, "costs": costs, "seed": "1..11"},
		}
	}
	whole := run(t, options("+1,+2", "uniform:1-9,unit")).Folder
	half := run(t, options("+1,+2", "unit")).Folder
	merged := merge(t, half, run(t, options("+2,+1", "uniform:1-9")).Folder)

	widened := options("+1,+2", "uniform:1-9,unit")
	widened.Out = half
	run(t, widened)
	for _, pattern := range []string{"ratio_by_*", "effects", "results", "algorithms"} {
		sameTables(t, "merged", pattern, merged, whole)
		sameTables(t, "widened", pattern, half, whole)
	}
}

func TestRenamingFilesAndNodesChangesNoNumber(t *testing.T) {
	t.Parallel()
	numbers := func(network, links string, names ...any) []results.Summary {
		dir := t.TempDir()
		edges := fmt.Sprintf("source,target\n%[1]s,%[2]s\n%[2]s,%[3]s\n%[3]s,%[4]s\n%[4]s,%[1]s\n", names...)
		offers := fmt.Sprintf("source,target,cost\n%[1]s,%[2]s,1\n%[2]s,%[3]s,1\n%[1]s,%[3]s,1\n%[2]s,%[4]s,1\n", names...)
		outcome := run(t, pipeline.Options{
			Data:     []string{write(t, filepath.Join(dir, network), edges)},
			Settings: pipeline.Settings{"k": "+1", "seed": "1..3", "links": write(t, filepath.Join(dir, links), offers)},
		})
		check(t, verify(t, outcome.Folder))
		summaries := results.Summarise(outcome.Rows, func(r *results.Row) results.Number { return r.K })
		for i := range summaries {
			summaries[i].Dataset, summaries[i].WorstInstance = "", ""
		}
		return summaries
	}
	want := numbers("ring.csv", "mine.csv", "a", "b", "c", "d")
	if got := numbers("geometric:n=4.csv", "random:3", "9", "x", "1", "a"); !slices.Equal(got, want) || want[0].Count != 1 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestRowsSayWhatWasDrawnAndWhetherOrderCounts(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ source, settings, drawn, tied string }{
		{"cycle:n=5", "costs=unit pairs=random:1", "none", "yes"},
		{"cycle:n=5", "costs=uniform:3-3 ties=spread", "none", "yes"},
		{"cycle:n=5", "costs=unit k=1", "none", "no"},
		{"geometric:n=6", "costs=uniform:1-1000000 links=random:4 ties=random", "graph links costs ties", "no"},
		{"cycle:n=5", "costs=unit family=steiner-forest pairs=random:2", "pairs", "yes"},
		{"cycle:n=5", "costs=unit family=flexible safe=0.2", "safe", "yes"},
	} {
		solver := pipeline.Solver{Settings: pipeline.Settings{}}
		for _, setting := range strings.Fields(c.settings) {
			name, value, _ := strings.Cut(setting, "=")
			solver.Settings[name] = value
		}
		found, err := solver.Solve(t.Context(), c.source)
		check(t, err)
		if r := found.Row; string(r.Drawn) != c.drawn || string(r.Tied) != c.tied || string(r.Generator) != c.source {
			t.Errorf("%+v gives %+v", c, r)
		}
	}
}

// reorder changes the lines of a table after its header.
func reorder(t *testing.T, dir, name string, change func([]string) []string) {
	lines := slices.Collect(strings.Lines(read(t, dir, name)))
	write(t, filepath.Join(dir, name), lines[0]+strings.Join(change(lines[1:]), ""))
}

func TestTablesAreJoinedByWhatTheirRowsAre(t *testing.T) {
	t.Parallel()
	// Two links files have one name, so that only the certificates tell their rows apart; and one row has none.
	links := func(cost int) string {
		return write(t, filepath.Join(t.TempDir(), "l.csv"), fmt.Sprintf("source,target,cost\n0,2,%d\n1,3,1\n0,1,1\n", cost))
	}
	o := pipeline.Options{
		Data: []string{"cycle:n=4"}, Algorithms: []string{"layers", "greedy"},
		Settings: pipeline.Settings{"k": "3,4", "links": links(1) + "," + links(7)},
	}
	solved := run(t, o).Folder
	o.Settings["k"], o.MemoryLimit = "5,6", 1<<20
	original := merge(t, solved, run(t, o).Folder)
	want := open(t, original)

	for seed, name := range []string{"results.csv", "results.csv", "algorithms.csv", "algorithm_timings.csv"} {
		dir := copyOf(t, original)
		reorder(t, dir, name, func(lines []string) []string {
			rand.New(rand.NewPCG(uint64(seed), 0)).Shuffle(len(lines), reflect.Swapper(lines))
			return lines
		})
		got := open(t, dir)
		for i, a := range got.Algorithms {
			if r := got.Rows[a.Row-1]; r.Certificate != "" && a != want.Algorithms[i] || r != want.Rows[a.Row-1] {
				t.Fatalf("with %s shuffled, %+v is on %+v", name, a, r)
			}
		}
		check(t, verify(t, merge(t, dir)))
	}

	dir := copyOf(t, solved)
	reorder(t, dir, "results.csv", func(lines []string) []string { return lines[1:] })
	_, err := folders.Open(t.Context(), dir)
	refused(t, err, "are about no row of results.csv")
}

func TestAMergeTakesOnlyWholeFolders(t *testing.T) {
	t.Parallel()
	o := ringWith("", experiments.Algorithm{Name: "mine", Cover: everyLink})
	o.Settings["k"] = "3,4"
	whole := run(t, o)
	plain := run(t, pipeline.Options{Data: o.Data, Settings: o.Settings}).Folder
	for want, damage := range map[string]func() string{
		"has 1 rows, but the plan has 2": func() string {
			dir := copyOf(t, plain)
			reorder(t, dir, "results.csv", func(lines []string) []string { return lines[1:] })
			return dir
		},
		"has another in its place": func() string {
			dir := copyOf(t, plain)
			reorder(t, dir, "results.csv", func(lines []string) []string { return []string{lines[1], lines[1]} })
			return dir
		},
		"does not have the rows of the plan": func() string {
			dir := copyOf(t, whole.Folder)
			reorder(t, dir, "algorithms.csv", func(lines []string) []string { return lines[:3] })
			return dir
		},
		"is missing or damaged": func() string {
			dir := copyOf(t, whole.Folder)
			write(t, filepath.Join(dir, string(whole.Algorithms[1].Cover)), "[1,")
			return dir
		},
		"has no manifest.json": func() string {
			dir := copyOf(t, plain)
			check(t, os.Remove(filepath.Join(dir, "manifest.json")))
			return dir
		},
	} {
		dir := damage()
		_, err := pipeline.Merge(t.Context(), []string{dir}, pipeline.Options{Out: t.TempDir()})
		refused(t, err, want)
		if len(open(t, dir).Rows) == 0 {
			t.Errorf("%s: it does not open", want)
		}
	}
}

func TestAMergeReplacesOnlyWhatItHoldsItself(t *testing.T) {
	t.Parallel()
	with := func(change func(*pipeline.Options)) string {
		o := ringWith("")
		change(&o)
		return run(t, o).Folder
	}
	mine := func(version string, f cover) func(*pipeline.Options) {
		return func(o *pipeline.Options) {
			o.Functions = []experiments.Algorithm{{Name: "mine", Version: version, Cover: f}}
		}
	}
	plain, unsolved := with(func(*pipeline.Options) {}), with(func(o *pipeline.Options) { o.MemoryLimit = 1 << 20 })
	first := with(mine("1", everyLink))
	failed := with(mine("1", func(context.Context, *family.Instance) ([]int, error) { return nil, io.EOF }))
	for i, c := range []struct{ held, next, refusal string }{
		{unsolved, first, ""}, {failed, first, ""}, {first, first, ""},
		{plain, unsolved, "it has more about"}, {first, plain, "it has more about"}, {first, failed, "it has more about"},
		{first, with(mine("2", everyLink)), "it has more about"},
		{plain, with(func(o *pipeline.Options) { o.Settings["k"] = "4" }), "other rows"},
	} {
		out := merge(t, c.held)
		_, err := pipeline.Merge(t.Context(), []string{c.next}, pipeline.Options{Out: out})
		if c.refusal != "" {
			refused(t, err, c.refusal)
			c.next = c.held
		}
		sameTables(t, fmt.Sprint("case ", i), "*", out, c.next)
	}
	for _, pair := range [][2]string{{plain, unsolved}, {unsolved, plain}} {
		sameTables(t, "the further row", "*", merge(t, copyOf(t, pair[0]), copyOf(t, pair[1])), plain)
	}
}

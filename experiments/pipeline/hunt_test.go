package pipeline_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pliable/certificate"
	"pliable/experiments/pipeline"
	"pliable/internal/files/store"
	"pliable/internal/number/plain"
	"pliable/internal/text/words"
	"pliable/plots"
)

func TestAHuntRefusesBeforeItSearches(t *testing.T) {
	t.Parallel()
	ring := run(t, ringWith(""))
	for want, c := range map[string]struct {
		pipeline.Search
		pipeline.Settings
	}{
		"cannot be given other costs": {pipeline.Search{Source: filepath.Join(ring.Folder, string(ring.Rows[0].Certificate))}, nil},
		"no costs to search":          {pipeline.Search{Source: "cycle:n=5"}, pipeline.Settings{"k": "1"}},
		"cannot maximize layers":      {pipeline.Search{Source: "cycle:n=5", Maximize: "layers"}, pipeline.Settings{"family": "steiner-forest"}},
		"unknown method":              {pipeline.Search{Source: "cycle:n=5", Method: "luck"}, nil},
		"only for --maximize gap":     {pipeline.Search{Source: "cycle:n=5", Method: "vertices"}, nil},
		"cannot be negative":          {pipeline.Search{Source: "cycle:n=5", Evaluations: -1}, nil},
		"no cell has λ below k":       {pipeline.Search{Lambdas: "3"}, pipeline.Settings{"k": "3"}},
	} {
		out := filepath.Join(t.TempDir(), "out")
		_, err := pipeline.Hunt(t.Context(), c.Search, pipeline.Options{Out: out, Settings: c.Settings})
		refused(t, err, want)
		if _, failed := errors.AsType[pipeline.Failure](err); failed || store.Holds(out, ".") {
			t.Errorf("%s: it has begun", want)
		}
	}
}

func TestAHuntReportsWhatItsCertificateProves(t *testing.T) {
	t.Parallel()
	links := write(t, filepath.Join(t.TempDir(), "l.csv"), "note,u,v,c\nx,0,2,1\nx,1,3,1\nx,0,1,1\nx,1,2,1\nx,2,3,1\n")
	for _, goal := range []string{"wgmv", "gap", "greedy", "all=echo [0,1,2,3,4]"} {
		o := pipeline.Options{Out: t.TempDir(), Jobs: 1, Settings: pipeline.Settings{"links": links, "columns": "u,v,c"}}
		find, err := pipeline.Hunt(t.Context(), pipeline.Search{Source: "cycle:n=4", Maximize: goal, Evaluations: 7}, o)
		check(t, err)
		check(t, verify(t, o.Out))
		proof, err := certificate.Read(filepath.Join(o.Out, "certificate.json.gz"))
		check(t, err)
		optimum, paid := float64(proof.ILP.Upper), float64(proof.WGMV.Cost)
		want := "Worst ratio found: %.4f, in 7 evaluations by nelder-mead.\n"
		switch goal {
		case "wgmv":
			check(t, plots.Report(o.Out))
			if sentence := fmt.Sprintf("a ratio of %.4f.", paid/optimum); !strings.Contains(read(t, o.Out, "report.html"), sentence) {
				t.Errorf("the report lacks %s", sentence)
			}
		case "gap":
			paid, want = optimum, "Largest integrality gap found: %.4f, in "
			optimum, _ = proof.LP.Value.Float64()
			refused(t, plots.Report(o.Out), "a report shows only WGMV's ratio")
		default:
			bought := plain.Read([]byte(read(t, o.Out, "cover.csv")))
			paid = plain.Statistic(bought, "mean", "cost") * float64(len(bought))
		}
		again := "Solve it again: experiments solve cycle:n=4 --links " + filepath.Join(o.Out, "links.csv") + " --names id"
		if goal != "wgmv" && goal != "gap" {
			again += " " + words.Shell([]string{"--algorithm", goal})
		}
		if !strings.Contains(find.Summary, fmt.Sprintf(want, paid/optimum)) || !strings.HasSuffix(find.Summary, again+"\n") ||
			strings.Contains(find.Summary, "vary") || find.OfWGMV != (goal == "wgmv") {
			t.Errorf("%s pays %v for %v:\n%s", goal, paid, optimum, find.Summary)
		}
	}
}

func TestAnAtlasIsHeldToItsCertificates(t *testing.T) {
	t.Parallel()
	const original = "../../cmd/experiments/testdata/version1/atlas"
	check(t, verify(t, original))
	for _, c := range []struct{ file, pattern, with, reason string }{
		{"atlas.csv", `(?m)^(2,1,.*\n)`, "$1$1", "row 2: its cell is repeated"},
		{"atlas.csv", `(?m)^2,1,.*\n`, "", "lacks the cell k=2, λ=1"},
		{"atlas.csv", `(?m)^2,1,1,1\.\d`, "2,1,1,1.0", "which the row does not match"},
		{"atlas.csv", `,cells/k2-lambda1/links`, ",../links", "outside the folder"},
		{"atlas.csv", `,cells/k2-lambda1/graph`, ",../graph", "outside the folder"},
		{"cells/k2-lambda1/links.csv", `\n$`, "0\n", "not the certificate's instance"},
	} {
		dir := copyOf(t, original)
		write(t, filepath.Join(dir, c.file), regexp.MustCompile(c.pattern).ReplaceAllString(read(t, dir, c.file), c.with))
		refused(t, verify(t, dir), c.reason)
	}
	// A spider is proved again from its generator.
	for source, reason := range map[string]string{"spider:legs=1": "the certificate gives k=3, λ=1", "star.csv": "no generator"} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, "atlas.csv"), "k,lambda,beta,ratio,floor,graph,links,source\n2,1,1,9,2,,,"+source+"\n")
		refused(t, verify(t, dir), reason)
	}
}

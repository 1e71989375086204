package verify

import (
	"strings"
	"testing"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files/store"
)

// judged demands an error that holds some words, or none if there are no words.
func judged(t *testing.T, about any, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("%+v: got %v, want %q", about, err, want)
	}
}

func TestWithoutItsFilesARowIsHeldToItsSettings(t *testing.T) {
	type options = datasets.Options
	for _, c := range []struct {
		options
		change func(*results.Row)
		want   string
	}{
		{options{K: "5"}, nil, ""}, {options{K: "+2"}, nil, ""}, {options{}, nil, ""},
		{options{K: "4"}, nil, "k is 5"}, {options{K: "+5"}, nil, "k is 5"}, {options{K: "5.001"}, nil, "k is 5"},
		{options{K: "4"}, func(r *results.Row) { r.Status = results.Trivial }, ""},
		{options{K: "4"}, func(r *results.Row) { r.Family = certificate.ConstrainedForest }, ""},
		{options{}, func(r *results.Row) { r.CostModel = "unit" }, "cost_model is"},
		{options{Costs: "unit"}, func(r *results.Row) { r.CostModel = "unit" }, ""},
		{options{}, func(r *results.Row) { r.LinkModel = "new" }, "link_model is"},
		{options{Links: "l.csv 12ab"}, func(r *results.Row) { r.LinkModel = "l.csv" }, ""},
		{options{Links: "new"}, nil, "link_model is"},
	} {
		in := folder.Instance{Row: results.Row{
			Family: certificate.SmallCuts, Status: results.Optimal, K: "5", Lambda: "3", CostModel: "distance", LinkModel: "all",
		}}
		in.Options = c.options
		if c.change != nil {
			c.change(&in.Row)
		}
		judged(t, in, planned(&in), c.want)
	}
}

func TestBoundsThatRestOnAClassAreDecidedAgain(t *testing.T) {
	proofOf := func(f family.Family) *certificate.Certificate {
		in := &family.Instance{Nodes: []string{"a", "b", "c"}, Links: []family.Link{{U: 0, V: 2}, {U: 1, V: 2}}, Family: f}
		result, err := experiments.Compare(t.Context(), in, experiments.Options{})
		check(t, err)
		return result.Certificate
	}
	laminar := proofOf(family.NewExplicit([]family.Set{{0}, {0, 1}})) // uncrossable, with β = 1
	forest := proofOf(family.SteinerForest{N: 3, Pairs: [][2]int{{0, 2}}})
	for _, c := range []struct {
		proof *certificate.Certificate
		row   results.Row
		want  string
	}{
		{laminar, results.Row{}, ""},
		{laminar, results.Row{BoundBest: "2", BoundBeta: "5.5", BetaLeast: "1"}, ""},
		{laminar, results.Row{BoundBest: "7"}, ""},
		{laminar, results.Row{BoundBest: "1.5"}, "bound_best is"},
		{laminar, results.Row{BoundBest: "2", BoundBeta: "5"}, "bound_beta is"},
		{laminar, results.Row{BetaLeast: "2"}, "beta_least is"},
		{forest, results.Row{BoundBest: "1", BoundBeta: "1", BetaLeast: "1"}, ""}, // those bounds follow from the kind
		{forest, results.Row{BetaLeast: "3"}, "beta_least is"},
	} {
		judged(t, c.row, classified(t.Context(), c.proof, &c.row), c.want)
	}
}

func TestAStatusIsHeldToTheProofAndThePlan(t *testing.T) {
	type proof = certificate.Certificate
	wgmv := &certificate.WGMV{Cover: []int{0}}
	for _, c := range []struct {
		proof
		stopAfter string
		optimum   results.Number
		allowed   string
	}{
		{proof{Uncovered: &[]int{0}}, "ilp", "", "infeasible"},
		{proof{WGMV: &certificate.WGMV{}}, "ilp", "0", "trivial"},
		{proof{WGMV: wgmv}, "ilp", "1", "optimal"},
		{proof{WGMV: wgmv}, "wgmv", "", "approximate time_limit"},
		{proof{}, "wgmv", "", "time_limit"},
		{proof{WGMV: wgmv}, "lp", "", "time_limit"},
		{proof{WGMV: wgmv, LP: &certificate.LP{}}, "lp", "", "approximate time_limit"},
		{proof{WGMV: wgmv, LP: &certificate.LP{}}, "ilp", "", "time_limit"},
	} {
		for _, status := range strings.Fields("infeasible trivial optimal approximate time_limit") {
			in := folder.Instance{Row: results.Row{Status: results.Status(status), ILPOpt: c.optimum}}
			in.StopAfter = c.stopAfter
			if err := checkStatus(&in, &c.proof); (err == nil) != strings.Contains(c.allowed, status) {
				t.Errorf("%+v as %s gives %v", c, status, err)
			}
		}
	}
}

func TestOnlyACertificateAsASourceBringsAnOrderOfItsOwn(t *testing.T) {
	for _, c := range []struct {
		row  results.Row
		wgmv *certificate.WGMV
		want string
	}{
		{results.Row{Ties: "spread"}, nil, ""},
		{results.Row{Ties: "spread"}, &certificate.WGMV{Ties: "spread", Order: []int{1}}, ""},
		{results.Row{Ties: "spread"}, &certificate.WGMV{}, "another way"},
		{results.Row{Ties: "first", CostModel: "given"}, &certificate.WGMV{Order: []int{1}}, "another way"},
		{results.Row{Ties: "first", CostModel: "given", LinkModel: "given"}, &certificate.WGMV{Order: []int{1}}, ""},
	} {
		judged(t, c, checkTies(&folder.Instance{Row: c.row}, c.wgmv), c.want)
	}
}

func TestARowWithoutAProofHasNoValues(t *testing.T) {
	for _, c := range []struct {
		version int
		change  func(*folder.Instance)
		want    string
	}{
		{4, func(*folder.Instance) {}, ""},
		{4, func(in *folder.Instance) { in.Row.Status = results.Optimal }, "it has no certificate"},
		{4, func(in *folder.Instance) { in.Key = "proved" }, "holds a certificate for it"},
		{4, func(in *folder.Instance) { in.Row.Seed = "2" }, "seed is"},
		{4, func(in *folder.Instance) { in.Row.Drawn = "" }, "drawn is"},
		{3, func(in *folder.Instance) { in.Row.Drawn = "" }, ""},
		{2, func(in *folder.Instance) { in.Row.WGMVCost = "3" }, "it has values"},
		{1, func(in *folder.Instance) { in.Row.WGMVCost = "3" }, ""},
		{1, func(in *folder.Instance) { in.Row.Ratio = "1" }, "it has values"},
		{4, func(in *folder.Instance) { in.Attempts[0].Status = results.Covered }, "it has values"},
		{4, func(in *folder.Instance) { in.Attempts[0].Cost = "1" }, "it has values"},
	} {
		v := &verifier{state: folder.ReadState(t.TempDir()), manifest: &store.Manifest{Version: c.version}, certified: map[string]bool{"proved": true}}
		in := folder.Instance{Entry: job.Entry{Job: job.New()}, Attempts: []results.AlgorithmRow{{Status: results.TimeLimit}}}
		in.Source = "cycle:"
		in.Row = in.Blank()
		c.change(&in)
		judged(t, in.Row, v.uncertified(&in), c.want)
		if c.want == "" && v.tally.NoCover != 1 {
			t.Errorf("%+v", v.tally)
		}
	}
}

func TestAnAlgorithmWithoutACoverNeedsAnExcuse(t *testing.T) {
	f := newFixture(t, mesh, suite.Settings{"family": datasets.SteinerForest}, "greedy")
	feasible, infeasible := f.proofs[0], &certificate.Certificate{Uncovered: &[]int{0}}
	for _, c := range []struct {
		row   results.AlgorithmRow
		proof *certificate.Certificate
		want  string
	}{
		{results.AlgorithmRow{Algorithm: "mine", Status: results.NoCover}, feasible, ""},
		{results.AlgorithmRow{Algorithm: "mine", Status: results.Skipped}, infeasible, ""},
		{results.AlgorithmRow{Algorithm: "mine", Status: results.Skipped}, feasible, "cannot have"},
		{results.AlgorithmRow{Algorithm: "rounding", Status: results.Skipped}, feasible, "cannot have"},
		{results.AlgorithmRow{Algorithm: "layers", Status: results.NoCover}, infeasible, "cannot have"},
		{results.AlgorithmRow{Algorithm: "layers", Status: results.NoCover}, feasible, "cannot have"},
		{results.AlgorithmRow{Algorithm: "layers", Status: results.Error, Cost: "1"}, feasible, "it has values"},
		{results.AlgorithmRow{Algorithm: "layers", Status: results.Error, Cover: "x"}, feasible, "it has values"},
		{results.AlgorithmRow{Algorithm: "greedy", Status: results.Error}, feasible, "holds its cover"},
		{results.AlgorithmRow{Algorithm: "../x", Status: results.Error}, feasible, "not the name"},
	} {
		v := &verifier{dir: f.dir, state: folder.ReadState(f.dir), manifest: &f.manifest}
		judged(t, c.row, v.attempt(t.Context(), &f.all[0], &c.row, c.proof), c.want)
	}
}

func TestTheLocalSearchIsRunAgainOnlyInTheFoldersOfItsVersions(t *testing.T) {
	f := newFixture(t, mesh, hard, "wgmv-local")
	for begunBy, notRerun := range map[int]int{2: 1, 3: 0} {
		v := &verifier{dir: f.dir, state: folder.ReadState(f.dir), manifest: &store.Manifest{Version: store.Version, BegunBy: begunBy}}
		check(t, v.attempt(t.Context(), &f.all[0], &f.all[0].Attempts[0], f.proofs[0]))
		if v.tally.Covers != 1 || v.tally.NotRerun != notRerun {
			t.Errorf("version %d gives %+v", begunBy, v.tally)
		}
	}
}

func TestOneGraphOfAFileIsFoundAgain(t *testing.T) {
	sum := " " + strings.Repeat("a", 64)
	v := &verifier{files: map[string]string{"all.g6" + sum: "data/all.g6", "l.csv" + sum: "data/l.csv"}}
	j, found := v.locate(job.Job{Source: "all.g6#2" + sum, Options: datasets.Options{Links: "l.csv" + sum, Pairs: "random:2"}})
	if !found || j.Source != "data/all.g6#2" || j.Options.Links != "data/l.csv" || j.Options.Pairs != "random:2" {
		t.Errorf("%+v", j)
	}
	if _, found := v.locate(job.Job{Source: "other.g6#2" + sum}); found {
		t.Error("a file that has moved is found")
	}
}

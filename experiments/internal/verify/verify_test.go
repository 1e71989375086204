package verify

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/runner"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/limits"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A fixture is a folder that is filled as a run would fill it, but in this process.
type fixture struct {
	*testing.T
	dir      string
	plan     *suite.Plan
	manifest store.Manifest
	all      []folder.Instance
	proofs   []*certificate.Certificate
}

func newFixture(t *testing.T, source string, settings suite.Settings, algorithms ...string) *fixture {
	t.Helper()
	s := &suite.Suite{TimeLimit: limits.DefaultTime, MemoryLimit: limits.DefaultMemory}
	s.Apply(settings, []string{source})
	plan, err := s.Plan(algorithms...)
	check(t, err)
	entries := plan.Entries()
	f := &fixture{T: t, dir: t.TempDir(), plan: plan, manifest: store.Manifest{
		Format: store.Results, Version: store.Version, Settings: s, Inputs: plan.Inputs, Identity: job.Identity(entries),
	}}
	unlock, err := f.manifest.Open(f.dir, store.Opening{Writes: folder.Files(entries)})
	check(t, err)
	defer unlock()
	check(t, folder.WritePlan(f.dir, entries))
	for i, item := range plan.Items {
		result, err := solve.Run(t.Context(), &item.Job, solve.Hooks{})
		check(t, err)
		f.all, f.proofs = append(f.all, folder.Instance{Entry: entries[i], Row: result.Row}), append(f.proofs, result.Certificate)
		f.certify(i)
		for _, name := range item.Algorithms {
			row, cover, err := rerun(t.Context(), &f.all[i], name, result.Certificate)
			check(t, err)
			f.all[i].Attempts = append(f.all[i].Attempts, row)
			f.setCover(i, len(f.all[i].Attempts)-1, cover)
		}
	}
	f.write()
	return f
}

// certify makes a row agree with its proof, and stores that.
func (f *fixture) certify(i int) {
	in := &f.all[i]
	check(f.T, in.Row.Fill(f.proofs[i]))
	in.Complete(&in.Row, f.proofs[i])
	name := folder.CertificateName(in.Key, &in.Row)
	in.Row.Certificate = results.Text(name)
	check(f.T, solve.WriteCertificate(filepath.Join(f.dir, name), &experiments.Result{Certificate: f.proofs[i]}))
}

func (f *fixture) setCover(i, attempt int, cover []int) {
	if a := &f.all[i].Attempts[attempt]; a.Status == results.Covered {
		a.Cover = results.Text(folder.CoverName(f.all[i].Key, string(a.Algorithm)))
		text, _ := json.Marshal(cover)
		check(f.T, files.WriteBytes(filepath.Join(f.dir, string(a.Cover)), text))
	}
}

// stopBefore takes the optimum from the first row, and the LP too if asked.
func (f *fixture) stopBefore(lp bool, status results.Status) {
	f.proofs[0].ILP, f.all[0].Row.Status = nil, status
	if lp {
		f.proofs[0].LP = nil
	}
	f.certify(0)
}

// write stores the CSV files, and no state/.
func (f *fixture) write() {
	_, _, err := folder.Write(f.dir, f.all)
	check(f.T, err)
}

func verify(t *testing.T, dir string) (Tally, error) {
	return Folder(t.Context(), dir, certificate.Checker{}, func(int, int) {})
}

const mesh = "geometric:n=14"

var hard = suite.Settings{"k": "+3", "costs": "unit"}

// Each forgery is thorough: the summaries follow the rows, and there is no state/ to give it away.
func TestVerifyRefusesWhatARunCannotHaveGiven(t *testing.T) {
	const greedy, layers = 0, 1
	withoutCover := func(status results.Status) func(*fixture) {
		return func(f *fixture) {
			f.all[0].Attempts[layers] = results.AlgorithmRow{Algorithm: "layers", Status: status}
		}
	}
	for _, c := range []struct {
		reason string
		forge  func(*fixture)
	}{
		{"skipped, which it cannot have", withoutCover(results.Skipped)},
		{"not_a_cover, which it cannot have", withoutCover(results.NoCover)},
		{"its own is", func(f *fixture) {
			own, other := &f.all[0].Attempts[layers], f.all[0].Attempts[greedy]
			own.Cost, own.Cover = other.Cost, other.Cover
		}},
		{"not the one that layers finds", func(f *fixture) {
			f.all[0].Attempts[layers].Cost = f.all[0].Row.ILPOpt
			f.setCover(0, layers, f.proofs[0].ILP.Cover)
		}},
		{"the plan stops only after the ILP", func(f *fixture) { f.stopBefore(false, results.Approximate) }},
		{"graph_hash is", func(f *fixture) { f.all[0].Row.GraphHash = "h0" }},
		{"instance_hash is", func(f *fixture) { f.all[0].Row.InstanceHash = "" }},
		{"k_given is", func(f *fixture) { f.all[0].Row.KGiven = "+2" }},
		{"safe is", func(f *fixture) { f.all[0].Row.Safe = "0.5" }},
		{"order_hash is", func(f *fixture) { f.all[0].Row.OrderHash = "" }},
		{"tied is", func(f *fixture) { f.all[0].Row.Tied = "no" }},
		{"drawn is", func(f *fixture) { f.all[0].Row.Drawn = "none" }},
		{"generator is", func(f *fixture) { f.all[0].Row.Generator = "" }},
		{"ties is", func(f *fixture) { f.all[0].Row.Ties = "spread" }},
	} {
		f := newFixture(t, mesh, hard, "greedy", "layers")
		c.forge(f)
		f.write()
		if _, err := verify(t, f.dir); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("got %v, want %s", err, c.reason)
		}
	}
}

func TestVerifyCountsWhatItCannotProve(t *testing.T) {
	f := newFixture(t, mesh, suite.Settings{"k": "+1..+3"}, "greedy", "rounding")
	f.stopBefore(false, results.TimeLimit)
	f.all[1].Attempts[0] = results.AlgorithmRow{Algorithm: "greedy", Status: results.TimeLimit}
	f.write()
	got, err := verify(t, f.dir)
	if err != nil || got.Proved != 3 || got.NoOptimum[results.TimeLimit] != 1 || got.NoCover != 1 || got.NotRerun != 3 {
		t.Errorf("got %+v and %v", got, err)
	}
	forests := newFixture(t, mesh, suite.Settings{"family": datasets.SteinerForest}, "layers")
	if _, err := verify(t, forests.dir); err != nil || forests.all[0].Attempts[0].Status != results.Skipped {
		t.Errorf("an algorithm for another family gives %v", err)
	}
}

func merge(t *testing.T, dirs ...string) (string, []results.Row) {
	t.Helper()
	m, err := folder.NewMerger(t.Context(), dirs...)
	check(t, err)
	dir := t.TempDir()
	m.Manifest.Version = store.Version
	unlock, err := m.Manifest.Open(dir, store.Opening{Writes: folder.Files(m.Plan())})
	check(t, err)
	defer unlock()
	rows, _, err := m.Write(dir)
	check(t, err)
	_, err = verify(t, dir)
	check(t, err)
	return dir, rows
}

func TestAMergeKeepsTheBetterOfTwoUnsolvedRows(t *testing.T) {
	for _, firstIsWorse := range []bool{true, false} {
		a, b := newFixture(t, mesh, hard, "greedy"), newFixture(t, mesh, hard, "layers")
		a.stopBefore(firstIsWorse, results.TimeLimit)
		b.stopBefore(!firstIsWorse, results.TimeLimit)
		a.write()
		b.write()
		dir, one := merge(t, a.dir, b.dir)
		_, other := merge(t, b.dir, a.dir)
		attempts, _ := results.ReadAlgorithms(dir)
		if len(one) != 1 || one[0].LPOpt == "" || one[0] != other[0] || len(attempts) != 3 {
			t.Errorf("got %+v and %+v", one, other)
		}
	}
}

func network(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte("source,target\n"+text), 0o600))
	return path
}

func TestAMergeKeepsEachJobAndCountsEachInstanceOnce(t *testing.T) {
	const path, star = "a,b\nb,c\nc,d\n", "a,b\na,c\na,d\n"
	folderOf := func(name, text string) string {
		return newFixture(t, network(t, name, text), suite.Settings{"costs": "uniform:1-9"}).dir
	}
	_, rows := merge(t, folderOf("g.csv", path), folderOf("g.csv", star), folderOf("h.csv", path), folderOf("h.csv", path))
	summaries := results.Summarise(rows, func(*results.Row) results.Number { return "" })
	if all := summaries[len(summaries)-1]; len(rows) != 3 || all.Count != 2 || all.Repeats != 1 {
		t.Errorf("%d rows give %+v", len(rows), all)
	}
}

// takeOver returns a run of some items that goes on from the folder.
func (f *fixture) takeOver(items []suite.Item) (*runner.Run, error) {
	run := &runner.Run{Folder: f.dir, Plan: &suite.Plan{Items: items}, Note: func(string) {}}
	return run, run.TakeOver(f.Context(), f.dir, &f.manifest)
}

func TestTheRowsStandInForTheState(t *testing.T) {
	f := newFixture(t, mesh, suite.Settings{"k": "+1,+2"}, "greedy")
	bare := append([]suite.Item{}, f.plan.Items...)
	bare[0].Algorithms = nil
	for want, items := range map[string][]suite.Item{"drop 1 of its rows": f.plan.Items[:1], "this command lacks": bare} {
		if _, err := f.takeOver(items); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	run, err := f.takeOver(f.plan.Items)
	check(t, err)
	check(t, run.Local(t.Context()))
	key := f.all[1].Key
	if r := folder.ReadState(f.dir).Record(key); r == nil || r.Row.Ratio != f.all[1].Row.Ratio ||
		folder.ReadState(f.dir).Attempt(key, "greedy") == nil {
		t.Errorf("the record is %+v", r)
	}
}

func TestAFileThatIsReadDifferentlyTodayIsNotMixedIn(t *testing.T) {
	settings := suite.Settings{"costs": "unit"}
	f := newFixture(t, network(t, "g.csv", "a,b\nb,c\nc,d\n"), settings)
	// The earlier reader has made another network of the same file.
	other := newFixture(t, network(t, "g.csv", "a,b\na,c\na,d\n"), settings)
	f.proofs, f.all[0].Row = other.proofs, other.all[0].Row
	f.certify(0)
	f.write()
	if _, err := verify(t, f.dir); err == nil || !strings.Contains(err.Error(), "not about the instance") {
		t.Errorf("today's folder gives %v", err)
	}
	f.manifest.ReadBy = 1
	check(t, files.WriteJSON(filepath.Join(f.dir, "manifest.json"), f.manifest))
	if got, err := verify(t, f.dir); err != nil || len(got.Misread) != 1 {
		t.Errorf("an earlier folder gives %+v and %v", got, err)
	}
	if _, err := f.takeOver(f.plan.Items); err == nil || !strings.Contains(err.Error(), "g.csv differently") {
		t.Errorf("going on gives %v", err)
	}
	merge(t, f.dir, other.dir)
}

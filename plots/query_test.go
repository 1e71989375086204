package plots

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
)

// solved returns a row about the instance with a hash.
func solved(name, hash results.Text, ratio results.Number) results.Row {
	return results.Row{
		Dataset: "d", Instance: name, InstanceHash: hash, GraphHash: hash, Status: results.Optimal, CostModel: "unit",
		K: "3", WGMVCost: ratio, ILPOpt: "1", ILPLower: "1", Ratio: ratio,
	}
}

func folderOf(t *testing.T, rows []results.Row, attempts ...results.AlgorithmRow) string {
	t.Helper()
	folder := t.TempDir()
	if err := files.WriteCSV(filepath.Join(folder, store.ResultsFile), rows); err != nil {
		t.Fatal(err)
	}
	if attempts != nil {
		if err := files.WriteCSV(filepath.Join(folder, store.AlgorithmsFile), attempts); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func tableOf(t *testing.T, format string, q Query, folders ...string) string {
	t.Helper()
	var out strings.Builder
	if err := Table(&out, format, q, folders...); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestStatistics(t *testing.T) {
	unsolved := results.Row{Dataset: "d", Status: results.TimeLimit}
	trivial := results.Row{Dataset: "d", Status: results.Trivial, Ratio: "1"}
	folder := folderOf(t,
		[]results.Row{solved("a", "1", "1"), solved("b", "2", "2"), solved("c", "3", "6"), unsolved, trivial})
	q := Query{Statistics: []string{"count", "missing", "mean", "median", "min", "max"}}
	if got := tableOf(t, "csv", q, folder); !strings.HasSuffix(got, "\nd,3,1,3,2,1,6\n") {
		t.Error(got)
	}
}

func TestAnInstanceCountsOnceInEachCell(t *testing.T) {
	elsewhere := solved("copy", "1", "1")
	elsewhere.Dataset = "e"
	folder := folderOf(t,
		[]results.Row{solved("a.gml", "1", "1"), solved("a.json", "1", "1"), solved("b", "2", "2"), elsewhere})
	q := Query{Statistics: []string{"count", "missing", "mean"}}
	if got := tableOf(t, "csv", q, folder); !strings.HasSuffix(got, "\nd,2,0,1.5\ne,1,0,1\nall,2,0,1.5\n") {
		t.Error(got)
	}
	if got := tableOf(t, "text", q, folder); !strings.Contains(got, "rows that repeat one: 2.") {
		t.Error(got)
	}
}

func TestOneNetworkUnderManyNamesGivesNoInterval(t *testing.T) {
	for graphs, want := range map[int]bool{1: false, 12: true} {
		var rows []results.Row
		for i := range 12 {
			name := results.Text(rune('a' + i))
			row := solved(name, name, []results.Number{"1", "2"}[i%2])
			row.GraphHash = results.Text(rune('a' + i%graphs))
			rows = append(rows, row)
		}
		got := tableOf(t, "csv", Query{Statistics: []string{"interval"}}, folderOf(t, rows))
		if strings.HasSuffix(got, "d,,\n") == want {
			t.Errorf("%d graphs give %s", graphs, got)
		}
	}
}

func TestTheBestRowsStandWhateverTheOrderOfFolders(t *testing.T) {
	timedOut := func(lower results.Number) []results.Row {
		return []results.Row{{Instance: "x", InstanceHash: "1", Status: results.TimeLimit, WGMVCost: "9", ILPLower: lower}}
	}
	failed := results.AlgorithmRow{Algorithm: "mine", Status: results.Error, Row: 1}
	covered := results.AlgorithmRow{Algorithm: "mine", Status: results.Covered, Cost: "8", Row: 1}
	q := Query{Instances: true, Rows: []string{"algorithm"}, Values: []string{"ilp_lower", "cost"}}
	for _, lower := range [][2]results.Number{{"5", "7"}, {"7", "5"}} {
		a, b := folderOf(t, timedOut(lower[0]), failed), folderOf(t, timedOut(lower[1]), covered)
		for _, got := range []string{tableOf(t, "csv", q, a, b), tableOf(t, "csv", q, b, a)} {
			if got != "instance,algorithm,ilp_lower,cost\nx,wgmv,7,9\nx,mine,7,8\n" {
				t.Error(got)
			}
		}
	}
}

func TestConditionsAndTheirCaptions(t *testing.T) {
	folder := folderOf(t, []results.Row{solved("a_1", "1", "1"), solved("b", "2", "2"), solved("c,d", "3", "3")})
	for where, want := range map[string]struct {
		rows    int
		caption string
	}{
		"instance!=a_1": {2, "instance ≠ a_1."}, "wgmv_cost>=2": {2, "wgmv cost ≥ 2."}, "ratio<2": {1, "ratio < 2."},
		"ratio == 1.0,3": {2, "ratio = 1.0,3."}, "instance=c,d": {1, "instance = c,d."},
	} {
		q := Query{Instances: true, Where: []string{where}}
		rows, text := strings.Count(tableOf(t, "csv", q, folder), "\n")-1, tableOf(t, "text", q, folder)
		if rows != want.rows || !strings.Contains(text, "Only where "+want.caption) {
			t.Errorf("%s gives %s", where, text)
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	row := solved("=1+1", "1", "1")
	row.Dataset, row.Detail, row.KGiven = "@a", "-b", "+2"
	q := Query{Instances: true, Values: []string{"dataset", "detail", "k_given", "ratio"}}
	if got := tableOf(t, "csv", q, folderOf(t, []results.Row{row})); !strings.HasSuffix(got, "\n'=1+1,'@a,'-b,'+2,1\n") {
		t.Error(got)
	}
}

func TestAReportReplacesAndRemovesOnlyItsOwnFiles(t *testing.T) {
	withP := solved("a", "1", "1")
	withP.P = "2"
	folder := folderOf(t, []results.Row{withP})
	if err := Report(folder); err != nil || !store.Holds(folder, "tables/ratio_by_p.tex") {
		t.Fatal(err)
	}
	withQ := solved("a", "1", "1")
	withQ.Q = "2"
	mine := filepath.Join(folder, "tables", "ratio_by_q.tex")
	if err := files.WriteCSV(filepath.Join(folder, store.ResultsFile), []results.Row{withQ}); err != nil {
		t.Fatal(err)
	}
	if err := files.WriteBytes(mine, []byte("mine")); err != nil {
		t.Fatal(err)
	}
	err := Report(folder)
	if text, _ := os.ReadFile(mine); err == nil || !strings.Contains(err.Error(), "in the way") || string(text) != "mine" {
		t.Errorf("got %v and %q", err, text)
	}
	if err := os.Rename(mine, mine+".old"); err != nil {
		t.Fatal(err)
	}
	if err := Report(folder); err != nil || store.Holds(folder, "tables/ratio_by_p.tex") ||
		!store.Holds(folder, "tables/ratio_by_q.tex.old") {
		t.Errorf("got %v, or the wrong files", err)
	}
}

// mine is worse than WGMV where both have a cover, and fails where WGMV is bad.
func TestAlgorithmsAreComparedOnTheSameInstances(t *testing.T) {
	covered := func(name results.Text, row int, cost results.Number) results.AlgorithmRow {
		return results.AlgorithmRow{Algorithm: name, Status: results.Covered, Cost: cost, Row: row}
	}
	folder := folderOf(t, []results.Row{solved("easy", "1", "1"), solved("hard", "2", "5")},
		covered("wgmv", 1, "1"), covered("mine", 1, "2"), results.AlgorithmRow{Algorithm: "broken", Row: 1},
		covered("wgmv", 2, "5"), results.AlgorithmRow{Algorithm: "mine", Status: results.TimeLimit, Row: 2})
	q := Query{Rows: []string{"algorithm"}, Statistics: []string{"count", "missing", "mean"}}
	if got := tableOf(t, "csv", q, folder); !strings.HasSuffix(got, "\nwgmv,1,0,1\nbroken,0,1,\nmine,1,1,2\n") {
		t.Error(got)
	}
	if got := tableOf(t, "text", q, folder); !strings.Contains(got, "which leaves out 1.") {
		t.Error(got)
	}
}

func TestSorting(t *testing.T) {
	unsolved := results.Row{Instance: "a", Status: results.TimeLimit}
	folder := folderOf(t, []results.Row{unsolved, solved("b", "1", "10"), solved("c", "2", "9")})
	for key, want := range map[string]string{
		"max": "c,9 b,10 a,", "-max": "b,10 c,9 a,", "-instance": "c,9 b,10 a,",
	} {
		q := Query{Rows: []string{"instance"}, Statistics: []string{"max"}, Sort: []string{key}}
		if got := strings.Fields(tableOf(t, "csv", q, folder)); strings.Join(got[1:], " ") != want+" all,10" {
			t.Errorf("%s gives %s", key, got)
		}
	}
	if err := Table(&strings.Builder{}, "csv", Query{Sort: []string{"colour"}}, folder); err == nil {
		t.Error("sorted by a column that is not there")
	}
}

func TestTheWorstKnownRatioIsTheAtlass(t *testing.T) {
	row := solved("a", "1", "1")
	row.Lambda, row.Beta = "1", "2"
	q := Query{Instances: true, Values: []string{"floor"}}
	if got := tableOf(t, "csv", q, folderOf(t, []results.Row{row})); !strings.HasSuffix(got, "\na,4\n") {
		t.Error(got)
	}
}

package results_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"pliable/certificate"
	"pliable/experiments/results"
	"pliable/internal/files/store"
	"pliable/internal/number/plain"
)

// With unit costs each graph is a cluster and a stratum of its own. The jackknife of the paired
// differences is then their usual standard error, so the effect of k − λ is that of a paired t-test.
func TestAnEffectIsThatOfAPairedTest(t *testing.T) {
	study := plain.Draw(1, 20)
	var cells []plain.Row
	var differences []float64
	for _, graph := range plain.Levels(study.Rows, "instance") {
		own := plain.Where(plain.Where(study.Rows, "instance", graph), "cost_model", "unit")
		own = plain.Where(plain.Where(plain.Where(own, "_excess", "1", "3"), "link_model", "all"), "status", "optimal")
		if len(own) == 2 && !strings.HasSuffix(graph, "copy") {
			// Differences that vary little would get the least standard error, and not their own.
			own[1]["ratio"] = fmt.Sprint(own[1].Number("ratio") + float64(len(differences)%3))
			cells = append(cells, own...)
			differences = append(differences, own[1].Number("ratio")-own[0].Number("ratio"))
		}
	}
	for _, r := range cells {
		r["dataset"] = "one"
	}
	effects := results.Effects(rowsOf(t, cells))
	comparisons := 0
	for _, e := range effects {
		comparisons += e.Comparisons
	}
	graphs := float64(len(differences))
	mean, deviation := stat.MeanStdDev(differences, nil)
	half := distuv.StudentsT{Sigma: 1, Nu: graphs - 1}.Quantile(1-0.025/float64(comparisons)) * deviation / math.Sqrt(graphs)
	got := plain.Where(cellsOf(t, effects), "factor", "excess")[0]
	for column, want := range map[string]float64{
		"from": 1, "to": 3, "difference": math.Round(mean*1e5) / 1e5, "margin": 0.02,
		"low": math.Floor((mean-half)*1e5) / 1e5, "high": math.Ceil((mean+half)*1e5) / 1e5,
		"largest": math.Ceil((mean+half)*1e5) / 1e5, "levels": 2, "comparisons": 1, "count": 2 * graphs, "unsolved": 0,
	} {
		if !plain.Near(got[column], want, 1e-9) {
			t.Errorf("%s is %s, want %v", column, got[column], want)
		}
	}
	if got["verdict"] != "effect" || got["dataset"] != "one" || got["cost_model"] != "unit" || got["ties"] != "first" {
		t.Error(got)
	}
}

// twoLevels has a row at k = 2 and one at k = 3 on each of twelve graphs. The first has the ratio 1.
func twoLevels(second results.Row) (rows []results.Row) {
	for graph := range 12 {
		second.Instance, second.K, second.N = results.Text(fmt.Sprint(graph)), "3", "9"
		rows = append(rows, second, results.Row{Instance: second.Instance, K: "2", N: "9", Status: results.Optimal, Ratio: "1"})
	}
	return rows
}

func TestAnUnsolvedRowEntersByItsTightestBounds(t *testing.T) {
	// Equal values get the least error: two exceptions among 12, times Student's quantile for 11 degrees of freedom.
	// If twelve ratios are surely above 1, they and one usual exception of 0.25 give the size.
	halfAt := func(above float64) float64 {
		size := 0.25
		if above > 0 {
			size = math.Sqrt((12*above*above + 0.25*0.25) / 13)
		}
		return 2.200985 * 2 * size / 12
	}
	for _, c := range []struct {
		row       results.Row
		low, high float64
		verdict   string
	}{
		{results.Row{WGMVCost: "30", ILPLower: "20", ILPUpper: "25", RatioDual: "2"}, 0.2, 0.5, results.HasEffect},
		{results.Row{WGMVCost: "30", ILPUpper: "30", RatioLP: "1.4", RatioDual: "2"}, 0, 0.4, results.Undecided},
		{results.Row{WGMVCost: "30", ILPLower: "29.7", ILPUpper: "30"}, 0, 0.0101, results.Undecided},
		{results.Row{BoundBest: "5"}, 0, 4, results.Undecided},
	} {
		c.row.Status = results.TimeLimit
		e, half := results.Effects(twoLevels(c.row))[0], halfAt(c.low)
		near := func(x results.Number, want float64) bool { return plain.Near(string(x), want, 2e-5) }
		if !near(e.Low, c.low-half) || !near(e.High, c.high+half) || e.Verdict != c.verdict || e.Difference != "" ||
			e.Unsolved != 12 || e.Count != 24 {
			t.Errorf("%+v gives %+v", c.row, e)
		}
	}
	falling := results.Effects(twoLevels(results.Row{Status: results.Optimal, Ratio: "0.9"}))[0]
	if falling.Difference != "-0.1" || falling.Largest != "0.19171" || falling.Verdict != results.HasEffect {
		t.Errorf("%+v", falling)
	}
}

func TestLinkModelsAreComparedUpwards(t *testing.T) {
	for _, names := range [][2]results.Text{{"a", "b"}, {"b", "a"}} {
		rows := twoLevels(results.Row{Status: results.Optimal, Ratio: "1.5"})
		for i := range rows {
			rows[i].K, rows[i].LinkModel = "", names[i%2]
		}
		if e := results.Effects(rows)[0]; e.From != names[1] || e.To != names[0] || e.Difference != "0.5" {
			t.Errorf("%+v", e)
		}
	}
}

func TestFillRefusesValuesOutOfOrder(t *testing.T) {
	for _, c := range []struct {
		dual, lp, lower, cost int64
		breach                string
	}{
		{4, 4, 4, 4, ""}, {2, 3, 4, 4, ""},
		{4, 3, 4, 4, "Σy is 4, above LP"}, {2, 5, 4, 4, "the lower bound is 5, above the upper bound"}, {2, 3, 4, 5, "cost is 5, above 2·Σy"},
	} {
		in := path()
		in.Family.Edges = append(in.Family.Edges, [3]int64{1, 1, 7}) // a loop
		var row results.Row
		err := row.Fill(&certificate.Certificate{
			Instance: *in, Lambda: new(int64(1)), FamilySize: new(2),
			WGMV: &certificate.WGMV{Cost: c.cost, Dual: big.NewRat(c.dual, 1)},
			LP:   &certificate.LP{Value: big.NewRat(c.lp, 1)}, ILP: &certificate.ILP{Lower: c.lower, Upper: c.lower},
		})
		if (err == nil) != (c.breach == "") || err != nil && !strings.Contains(err.Error(), c.breach) {
			t.Errorf("%+v gives %v", c, err)
		}
		if got := fmt.Sprint([]results.Number{
			row.N, row.Edges, row.Links, row.K, row.Lambda, row.Beta, row.FamilySize, row.BoundBeta, row.BoundBest,
		}); got != "[3 2 2 2 1 1 2 5.5 2]" {
			t.Error(got)
		}
	}
}

func TestAnEffectOfVersion3KeepsItsNarrowerInterval(t *testing.T) {
	rows := twoLevels(results.Row{Status: results.Optimal, Ratio: "1"})
	if e := results.Effects(rows)[0]; e.High != "0.09171" || e.Verdict != results.Undecided { // 2.201 · 0.5 / 12
		t.Errorf("%+v", e)
	}
	for i := range rows {
		rows[i].OrderHash = store.AsReleased
	}
	if e := results.Effects(rows)[0]; e.High != "0.00367" || e.Verdict != results.NoEffect { // 2.201 · 0.02 / 12
		t.Errorf("%+v", e)
	}
}

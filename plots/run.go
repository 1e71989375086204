package plots

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"pliable/certificate"
	"pliable/experiments/results"
	"pliable/internal/store"
	"pliable/internal/tabular"
)

// An axis is a grouping with its name in a sentence and above a column.
type axis struct {
	grouping
	name, heading string
}

var (
	byK       = axis{groupK, "k", "k"}
	byLambda  = axis{groupLambda, "λ", "λ"}
	byBeta    = axis{groupBeta, "β", "β"}
	byLeast   = axis{groupLeastBeta, "least β", "Least β"}
	byDataset = axis{groupDataset, "dataset", "Dataset"}
)

// A measure is what WGMV's cost is divided by.
type measure struct {
	label, words string
	of           func(*results.Row) results.Number
}

var measures = []measure{
	{"WGMV / OPT", "the proved optimum", func(r *results.Row) results.Number { return r.Ratio }},
	{"WGMV / LP", "the LP optimum", func(r *results.Row) results.Number { return r.RatioLP }},
	{"WGMV / dual", "its own dual", func(r *results.Row) results.Number { return r.RatioDual }},
}

// A run is the rows of a result folder.
type run struct {
	all     []results.Row
	rows    []results.Row // without the trivial and the infeasible
	total   results.Summary
	measure measure // the sharpest that any row has
}

func runReport(folder string) (*report, error) {
	all, err := results.Read(folder)
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s has no rows", filepath.Join(folder, "results.csv"))
	}
	var timings []results.Timing
	if store.Holds(folder, "timings.csv") {
		if timings, err = store.ReadCSV[results.Timing](filepath.Join(folder, "timings.csv"), "status", "total_seconds"); err != nil {
			return nil, err
		}
	}
	d := &run{all: all, total: total(all), measure: measures[0]}
	d.rows = slices.DeleteFunc(slices.Clone(all), func(r results.Row) bool { return r.Status == results.Trivial || r.Status == results.Infeasible })
	for _, m := range slices.Backward(measures) {
		if (grouping{Key: m.of}).Known(d.rows) {
			d.measure = m
		}
	}
	r := &report{Title: "WGMV against the optimum", Findings: d.findings(), Tables: d.tables(), Gallery: "The worst instances", Instances: d.instances()}
	r.Pictures = slices.DeleteFunc(d.pictures(timings), func(p *picture) bool { return p == nil })
	for i, row := range d.worst(3) {
		if c := readCertificate(folder, string(row.Certificate)); c != nil {
			caption := fmt.Sprintf("%s in %s: %s is %s.", row.Label(), row.Dataset, d.measure.label, fixed(d.measure.of(&row), 3))
			r.Drawings = append(r.Drawings, &picture{Name: fmt.Sprint("worst_", i+1), Caption: caption, Figure: covers(c)})
		}
	}
	return r, nil
}

func last[T any](list []T) T { return list[len(list)-1] }

// readCertificate returns nil for a certificate that is missing or cannot be drawn.
func readCertificate(folder, name string) *certificate.Certificate {
	if !filepath.IsLocal(name) {
		return nil
	}
	c, err := certificate.Read(filepath.Join(folder, name))
	if err != nil || drawable(c) != nil {
		return nil
	}
	return c
}

// worst returns the rows with the highest ratios, one for each instance.
func (d *run) worst(count int) (worst []results.Row) {
	rows := slices.Clone(d.rows)
	slices.SortStableFunc(rows, func(a, b results.Row) int { return cmp.Compare(d.measure.of(&b).Float(), d.measure.of(&a).Float()) })
	for _, r := range rows {
		if len(worst) < count && d.measure.of(&r) != "" && !slices.ContainsFunc(worst, func(w results.Row) bool { return w.Instance == r.Instance && w.Seed == r.Seed }) {
			worst = append(worst, r)
		}
	}
	return worst
}

func (d *run) findings() []string {
	t := d.total
	say := []string{fmt.Sprintf("Instances: %d in all, %d solved to a proved optimum, %d unsolved, %d with nothing to cover and %d with no cover.", t.Count, t.Solved, t.Unsolved, t.Trivial, t.Infeasible)}
	if t.Solved > 0 {
		exact := 0
		for _, r := range d.rows {
			if r.Status == results.Optimal && r.WGMVCost == r.ILPOpt {
				exact++
			}
		}
		say = append(say,
			fmt.Sprintf("WGMV’s cover costs %s times the optimum on average and %s at the median, and is optimal on %.0f%% of the solved instances.", fixed(t.RatioMean, 3), fixed(t.RatioMedian, 3), 100*float64(exact)/float64(t.Solved)),
			fmt.Sprintf("The worst ratio is %s, on %s.", fixed(t.RatioMax, 3), t.WorstInstance))
	}
	if t.BoundBest != "" {
		say = append(say, fmt.Sprintf("The theorems allow %.3g.", t.BoundBest.Float()))
	} else if t.RatioDualMax != "" {
		say = append(say, "No one bound is proven for all of these families.")
	}
	if t.RatioDualMax != "" {
		say = append(say, fmt.Sprintf("WGMV’s own dual proves a ratio of %s on average, and %s at worst.", fixed(t.RatioDualMean, 3), fixed(t.RatioDualMax, 3)))
	}
	if t.GapMax != "" {
		say = append(say, fmt.Sprintf("The integrality gap of (P) is %s on average, and %s at worst.", fixed(t.GapMean, 3), fixed(t.GapMax, 3)))
	}
	if t.UnsolvedMax != "" {
		say = append(say, fmt.Sprintf("No unsolved instance has a ratio above %s.", fixed(t.UnsolvedMax, 3)))
	}
	return say
}

func (d *run) instances() tabular.Table {
	t := tabular.Table{Header: []string{"Instance", "Dataset", "Costs", "Seed", "n", "k", "λ", "β", "Status", "WGMV", "Dual", "LP", "OPT", "Ratio", "Detail"}}
	brief := func(x results.Number) string {
		if len(x) > 9 && x.Float() < 1e7 {
			return fmt.Sprintf("%.7g", x.Float())
		}
		return string(x)
	}
	for _, r := range d.all {
		t.Rows = append(t.Rows, []string{
			string(r.Instance), string(r.Dataset), string(r.CostModel), string(r.Seed), string(r.N), string(r.K), string(r.Lambda), string(r.Beta), string(r.Status),
			brief(r.WGMVCost), brief(r.WGMVDual), brief(r.LPOpt), brief(r.ILPOpt), fixed(r.Ratio, 4), string(r.Detail),
		})
	}
	return t
}

package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"pliable/experiments/results"
	"pliable/internal/tabular"
)

const dash = "–"

// fixed writes a number with so many decimals, which aligns those of a column.
func fixed(x results.Number, decimals int) string {
	if x == "" {
		return dash
	}
	return strconv.FormatFloat(x.Float(), 'f', decimals, 64)
}

func (d *run) tables() []tabular.Table {
	var tables []tabular.Table
	for _, by := range []axis{byK, byLambda, byBeta, byLeast} {
		if by.Known(d.all) {
			tables = append(tables, d.ratioTable(by))
		}
	}
	tables = append(tables, d.ratioTable(byDataset), d.gapTable())
	if byLambda.Known(d.rows) {
		tables = append(tables, d.gridTable())
	}
	return tables
}

// lines returns the summaries of a table's rows and their names, with the total last.
func (d *run) lines(by axis) (names []string, summaries []results.Summary) {
	summaries = by.Lines(d.all)
	for _, s := range summaries {
		if by.name == byDataset.name {
			names = append(names, string(s.Dataset))
		} else {
			names = append(names, cmp.Or(string(s.Key), dash))
		}
	}
	return append(names, "All"), append(summaries, d.total)
}

// leftOut says which instances no statistic counts.
func (d *run) leftOut() string {
	if d.total.Trivial+d.total.Infeasible == 0 {
		return ""
	}
	return fmt.Sprintf(" Not counted: %d instances with nothing to cover and %d with no cover.", d.total.Trivial, d.total.Infeasible)
}

func (d *run) ratioTable(by axis) tabular.Table {
	t := tabular.Table{
		Name: "ratio_by_" + by.Column, Total: true,
		Caption: "The cost of WGMV's cover over the proved optimum, by " + by.name + ". The statistics are over the solved instances. " +
			"The bounds are the weakest in each row: 6 − 1/(β+1), and the best that is proven." + d.leftOut(),
		Groups: []tabular.Group{{Span: 1}, {Title: "Instances", Span: 2}, {Title: "WGMV / OPT", Span: 4}, {Title: "Bound", Span: 2}},
		Header: []string{by.heading, "solved", "unsolved", "mean", "median", "95%", "max", "by β", "best"},
	}
	names, summaries := d.lines(by)
	for i, s := range summaries {
		t.Rows = append(t.Rows, []string{
			names[i], strconv.Itoa(s.Solved), strconv.Itoa(s.Unsolved),
			fixed(s.RatioMean, 3), fixed(s.RatioMedian, 3), fixed(s.RatioP95, 3), fixed(s.RatioMax, 3), fixed(s.BoundBeta, 2), fixed(s.BoundBest, 2),
		})
	}
	return t
}

func (d *run) gapTable() tabular.Table {
	t := tabular.Table{
		Name: "gaps_by_dataset", Total: true,
		Caption: "The cost of WGMV's cover over its own dual and over the LP optimum, and the integrality gap, by dataset. Each is over the instances on which it is known." + d.leftOut(),
		Groups:  []tabular.Group{{Span: 1}, {Title: "Instances", Span: 2}, {Title: "WGMV / dual", Span: 2}, {Title: "WGMV / LP", Span: 2}, {Title: "OPT / LP", Span: 2}},
		Header:  []string{"Dataset", "solved", "unsolved", "mean", "max", "mean", "max", "mean", "max"},
	}
	names, summaries := d.lines(byDataset)
	for i, s := range summaries {
		row := []string{names[i], strconv.Itoa(s.Solved), strconv.Itoa(s.Unsolved)}
		for _, x := range []results.Number{s.RatioDualMean, s.RatioDualMax, s.RatioLPMean, s.RatioLPMax, s.GapMean, s.GapMax} {
			row = append(row, fixed(x, 3))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func sortedKeys(keys []results.Number) []results.Number {
	keys = slices.Clone(keys)
	slices.SortFunc(keys, func(a, b results.Number) int { return cmp.Or(cmp.Compare(a.Float(), b.Float()), cmp.Compare(a, b)) })
	return slices.Compact(keys)
}

// grid lays cells out with k down and λ across. If there are too many λ for a
// page, it lists the cells instead.
func grid(name, caption string, cells map[[2]results.Number]string) tabular.Table {
	const mostColumns = 10
	var ks, lambdas []results.Number
	for at := range cells {
		ks, lambdas = append(ks, at[0]), append(lambdas, at[1])
	}
	ks, lambdas = sortedKeys(ks), sortedKeys(lambdas)
	t := tabular.Table{Name: name, Caption: caption, Header: []string{"k", "λ", "ratio"}}
	if len(lambdas) <= mostColumns {
		t.Groups, t.Header = []tabular.Group{{Span: 1}, {Title: "λ", Span: len(lambdas)}}, t.Header[:1]
		for _, lambda := range lambdas {
			t.Header = append(t.Header, string(lambda))
		}
	}
	for _, k := range ks {
		row := []string{string(k)}
		for _, lambda := range lambdas {
			cell := cells[[2]results.Number{k, lambda}]
			if row = append(row, cell); t.Groups == nil && cell != "" {
				t.Rows = append(t.Rows, []string{string(k), string(lambda), cell})
			}
		}
		if t.Groups != nil {
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

func (d *run) gridTable() tabular.Table {
	groups, cells := map[[2]results.Number][]results.Row{}, map[[2]results.Number]string{}
	for _, r := range d.rows {
		if at := [2]results.Number{r.K, r.Lambda}; r.Lambda != "" {
			groups[at] = append(groups[at], r)
		}
	}
	for at, rows := range groups { // the marks go in front, so that the decimals stay aligned
		s := total(rows)
		if cells[at] = fixed(s.RatioMax, 3); s.BoundBest == "2" {
			cells[at] = "†" + cells[at]
		}
		if s.Unsolved > 0 {
			cells[at] = fmt.Sprintf("(%d) %s", s.Unsolved, cells[at])
		}
	}
	caption := "The worst measured ratio of WGMV's cost to the proved optimum, at each k and λ. The proven bound is 2 where marked †, and 5 elsewhere."
	if d.total.Unsolved > 0 {
		caption += " The number of unsolved instances is in brackets."
	}
	return grid("ratio_grid", caption, cells)
}

package plots

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"pliable/internal/stats"
	"pliable/internal/tabular"
	"pliable/internal/words"
)

// A measure is a statistic of a value.
type measure struct{ statistic, value string }

var statistics = []string{"count", "missing", "mean", "interval", "median", "p95", "min", "max", "wins", "ties", "losses"}

func (q Query) measures(exact bool) (all []measure, err error) {
	values, wanted := q.Values, q.Statistics
	if values == nil {
		values = []string{"ratio"}
	}
	if wanted == nil {
		if wanted = []string{"count", "mean", "interval"}; q.Columns == nil {
			wanted = append(wanted, "max")
		}
	}
	var own []measure
	for _, word := range wanted {
		statistic, value, single := strings.Cut(word, ":")
		if !slices.Contains(statistics, statistic) {
			return nil, fmt.Errorf("unknown statistic %q; use %s", statistic, strings.Join(statistics, ", "))
		} else if single {
			own, err = append(own, measure{statistic, value}), cmp.Or(err, checkColumns(value))
		}
	}
	for _, value := range values {
		for _, statistic := range wanted {
			if statistic == "interval" && exact {
				all = append(all, measure{"low", value}, measure{"high", value})
			} else if !strings.Contains(statistic, ":") {
				all = append(all, measure{statistic, value})
			}
		}
	}
	return append(all, own...), err
}

// of returns the measure of some records as a cell.
func (m measure) of(records []record, exact bool) string {
	show := func(x float64) string {
		if !exact {
			return format(m.value, x)
		} else if math.IsNaN(x) {
			return ""
		}
		return strconv.FormatFloat(x, 'g', 13, 64)
	}
	observed, sorted := known(records, m.value)
	switch m.statistic {
	case "count":
		return strconv.Itoa(len(sorted))
	case "missing":
		return strconv.Itoa(len(records) - len(sorted))
	case "wins", "ties", "losses":
		return strconv.Itoa(len(filter(records, func(r record) bool {
			own, _ := new(big.Rat).SetString(r.cell("cost"))
			wgmv, _ := new(big.Rat).SetString(string(r.WGMVCost))
			return own != nil && wgmv != nil && []string{"wins", "ties", "losses"}[own.Cmp(wgmv)+1] == m.statistic
		})))
	}
	// A bound holds for a cell only if each row that got as far as WGMV has one.
	if sorted == nil || strings.HasPrefix(m.value, "bound") && slices.ContainsFunc(records, func(r record) bool { return r.WGMVCost != "" && r.cell(m.value) == "" }) {
		return show(math.NaN())
	} else if share, ranked := map[string]float64{"min": 0, "median": 0.5, "p95": 0.95, "max": 1}[m.statistic]; ranked {
		return show(stats.Quantile(sorted, share))
	} else if m.statistic == "mean" {
		return show(stat.Mean(sorted, nil))
	}
	switch low, high := stats.Interval(observed); {
	case m.statistic == "high":
		return show(high)
	case m.statistic == "low" || math.IsNaN(low):
		return show(low)
	default:
		return show(low) + dash + show(high)
	}
}

// pivot groups the records down and across, and ends with a row for them all.
func pivot(all []record, q Query, exact bool) (t tabular.Table, err error) {
	records := filter(all, record.counts)
	measures, err := q.measures(exact)
	if err != nil {
		return t, err
	}
	if q.Rows == nil {
		q.Rows = []string{"dataset"}
	}
	t.Names, t.Groups = len(q.Rows), []tabular.Group{{Span: len(q.Rows)}}
	for _, name := range q.Rows {
		t.Header = append(t.Header, title(name, all, exact))
	}
	across, down := groupBy(records, q.Columns...), groupBy(records, q.Rows...)
	several := slices.ContainsFunc(measures, func(m measure) bool { return m.value != measures[0].value })
	for _, g := range across {
		for _, m := range measures {
			var parts []string
			for i, name := range q.Columns {
				if parts = append(parts, cmp.Or(g.key[i], dash)); !math.IsNaN(parse(g.key[i])) {
					parts[i] = title(name, all, exact) + " = " + g.key[i]
				}
			}
			if several || q.Columns == nil && !exact {
				parts = append(parts, title(m.value, all, exact))
			}
			header := m.statistic
			if header == "interval" {
				header = "95% interval"
			}
			if len(measures) == 1 && q.Columns != nil {
				t.Header, t.Groups = append(t.Header, strings.Join(parts, ", ")), nil
			} else if t.Header = append(t.Header, header); len(t.Groups) > 1 && last(t.Groups).Title == strings.Join(parts, ", ") {
				t.Groups[len(t.Groups)-1].Span++
			} else {
				t.Groups = append(t.Groups, tabular.Group{Title: strings.Join(parts, ", "), Span: 1})
			}
		}
	}
	notes := cautions(records, down, q)
	if t.Total = len(down) > 1 && !slices.ContainsFunc(q.Rows, func(name string) bool { return name == "algorithm" || name == "ties" || name == "cost_model" }); t.Total {
		down = append(down, group{append([]string{"all"}, slices.Repeat([]string{" "}, len(q.Rows)-1)...), records})
	}
	for _, line := range down {
		var row []string
		for _, name := range line.key {
			if name == "" && !exact {
				name = dash
			}
			row = append(row, strings.TrimSpace(name))
		}
		cells := groupBy(line.records, q.Columns...)
		for _, g := range across {
			var own []record
			if at := slices.IndexFunc(cells, func(c group) bool { return slices.Equal(c.key, g.key) }); at >= 0 {
				own = cells[at].records
			}
			for _, m := range measures {
				row = append(row, m.of(own, exact))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	t.Caption = cmp.Or(q.Caption, caption(all, q, measures)) + notes
	return t, nil
}

func caption(all []record, q Query, measures []measure) string {
	var by, values []string
	for _, name := range slices.Concat(q.Rows, q.Columns) {
		by = append(by, heading(name))
	}
	for _, m := range measures {
		if m.value == measures[0].value || slices.Contains(q.Values, m.value) {
			values = append(values, title(m.value, all, false))
		}
	}
	text := strings.Join(slices.Compact(values), ", ")
	if len(measures) == 1 {
		text = "The " + measures[0].statistic + " of " + text
	}
	text += " by " + strings.Join(by, " and ") + "." + q.where()
	has := func(statistic string) bool {
		return slices.ContainsFunc(measures, func(m measure) bool { return m.statistic == statistic })
	}
	if has("interval") {
		text += fmt.Sprintf(" Intervals are for the mean, and need %d graphs and %[1]d cost draws.", stats.FewestClusters)
	}
	if has("wins") {
		text += " A win is a cover cheaper than WGMV's on the same instance."
	}
	records := filter(all, record.counts)
	if _, measured := known(records, measures[0].value); len(measured) < len(records) {
		text += fmt.Sprintf(" %d of %d rows lack the value, and are left out.", len(records)-len(measured), len(records))
	}
	if len(records) < len(all) {
		text += fmt.Sprintf(" Not counted: %d with nothing to cover or with no cover.", len(all)-len(records))
	}
	return text
}

// cautions say what the cells pool. They stay in a caption that the user has set.
func cautions(records []record, down []group, q Query) (text string) {
	shown := slices.Concat(q.Rows, q.Columns)
	for _, factor := range [][2]string{{"family", "families"}, {"cost_model", "cost models"}, {"ties", "tie rules"}, {"algorithm", "algorithms"}} {
		if all := levels(records, factor[0]); len(all) > 1 && !slices.Contains(shown, factor[0]) {
			text += fmt.Sprintf(" Pools the %s %s.", factor[1], words.Some(all, 6))
		}
	}
	datasets := func(g group) []string { return slices.Sorted(slices.Values(levels(g.records, "dataset"))) }
	if !slices.Contains(shown, "dataset") && !slices.Contains(shown, "instance") && slices.ContainsFunc(down, func(g group) bool { return !slices.Equal(datasets(g), datasets(down[0])) }) {
		text += " The groups draw on different datasets, and so differ in more than is shown."
	}
	return text
}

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

	"pliable/internal/number/stats"
	"pliable/internal/text/words"
	"pliable/plots/internal/tabular"
)

// A measure is a statistic of a value.
type measure struct{ statistic, value string }

var statistics = []string{
	"count", "missing", "mean", "interval", "median", "p95", "min", "max", "wins", "ties", "losses",
}

func (q Query) measures(exact bool) (all []measure, err error) {
	values, wanted := q.Values, q.Statistics
	if values == nil {
		values = []string{"ratio"}
	}
	if wanted == nil {
		wanted = []string{"count", "mean", "interval"}
		if q.Columns == nil {
			wanted = append(wanted, "max")
		}
	}
	var own []measure
	for _, word := range wanted {
		statistic, value, single := strings.Cut(word, ":")
		if !slices.Contains(statistics, statistic) {
			return nil, fmt.Errorf("unknown statistic %q; use %s", statistic, strings.Join(statistics, ", "))
		}
		if !single {
			continue
		}
		if err := checkColumns(value); err != nil {
			return nil, err
		}
		own = append(own, measuresOf(statistic, value, exact)...)
	}
	for _, value := range values {
		for _, statistic := range wanted {
			if !strings.Contains(statistic, ":") {
				all = append(all, measuresOf(statistic, value, exact)...)
			}
		}
	}
	return append(all, own...), nil
}

// measuresOf gives an interval a column for each end, where cells are to be numbers.
func measuresOf(statistic, value string, exact bool) []measure {
	if statistic == "interval" && exact {
		return []measure{{"low", value}, {"high", value}}
	}
	return []measure{{statistic, value}}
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
	records = once(records)
	observed, sorted := known(filter(records, record.comparable), m.value)
	switch m.statistic {
	case "count":
		return strconv.Itoa(len(sorted))
	case "missing":
		_, own := known(records, m.value)
		return strconv.Itoa(len(records) - len(own))
	case "wins", "ties", "losses":
		return strconv.Itoa(len(filter(records, func(r record) bool { return r.againstWGMV() == m.statistic })))
	}
	// A bound holds for a cell only if each row that got as far as WGMV has one.
	lacks := func(r record) bool { return r.WGMVCost != "" && r.cell(m.value) == "" }
	if sorted == nil || strings.HasPrefix(m.value, "bound") && slices.ContainsFunc(records, lacks) {
		return show(math.NaN())
	}
	if share, isQuantile := quantiles[m.statistic]; isQuantile {
		return show(stats.Quantile(sorted, share))
	}
	if m.statistic == "mean" {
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

var quantiles = map[string]float64{"min": 0, "median": 0.5, "p95": 0.95, "max": 1}

// againstWGMV returns the statistic in which the record's cover counts, or "" if it has none.
func (r record) againstWGMV() string {
	own, _ := new(big.Rat).SetString(r.cell("cost"))
	wgmv, _ := new(big.Rat).SetString(string(r.WGMVCost))
	switch {
	case own == nil || wgmv == nil:
		return ""
	case own.Cmp(wgmv) < 0:
		return "wins"
	case own.Cmp(wgmv) > 0:
		return "losses"
	}
	return "ties"
}

// A layout is a table of statistics while it is made.
type layout struct {
	Query
	tabular.Table
	all      []record
	measures []measure
	across   []group
	exact    bool
}

// pivot groups the records down and across, and ends with a row for them all.
func pivot(all []record, q Query, exact bool) (tabular.Table, error) {
	records := filter(all, record.counts)
	measures, err := q.measures(exact)
	if err != nil {
		return tabular.Table{}, err
	}
	if q.Rows == nil {
		q.Rows = []string{"dataset"}
	}
	shown, apart := slices.Concat(q.Rows, q.Columns), 0
	if at := slices.Index(shown, "algorithm"); at >= 0 && !slices.Contains(shown, "status") {
		records, apart = setApart(records, slices.Delete(shown, at, at+1)...)
	}
	l := &layout{Query: q, all: all, measures: measures, across: groupBy(records, q.Columns...), exact: exact}
	l.addHeader()
	down := groupBy(records, q.Rows...)
	for _, line := range down {
		l.addRow(line)
	}
	// A mean over different algorithms, rules or cost models would describe none of them.
	unpoolable := func(name string) bool { return name == "algorithm" || name == "ties" || name == "cost_model" }
	l.Total = len(down) > 1 && !slices.ContainsFunc(q.Rows, unpoolable)
	if l.Total {
		l.addRow(group{key: append([]string{"all"}, slices.Repeat([]string{" "}, len(q.Rows)-1)...), records: records})
	}
	l.Table.Caption = cmp.Or(q.Caption, caption(all, q, measures)+l.counts(records)) + cautions(records, down, q)
	if apart > 0 {
		l.Table.Caption += fmt.Sprintf(" Counts and values are of the instances that every algorithm covered, "+
			"which leaves out %d.", apart)
	}
	return l.Table, nil
}

// counts says how many values are behind a cell, if no column does.
func (l *layout) counts(records []record) string {
	if slices.ContainsFunc(l.measures, func(m measure) bool { return m.statistic == "count" }) {
		return ""
	}
	var sizes []int
	for _, cell := range groupBy(records, slices.Concat(l.Query.Rows, l.Columns)...) {
		_, values := known(filter(once(cell.records), record.comparable), l.measures[0].value)
		sizes = append(sizes, len(values))
	}
	if sizes == nil {
		return ""
	}
	return " Instances in a cell: " + between(sizes) + "."
}

// between writes the range of some counts.
func between(counts []int) string {
	least, most := slices.Min(counts), slices.Max(counts)
	if least == most {
		return strconv.Itoa(least)
	}
	return fmt.Sprintf("%d to %d", least, most)
}

func (l *layout) addHeader() {
	l.Names, l.Groups = len(l.Query.Rows), []tabular.Group{{Span: len(l.Query.Rows)}}
	for _, name := range l.Query.Rows {
		l.Header = append(l.Header, title(name, l.all, l.exact))
	}
	for _, g := range l.across {
		for _, m := range l.measures {
			l.addColumn(l.groupTitle(g, m), m)
		}
	}
}

// groupTitle says which records, and if need be which value, a column is about.
func (l *layout) groupTitle(g group, m measure) string {
	var parts []string
	for i, name := range l.Columns {
		part := cmp.Or(g.key[i], dash)
		if !math.IsNaN(parse(g.key[i])) {
			part = title(name, l.all, l.exact) + " = " + part
		}
		parts = append(parts, part)
	}
	severalValues := slices.ContainsFunc(l.measures, func(other measure) bool { return other.value != m.value })
	if severalValues || l.Columns == nil && !l.exact {
		parts = append(parts, title(m.value, l.all, l.exact))
	}
	return strings.Join(parts, ", ")
}

func (l *layout) addColumn(groupTitle string, m measure) {
	if len(l.measures) == 1 && l.Columns != nil { // the caption names the one statistic
		l.Header, l.Groups = append(l.Header, groupTitle), nil
		return
	}
	header := m.statistic
	if header == "interval" {
		header = "95% interval"
	}
	l.Header = append(l.Header, header)
	if len(l.Groups) > 1 && last(l.Groups).Title == groupTitle {
		l.Groups[len(l.Groups)-1].Span++
	} else {
		l.Groups = append(l.Groups, tabular.Group{Title: groupTitle, Span: 1})
	}
}

func (l *layout) addRow(line group) {
	var row []string
	for _, name := range line.key {
		if name == "" && !l.exact {
			name = dash
		}
		row = append(row, strings.TrimSpace(name))
	}
	cells := map[string][]record{}
	for _, cell := range groupBy(line.records, l.Columns...) {
		cells[strings.Join(cell.key, "\x00")] = cell.records
	}
	for _, g := range l.across {
		for _, m := range l.measures {
			row = append(row, m.of(cells[strings.Join(g.key, "\x00")], l.exact))
		}
	}
	l.Table.Rows = append(l.Table.Rows, row)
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
		text += fmt.Sprintf(" Intervals are for the mean, and need %d graphs and %[1]d cost draws.",
			stats.FewestClusters)
	}
	if slices.ContainsFunc(measures, func(m measure) bool { return m.value == "floor" }) {
		text += aboutFloor
	}
	if has("wins") {
		text += " A win is a cover cheaper than WGMV's on the same instance."
	}
	all = once(all)
	records := filter(all, record.counts)
	if _, measured := known(records, measures[0].value); len(measured) < len(records) {
		text += fmt.Sprintf(" %d of %d rows lack the value, and are left out.",
			len(records)-len(measured), len(records))
	}
	if len(records) < len(all) {
		text += fmt.Sprintf(" Not counted: %d with nothing to cover or with no cover.", len(all)-len(records))
	}
	return text
}

const aboutFloor = " The worst known ratio is that which a construction approaches at the same k and λ ≥ 1."

// cautions say what the cells pool. They stay in a caption that the user has set.
func cautions(records []record, down []group, q Query) (text string) {
	shown := slices.Concat(q.Rows, q.Columns)
	for _, factor := range pooledFactors {
		if all := levels(records, factor.column); len(all) > 1 && !slices.Contains(shown, factor.column) {
			text += fmt.Sprintf(" Pools the %s %s.", factor.plural, words.Some(all, 6))
		}
	}
	if !slices.Contains(shown, "dataset") && !slices.Contains(shown, "instance") && differIn(down, "dataset") {
		text += " The groups draw on different datasets, and so differ in more than is shown."
	}
	var confounders []string
	for _, name := range heldFor[q.Rows[0]] {
		if !slices.Contains(shown, name) && differIn(down, name) {
			confounders = append(confounders, heading(name))
		}
	}
	if confounders != nil {
		text += " The groups also differ in " + strings.Join(confounders, " and ") + "."
	}
	if repeats := len(records) - len(once(records)); repeats > 0 {
		text += fmt.Sprintf(" An instance counts once in a cell; rows that repeat one: %d.", repeats)
	}
	return text
}

var pooledFactors = []struct{ column, plural string }{
	{"family", "families"}, {"cost_model", "cost models"}, {"ties", "tie rules"}, {"algorithm", "algorithms"},
}

// heldFor has the columns that must be the same for a table by another to show that one's effect.
var heldFor = map[string][]string{
	"k": {"n", "lambda"}, "beta": {"n", "lambda"}, "excess": {"n", "lambda"},
	"lambda": {"n", "excess"}, "n": {"lambda", "excess"},
}

func differIn(groups []group, column string) bool {
	seen := map[string]bool{}
	for _, g := range groups {
		seen[strings.Join(slices.Sorted(slices.Values(levels(g.records, column))), "\x00")] = true
	}
	return len(seen) > 1
}

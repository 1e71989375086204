package plots

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"pliable/experiments/results"
	"pliable/internal/number/stats"
)

// The mean by one factor misleads if its groups differ in another: in a grid of k and λ, the largest k occur only
// with the largest λ. So a figure or a table by a factor has a series for each value of what must be held,
// and a series keeps only the networks that it has at each of its values.

// heldAlong has, for each factor, the columns that stay the same along one of its series.
var heldAlong = map[string][]string{
	"excess": {"lambda"}, "k": {"lambda"}, "beta": {"lambda"}, "lambda": {"excess"}, "n": {"lambda", "excess"},
	"p": {"q"}, "q": {"p"},
}

// mostSeries can be told apart in one plot.
const mostSeries = 7

// A view is the records that a figure or a table by a factor shows.
type view struct {
	by       string
	held     []string // those of the columns to hold that vary
	records  []record
	leftOut  int
	datasets stats.Datasets
}

func newView(all []record, by string) view {
	all = once(filter(all, func(r record) bool { return r.cell(by) != "" }))
	v := view{by: by, datasets: stats.Datasets{}}
	for _, r := range all {
		v.datasets.Add(string(r.Dataset), string(cmp.Or(r.Generator, r.Instance)))
	}
	for _, column := range heldAlong[by] {
		if len(groupBy(all, column)) > 1 {
			v.held = append(v.held, column)
		}
	}
	var series [][]record
	for _, g := range groupBy(all, v.held...) {
		var kept []record
		for _, ofCosts := range groupBy(g.records, "cost_model") {
			kept = append(kept, v.balanced(ofCosts.records)...)
		}
		series = append(series, kept)
	}
	// A study has its other sizes in only some cells. The rest would each give a lone mark.
	isPoint := func(records []record) bool { return len(levels(records, by)) == 1 }
	if by == "n" && slices.ContainsFunc(series, func(records []record) bool { return !isPoint(records) }) {
		series = slices.DeleteFunc(series, isPoint)
	}
	slices.SortStableFunc(series, func(a, b []record) int { return len(b) - len(a) })
	shown := map[*results.Row]bool{}
	for _, r := range slices.Concat(series[:min(len(series), mostSeries)]...) {
		shown[r.Row] = true
	}
	v.records = filter(all, func(r record) bool { return shown[r.Row] })
	v.leftOut = len(all) - len(v.records)
	return v
}

// subject names what a series compares with itself: one network or, where
// only different networks can differ in the factor, one kind of network.
func (v view) subject(r record) string {
	dataset := v.datasets.Stratum(string(r.Dataset))
	subject := strings.Join([]string{dataset, string(r.Family), string(r.LinkModel), string(r.Ties)}, "\x00")
	switch {
	case v.by != "lambda" && v.by != "n":
		return subject + "\x00" + string(r.Instance)
	case v.by == "lambda" && r.Generator != "":
		return subject + "\x00" + kindOf(r) + string(r.N)
	}
	return subject + "\x00" + kindOf(r)
}

// kindOf is a record's generator without its numbers, or "" for a file.
func kindOf(r record) string {
	return strings.Join(strings.FieldsFunc(string(r.Generator), unicode.IsDigit), "")
}

// balanced chooses some values of the factor, and keeps the subjects that have them all. Of
// the sets of values that a subject has, it takes the one that leaves most to compare.
func (v view) balanced(records []record) []record {
	type counts = map[string]int // by the value of the factor
	subjects, candidates := map[string]counts{}, map[string][]string{}
	for _, r := range records {
		subject := v.subject(r)
		if subjects[subject] == nil {
			subjects[subject] = counts{}
		}
		subjects[subject][r.cell(v.by)]++
	}
	for _, own := range subjects {
		values := slices.Sorted(maps.Keys(own))
		candidates[strings.Join(values, " ")] = values
	}
	rowsAt := func(own counts, values []string) (rows int) {
		for _, value := range values {
			if own[value] == 0 {
				return 0
			}
			rows += own[value]
		}
		return rows
	}
	var best []string
	mostComparisons := 0
	for _, name := range slices.Sorted(maps.Keys(candidates)) {
		values, comparisons := candidates[name], 0
		for _, own := range subjects {
			comparisons += rowsAt(own, values) * (len(values) - 1)
		}
		if comparisons > mostComparisons {
			best, mostComparisons = values, comparisons
		}
	}
	if best == nil { // no subject has two values
		return records
	}
	return filter(records, func(r record) bool {
		return slices.Contains(best, r.cell(v.by)) && rowsAt(subjects[v.subject(r)], best) > 0
	})
}

// areAlike reports whether some groups have about the same mix of datasets,
// kinds of graph and, unless that is the factor, sizes. Only then may a line join them.
func (v view) areAlike(groups [][]record) bool {
	const tolerance = 0.1 // the share of a group that may differ, as where some draws have no cover
	mix := func(records []record) map[string]float64 {
		shares := map[string]float64{}
		for _, r := range records {
			class := v.datasets.Stratum(string(r.Dataset)) + "\x00" + kindOf(r)
			if v.by != "n" {
				class += string(r.N)
			}
			shares[class] += 1 / float64(len(records))
		}
		return shares
	}
	whole := mix(slices.Concat(groups...))
	return !slices.ContainsFunc(groups, func(records []record) bool {
		lacking, own := 0.0, mix(records)
		for class, share := range whole {
			lacking += math.Max(0, share-own[class])
		}
		return lacking > tolerance
	})
}

func recordsOf(groups []group) (all [][]record) {
	for _, g := range groups {
		all = append(all, g.records)
	}
	return all
}

// label names the series of a group by the held columns.
func (v view) label(g group) string {
	var parts []string
	for i, column := range v.held {
		parts = append(parts, heading(column)+" = "+cmp.Or(g.key[i], dash))
	}
	return strings.Join(parts, ", ")
}

// scope says, for a caption, which instances are shown, and what differs between the series.
func (v view) scope() (text string) {
	if sizes := levels(v.records, "n"); len(sizes) == 1 && v.by != "n" {
		text = " All have " + sizes[0] + " nodes."
	}
	if v.leftOut > 0 {
		text += fmt.Sprintf(" To compare like with like, %d other instances are left out.", v.leftOut)
	}
	if v.held != nil && !v.areAlike(recordsOf(groupBy(v.records, v.held...))) {
		text += " The networks at different values of " + v.heldNames() + " also differ in size or kind."
	}
	return text
}

func (v view) heldNames() string {
	var names []string
	for _, column := range v.held {
		names = append(names, heading(column))
	}
	return strings.Join(names, " and ")
}

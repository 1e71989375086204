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

	"pliable/experiments/results"
	"pliable/internal/number/stats"
)

// Every number in a table, and most in the report's sentences, is a measure of some records. A measure
// counts an instance once, and leaves out unknown values, so a time-out never enters a mean.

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
	compared := filter(records, record.comparable)
	sorted := known(compared, m.value)
	switch m.statistic {
	case "count":
		return strconv.Itoa(len(sorted))
	case "missing":
		own := known(records, m.value)
		return strconv.Itoa(len(records) - len(own))
	case "wins", "ties", "losses":
		return strconv.Itoa(len(filter(records, func(r record) bool { return r.outcome() == m.statistic })))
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
	switch low, high := interval(compared, m.value); {
	case m.statistic == "high":
		return show(high)
	case m.statistic == "low" || math.IsNaN(low):
		return show(low)
	case m.value == "difference": // a dash would look like a sign
		return show(low) + " to " + show(high)
	default:
		return show(low) + dash + show(high)
	}
}

var quantiles = map[string]float64{"min": 0, "median": 0.5, "p95": 0.95, "max": 1}

// outcome returns the statistic in which the record's cover counts against its baseline's, or "" if one has none.
func (r record) outcome() string {
	other := r.WGMVCost
	if r.algorithm != nil {
		other = cmp.Or(r.baseline, &results.AlgorithmRow{}).Cost
	}
	own, _ := new(big.Rat).SetString(r.cell("cost"))
	baseline, _ := new(big.Rat).SetString(string(other))
	switch {
	case own == nil || baseline == nil:
		return ""
	case own.Cmp(baseline) < 0:
		return "wins"
	case own.Cmp(baseline) > 0:
		return "losses"
	}
	return "ties"
}

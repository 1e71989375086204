package plots

import (
	"fmt"
	"slices"
	"strings"

	"pliable/experiments/results"
	"pliable/plots/internal/tabular"
)

// Instances differ far more than algorithms do. So two algorithms are compared by
// their difference on each instance, whose mean has a narrower interval than either's own.

const wgmv = "wgmv"

// against returns the records of algorithms, each with the line of one algorithm on its instance as its baseline.
func against(records []record, baseline string) ([]record, error) {
	lines := map[*results.Row]*results.AlgorithmRow{}
	for _, r := range records {
		if string(r.algorithm.Algorithm) == baseline {
			lines[r.Row] = r.algorithm
		}
	}
	if len(lines) == 0 {
		return nil, fmt.Errorf("there is no algorithm %q; they are %s", baseline,
			strings.Join(levels(records, "algorithm"), ", "))
	}
	records = slices.Clone(records)
	for i := range records {
		records[i].baseline = lines[records[i].Row]
	}
	return records, nil
}

// pairTable compares every two algorithms, on the instances that both have covered and that have an optimum.
func (d *run) pairTable() tabular.Table {
	t := tabular.Table{
		Name: "algorithm_pairs", Names: 3,
		Header: []string{"costs", "A", "B", "count", "mean", "95% interval", "A wins", "ties", "B wins"},
		Caption: "The cost of A less that of B, as a share of the optimum, on the instances that both have covered " +
			"and that have a proved optimum. Below 0, A is cheaper. Each interval holds by itself." +
			d.rules(d.algorithms) + d.warning,
	}
	for _, g := range groupBy(filter(d.algorithms, d.isMain), "cost_model") {
		names := levels(g.records, "algorithm")
		for i, baseline := range names {
			records, _ := against(g.records, baseline) // the name is one of theirs
			for _, own := range groupBy(filter(records, hasDifference), "algorithm") {
				if slices.Index(names, own.key[0]) <= i {
					continue
				}
				row := []string{g.key[0], own.key[0], baseline}
				for _, statistic := range []string{"count", "mean", "interval", "wins", "ties", "losses"} {
					row = append(row, measure{statistic, "difference"}.of(own.records, false))
				}
				t.Rows = append(t.Rows, row)
			}
		}
	}
	return t
}

func hasDifference(r record) bool { return r.cell("difference") != "" }

// pairFindings has a sentence for each algorithm that the table compares with WGMV.
func pairFindings(pairs tabular.Table) (say []string) {
	var names []string
	parts := map[string][]string{}
	for _, row := range pairs.Rows {
		costs, name, baseline, mean, interval := row[0], row[1], row[2], row[4], row[5]
		if baseline != wgmv {
			continue
		}
		if parts[name] == nil {
			names = append(names, name)
		}
		if interval == dash {
			interval = "no interval"
		}
		parts[name] = append(parts[name], fmt.Sprintf("%s (%s) with %s costs", mean, interval, costs))
	}
	for _, name := range names {
		say = append(say, fmt.Sprintf("On the same instances, the ratio of %s differs from WGMV’s by a mean of %s.",
			name, listed(parts[name])))
	}
	return say
}

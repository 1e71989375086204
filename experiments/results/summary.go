package results

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"pliable/internal/stats"

	"gonum.org/v1/gonum/stat"
)

// All is the dataset of a summary over every dataset.
const All Text = "all"

// A Summary describes a group of rows. The statistics leave out the trivial and
// the infeasible instances, and those of Ratio also the unsolved ones.
type Summary struct {
	Dataset Text   `csv:"dataset"`
	Key     Number `csv:"key"` // named after the grouping in the files

	Count      int `csv:"count"`
	Solved     int `csv:"solved"`
	Unsolved   int `csv:"unsolved"`
	Trivial    int `csv:"trivial"`
	Infeasible int `csv:"infeasible"`

	RatioMean     Number `csv:"ratio_mean"`
	RatioMedian   Number `csv:"ratio_median"`
	RatioP95      Number `csv:"ratio_p95"`
	RatioMax      Number `csv:"ratio_max"`
	WorstInstance Text   `csv:"worst_instance"`
	UnsolvedMax   Number `csv:"unsolved_ratio_max"` // the most that an unsolved ratio can be

	RatioLPMean   Number `csv:"ratio_lp_mean"`
	RatioLPMax    Number `csv:"ratio_lp_max"`
	RatioDualMean Number `csv:"ratio_dual_mean"`
	RatioDualMax  Number `csv:"ratio_dual_max"`
	GapMean       Number `csv:"integrality_gap_mean"`
	GapMax        Number `csv:"integrality_gap_max"`

	BoundBeta Number `csv:"bound_beta"` // the weakest in the group
	BoundBest Number `csv:"bound_best"`

	// A 95% interval for RatioMean, in which rows that share a graph or a cost draw do not count as independent.
	RatioMeanLow  Number `csv:"ratio_mean_low"`
	RatioMeanHigh Number `csv:"ratio_mean_high"`
	// Those that the group pools, with spaces between.
	CostModels Text `csv:"cost_models"`
	TieRules   Text `csv:"tie_rules"`
}

// Summarise groups rows by a key, for each dataset in turn and then for [All].
// Rows whose key is unknown form a group of their own.
func Summarise(rows []Row, key func(*Row) Number) []Summary {
	var datasets []Text
	groups := map[Text]map[Number][]*Row{All: {}}
	for i := range rows {
		r := &rows[i]
		if groups[r.Dataset] == nil {
			datasets, groups[r.Dataset] = append(datasets, r.Dataset), map[Number][]*Row{}
		}
		for _, dataset := range slices.Compact([]Text{r.Dataset, All}) {
			groups[dataset][key(r)] = append(groups[dataset][key(r)], r)
		}
	}
	var summaries []Summary
	for _, dataset := range append(datasets, All) {
		from := len(summaries)
		for value, group := range groups[dataset] {
			s := summarise(group)
			s.Dataset, s.Key = dataset, value
			summaries = append(summaries, s)
		}
		slices.SortFunc(summaries[from:], func(a, b Summary) int {
			return cmp.Or(cmp.Compare(a.Key.Float(), b.Key.Float()), cmp.Compare(a.Key, b.Key))
		})
	}
	return summaries
}

func summarise(group []*Row) Summary {
	s := Summary{Count: len(group)}
	var ratio, toLP, toDual, gap, unsolved, beta, best []float64
	var worst *Row
	var observed []stats.Observation
	models, rules := map[string]bool{}, map[string]bool{}
	for _, r := range group {
		models[string(r.CostModel)], rules[string(r.Ties)] = true, true
		switch r.Status {
		case Trivial:
			s.Trivial++
			continue
		case Infeasible:
			s.Infeasible++
			continue
		case Optimal:
			if s.Solved++; worst == nil || r.Ratio.Float() > worst.Ratio.Float() {
				worst = r
			}
			if ratio = append(ratio, r.Ratio.Float()); r.Ratio != "" {
				graph, draw := r.Clusters()
				observed = append(observed, stats.Observation{Value: r.Ratio.Float(), Clusters: [2]string{graph, draw}})
			}
		default:
			s.Unsolved++
			most := r.WGMVCost.Float() / r.ILPLower.Float()
			if r.WGMVCost == "0" {
				most = 1
			}
			unsolved = append(unsolved, most)
		}
		toLP, toDual, gap = append(toLP, r.RatioLP.Float()), append(toDual, r.RatioDual.Float()), append(gap, r.IntegralityGap.Float())
		if r.WGMVCost != "" {
			beta, best = append(beta, r.BoundBeta.Float()), append(best, r.BoundBest.Float())
		}
	}
	if ratio = known(ratio); len(ratio) > 0 {
		s.RatioMedian, s.RatioP95, s.WorstInstance = number(stats.Quantile(ratio, 0.5)), number(stats.Quantile(ratio, 0.95)), Text(worst.Label())
	}
	s.RatioMean, s.RatioMax = meanAndMax(ratio)
	low, high := stats.Interval(observed)
	s.RatioMeanLow, s.RatioMeanHigh = number(math.Floor(low*1e5+1e-6)/1e5), number(math.Ceil(high*1e5-1e-6)/1e5)
	list := func(set map[string]bool) Text {
		return Text(strings.TrimSpace(strings.Join(slices.Sorted(maps.Keys(set)), " ")))
	}
	s.CostModels, s.TieRules = list(models), list(rules)
	s.RatioLPMean, s.RatioLPMax = meanAndMax(known(toLP))
	s.RatioDualMean, s.RatioDualMax = meanAndMax(known(toDual))
	s.GapMean, s.GapMax = meanAndMax(known(gap))
	// A bound on the group is unknown if one row's is.
	_, s.UnsolvedMax = meanAndMax(unsolved)
	_, s.BoundBeta = meanAndMax(beta)
	_, s.BoundBest = meanAndMax(best)
	return s
}

// known sorts the values and leaves out the unknown ones.
func known(values []float64) []float64 {
	slices.Sort(values)
	return slices.DeleteFunc(values, math.IsNaN)
}

func meanAndMax(values []float64) (mean, most Number) {
	if len(values) == 0 {
		return "", ""
	}
	return number(stat.Mean(values, nil)), number(slices.Max(values))
}

func number(x float64) Number {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return Number(strconv.FormatFloat(x, 'g', 13, 64))
}

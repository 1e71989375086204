// Package stats gives intervals for observations that come in two kinds of cluster, such as
// graphs and cost draws. Observations that share a cluster of either kind may depend on each other.
package stats

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// An Observation is a value with its two clusters.
type Observation struct {
	Value    float64
	Clusters [2]string
}

// FewestClusters of each kind are needed for an interval.
const FewestClusters = 10

const resamples = 599

// A cluster sums up its observations' distances from the mean.
type cluster struct{ sum, count float64 }

// Interval returns a 95% interval for the mean, or NaN if the clusters are too few or the values
// are all equal. The standard error is the two-way one of Cameron, Gelbach and Miller. It is
// multiplied by Student's quantile or, where skewed values make that larger, by the quantile
// of a seeded bootstrap-t over whole clusters. The order of the observations does not matter.
func Interval(all []Observation) (low, high float64) {
	const lastBits = 1e-9
	byValue := func(a, b Observation) int { return cmp.Compare(a.Value, b.Value) }
	return interval(slices.SortedFunc(slices.Values(all), byValue), lastBits)
}

// IntervalAsReleased is that of version 3, in which rounding chose between two kinds of cluster that vary alike.
func IntervalAsReleased(all []Observation) (low, high float64) { return interval(all, 0) }

// interval resamples the clusters of the first kind, unless the second varies more by some share.
func interval(all []Observation, share float64) (low, high float64) {
	mean, least, most := 0.0, math.Inf(1), math.Inf(-1)
	for _, o := range all {
		mean, least, most = mean+o.Value/float64(len(all)), min(least, o.Value), max(most, o.Value)
	}
	a, b, both := group(all, mean, 0, 0), group(all, mean, 1, 1), group(all, mean, 0, 1)
	fewest := min(len(a), len(b))
	if fewest < FewestClusters || least == most {
		return math.NaN(), math.NaN()
	}
	_, ofA := moments(a)
	_, ofB := moments(b)
	_, ofBoth := moments(both)
	if ofB > ofA*(1+share) {
		a = b
	}
	below, above := pivots(a)
	student := distuv.StudentsT{Sigma: 1, Nu: float64(fewest - 1)}.Quantile(0.975)
	spread := math.Sqrt(max(ofA+ofB-ofBoth, ofA, ofB))
	return max(least, mean-spread*max(above, student)), min(most, mean+spread*max(-below, student))
}

// group returns the clusters of the kinds i and j together, in an order that does not depend on that of all.
func group(all []Observation, mean float64, i, j int) []cluster {
	byName := map[string]cluster{}
	for _, o := range all {
		name := o.Clusters[i] + "\x00" + o.Clusters[j]
		byName[name] = cluster{byName[name].sum + o.Value - mean, byName[name].count + 1}
	}
	var clusters []cluster
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		clusters = append(clusters, byName[name])
	}
	return clusters
}

// moments returns the mean, and its variance if the clusters are independent.
func moments(clusters []cluster) (mean, variance float64) {
	count := 0.0
	for _, c := range clusters {
		mean, count = mean+c.sum, count+c.count
	}
	mean /= count
	for _, c := range clusters {
		off := c.sum - mean*c.count
		variance += off * off
	}
	g := float64(len(clusters))
	return mean, variance / (count * count) * g / (g - 1)
}

// pivots returns the 2.5% and 97.5% quantiles of the studentised mean of resampled clusters.
func pivots(clusters []cluster) (below, above float64) {
	random, sample, t := rand.New(rand.NewPCG(1, 1)), make([]cluster, len(clusters)), make([]float64, resamples)
	for i := range t {
		for j := range sample {
			sample[j] = clusters[random.IntN(len(clusters))]
		}
		mean, variance := moments(sample)
		t[i] = mean / math.Sqrt(variance+1e-300)
	}
	slices.Sort(t)
	return t[(resamples+1)/40-1], t[resamples-(resamples+1)/40]
}

// Quantile interpolates between ranks as pandas and R do; gonum's two kinds do not.
func Quantile(sorted []float64, p float64) float64 {
	rank, rest := math.Modf(p * float64(len(sorted)-1))
	low, high := sorted[int(rank)], sorted[min(int(rank)+1, len(sorted)-1)]
	return low + float64(rest*(high-low))
}

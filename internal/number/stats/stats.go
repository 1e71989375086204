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

// An interval needs FewestClusters of the first kind, and FewestDraws of the second. With so few of those,
// Student's quantile makes it about twice as wide. A [Contrast] needs FewestClusters of each kind.
const FewestClusters, FewestDraws = 10, 3

// Enough reports whether so many clusters of the two kinds allow an interval.
func Enough(graphs, draws int) bool { return graphs >= FewestClusters && draws >= FewestDraws }

const resamples = 599

// A cluster sums up its observations' distances from the mean.
type cluster struct{ sum, count float64 }

// Interval returns a 95% interval for the mean, or NaN if the clusters are too few or the values
// are all equal. The standard error is the two-way one of Cameron, Gelbach and Miller. It is
// multiplied by Student's quantile or, where skewed values make that larger, by the quantile
// of a seeded bootstrap-t over whole clusters. The order of the observations does not matter.
func Interval(all []Observation) (low, high float64) {
	const lastBits = 1e-9
	all = slices.SortedFunc(slices.Values(all), func(a, b Observation) int { return cmp.Compare(a.Value, b.Value) })
	student, bootstrap := intervals(all, lastBits, FewestDraws)
	if math.IsNaN(student.low) {
		return student.low, student.high
	}
	bounds := byExceptions(all)
	return min(student.low, max(bootstrap.low, bounds.low)), max(student.high, min(bootstrap.high, bounds.high))
}

// IntervalAsReleased is that of version 3, in which rounding chose between two kinds of cluster that vary alike.
func IntervalAsReleased(all []Observation) (low, high float64) {
	student, bootstrap := intervals(all, 0, FewestClusters)
	return min(student.low, bootstrap.low), max(student.high, bootstrap.high)
}

type span struct{ low, high float64 }

// intervals resamples the clusters of the first kind, unless the second varies more by some share and has enough.
func intervals(all []Observation, share float64, fewestDraws int) (student, bootstrap span) {
	mean, least, most := 0.0, math.Inf(1), math.Inf(-1)
	for _, o := range all {
		mean, least, most = mean+o.Value/float64(len(all)), min(least, o.Value), max(most, o.Value)
	}
	a, b, both := group(all, mean, 0, 0), group(all, mean, 1, 1), group(all, mean, 0, 1)
	fewest := min(len(a), len(b))
	if len(a) < FewestClusters || len(b) < fewestDraws || least == most {
		unknown := span{math.NaN(), math.NaN()}
		return unknown, unknown
	}
	_, ofA := moments(a)
	_, ofB := moments(b)
	_, ofBoth := moments(both)
	if ofB > ofA*(1+share) && len(b) >= FewestClusters {
		a = b
	}
	spread := math.Sqrt(max(ofA+ofB-ofBoth, ofA, ofB))
	around := func(down, up float64) span { return span{max(least, mean-spread*down), min(most, mean+spread*up)} }
	below, above := pivots(a)
	quantile := distuv.StudentsT{Sigma: 1, Nu: float64(fewest - 1)}.Quantile(0.975)
	return around(quantile, quantile), around(above, -below)
}

// byExceptions bounds the mean of sorted observations by how many clusters have a value above the median, or
// below it (Clopper and Pearson). That matters where nearly all values are equal, as ratios of 1 often are:
// some resamples then have no variance, and the bootstrap reaches to the highest value.
func byExceptions(sorted []Observation) span {
	median := sorted[len(sorted)/2].Value
	// share is the most of the weight that the clusters with an exception can have.
	share := func(isException func(value float64) bool) (most float64) {
		for kind := range 2 {
			sizes, exceptional, largest := map[string]float64{}, map[string]bool{}, 0.0
			for _, o := range sorted {
				sizes[o.Clusters[kind]]++
				largest = max(largest, sizes[o.Clusters[kind]])
				if isException(o.Value) {
					exceptional[o.Clusters[kind]] = true
				}
			}
			all, some := float64(len(sizes)), float64(len(exceptional))
			if some == all {
				return 1
			}
			clusters := distuv.Beta{Alpha: some + 1, Beta: all - some}.Quantile(0.975)
			most = max(most, min(1, clusters*all*largest/float64(len(sorted))))
		}
		return most
	}
	return span{
		median - (median-sorted[0].Value)*share(func(x float64) bool { return x < median }),
		median + (sorted[len(sorted)-1].Value-median)*share(func(x float64) bool { return x > median }),
	}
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

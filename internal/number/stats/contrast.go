package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Trial is a value that is known to lie between two bounds, at one level of a factor.
type Trial struct {
	Low, High float64
	Stratum   int    // only trials of one stratum are compared
	Clusters  [2]int // trials that share either may depend on each other
}

// A Contrast estimates by how much the mean at one level is above that at another.
type Contrast struct {
	Low, High float64 // the least and the most that the estimate can be, given the bounds
	Clusters  int     // the fewest of either kind at either level; 0 if nothing can be compared
	Trials    int     // that are compared

	lowError, highError float64
	leverage            float64 // the most by which the estimate moves if one value does by 1
}

// Compare takes the difference of the two means in each stratum that has both levels, and weighs the strata as
// least squares would. The standard error is from a jackknife over whole clusters, of both kinds. So trials that
// share a cluster across the levels are paired, and whatever they have in common cancels.
func Compare(from, to []Trial) Contrast {
	sides := [2][]Trial{alike(from, to), alike(to, from)}
	c := Contrast{Trials: len(sides[0]) + len(sides[1]), Clusters: min(clusters(sides[0]), clusters(sides[1]))}
	if c.Trials == 0 {
		return c
	}
	c.leverage = leverage(sides)
	c.Low, c.lowError = estimate(sides, 1)
	c.High, c.highError = c.Low, c.lowError
	if slices.ContainsFunc(sides[0], Trial.isOpen) || slices.ContainsFunc(sides[1], Trial.isOpen) {
		c.High, c.highError = estimate(sides, 0)
	}
	return c
}

func (t Trial) isOpen() bool { return t.Low != t.High }

func (t Trial) hasTwoClusters() bool { return t.Clusters[0] != t.Clusters[1] }

// Interval misses the true difference with about the given chance. It is NaN if the clusters are too few.
//
// Samples can be all equal and yet hide rare exceptions. So the error is never taken to be less than
// the most that one value can do by being off by unseen.
func (c Contrast) Interval(chance, unseen float64) (low, high float64) {
	return c.interval(chance, unseen*c.leverage)
}

// IntervalAsReleased is that of version 3, whose least error was too small where few ratios are above 1.
func (c Contrast) IntervalAsReleased(chance float64) (low, high float64) {
	const unseen = 0.02
	return c.interval(chance, unseen/float64(c.Clusters))
}

func (c Contrast) interval(chance, leastError float64) (low, high float64) {
	if c.Clusters < FewestClusters || math.IsNaN(c.lowError+c.highError) {
		return math.NaN(), math.NaN()
	}
	student := distuv.StudentsT{Sigma: 1, Nu: float64(c.Clusters - 1)}.Quantile(1 - chance/2)
	return c.Low - student*max(leastError, c.lowError), c.High + student*max(leastError, c.highError)
}

// alike returns the trials whose stratum the others have too.
func alike(trials, others []Trial) []Trial {
	strata := map[int]bool{}
	for _, t := range others {
		strata[t.Stratum] = true
	}
	return slices.DeleteFunc(slices.Clone(trials), func(t Trial) bool { return !strata[t.Stratum] })
}

func clusters(trials []Trial) int {
	first, second := map[int]bool{}, map[int]bool{}
	for _, t := range trials {
		first[t.Clusters[0]], second[t.Clusters[1]] = true, true
	}
	return min(len(first), len(second))
}

// A tally sums up the values of a stratum at the two levels.
type tally struct{ sum, count [2]float64 }

func (t tally) without(part tally) tally {
	for side := range t.sum {
		t.sum[side] -= part.sum[side]
		t.count[side] -= part.count[side]
	}
	return t
}

// weighted returns the stratum's difference times its weight, and that weight.
func (t tally) weighted() (product, weight float64) {
	if t.count[0] == 0 || t.count[1] == 0 {
		return 0, 0
	}
	weight = t.count[0] * t.count[1] / (t.count[0] + t.count[1])
	return weight * (t.sum[1]/t.count[1] - t.sum[0]/t.count[0]), weight
}

// tallies keep their keys in the order of first use, so that sums are the same in every run.
type tallies[Key comparable] struct {
	keys []Key
	of   map[Key]tally
}

// tallyBy takes the lower bounds on one side, and the upper bounds on the other.
func tallyBy[Key comparable](sides [2][]Trial, lowSide int, key func(Trial) Key) tallies[Key] {
	all := tallies[Key]{of: map[Key]tally{}}
	for side, trials := range sides {
		for _, t := range trials {
			own, seen := all.of[key(t)]
			if !seen {
				all.keys = append(all.keys, key(t))
			}
			if side == lowSide {
				own.sum[side] += t.Low
			} else {
				own.sum[side] += t.High
			}
			own.count[side]++
			all.of[key(t)] = own
		}
	}
	return all
}

func leverage(sides [2][]Trial) float64 {
	strata := tallyBy(sides, 0, func(t Trial) int { return t.Stratum })
	var most, weights float64
	for _, stratum := range strata.keys {
		own := strata.of[stratum]
		_, weight := own.weighted()
		weights += weight
		most = max(most, weight/min(own.count[0], own.count[1]))
	}
	return most / weights
}

func estimate(sides [2][]Trial, lowSide int) (difference, standardError float64) {
	strata := tallyBy(sides, lowSide, func(t Trial) int { return t.Stratum })
	var products, weights float64
	for _, stratum := range strata.keys {
		product, weight := strata.of[stratum].weighted()
		products, weights = products+product, weights+weight
	}
	difference = products / weights

	// jackknife leaves out, in turn, each cluster of the kinds i and j together.
	jackknife := func(i, j int) (variance float64) {
		type part struct {
			cluster [2]int
			stratum int
		}
		parts := tallyBy(sides, lowSide, func(t Trial) part {
			return part{[2]int{t.Clusters[i], t.Clusters[j]}, t.Stratum}
		})
		var rest []struct{ products, weights float64 }
		places := map[[2]int]int{}
		for _, p := range parts.keys {
			if _, seen := places[p.cluster]; !seen {
				places[p.cluster] = len(rest)
				rest = append(rest, struct{ products, weights float64 }{products, weights})
			}
			product, weight := strata.of[p.stratum].weighted()
			productLeft, weightLeft := strata.of[p.stratum].without(parts.of[p]).weighted()
			rest[places[p.cluster]].products += productLeft - product
			rest[places[p.cluster]].weights += weightLeft - weight
		}
		for _, r := range rest {
			off := r.products/r.weights - difference
			variance += off * off
		}
		return variance * float64(len(rest)-1) / float64(len(rest))
	}
	first := jackknife(0, 0)
	if !slices.ContainsFunc(sides[0], Trial.hasTwoClusters) && !slices.ContainsFunc(sides[1], Trial.hasTwoClusters) {
		return difference, math.Sqrt(first)
	}
	second := jackknife(1, 1)
	return difference, math.Sqrt(max(first+second-jackknife(0, 1), first, second))
}

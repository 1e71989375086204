package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// Each design has effects of the graph, of the draw and of the row, all skewed as ratios are, with a true mean of 3.
func TestCoverage(t *testing.T) {
	for name, design := range map[string]struct {
		graphs, draws int
		crossed       bool
	}{"few nested": {12, 4, false}, "many nested": {60, 3, false}, "crossed": {15, 15, true}, "few draws": {25, 3, true}} {
		random, covered, width := rand.New(rand.NewPCG(1, 2)), 0, 0.0
		const trials = 400
		for range trials {
			var all []Observation
			shared := make([]float64, design.draws)
			for d := range shared {
				shared[d] = random.ExpFloat64()
			}
			for g := range design.graphs {
				own := random.ExpFloat64()
				for d, effect := range shared {
					draw := fmt.Sprint(d)
					if !design.crossed {
						draw, effect = fmt.Sprint(g, " ", d), random.ExpFloat64()
					}
					all = append(all, Observation{own + effect + random.ExpFloat64(), [2]string{fmt.Sprint(g), draw}})
				}
			}
			low, high := Interval(all)
			if width += (high - low) / trials; low <= 3 && 3 <= high {
				covered++
			}
		}
		if t.Logf("%s: %d of %d, width %.2f", name, covered, trials, width); covered < trials*92/100 ||
			covered > trials*99/100 && design.draws != FewestDraws {
			t.Errorf("%s: the interval covers the mean in %d of %d trials", name, covered, trials)
		}
	}
}

// Most ratios at k = λ+1 are exactly 1. The interval must hold the mean, and yet not reach to the rare values.
func TestCoverageOfRareExceptions(t *testing.T) {
	const trials, count, chance = 400, 100, 0.04
	random, covered, stated, highest := rand.New(rand.NewPCG(1, 4)), 0, 0, 0.0
	for range trials {
		all := make([]Observation, count)
		for i := range all {
			all[i].Clusters = [2]string{fmt.Sprint(i), fmt.Sprint(i)}
			if random.Float64() < chance {
				all[i].Value = 0.5 + random.Float64()
			}
		}
		if low, high := Interval(all); !math.IsNaN(low) {
			stated, highest = stated+1, max(highest, high)
			if low <= chance && chance <= high {
				covered++
			}
		}
	}
	if t.Logf("%d of %d, up to %.2f", covered, stated, highest); covered < stated*93/100 || highest > 0.3 {
		t.Errorf("the interval covers the mean in %d of %d trials, and reaches %g", covered, stated, highest)
	}
}

func TestTooFewDraws(t *testing.T) {
	var all []Observation
	for i := range 500 {
		all = append(all, Observation{float64(i % 7), [2]string{fmt.Sprint(i), fmt.Sprint(i % (FewestDraws - 1))}})
	}
	if low, high := Interval(all); !math.IsNaN(low) || !math.IsNaN(high) {
		t.Errorf("got %g to %g", low, high)
	}
}

// Level 1 is drawn more often in the stratum with the higher values; within a stratum it adds 2.
func TestAContrastIsNotConfounded(t *testing.T) {
	const trials = 400
	random, covered := rand.New(rand.NewPCG(1, 3)), 0
	for range trials {
		var levels [2][]Trial
		for i := range 80 {
			stratum, level := i%2, i%2
			if i < 20 {
				level = 1 - level
			}
			x := float64(50*stratum+2*level) + random.ExpFloat64()
			levels[level] = append(levels[level], Trial{x, x, stratum, [2]int{i, i}})
		}
		if low, high := Compare(levels[0], levels[1]).Interval(0.05, 0); low < 2 && 2 < high {
			covered++
		}
	}
	if covered < trials*93/100 || covered > trials*99/100 {
		t.Errorf("the interval covers the difference in %d of %d trials", covered, trials)
	}
}

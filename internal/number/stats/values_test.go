package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"pliable/internal/number/plain"
)

func TestIntervalsAgainstASecondComputation(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		counts := [2]int{9 + random.IntN(8), 2 + random.IntN(15)}
		var observed []Observation
		var rows []plain.Row
		for range 70 {
			graph, draw := random.IntN(counts[0]), random.IntN(counts[1])
			value := float64([]int{0, graph, draw}[seed%3]%4) + math.Pow(random.ExpFloat64(), float64(1+seed%4))
			if seed%5 == 0 && random.IntN(25) > 0 { // nearly all are equal
				value = 0
			}
			if seed%2 == 1 {
				value = -value
			}
			observed = append(observed, Observation{value, [2]string{fmt.Sprint(graph), fmt.Sprint(draw)}})
			rows = append(rows, plain.Row{"x": fmt.Sprint(value), "_graph": fmt.Sprint(graph), "_draw": fmt.Sprint(draw)})
		}
		low, high := Interval(observed)
		wantLow, wantHigh := plain.Interval(rows, "x")
		if got, want := fmt.Sprintf("%.8f %.8f", low, high), fmt.Sprintf("%.8f %.8f", wantLow, wantHigh); got != want {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
	}
}

// difference is the estimate of a contrast from its definition, without the trials that drop says.
func difference(sides [2][]Trial, lowSide int, drop func(Trial) bool) float64 {
	var products, weights float64
	for stratum := range strata {
		var sum, count [2]float64
		for side, trials := range sides {
			for _, trial := range trials {
				if trial.Stratum == stratum && !drop(trial) {
					sum[side] += map[bool]float64{true: trial.Low, false: trial.High}[side == lowSide]
					count[side]++
				}
			}
		}
		if count[0]*count[1] > 0 {
			weight := 1 / (1/count[0] + 1/count[1])
			products += weight * (sum[1]/count[1] - sum[0]/count[0])
			weights += weight
		}
	}
	return products / weights
}

const strata = 12

func jackknifeError(sides [2][]Trial, lowSide int) float64 {
	whole := difference(sides, lowSide, func(Trial) bool { return false })
	variance := func(i, j int) (sum float64) {
		names := map[[2]int]bool{}
		for _, trial := range slices.Concat(sides[0], sides[1]) {
			names[[2]int{trial.Clusters[i], trial.Clusters[j]}] = true
		}
		for name := range names {
			without := difference(sides, lowSide, func(t Trial) bool { return [2]int{t.Clusters[i], t.Clusters[j]} == name })
			sum += (without - whole) * (without - whole)
		}
		return sum * (1 - 1/float64(len(names)))
	}
	return math.Sqrt(max(variance(0, 0)+variance(1, 1)-variance(0, 1), variance(0, 0), variance(1, 1)))
}

func TestContrastsAgainstASecondComputation(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		var sides [2][]Trial
		fewest := math.MaxInt
		for side := range sides {
			counts := [2]int{10 + random.IntN(4), 10 + random.IntN(4)}
			fewest = min(fewest, counts[0], counts[1])
			for i := range 30 {
				trial := Trial{Stratum: i % strata, Clusters: [2]int{i % counts[0], (i + i/counts[1]) % counts[1]}}
				trial.Low = random.Float64() + float64(side*(trial.Clusters[0]%3*int(seed%2)+trial.Clusters[1]%2*int(seed%3)))
				trial.High = trial.Low + float64(random.IntN(5)/4)
				sides[side] = append(sides[side], trial)
			}
		}
		c := Compare(append(slices.Clip(sides[0]), Trial{Low: 99, High: 99, Stratum: strata}), sides[1]) // it has no like
		student := distuv.StudentsT{Sigma: 1, Nu: float64(fewest - 1)}.Quantile(0.995)
		keep := func(Trial) bool { return false }
		low, high := c.Interval(0.01, 0)
		got := fmt.Sprintf("%d %d %.9f %.9f", c.Trials, c.Clusters, low, high)
		want := fmt.Sprintf("60 %d %.9f %.9f", fewest, difference(sides, 1, keep)-student*jackknifeError(sides, 1),
			difference(sides, 0, keep)+student*jackknifeError(sides, 0))
		if got != want {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
		if low, _ := Compare(sides[0][:9], sides[1]).Interval(0.01, 0); !math.IsNaN(low) {
			t.Errorf("nine clusters give %v", low)
		}
	}
}

func TestOnceKeepsTheFurthestInThePlaceOfTheFirst(t *testing.T) {
	identity := func(item string) string { return strings.Trim(item, "0123456789") }
	got := Once([]string{"a1", "2", "b3", "a4", "2", "b1"}, identity, func(a, b string) bool { return a > b })
	if !slices.Equal(got, []string{"a4", "2", "b3", "2"}) {
		t.Error(got)
	}
}

// With equal values, the interval is Student's quantile times the most that one exception can change the estimate.
func TestTheLeastErrorOfAContrast(t *testing.T) {
	var sides [2][]Trial
	for i := range 40 {
		side := min(1, i%3)
		sides[side] = append(sides[side], Trial{Stratum: i % 5 / 3, Clusters: [2]int{i, i}})
	}
	most := 0.0
	for _, trials := range sides {
		for i := range trials {
			trials[i].Low, trials[i].High = 0.5, 0.5
			most = max(most, math.Abs(Compare(sides[0], sides[1]).Low))
			trials[i].Low, trials[i].High = 0, 0
		}
	}
	const student = 2.160369 // at 13 degrees of freedom
	if low, high := Compare(sides[0], sides[1]).Interval(0.05, 0.5); math.Abs(high-student*most) > 1e-6 || low != -high {
		t.Error(low, high, student*most)
	}
}

func TestAContrastOfOnlyUnsolvedTrialsSpansTheirBounds(t *testing.T) {
	from, to := []Trial{{Low: 1, High: 2}}, []Trial{{Low: 4, High: 8}}
	if c := Compare(from, to); c.Low != 2 || c.High != 7 {
		t.Errorf("got %g to %g", c.Low, c.High)
	}
}

package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// solved returns the slope by a general solver, with a column for X and one for each stratum.
func solved(t *testing.T, points []Point) float64 {
	t.Helper()
	const strata = 3
	design, values := mat.NewDense(len(points), 1+strata, nil), mat.NewVecDense(len(points), nil)
	for i, p := range points {
		design.Set(i, 0, p.X)
		design.Set(i, 1+p.Stratum, 1)
		values.SetVec(i, p.Low)
	}
	var fit mat.VecDense
	if err := fit.SolveVec(design, values); err != nil {
		t.Fatal(err)
	}
	return fit.AtVec(0)
}

// refitted is the jackknife's variance and its degrees of freedom, by solving again without each cluster.
func refitted(t *testing.T, points []Point, i, j int) (variance, freedom float64) {
	t.Helper()
	var sum, count [3]float64
	sources, weights := map[[2]int]string{}, map[[2]int]float64{}
	for _, p := range points {
		sum[p.Stratum] += p.X
		count[p.Stratum]++
	}
	for _, p := range points {
		name := [2]int{p.Clusters[i], p.Clusters[j]}
		if source, seen := sources[name]; !seen || p.Source < source {
			sources[name] = p.Source
		}
		x := p.X - sum[p.Stratum]/count[p.Stratum]
		weights[name] += x * x
	}
	slopes, total, squares := map[string][]float64{}, 0.0, 0.0
	for name, source := range sources {
		rest := slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return [2]int{p.Clusters[i], p.Clusters[j]} == name })
		slopes[source] = append(slopes[source], solved(t, rest))
		total, squares = total+weights[name], squares+weights[name]*weights[name]
	}
	for _, own := range slopes {
		for _, a := range own {
			for _, b := range own {
				g := float64(len(own))
				variance += (a - b) * (a - b) * (g - 1) / (2 * g * g)
			}
		}
	}
	return variance, total * total / squares * (1 - float64(len(slopes))/float64(len(sources)))
}

func TestSlopesAgainstASecondComputation(t *testing.T) {
	for seed := range uint64(9) {
		random := rand.New(rand.NewPCG(seed, 0))
		var points []Point
		for i := range 72 {
			graph := i % 12
			draw := []int{graph, random.IntN(5), random.IntN(14)}[seed%3]
			p := Point{X: float64(random.IntN(6)), Source: fmt.Sprint(graph % 2 * int(seed%2))}
			p.Stratum, p.Clusters = random.IntN(3), [2]int{graph, draw}
			p.Low = float64(p.Stratum) + p.X*float64(graph%3+draw%2) + random.ExpFloat64()
			p.High = p.Low
			points = append(points, p)
		}
		if seed%3 > 0 && seed%2 == 1 { // the draws would have a source with a single cluster
			continue
		}
		first, freedom := refitted(t, points, 0, 0)
		second, secondFreedom := refitted(t, points, 1, 1)
		both, _ := refitted(t, points, 0, 1)
		student := distuv.StudentsT{Sigma: 1, Nu: min(freedom, secondFreedom)}.Quantile(0.995)
		slope, half := solved(t, points), student*math.Sqrt(max(first+second-both, first, second))
		line := Fit(append(points, Point{X: 99, Trial: Trial{Stratum: 3, Clusters: [2]int{99, 99}}})) // it has no like
		low, high := line.Interval(0.01, 0)
		got := fmt.Sprintf("%.8f %.8f %.8f %d %d %v", line.Low, low, high, len(line.Points), line.Clusters(0), line.To)
		if want := fmt.Sprintf("%.8f %.8f %.8f 72 12 5", slope, slope-half, slope+half); got != want {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
	}
}

func TestTheBoundsOfASlopeAreItsExtremes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var points []Point
	for i := range 9 {
		y := random.Float64()
		points = append(points, Point{X: float64(random.IntN(7)), Trial: Trial{Low: y, High: y + float64(i%4), Stratum: i % 3}})
	}
	var slopes []float64
	for choice := range 1 << len(points) {
		own := slices.Clone(points)
		for i := range own {
			if choice>>i&1 == 1 {
				own[i].Low = own[i].High
			}
		}
		slopes = append(slopes, solved(t, own))
	}
	if line := Fit(points); math.Abs(line.Low-slices.Min(slopes))+math.Abs(line.High-slices.Max(slopes)) > 1e-9 {
		t.Errorf("got %g to %g, want %g to %g", line.Low, line.High, slices.Min(slopes), slices.Max(slopes))
	}
}

// Each design has skewed errors, and a true slope of 1.
func TestCoverageOfSlopes(t *testing.T) {
	const trials = 400
	for name, draw := range map[string]func(graph, step int, own, shared float64) Point{
		"within graphs, whose slopes vary": func(graph, step int, own, _ float64) Point {
			return Point{X: float64(step), Trial: Trial{Low: own * float64(step), Clusters: [2]int{graph, graph}}}
		},
		"between graphs": func(graph, _ int, own, _ float64) Point {
			return Point{X: float64(graph % 4), Trial: Trial{Low: float64(graph%4) + own, Clusters: [2]int{graph, graph}}}
		},
		"three graphs apart from the rest": func(graph, _ int, own, _ float64) Point {
			x := float64(min(1, graph/3))
			return Point{X: x, Trial: Trial{Low: x + own, Clusters: [2]int{graph, graph}}}
		},
		"sources with the slopes 0 and 2": func(graph, step int, own, _ float64) Point {
			y := (own - 1 + float64(graph%2*2)) * float64(step)
			return Point{X: float64(step), Source: fmt.Sprint(graph % 2), Trial: Trial{Low: y, Clusters: [2]int{graph, graph}}}
		},
		"four draws with slopes of their own": func(graph, step int, own, shared float64) Point {
			x := float64(graph % 4)
			return Point{X: x, Trial: Trial{Low: x*(1+shared) + own, Clusters: [2]int{graph, step}}}
		},
	} {
		random, covered := rand.New(rand.NewPCG(1, 5)), 0
		for range trials {
			var points []Point
			shared := []float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
			for graph := range 40 {
				own := random.ExpFloat64()
				for step := range shared {
					p := draw(graph, step, own, shared[step])
					p.Low += random.ExpFloat64()
					p.High = p.Low
					points = append(points, p)
				}
			}
			if low, high := Fit(points).Interval(0.05, 0); low < 1 && 1 < high {
				covered++
			}
		}
		if t.Logf("%s: %d of %d", name, covered, trials); covered < trials*91/100 || covered > trials*995/1000 {
			t.Errorf("%s: the interval covers the slope in %d of %d trials", name, covered, trials)
		}
	}
}

func TestASlopeThatRestsOnOneGraphHasNoInterval(t *testing.T) {
	var points []Point
	for graph := range 20 {
		y := float64(graph % 3)
		points = append(points, Point{X: float64(min(1, graph)), Trial: Trial{Low: y, High: y, Clusters: [2]int{graph, graph}}})
	}
	if low, _ := Fit(points).Interval(0.05, 0); !math.IsNaN(low) {
		t.Error(low)
	}
}

func TestEqualValuesLeaveRoomForAnUnseenException(t *testing.T) {
	var points []Point
	for i := range 20 {
		points = append(points, Point{X: float64(i % 2 * 4), Trial: Trial{Low: 1, High: 1, Clusters: [2]int{i / 2, i / 2}}})
	}
	const student = 2.262157 // at nine degrees of freedom
	// One value moves the mean of ten at its end, which is 4 from the other end.
	if low, high := Fit(points).Interval(0.05, 0.02); math.Abs(high-student*0.02/4/10) > 1e-9 || low != -high {
		t.Error(low, high)
	}
}

func TestTurns(t *testing.T) {
	for shape, want := range map[[8]float64]Turn{
		{0, 1, 2, 3, 4, 5, 6, 7}: {},
		{0, 3, 3, 3, 3, 3, 3, 3}: {},
		{0, 2, 4, 3, 2, 1, 0, 0}: {At: 2, IsPeak: true, Height: 4.3},
		{4, 3, 2, 1, 0, 1, 2, 3}: {At: 4, Height: 4},
	} {
		var points []Point
		for graph := range 12 {
			for x, y := range shape {
				points = append(points, Point{X: float64(x), Trial: Trial{Low: y, High: y, Clusters: [2]int{graph, graph}}})
			}
		}
		got, found := Fit(points).Turn(0.05, 0.02)
		if got.Height = math.Round(got.Height*10) / 10; got != want || found != (want != Turn{}) {
			t.Errorf("%v gives %+v", shape, got)
		}
	}
}

package figure

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
)

// Layout places n nodes so that distances in the plane are close to those in the
// graph. It is stress minimisation by stochastic descent (Zheng, Pawar and Goodman),
// with distances from a sample of the nodes if there are many.
func Layout(n int, edges [][2]int) [][2]float64 {
	random := rand.New(rand.NewPCG(1, 1))
	around := make([][]int, n)
	type term struct {
		u, v     int
		distance float64
	}
	var terms []term
	for _, e := range edges {
		around[e[0]], around[e[1]] = append(around[e[0]], e[1]), append(around[e[1]], e[0])
		terms = append(terms, term{e[0], e[1], 1})
	}
	longest := 1.0
	for _, u := range random.Perm(n)[:min(n, max(8, 200_000/n))] {
		for v, hops := range hopsFrom(u, around) {
			terms, longest = append(terms, term{u, v, float64(hops)}), max(longest, float64(hops))
		}
	}
	var best [][2]float64
	least := math.Inf(1)
	for range max(1, min(12, 40_000/len(terms))) {
		at := make([][2]float64, n)
		for v := range at {
			at[v] = [2]float64{random.Float64(), random.Float64()}
		}
		const rounds = 30
		stress := 0.0
		for round := range rounds {
			step := longest * longest * math.Pow(0.05/(longest*longest), float64(round)/(rounds-1))
			random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
			stress = 0
			for _, t := range terms {
				if t.u == t.v {
					continue
				}
				x, y := at[t.u][0]-at[t.v][0], at[t.u][1]-at[t.v][1]
				length := math.Sqrt(x*x+y*y) + 1e-9
				stress += math.Abs(length/t.distance - 1)
				move := min(1, step/(t.distance*t.distance)) * (length - t.distance) / (2 * length)
				at[t.u] = [2]float64{at[t.u][0] - move*x, at[t.u][1] - move*y}
				at[t.v] = [2]float64{at[t.v][0] + move*x, at[t.v][1] + move*y}
			}
		}
		if best == nil || stress < least {
			best, least = at, stress
		}
	}
	return level(best)
}

// level turns points so that they spread most from left to right.
func level(points [][2]float64) [][2]float64 {
	x, y := make([]float64, len(points)), make([]float64, len(points))
	for v, p := range points {
		x[v], y[v] = p[0], p[1]
	}
	sin, cos := math.Sincos(math.Atan2(2*stat.Covariance(x, y, nil), stat.Variance(x, nil)-stat.Variance(y, nil)) / 2)
	for v := 0; v < len(points) && len(points) > 1; v++ {
		points[v] = [2]float64{x[v]*cos + y[v]*sin, y[v]*cos - x[v]*sin}
	}
	return points
}

// hopsFrom puts the nodes of other components one hop beyond the farthest.
func hopsFrom(start int, around [][]int) []int {
	hops, queue := make([]int, len(around)), []int{start}
	for i := 0; i < len(queue); i++ {
		for _, w := range around[queue[i]] {
			if hops[w] == 0 && w != start {
				hops[w], queue = hops[queue[i]]+1, append(queue, w)
			}
		}
	}
	beyond := hops[queue[len(queue)-1]] + 2
	for v := range hops {
		if hops[v] == 0 && v != start {
			hops[v] = beyond
		}
	}
	return hops
}

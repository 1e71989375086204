package separate

import (
	"math"

	"pliable/internal/graph/flow"
)

// A saving is earned if both of two items are chosen. It is not negative.
type saving struct {
	i, j   int
	amount float64
}

// bestSubset returns the smallest choice of items with the most gains and savings. That is a minimum cut (Picard
// and Ratliff 1975): each saving is credited to its first item, and taken back if that is chosen without the second.
func bestSubset(gains []float64, savings []saving) []bool {
	const scale = 1 << 20
	supply := make([]int64, len(gains))
	for i, gain := range gains {
		supply[i] = int64(gain * scale)
	}
	arcs := make([]flow.Edge, len(savings))
	for number, s := range savings {
		arcs[number] = flow.Edge{U: s.i, V: s.j, Capacity: int64(s.amount * scale)}
		supply[s.i] += arcs[number].Capacity
	}
	return flow.NewDirected(len(gains), arcs, math.MaxInt64).Surplus(supply)
}

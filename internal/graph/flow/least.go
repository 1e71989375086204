package flow

import (
	"math"
	"slices"
)

// CutAmongLeast looks at the least s-t cuts of the graph of the first edges
// alone. It returns the smallest s side of the one that is lightest in the other
// edges, or nil if none is below limit in those.
func (g *Network) CutAmongLeast(s, t, first int, limit int64) []int {
	if first > 0 {
		saved := slices.Clone(g.spare)
		defer copy(g.spare, saved)
		clear(g.spare[2*first:])
		g.side[t] = sink
		g.augment(int32(s), source, math.MaxInt64)
		g.log, g.side[t] = g.log[:0], free
		// The minimum cuts are those that no residual arc leaves.
		for a, spare := range g.spare[:2*first] {
			g.spare[a] = min(spare, 1) * limit
		}
		copy(g.spare[2*first:], saved[2*first:])
	}
	_, side := g.Cut(s, t, limit)
	return side
}

package network

import "slices"

// opposites marks each edge that repeats an earlier one in the other direction, with the same value.
func (g *Network) opposites() (repeats []bool, count int) {
	open := map[Pair]int{}
	repeats = make([]bool, len(g.Edges))
	for i, e := range g.Edges {
		if back := (Pair{e.V, e.U, e.Value}); e.U != e.V && open[back] > 0 {
			open[back], repeats[i], count = open[back]-1, true, count+1
		} else {
			open[e]++
		}
	}
	return repeats, count
}

// Mirrored reports whether there are edges, and each is listed in both directions.
func (g *Network) Mirrored() bool {
	balance, edges := make([]int64, len(g.Nodes)), 0
	for _, e := range g.Edges {
		if balance[e.U], balance[e.V] = balance[e.U]+int64(e.V)+1, balance[e.V]-int64(e.U)-1; e.U != e.V {
			edges++
		} else {
			balance[e.U] += int64(e.U) + 1
		}
	}
	if edges == 0 || slices.ContainsFunc(balance, func(b int64) bool { return b != 0 }) { // most networks fail this quick test
		return false
	}
	_, count := g.opposites()
	return 2*count == edges
}

// MergeOpposites keeps one of two edges that differ only in direction.
func (g *Network) MergeOpposites() {
	repeats, _ := g.opposites()
	g.Edges, g.Safe = without(g.Edges, repeats), without(g.Safe, repeats)
}

func without[T any](items []T, drop []bool) (kept []T) {
	for i, item := range items {
		if !drop[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

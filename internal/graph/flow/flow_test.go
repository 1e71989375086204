package flow_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/internal/families/brute"
	"pliable/internal/graph/flow"
)

func draw(t *rapid.T) (n int, edges []flow.Edge, cut func(mask uint) int64) {
	n = rapid.IntRange(2, 8).Draw(t, "n")
	drawn := brute.Edges(t, n, 0, 3*n, 3)
	for _, e := range drawn {
		edges = append(edges, flow.Edge(e))
	}
	return n, edges, func(mask uint) int64 { return brute.Cut(drawn, mask) }
}

func TestCutsAndCoresMatchBruteForce(t *testing.T) {
	brute.Check(t, 1000, func(t *rapid.T) {
		n, edges, cut := draw(t)
		k, all := rapid.Int64Range(1, 8).Draw(t, "k"), uint(1<<n-1)
		var want, got, cores []uint
		for mask := uint(1); mask < all; mask++ {
			if cut(mask) < k {
				want = append(want, mask)
			}
		}
		for s := range flow.New(n, edges, k).Cuts(t.Context(), k) {
			got = append(got, brute.Mask(s), all^brute.Mask(s))
		}
		_, sets := flow.NewCores(t.Context(), n, edges, k)
		for _, s := range sets {
			cores = append(cores, brute.Mask(s))
		}
		slices.Sort(got)
		slices.Sort(cores)
		if !slices.Equal(got, want) || !slices.Equal(cores, brute.Cores(want)) {
			t.Fatalf("the cuts are %v and the cores %v; want the cuts %v", got, cores, want)
		}
	})
}

func TestCutIsLeastAndComesWithItsSide(t *testing.T) {
	brute.Check(t, 1000, func(t *rapid.T) {
		n, edges, cut := draw(t)
		least := int64(1000)
		for mask := uint(1); mask < 1<<n; mask += 4 {
			least = min(least, cut(mask))
		} // with node 0 and without node 1
		if value, side := flow.New(n, edges, 1000).Cut(0, 1, 1000); value != least || cut(brute.Mask(side)) != least {
			t.Fatalf("got %d at %v, want %d", value, side, least)
		}
	})
}

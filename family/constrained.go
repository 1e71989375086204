package family

import (
	"context"
	"iter"
	"slices"
)

// ConstrainedForest is the family of the non-empty sets of fewer than K nodes.
// Its covers are the link sets whose components all have K nodes or more. It is
// uncrossable.
type ConstrainedForest struct{ N, K int }

// Contains looks at the size of s.
func (f ConstrainedForest) Contains(s Set) bool { return len(s) > 0 && len(s) < f.K }

// Sets yields the sets in lexicographic order.
func (f ConstrainedForest) Sets(ctx context.Context) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		var extend func(s Set, next int) bool
		extend = func(s Set, next int) bool {
			for v := next; v < f.N && len(s)+1 < f.K; v++ {
				larger := append(slices.Clip(s), v)
				if ctx.Err() != nil || !yield(larger) || !extend(larger, v+1) {
					return false
				}
			}
			return true
		}
		extend(nil, 0)
	}
}

// Cores returns the components of j that are too small.
func (f ConstrainedForest) Cores(_ context.Context, j []Link) []Set {
	root, size := components(f.N, j), make([]int, f.N)
	for _, r := range root {
		size[r]++
	}
	return chosenComponents(root, func(r int) bool { return size[r] < f.K })
}

// Violated grows the sets that are connected in x from their first node, taking
// or refusing one neighbour at a time until the refused edges weigh one. The
// time is exponential in K at worst.
func (f ConstrainedForest) Violated(ctx context.Context, x []Edge, one int64) iter.Seq[Set] {
	around := make([][]Edge, f.N)
	for _, e := range x {
		around[e.U] = append(around[e.U], e)
		around[e.V] = append(around[e.V], Edge{e.V, e.U, e.Capacity})
	}
	return func(yield func(Set) bool) {
		taken, refused := make([]bool, f.N), make([]bool, f.N)
		var grow func(s Set) bool
		grow = func(s Set) bool {
			next, room := Edge{V: -1}, one // the heaviest edge to an undecided node, and what the cut may still gain
			full := len(s) == f.K-1
			for _, v := range s {
				for _, e := range around[v] {
					if refused[e.V] || !taken[e.V] && full {
						room -= e.Capacity
						if room <= 0 {
							return true
						}
					} else if !taken[e.V] && e.Capacity > next.Capacity {
						next = e
					}
				}
			}
			if next.V < 0 {
				return yield(slices.Sorted(slices.Values(s)))
			}
			refused[next.V] = true
			going := ctx.Err() == nil && grow(s)
			refused[next.V], taken[next.V] = false, true
			going = going && grow(append(s, next.V))
			taken[next.V] = false
			return going
		}
		for v := 0; v < f.N && f.K > 1; v++ {
			taken[v] = true
			if !grow(Set{v}) {
				return
			}
			taken[v], refused[v] = false, true
		}
	}
}

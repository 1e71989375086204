package family

import (
	"context"
	"iter"
	"slices"
)

// Flexible is one phase of Flexible Graph Connectivity: the cuts with fewer than P safe
// edges and fewer than P+Q edges in all. If the network is (P,Q-1)-connected, so that the
// phase before is empty, they are polynomially many and a cover makes it (P,Q)-connected.
// Some phases are not pliable.
type Flexible struct {
	N            int
	Safe, Unsafe [][2]int
	P, Q         int64
}

// Contains takes time linear in the graph.
func (f Flexible) Contains(s Set) bool {
	inside := marks(f.N, s)
	safe := cutValue(pairEdges(f.Safe), inside)
	return len(s) > 0 && len(s) < f.N && safe < f.P && safe+cutValue(pairEdges(f.Unsafe), inside) < f.P+f.Q
}

// Sets weighs an unsafe edge by P and a safe one by P+Q-1. The cuts of the family are
// then within twice the least cut, and it tries all those.
func (f Flexible) Sets(ctx context.Context) iter.Seq[Set] {
	extra := max(0, f.Q-1)
	light := SmallCuts{N: f.N, Edges: pairEdges(slices.Concat(f.Safe, f.Unsafe)), K: f.P*(f.P+f.Q-1) + (f.P-1)*extra + 1}
	for i := range light.Edges {
		if light.Edges[i].Capacity = f.P; i < len(f.Safe) {
			light.Edges[i].Capacity += extra
		}
	}
	return func(yield func(Set) bool) {
		for s := range light.cuts(ctx) {
			if f.Contains(s) && (!yield(s) || !yield(s.Complement(f.N))) {
				return
			}
		}
	}
}

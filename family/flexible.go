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

// Sets tries the light cuts.
func (f Flexible) Sets(ctx context.Context) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		for s := range f.light().cuts(ctx) {
			if f.Contains(s) && (!yield(s) || !yield(s.Complement(f.N))) {
				return
			}
		}
	}
}

// light weighs an unsafe edge by P and a safe one by P+Q, and returns the cuts that are no heavier
// than one of the family can be. If the phase before is empty, they are within twice the minimum cut.
func (f Flexible) light() SmallCuts {
	heaviest := (f.P-1)*(f.P+f.Q) + f.P*f.Q // P-1 safe edges and Q unsafe ones
	light := SmallCuts{N: f.N, Edges: pairEdges(slices.Concat(f.Safe, f.Unsafe)), K: heaviest + 1}
	for i := range light.Edges {
		light.Edges[i].Capacity = f.P
		if i < len(f.Safe) {
			light.Edges[i].Capacity += f.Q
		}
	}
	return light
}

// asSmallCuts uses that, if P or Q is 1, the light cuts weigh less than P(P+Q). So each of them
// has fewer than P safe edges and fewer than P+Q in all.
func (f Flexible) asSmallCuts() (SmallCuts, bool) {
	if min(f.P, f.Q) != 1 {
		return SmallCuts{}, false
	}
	return f.light(), true
}

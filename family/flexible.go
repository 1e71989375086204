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
// than one of the family can be. If the phase before is empty, they are within twice the least cut.
func (f Flexible) light() SmallCuts {
	light := SmallCuts{N: f.N, Edges: pairEdges(slices.Concat(f.Safe, f.Unsafe)), K: (f.P-1)*(f.P+f.Q) + f.P*f.Q + 1}
	for i := range light.Edges {
		if light.Edges[i].Capacity = f.P; i < len(f.Safe) {
			light.Edges[i].Capacity += f.Q
		}
	}
	return light
}

// Reduced returns the instance with the same sets in a form that need not be listed, if one is known,
// and otherwise in itself. A [Flexible] family with P = 1 or Q = 1 becomes [SmallCuts]: its light cuts
// weigh less than P(P+Q), so each has fewer than P safe edges and fewer than P+Q in all.
func (in *Instance) Reduced() *Instance {
	f, flexible := in.Family.(Flexible)
	if !flexible || min(f.P, f.Q) != 1 {
		return in
	}
	reduced := *in
	reduced.Family = f.light()
	return &reduced
}

package family

import (
	"context"
	"iter"
	"slices"
	"sync"
)

// SteinerForest is the family of the sets that separate one of the Pairs. It is proper.
type SteinerForest struct {
	N     int
	Pairs [][2]int
}

// Contains reports whether s separates a pair.
func (f SteinerForest) Contains(s Set) bool {
	return slices.ContainsFunc(f.Pairs, func(p [2]int) bool { return s.Has(p[0]) != s.Has(p[1]) })
}

// Sets yields the sets, of which there are exponentially many.
func (f SteinerForest) Sets(ctx context.Context) iter.Seq[Set] { return f.general().Sets(ctx) }

// Cores returns the components of j that separate a pair.
func (f SteinerForest) Cores(_ context.Context, j []Link) []Set {
	root, separates := components(f.N, j), make([]bool, f.N)
	for _, p := range f.Pairs {
		if a, b := root[p[0]], root[p[1]]; a != b {
			separates[a], separates[b] = true, true
		}
	}
	return chosenComponents(root, func(r int) bool { return separates[r] })
}

// Violated tries the minimum cuts of each pair.
func (f SteinerForest) Violated(ctx context.Context, x []Edge, one int64) iter.Seq[Set] {
	return f.general().Violated(ctx, x, one)
}

func (f SteinerForest) general() *Augmentation {
	return &Augmentation{N: f.N, Demands: pairEdges(f.Pairs)}
}

func pairEdges(pairs [][2]int) []Edge {
	edges := make([]Edge, len(pairs))
	for i, p := range pairs {
		edges[i] = Edge{p[0], p[1], 1}
	}
	return edges
}

// chosenComponents returns the components whose root is chosen, in the order of their first nodes.
func chosenComponents(root []int, choose func(root int) bool) []Set {
	var sets []Set
	place := make([]int, len(root)) // of each root, the number from 1 of its set
	for v, r := range root {
		if choose(r) {
			if place[r] == 0 {
				sets = append(sets, nil)
				place[r] = len(sets)
			}
			sets[place[r]-1] = append(sets[place[r]-1], v)
		}
	}
	return sets
}

// Augmentation is one phase of Steiner network augmentation. Each demand asks
// for a connectivity of Capacity between its ends in the graph of Edges. The
// family holds the sets whose cut falls shortest of a demand that it separates, if
// any falls short. It is uncrossable. Do not change the fields after first use.
type Augmentation struct {
	N              int
	Edges, Demands []Edge

	once  sync.Once
	worst []Edge // what lacking returns
}

// lacking returns the demands that lack most, each with its present connectivity as its Capacity.
func (f *Augmentation) lacking() []Edge {
	f.once.Do(func() {
		g, most := network(f.N, f.Edges, nil, largestK), int64(1)
		for _, d := range f.Demands {
			if d.U == d.V {
				continue
			}
			have, _ := g.Cut(d.U, d.V, d.Capacity)
			if d.Capacity-have > most {
				most, f.worst = d.Capacity-have, nil
			}
			if d.Capacity-have == most {
				f.worst = append(f.worst, Edge{d.U, d.V, have})
			}
		}
	})
	return f.worst
}

// firstDemand returns the first lacking demand of which s is a minimum cut, or -1.
func (f *Augmentation) firstDemand(s Set) int {
	inside := marks(f.N, s)
	value := cutValue(f.Edges, inside)
	return slices.IndexFunc(f.lacking(), func(d Edge) bool { return inside[d.U] != inside[d.V] && value == d.Capacity })
}

// Contains reports whether s is a minimum cut of a demand that lacks most.
func (f *Augmentation) Contains(s Set) bool { return f.firstDemand(s) >= 0 }

// Sets yields both sides of every such cut.
func (f *Augmentation) Sets(ctx context.Context) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		for i, d := range f.lacking() {
			for s := range network(f.N, f.Edges, nil, d.Capacity+1).CutsBetween(ctx, d.U, d.V, d.Capacity+1) {
				if f.firstDemand(s) == i && (!yield(s) || !yield(Set(s).Complement(f.N))) {
					return
				}
			}
		}
	}
}

// Cores returns the minimal ones among the smallest sides of the minimum cuts.
func (f *Augmentation) Cores(ctx context.Context, j []Link) []Set {
	x := make([]Edge, len(j))
	for i, l := range j {
		x[i] = Edge{l.U, l.V, 1}
	}
	return minimal(ctx, f.N, slices.Collect(f.Violated(ctx, x, 1)))
}

// Violated uses that a cut lighter than a demand's connectivity plus 1, under
// capacity + x, is a minimum cut with x below 1. A maximum flow in the graph alone
// is routed first, so that only the one extra unit is measured on the scale of x.
func (f *Augmentation) Violated(ctx context.Context, x []Edge, one int64) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		g := network(f.N, append(slices.Clone(f.Edges), x...), nil, largestK)
		for _, d := range f.lacking() {
			for _, ends := range [][2]int{{d.U, d.V}, {d.V, d.U}} {
				s := g.CutAmongLeast(ends[0], ends[1], len(f.Edges), one)
				if s == nil {
					break
				}
				slices.Sort(s)
				if ctx.Err() != nil || !yield(s) {
					return
				}
			}
		}
	}
}

package family

import (
	"context"
	"iter"
	"math"
	"math/bits"
	"slices"

	"pliable/internal/graph/flow"
)

// SmallCuts is the family of the proper, non-empty subsets of N nodes whose cut
// in the graph of Edges is below K. Parallel edges add up.
type SmallCuts struct {
	N     int
	Edges []Edge
	K     int64
}

// Contains takes time linear in the graph.
func (f SmallCuts) Contains(s Set) bool {
	return len(s) > 0 && len(s) < f.N && cutValue(f.Edges, marks(f.N, s)) < f.K
}

func (f SmallCuts) asSmallCuts() (SmallCuts, bool) { return f, true }

// Sets yields both sides of every cut, in time polynomial for each.
func (f SmallCuts) Sets(ctx context.Context) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		for s := range f.cuts(ctx) {
			if !yield(s) || !yield(s.Complement(f.N)) {
				return
			}
		}
	}
}

// cuts yields the smaller side of every cut.
func (f SmallCuts) cuts(ctx context.Context) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		for s := range network(f.N, f.Edges, nil, f.K).Cuts(ctx, f.K) {
			if !yield(smallerSide(f.N, s)) {
				return
			}
		}
	}
}

// Lambda returns the minimum cut value: 0 if the graph is disconnected or one node.
func (f SmallCuts) Lambda(ctx context.Context) int64 {
	degree := make([]int64, f.N)
	for _, e := range f.Edges {
		if e.U != e.V {
			degree[e.U] += e.Capacity
			degree[e.V] += e.Capacity
		}
	}
	least := slices.Min(degree)
	for value := range network(f.N, f.Edges, nil, least).Sweep(ctx, func() int64 { return least }) {
		least = value
	}
	return least
}

// Cores finds the cores by local flows, without listing the family.
func (f SmallCuts) Cores(ctx context.Context, j []Link) []Set {
	_, cores := flow.NewCores(ctx, f.N, flowEdges(f.Edges, j), f.K)
	return sortedSets(cores)
}

// Violated weighs each pair by capacity/k + x. A cut lighter than 1 is violated.
// If there is none, every violated cut is lighter than twice the minimum, such
// cuts are polynomially many, and the connected ones are tried.
// It yields all of those, unless it meets a set that lacks more than a millionth.
func (f SmallCuts) Violated(ctx context.Context, x []Edge, one int64) iter.Seq[Set] {
	const (
		resolution = 1 << 40 // about how many steps a weight of 1 is divided into
		millionth  = 1 << 20
	)
	scale := max(1, resolution/one)
	unit := one * scale
	share := func(capacity int64) int64 { // rounded down, so that no cut is missed
		hi, lo := bits.Mul64(uint64(min(capacity, f.K)), uint64(unit))
		q, _ := bits.Div64(hi, lo, uint64(f.K))
		return int64(q)
	}
	mixed := make([]Edge, 0, len(f.Edges)+len(x))
	for _, e := range f.Edges {
		mixed = append(mixed, Edge{e.U, e.V, share(e.Capacity)})
	}
	for _, e := range x {
		weight := int64(math.MaxInt64) // no violated cut separates the ends of a whole link
		if e.Capacity < one {
			weight = e.Capacity * scale
		}
		mixed = append(mixed, Edge{e.U, e.V, weight})
	}
	limit := share(f.K-1) + (one-1)*scale + 1 // just above the most that a violated cut can weigh
	return func(yield func(Set) bool) {
		g, clearlyViolated, inside := network(f.N, mixed, nil, limit), false, make([]bool, f.N)
		inH, inX := network(f.N, f.Edges, nil, f.K), network(f.N, x, nil, one)
		offer := func(s Set) bool {
			if !inH.Lighter(s, inside, f.K) || !inX.Lighter(s, inside, one) {
				return true
			}
			clearlyViolated = clearlyViolated || inX.Lighter(s, inside, one-one/millionth)
			return yield(smallerSide(f.N, s))
		}
		for _, s := range g.Sweep(ctx, func() int64 { return limit }) {
			slices.Sort(s)
			if !offer(s) {
				return
			}
		}
		if clearlyViolated {
			return
		}
		// One of the connected pieces of a violated set is violated too.
		for s := range flow.Connected(ctx,
			flow.Below{Network: g, Limit: limit},
			flow.Below{Network: network(f.N, f.Edges, nil, f.K), Limit: f.K},
			flow.Below{Network: network(f.N, x, nil, one), Limit: one},
		) {
			if !offer(s) {
				return
			}
		}
	}
}

// network returns the graph of edges with the links of j made uncuttable.
func network(n int, edges []Edge, j []Link, limit int64) *flow.Network {
	return flow.New(n, flowEdges(edges, j), limit)
}

func flowEdges(edges []Edge, j []Link) []flow.Edge {
	out := make([]flow.Edge, 0, len(edges)+len(j))
	for _, e := range edges {
		out = append(out, flow.Edge(e))
	}
	for _, l := range j {
		out = append(out, flow.Edge{U: l.U, V: l.V, Capacity: math.MaxInt64})
	}
	return out
}

func marks(n int, s Set) []bool {
	inside := make([]bool, n)
	for _, v := range s {
		inside[v] = true
	}
	return inside
}

func cutValue(edges []Edge, inside []bool) int64 {
	var sum int64
	for _, e := range edges {
		if inside[e.U] != inside[e.V] {
			sum += e.Capacity
		}
	}
	return sum
}

func smallerSide(n int, s Set) Set {
	if 2*len(s) > n {
		return s.Complement(n)
	}
	return s
}

func sortedSets(sets [][]int) []Set {
	out := make([]Set, len(sets))
	for i, s := range sets {
		slices.Sort(s)
		out[i] = s
	}
	return out
}

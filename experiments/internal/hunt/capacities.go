package hunt

import (
	"context"
	"math"
	"math/bits"

	"pliable/family"
	"pliable/internal/number/clp"
)

// A Cell of the atlas. The zero Cell stands for all γ-pliable families.
type Cell struct{ K, Lambda int64 }

// A sizer looks for whole capacities that make a pattern real in a cell: every
// core and witness set has a cut below k; every set that the links miss, or that
// holds no core, has k or more; and every set has λ or more.
//
// It is an ILP with lazy rows, searched depth first for a limited number of
// steps. So a yes is exact, but a no may be a miss.
type sizer struct {
	Cell
	model  *clp.Model
	reach  int // an edge crosses at most so many witness sets, unless it ends at the hub
	solves int

	*layout
	pairs                 [][2]int
	problem               clp.Problem
	rowBasis, columnBasis []byte
	known                 map[uint64]bool
	stop                  int
}

// size returns the edges, or nil.
func (z *sizer) size(ctx context.Context, l *layout) []family.Edge {
	z.layout, z.known = l, map[uint64]bool{}
	z.pairs, z.rowBasis, z.columnBasis = z.pairs[:0], z.rowBasis[:0], z.columnBasis[:0]
	z.problem.Reset()
	for v := range l.n {
		for u := range v {
			apart := 0
			for _, s := range l.witness {
				apart += int((s>>u ^ s>>v) & 1)
			}
			if u == 0 || apart <= z.reach {
				// Short edges are cheaper, and no two cost the same, which leads to whole solutions.
				z.problem.AddColumn(float64(4+apart)+float64(len(z.pairs)*37%101)/101, 0, float64(z.K))
				z.pairs, z.columnBasis = append(z.pairs, [2]int{u, v}), append(z.columnBasis, clp.AtLower)
			}
		}
	}
	for _, sets := range [][]uint64{l.core[1:], l.witness[1:]} {
		for _, s := range sets {
			z.known[s] = true
			z.between(s, ^s, z.Lambda, z.K-1)
		}
	}
	for v := 1; v < l.n; v++ {
		z.require(1 << v)
	}
	for i, s := range l.witness {
		for c := range l.crosses[i].all {
			core := l.core[c]
			for _, corner := range []uint64{s & core, core &^ s, s &^ core, s | core} {
				z.require(corner)
			}
			// The paper's two counting arguments, rounded up as whole capacities allow.
			z.between(s&core, s&^core, z.Lambda/2+1, z.K)
			z.between(s&core, core&^s, z.K/2+1, z.K)
		}
	}
	z.stop = z.solves + 40 + 4*l.n
	return z.dive(ctx)
}

// between bounds the capacity between two disjoint sets.
func (z *sizer) between(a, b uint64, least, most int64) {
	for j, e := range z.pairs {
		if (a>>e[0]&(b>>e[1])|a>>e[1]&(b>>e[0]))&1 == 1 {
			z.problem.Entries = append(z.problem.Entries, clp.Entry{Column: int32(j), Value: 1})
		}
	}
	z.problem.EndRow(float64(least), float64(most))
	z.rowBasis = append(z.rowBasis, clp.Basic)
}

// require adds the lower bound on a set's cut, and reports whether it is new.
func (z *sizer) require(s uint64) bool {
	if s&1 == 1 {
		s ^= z.witness[0]
	}
	if z.known[s] {
		return false
	}
	least := z.K
	if z.covered(s) && z.holdsCore(s) {
		least = z.Lambda
	}
	z.known[s] = true
	z.between(s, ^s, least, z.K*int64(len(z.pairs)))
	return true
}

func (z *sizer) dive(ctx context.Context) []family.Edge {
	var x []float64
	for added := true; added; {
		if z.solves++; z.solves > z.stop {
			return nil
		}
		z.model.Load(&z.problem)
		z.model.SetBasis(z.columnBasis, z.rowBasis)
		solved := z.model.Solve(ctx, false)
		if z.model.Basis(z.columnBasis, z.rowBasis); !solved {
			return nil
		}
		const scale = 1 << 16
		x, added = z.model.X(), false
		for _, s := range z.violated(ctx, z.edges(x, scale), scale, scale/512) {
			added = z.require(s) || added
		}
	}
	branch, largest := -1, 1e-6
	for j, value := range x {
		if part := value - math.Floor(value+1e-6); part > largest {
			branch, largest = j, part
		}
	}
	if branch < 0 {
		if edges := z.edges(x, 1); len(z.violated(ctx, edges, 1, 0)) == 0 && ctx.Err() == nil {
			return edges
		}
		return nil
	}
	p, below := &z.problem, math.Floor(x[branch])
	lower, upper := p.Lower[branch], p.Upper[branch]
	defer func() { p.Lower[branch], p.Upper[branch] = lower, upper }()
	p.Lower[branch] = below + 1
	if edges := z.dive(ctx); edges != nil {
		return edges
	}
	p.Lower[branch], p.Upper[branch] = lower, below
	return z.dive(ctx)
}

func (z *sizer) edges(x []float64, scale float64) []family.Edge {
	var edges []family.Edge
	for j, e := range z.pairs {
		if capacity := int64(math.Round(x[j] * scale)); capacity > 0 {
			edges = append(edges, family.Edge{U: e[0], V: e[1], Capacity: capacity})
		}
	}
	return edges
}

// violated returns sets whose cut is too small by more than slack, if there are any.
func (z *sizer) violated(ctx context.Context, edges []family.Edge, scale, slack int64) []uint64 {
	var found []uint64
	var links []family.Link
	for _, e := range z.links {
		links = append(links, family.Link{U: e[0], V: e[1]})
	}
	k := z.K*scale - slack
	for _, s := range (family.SmallCuts{N: z.n, Edges: edges, K: z.Lambda*scale - slack}).Cores(ctx, nil) {
		found = append(found, mask(s))
	}
	for _, s := range (family.SmallCuts{N: z.n, Edges: edges, K: k}).Cores(ctx, links) {
		found = append(found, mask(s))
	}
	// With r beside it, as in the instance, the hub is in no core.
	edges = append(edges, family.Edge{U: 0, V: z.n, Capacity: k - 1})
	for _, core := range (family.SmallCuts{N: z.n + 1, Edges: edges, K: k}).Cores(ctx, nil) {
		if s := mask(core); s&1 == 0 && bits.OnesCount64(s&z.witness[0]) == len(core) && !z.holdsCore(s) {
			found = append(found, s)
		}
	}
	return found
}

func mask(s family.Set) (m uint64) {
	for _, v := range s {
		m |= 1 << v
	}
	return m
}

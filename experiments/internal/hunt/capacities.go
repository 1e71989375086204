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

// isSmallCuts reports whether the cell's families come from graphs, as in all but the zero Cell.
func (c Cell) isSmallCuts() bool { return c != Cell{} }

// A capacitySolver looks for whole capacities that realize a pattern in a cell: every
// core and witness set has a cut below k; every set that the links miss, or that
// holds no core, has k or more; and every set has λ or more.
//
// It is an ILP with lazy rows, searched depth first for a limited number of
// steps. So a yes is exact, but a no may be a miss.
type capacitySolver struct {
	Cell
	model  *clp.Model
	reach  int // an edge crosses at most so many witness sets, unless it ends at the hub
	solves int // of LPs, over all patterns

	*layout
	pairs                 [][2]int // the ends of the edge of each column
	problem               clp.Problem
	rowBasis, columnBasis []byte
	hasRow                map[uint64]bool
	stop                  int // the value of solves at which this pattern is given up
}

// A pattern gets so many LP solves, and so many more for each node.
const solvesPerPattern, solvesPerNode = 40, 4

// solve returns the edges, or nil.
func (c *capacitySolver) solve(ctx context.Context, l *layout) []family.Edge {
	c.layout, c.hasRow = l, map[uint64]bool{}
	c.pairs, c.rowBasis, c.columnBasis = c.pairs[:0], c.rowBasis[:0], c.columnBasis[:0]
	c.problem.Reset()
	for v := range l.n {
		for u := range v {
			apart := 0
			for _, s := range l.witness {
				if separates(s, u, v) {
					apart++
				}
			}
			if u == 0 || apart <= c.reach {
				c.problem.AddColumn(columnCost(len(c.pairs), apart), 0, float64(c.K))
				c.pairs = append(c.pairs, [2]int{u, v})
				c.columnBasis = append(c.columnBasis, clp.AtLower)
			}
		}
	}
	for _, sets := range [][]uint64{l.core[1:], l.witness[1:]} {
		for _, s := range sets {
			c.hasRow[s] = true
			c.between(s, ^s, c.Lambda, c.K-1)
		}
	}
	for v := 1; v < l.n; v++ {
		c.require(1 << v)
	}
	for i, s := range l.witness {
		for number := range l.crosses[i].all {
			core := l.core[number]
			for _, corner := range []uint64{s & core, core &^ s, s &^ core, s | core} {
				c.require(corner)
			}
			// The paper's counting arguments for β-crossing and for sparse, rounded up as whole capacities allow.
			c.between(s&core, s&^core, c.Lambda/2+1, c.K)
			c.between(s&core, core&^s, c.K/2+1, c.K)
		}
	}
	c.stop = c.solves + solvesPerPattern + solvesPerNode*l.n
	return c.dive(ctx)
}

// columnCost makes an edge cheaper the fewer witness sets it crosses. A fraction that is
// scattered over the columns breaks ties, which leads to whole solutions.
func columnCost(column, crossed int) float64 {
	const base, stride, period = 4, 37, 101
	return float64(base+crossed) + float64(column*stride%period)/period
}

// between bounds the capacity between two disjoint sets.
func (c *capacitySolver) between(a, b uint64, least, most int64) {
	for j, e := range c.pairs {
		if separates(a, e[0], e[1]) && separates(b, e[0], e[1]) {
			c.problem.Entries = append(c.problem.Entries, clp.Entry{Column: int32(j), Value: 1})
		}
	}
	c.problem.EndRow(float64(least), float64(most))
	c.rowBasis = append(c.rowBasis, clp.Basic)
}

// require adds the lower bound on a set's cut, and reports whether it is new.
func (c *capacitySolver) require(s uint64) bool {
	if s&hubBit != 0 { // a cut is known by its side without the hub
		s ^= c.witness[0]
	}
	if c.hasRow[s] {
		return false
	}
	least := c.K
	if c.covered(s) && c.holdsCore(s) {
		least = c.Lambda
	}
	c.hasRow[s] = true
	c.between(s, ^s, least, c.K*int64(len(c.pairs)))
	return true
}

// relax solves the LP, and adds violated rows until there are none. It fails if the
// LP is infeasible, or the pattern has had all its solves.
func (c *capacitySolver) relax(ctx context.Context) (x []float64, solved bool) {
	const scale = 1 << 16     // flows need whole capacities
	const slack = scale / 512 // for the rounding to those
	for added := true; added; {
		c.solves++
		if c.solves > c.stop {
			return nil, false
		}
		c.model.Load(&c.problem)
		c.model.SetBasis(c.columnBasis, c.rowBasis)
		solved = c.model.Solve(ctx, false)
		c.model.Basis(c.columnBasis, c.rowBasis)
		if !solved {
			return nil, false
		}
		x, added = c.model.X(), false
		for _, s := range c.violated(ctx, c.edges(x, scale), scale, slack) {
			added = c.require(s) || added
		}
	}
	return x, true
}

// dive branches on the capacity with the largest fractional part, and first rounds it up.
func (c *capacitySolver) dive(ctx context.Context) []family.Edge {
	x, solved := c.relax(ctx)
	if !solved {
		return nil
	}
	const tolerance = 1e-6
	branch, largest := -1, tolerance
	for j, value := range x {
		if part := value - math.Floor(value+tolerance); part > largest {
			branch, largest = j, part
		}
	}
	if branch < 0 {
		if edges := c.edges(x, 1); len(c.violated(ctx, edges, 1, 0)) == 0 && ctx.Err() == nil {
			return edges
		}
		return nil
	}
	p, below := &c.problem, math.Floor(x[branch])
	lower, upper := p.Lower[branch], p.Upper[branch]
	defer func() { p.Lower[branch], p.Upper[branch] = lower, upper }()
	p.Lower[branch] = below + 1
	edges := c.dive(ctx)
	if edges != nil {
		return edges
	}
	p.Lower[branch], p.Upper[branch] = lower, below
	return c.dive(ctx)
}

func (c *capacitySolver) edges(x []float64, scale float64) []family.Edge {
	var edges []family.Edge
	for j, e := range c.pairs {
		if capacity := int64(math.Round(x[j] * scale)); capacity > 0 {
			edges = append(edges, family.Edge{U: e[0], V: e[1], Capacity: capacity})
		}
	}
	return edges
}

// violated returns sets whose cut is too small by more than slack, if there are any.
func (c *capacitySolver) violated(ctx context.Context, edges []family.Edge, scale, slack int64) []uint64 {
	var found []uint64
	var links []family.Link
	for _, e := range c.links {
		links = append(links, family.Link{U: e[0], V: e[1]})
	}
	k := c.K*scale - slack
	for _, s := range (family.SmallCuts{N: c.n, Edges: edges, K: c.Lambda*scale - slack}).Cores(ctx, nil) {
		found = append(found, mask(s))
	}
	for _, s := range (family.SmallCuts{N: c.n, Edges: edges, K: k}).Cores(ctx, links) {
		found = append(found, mask(s))
	}
	// With r beside it, as in the instance, the hub is in no core.
	edges = append(edges, family.Edge{U: 0, V: c.n, Capacity: k - 1})
	for _, core := range (family.SmallCuts{N: c.n + 1, Edges: edges, K: k}).Cores(ctx, nil) {
		s := mask(core)
		withoutHubOrR := s&hubBit == 0 && bits.OnesCount64(s&c.witness[0]) == len(core)
		if withoutHubOrR && !c.holdsCore(s) {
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

package separate

import (
	"slices"

	"pliable/family"
	"pliable/internal/families/kinds"
	"pliable/lp/internal/relax"
)

// A network is that of a family of small cuts. A constrained forest is one without edges, in which each
// node of a set adds 1 to its cut.
type network struct {
	k       int64
	perNode int64
	edges   [][]family.Edge // at each node, each with that node as U
	between []int64         // scratch, for each part
}

func newNetwork(f family.SmallCuts) *network {
	g := &network{k: f.K, edges: make([][]family.Edge, f.N), between: make([]int64, f.N)}
	for _, e := range f.Edges {
		g.edges[e.U] = append(g.edges[e.U], e)
		g.edges[e.V] = append(g.edges[e.V], family.Edge{U: e.V, V: e.U, Capacity: e.Capacity})
	}
	return g
}

// networkOf returns nil for a family that has none.
func networkOf(f family.Family) *network {
	if cuts, small := family.AsSmallCuts(f); small {
		return newNetwork(cuts)
	}
	rule := kinds.Of(f).Rule()
	if rule.LeastSize == 0 {
		return nil
	}
	g := newNetwork(family.SmallCuts{N: rule.Nodes, K: int64(rule.LeastSize)})
	g.perNode = 1
	return g
}

// measure returns the cut of marked part i, and leaves its capacity to each other part in between.
func (g *network) measure(p *relax.Problem, part family.Set, i int) (cut int64) {
	for _, v := range part {
		for _, e := range g.edges[v] {
			if j := p.PartOf(int32(e.V)); j != i {
				cut += e.Capacity
				if j != relax.Outside {
					g.between[j] += e.Capacity
				}
			}
		}
	}
	return cut + g.perNode*int64(len(part))
}

// clearBetween clears what measure has left.
func (g *network) clearBetween(p *relax.Problem, part family.Set) {
	for _, v := range part {
		for _, e := range g.edges[v] {
			if j := p.PartOf(int32(e.V)); j != relax.Outside {
				g.between[j] = 0
			}
		}
	}
}

// jointCoefficient is the coefficient of a link between two parts that lack a and b, with a capacity between them.
func (g *network) jointCoefficient(a, b int32, capacity int64, t unit) int32 {
	count := int32(t.up(g.k) - t.down(2*min(capacity, g.k)))
	return min(max(count, a, b), a+b)
}

// A unit of capacity is the fraction size/per.
type unit struct{ size, per int64 }

// up and down count a capacity of at most 2k in whole units.
func (t unit) up(capacity int64) int64   { return (capacity*t.per + t.size - 1) / t.size }
func (t unit) down(capacity int64) int64 { return capacity * t.per / t.size }

// unitsFor returns units of which k takes 2, 3 and so on. For each count, the least and the largest whole unit
// round the edges best. The largest fraction rounds the cuts of the parts best, as the functions of
// Fekete and Schepers do for bin packing.
func unitsFor(k int64) (units []unit) {
	const mostCount, mostFractionCount, largestK = 12, 8, 1 << 50
	for count := int64(2); count <= min(k, mostCount); count++ {
		found := []unit{{size: (k + count - 1) / count, per: 1}, {size: (k - 1) / (count - 1), per: 1}}
		largestIsWhole := (k-1)%(count-1) == 0
		if !largestIsWhole && count < k && count <= mostFractionCount && k <= largestK {
			found = append(found, unit{size: k*count - 1, per: count * (count - 1)})
		}
		for _, t := range found {
			if !slices.Contains(units, t) {
				units = append(units, t)
			}
		}
	}
	return units
}

package flow

import (
	"context"
	"slices"
)

// Pairs maintains the cores among the minimum cuts of some pairs, as links cover those cuts. The cuts
// must form an uncrossable family, so that a core lies inside or outside of each. The cores' nodes are the sinks.
type Pairs struct {
	g      *Network
	edges  int     // the links come after these
	pairs  []Edge  // each with the value of its minimum cuts
	routes [][]int // the links that carry one unit more for each pair; nil before it is routed
	open   []Edge  // both directions of the pairs that may still have an uncovered cut
	most   int64   // of their values
	core   [][]int // of each node, or nil
	count  int
	inside []bool // scratch
}

// NewPairs returns the cores and a structure that maintains them. The capacity of a pair is its connectivity.
func NewPairs(ctx context.Context, n int, edges, pairs []Edge) (*Pairs, [][]int) {
	p := &Pairs{
		g:      New(n, edges, 1<<61),
		edges:  len(edges),
		pairs:  pairs,
		routes: make([][]int, len(pairs)),
		core:   make([][]int, n),
		inside: make([]bool, n),
	}
	for _, d := range pairs {
		p.open = append(p.open, d, Edge{U: d.V, V: d.U, Capacity: d.Capacity})
		p.most = max(p.most, d.Capacity)
	}
	var sides, cores [][]int
	for _, d := range p.open {
		if ctx.Err() != nil {
			return p, nil
		}
		_, side := p.g.Cut(d.U, d.V, d.Capacity+1)
		sides = append(sides, side)
	}
	slices.SortStableFunc(sides, func(a, b []int) int { return len(a) - len(b) })
	for _, side := range sides {
		if !slices.ContainsFunc(side, func(v int) bool { return p.core[v] != nil }) {
			cores = append(cores, p.start(side))
		}
	}
	return p, cores
}

// start makes a core of the nodes, and returns a copy of them.
func (p *Pairs) start(core []int) []int {
	for _, v := range core {
		p.core[v], p.g.side[v] = core, sink
	}
	p.count++
	return slices.Clone(core)
}

func (p *Pairs) together(u, v int) bool {
	return p.core[u] != nil && p.core[v] != nil && p.core[u][0] == p.core[v][0]
}

// Join adds a link, which ends the cores that it covers. It returns the one core that this can create, or nil.
func (p *Pairs) Join(u, v int) []int {
	p.g.Join(u, v, 1)
	if u == v || p.together(u, v) || p.core[u] == nil && p.core[v] == nil {
		return nil
	}
	p.open = slices.DeleteFunc(p.open, func(d Edge) bool { return p.together(d.U, d.V) })
	for _, ended := range [2][]int{p.core[u], p.core[v]} {
		for _, w := range ended {
			p.core[w], p.g.side[w] = nil, free
		}
		p.count -= min(len(ended), 1)
	}
	if p.count == 0 { // the other side of an uncovered cut would hold a core too
		return nil
	}
	if core := p.through(u); core != nil {
		return p.start(core)
	}
	return nil
}

// through returns the smallest uncovered cut that avoids the sinks, given that each such cut holds v.
// The minimum cut around v rules out most pairs: their cuts are no lighter, and hold it if they are as light.
func (p *Pairs) through(v int) (best []int) {
	least := p.g.augment(int32(v), source, p.most+1)
	p.g.undo(0)
	if least > p.most {
		return nil
	}
	around := ints(p.g.queue)
	for _, w := range around {
		p.inside[w] = true
	}
	defer clear(p.inside)
	uncovered := slices.ContainsFunc(p.open, func(d Edge) bool {
		return d.Capacity == least && p.inside[d.U] && !p.inside[d.V]
	})
	if uncovered {
		best = around
	}
	for _, d := range p.open {
		hasNoSuchCut := p.core[d.U] != nil || d.Capacity < least
		givesAroundAtBest := d.Capacity == least && p.inside[d.U]
		leavesAround := uncovered && !p.inside[d.U]
		if hasNoSuchCut || givesAroundAtBest || leavesAround {
			continue
		}
		if _, side := p.g.Cut(d.U, d.V, d.Capacity+1); side != nil && (best == nil || len(side) < len(best)) {
			best = side
		}
	}
	return best
}

// Drop removes the i-th link if the others cover all the cuts, and reports whether it did.
// It routes again only the pairs that used the link.
func (p *Pairs) Drop(i int) bool {
	return p.g.removeIf(p.edges+i, func() bool {
		for j, d := range p.pairs {
			if p.routes[j] != nil && !slices.Contains(p.routes[j], i) {
				continue
			}
			routed, links := p.g.route(int32(d.U), int32(d.V), d.Capacity+1), []int{}
			for _, step := range p.g.log {
				if link := int(step.arc/2) - p.edges; link >= 0 {
					links = append(links, link)
				}
			}
			p.g.undo(0)
			if !routed {
				return false
			}
			p.routes[j] = links
		}
		return true
	})
}

// Package presolve takes an instance of small cuts apart before CLP sees it.
//
// reduce.go finds the links that are forced, and the rows and links that others dominate. The rows that are left
// fall into independent parts. minor.go makes each part an instance of its own, by merging the nodes that none
// of its rows separates. Both (P) and the ILP then have the sum of the parts' optima, plus the forced links.
package presolve

import (
	"cmp"
	"context"
	"slices"

	"pliable/family"
	"pliable/internal/graph/disjoint"
	"pliable/lp/internal/relax"
)

// A Split is an instance in independent pieces.
type Split struct {
	Forced []Forced
	Minors []*Minor // the smallest first
}

// A Forced link is in some optimum, to cover its set. No link that covers the set is cheaper, or is of use to another piece.
type Forced struct {
	Link int
	Set  family.Set
}

const (
	// Each minor takes time for every node and link of the whole, so small parts share one.
	mostMinors = 32
	// Merging alone pays for making a minor if it leaves at most this share of the nodes.
	mostNodesLeft = 0.9
)

// Run splits a feasible instance with what is known of its sets. It returns nil if that gains too little.
func Run(ctx context.Context, in *family.Instance, known relax.Listing) *Split {
	f, small := family.AsSmallCuts(in.Family)
	if !small {
		return nil
	}
	whole := source{in: in, cuts: f}
	if m := newMatrix(ctx, in, known); m != nil {
		m.reduce(ctx)
		return whole.split(m)
	}
	var groups []int
	if known.Sets != nil {
		groups = atoms(f.N, known.Sets)
	} else {
		groups = wellConnected(ctx, f)
	}
	if !whole.gainsByMerging(groups) {
		return nil
	}
	minor := whole.minor(groups, func(link int) int { return link })
	if known.Complete {
		minor.list(known.Sets)
	}
	return &Split{Minors: []*Minor{minor}}
}

// gainsByMerging reports whether the groups are few, or leave so little capacity that the optimum is a spanning tree.
func (whole source) gainsByMerging(groups []int) bool {
	count, between := slices.Max(groups)+1, int64(0)
	for _, e := range whole.cuts.Edges {
		if groups[e.U] != groups[e.V] {
			between += e.Capacity
		}
	}
	return float64(count) <= mostNodesLeft*float64(len(groups)) || count < len(groups) && between < whole.cuts.K
}

// split makes the minors of a reduced matrix.
func (whole source) split(m *matrix) *Split {
	s := &Split{Forced: m.forced}
	parts := batched(m.parts())
	for _, sets := range parts {
		groups := atoms(whole.cuts.N, sets)
		if len(parts) == 1 && s.Forced == nil && !whole.gainsByMerging(groups) {
			return nil
		}
		minor := whole.minor(groups, m.standIn)
		minor.list(sets)
		s.Minors = append(s.Minors, minor)
	}
	return s
}

// batched joins small parts, so that there are at most about mostMinors. The smallest come first.
func batched(parts [][]family.Set) (batches [][]family.Set) {
	const leastRows = 16 // fewer are solved in less time than it takes to start
	slices.SortStableFunc(parts, func(a, b []family.Set) int { return cmp.Compare(len(a), len(b)) })
	rows := 0
	for _, part := range parts {
		rows += len(part)
	}
	enough := max(leastRows, rows/mostMinors)
	for _, part := range parts {
		if last := len(batches) - 1; last >= 0 && len(batches[last]) < enough && len(part) < enough {
			batches[last] = append(batches[last], part...)
		} else {
			batches = append(batches, part)
		}
	}
	return batches
}

// atoms groups the nodes that none of the sets separates. It splits the groups by one set after another.
func atoms(n int, sets []family.Set) []int {
	type division struct{ bySet, inside int } // the last set that met a group, from 1, and the group of its nodes in that set
	label, divisions := make([]int, n), []division{{}}
	for i, set := range sets {
		if len(divisions) > 2*n { // most labels are no longer in use
			divisions = make([]division, disjoint.Renumber(label))
		}
		for _, v := range set {
			old := label[v]
			if divisions[old].bySet != i+1 {
				divisions[old] = division{bySet: i + 1, inside: len(divisions)}
				divisions = append(divisions, division{})
			}
			label[v] = divisions[old].inside
		}
	}
	disjoint.Renumber(label)
	return label
}

// wellConnected groups the ends of each edge that no small cut separates. It needs no list of the cuts.
func wellConnected(ctx context.Context, f family.SmallCuts) []int {
	network, joined := relax.Network(f), disjoint.New(f.N)
	for _, e := range f.Edges {
		if ctx.Err() == nil && joined.Find(e.U) != joined.Find(e.V) && network.Carries(e.U, e.V, f.K) {
			joined.Union(e.U, e.V)
		}
	}
	groups, _ := joined.Numbered()
	return groups
}

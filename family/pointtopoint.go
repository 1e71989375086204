package family

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"pliable/internal/graph/flow"
)

// PointToPoint is the family of the sets that hold unequally many sources and
// destinations. Each of the Pairs names one of each, but any source may serve any
// destination. It is proper.
type PointToPoint struct {
	N     int
	Pairs [][2]int
}

// charges returns how often each node is a source, less how often it is a destination.
func (f PointToPoint) charges() []int {
	charge := make([]int, f.N)
	for _, p := range f.Pairs {
		charge[p[0]]++
		charge[p[1]]--
	}
	return charge
}

// Contains reports whether s is out of balance.
func (f PointToPoint) Contains(s Set) bool {
	sum, charge := 0, f.charges()
	for _, v := range s {
		sum += charge[v]
	}
	return sum != 0
}

// Sets counts through all subsets, changing a charged node fastest so that at
// least every second one is in the family.
func (f PointToPoint) Sets(ctx context.Context) iter.Seq[Set] {
	charge, order := f.charges(), allNodes(f.N)
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(charge[v], charge[u]) })
	return func(yield func(Set) bool) {
		inside := make([]bool, f.N) // a binary counter, with a digit for each place in the order
		anyCharged := charge[order[0]] != 0
		for anyCharged && ctx.Err() == nil {
			i := slices.Index(inside, false)
			if i < 0 {
				return
			}
			clear(inside[:i])
			inside[i] = true
			var s Set
			for at, v := range order {
				if inside[at] {
					s = append(s, v)
				}
			}
			slices.Sort(s)
			if f.Contains(s) && !yield(s) {
				return
			}
		}
	}
}

// Cores returns the components of j that are out of balance.
func (f PointToPoint) Cores(_ context.Context, j []Link) []Set {
	root, sum := components(f.N, j), make([]int, f.N)
	for v, c := range f.charges() {
		sum[root[v]] += c
	}
	return chosenComponents(root, func(r int) bool { return sum[r] != 0 })
}

// Violated yields the sets of the family among the cuts below one of a Gomory-Hu tree of x.
//
// Those are enough, as for any proper family. Let S be a set of the family with a cut below one; by
// symmetry it lacks the root. Add up the subtrees at whose top edge the tree enters S, and subtract
// those at which it leaves S: that gives S. Disjoint unions and nested differences of sets outside a
// proper family are outside it too (here, their charge is 0), so one of these subtrees is in the family.
// Its cut is a minimum cut between two nodes that S separates, so it is no heavier than that of S.
func (f PointToPoint) Violated(ctx context.Context, x []Edge, one int64) iter.Seq[Set] {
	return func(yield func(Set) bool) {
		for _, s := range gomoryHuTree(ctx, f.N, x, one).subtrees() {
			if ctx.Err() != nil {
				return
			}
			if f.Contains(s) && !yield(s) {
				return
			}
		}
	}
}

// A cutTree is a Gomory-Hu tree of a graph: for each tree edge, the subtree below it is a minimum cut
// of the graph between the edge's two ends. It has only the cuts below some limit. Nodes that no such
// cut separates are merged, and one of them stands in the tree for all.
type cutTree struct {
	parent     []int // of each node that stands in the tree
	mergedInto []int // the node that stands for each node, perhaps itself
}

const cutTreeRoot = 0

// gomoryHuTree uses Gusfield's method, which takes n-1 minimum cuts of the graph itself and contracts nothing.
// The tree starts as a star. Each node s in turn is cut from its parent t, and takes over those neighbours
// of t in the tree that are on its side of the cut. The tree is unfinished if ctx ends.
func gomoryHuTree(ctx context.Context, n int, edges []Edge, limit int64) cutTree {
	g := flow.New(n, flowEdges(edges, nil), limit) // no link is contracted
	parent, mergedInto := make([]int, n), allNodes(n)
	for s := 1; s < n && ctx.Err() == nil; s++ {
		t := parent[s]
		_, side := g.Cut(s, t, limit)
		if side == nil { // no cut below the limit separates them
			mergedInto[s] = t
			continue
		}
		onSideOfS := marks(n, side)
		for v := 1; v < n; v++ {
			if v != s && parent[v] == t && onSideOfS[v] {
				parent[v] = s
			}
		}
		if t != cutTreeRoot && onSideOfS[parent[t]] { // then s goes between t and its parent
			parent[s], parent[t] = parent[t], s
		}
	}
	return cutTree{parent, mergedInto}
}

// subtrees returns, for each node, the nodes below the edge to its parent.
// That is empty for the root, and for a node that is merged into another.
func (t cutTree) subtrees() []Set {
	below := make([]Set, len(t.parent))
	for v := range below {
		for top := t.mergedInto[v]; top != cutTreeRoot; top = t.parent[top] {
			below[top] = append(below[top], v)
		}
	}
	return below
}

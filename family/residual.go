package family

import (
	"cmp"
	"context"
	"slices"

	"pliable/internal/graph/disjoint"
	"pliable/internal/graph/flow"
)

// A Residual follows the residual family F^J while WGMV builds and prunes J.
type Residual interface {
	// Add puts a link into J and returns the new cores, whose nodes may be in any
	// order. The cores that the link covers end, and the others stay.
	Add(l Link) []Set
	// Drop takes the i-th added link out of J if the rest cover F, and reports
	// whether it did. No Add may follow.
	Drop(i int) bool
}

// Residual returns the residual family of an empty J, and its cores.
func (in *Instance) Residual(ctx context.Context) (Residual, []Set) {
	f := in.Family
	implicit, isImplicit := AsImplicit(f)
	if !isImplicit {
		return newListed(len(in.Nodes), slices.Collect(f.Sets(ctx)))
	}
	if quick, ok := optional[incremental](implicit); ok {
		return quick.residual(ctx)
	}
	return recompute(func(j []Link) []Set { return implicit.Cores(ctx, j) })
}

func (f *Augmentation) residual(ctx context.Context) (Residual, []Set) {
	pairs, cores := flow.NewPairs(ctx, f.N, flowEdges(f.Edges, nil), flowEdges(f.lacking(), nil))
	return pairResidual{pairs}, sortedSets(cores)
}

// pairResidual updates the cores of network augmentation link by link.
type pairResidual struct{ *flow.Pairs }

func (r pairResidual) Add(l Link) []Set {
	core := r.Join(l.U, l.V)
	if core != nil {
		return []Set{core}
	}
	return nil
}

// recomputed finds all the cores anew at each step.
type recomputed struct {
	find  func([]Link) []Set
	added []Link
	cores []Set
}

func recompute(find func([]Link) []Set) (Residual, []Set) {
	r := &recomputed{find: find, cores: find(nil)}
	return r, r.cores
}

func (r *recomputed) Add(l Link) []Set {
	old := NewExplicit(r.cores)
	r.added = append(r.added, l)
	r.cores = r.find(r.added)
	return slices.DeleteFunc(slices.Clone(r.cores), old.Contains)
}

func (r *recomputed) Drop(i int) bool {
	l := r.added[i]
	r.added[i].V = l.U // a loop covers nothing
	if len(r.find(r.added)) > 0 {
		r.added[i] = l
		return false
	}
	return true
}

// components returns the component of each node under the links j, as a number below n.
func components(n int, j []Link) []int {
	root := disjoint.New(n)
	for _, l := range j {
		root.Union(l.U, l.V)
	}
	for v := range root {
		root[v] = root.Find(v)
	}
	return root
}

// minimal returns the inclusion-minimal sets, each once. It reorders sets.
func minimal(ctx context.Context, n int, sets []Set) []Set {
	slices.SortStableFunc(sets, func(a, b Set) int { return cmp.Compare(len(a), len(b)) })
	var cores []Set
	lastSet := make([]int, n) // of each node, the number from 1 of the latest set that holds it
	for i, s := range sets {
		if ctx.Err() != nil {
			break
		}
		for _, v := range s {
			lastSet[v] = i + 1
		}
		outside := func(v int) bool { return lastSet[v] != i+1 }
		inside := func(c Set) bool { return !slices.ContainsFunc(c, outside) }
		if !slices.ContainsFunc(cores, inside) {
			cores = append(cores, s)
		}
	}
	return cores
}

// Package own admits a researcher's own family to the solvers.
//
// Its methods may be wrong in ways that ours are not: a set may be unsorted or hold an unknown node,
// and a type that embeds one of our families inherits a Cores and a Violated that are about other sets
// than its own Contains and Sets. So a family that can be listed is solved as that list, which is also
// what its certificate states. A larger one is asked through a guard that checks each answer, unless its Cores
// or Violated is inherited and its sets are not.
package own

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sync/atomic"

	"pliable/family"
	"pliable/internal/families/kinds"
)

// Trusted marks a family of this module that is of no built-in kind, and needs no guard.
type Trusted struct{ family.Implicit }

// Admit returns the instance as the solvers are to see it, which for a built-in kind is in itself.
// If ctx ends first, the error is that of ctx. Ask [Fault] before using a result on the instance.
func Admit(ctx context.Context, in *family.Instance) (*family.Instance, error) {
	switch in.Family.(type) {
	case Trusted, *guard:
		return in, nil
	case *family.Explicit, nil:
		return in, (&family.Instance{Nodes: in.Nodes, Family: in.Family}).Validate()
	}
	if kinds.Of(in.Family).Kind != nil {
		return in, nil
	}
	if inherits(in.Family, "Sets", "Contains") {
		return nil, fmt.Errorf("the family has its own Contains, and the Sets of a family that it embeds; %s", inherited)
	}
	implicit, isImplicit := in.Family.(family.Implicit)
	isMixed := isImplicit && (inherits(in.Family, "Cores", "Contains", "Sets") ||
		inherits(in.Family, "Violated", "Contains", "Sets"))
	n, admitted := len(in.Nodes), *in
	var sets []family.Set
	for s := range in.Family.Sets(ctx) {
		if isMixed && len(sets) == mostNodesListed/n {
			return nil, fmt.Errorf("the family has too many sets to list, and the Cores or Violated of "+
				"a family that it embeds; %s", inherited)
		}
		if isImplicit && !isMixed && len(sets) == MostListed(n) {
			admitted.Family = &guard{Implicit: implicit, n: n, sample: sets}
			return &admitted, nil
		}
		checked, err := member(in.Family, n, s, "Sets")
		if err != nil {
			return nil, err
		}
		sets = append(sets, checked)
	}
	admitted.Family = family.NewExplicit(sets)
	return &admitted, ctx.Err()
}

// mostNodesListed bounds the sets times the nodes of a family that has to be listed, though it is implicit.
const mostNodesListed = 1 << 23

// MostListed is the number of sets above which an implicit family on n nodes is not listed.
// A set takes up to n² steps to find.
func MostListed(n int) int {
	const sets, steps = 1 << 12, 1 << 28
	return min(sets, steps/n/n)
}

// Fault reports the first wrong answer that the family of an admitted instance has given.
func Fault(in *family.Instance) error {
	if g, guarded := in.Family.(*guard); guarded && g.fault.Load() != nil {
		return *g.fault.Load()
	}
	return nil
}

const inherited = "if the type embeds a family and changes its sets, it needs its own Contains, Sets, Cores " +
	"and Violated; or keep that family in a named field, and have only Contains and Sets"

// member returns a sorted copy of a set that a method has given, if it is one of the family.
func member(f family.Family, n int, s family.Set, method string) (family.Set, error) {
	s = slices.Compact(slices.Sorted(slices.Values(s)))
	if len(s) > 0 && (s[0] < 0 || s[len(s)-1] >= n) {
		return nil, fmt.Errorf("the family's %s gives the set %v, but the nodes are 0 to %d", method, s, n-1)
	}
	if !f.Contains(s) {
		return nil, fmt.Errorf("the family's %s gives the set %v, which its Contains denies; %s", method, s, inherited)
	}
	return s, nil
}

// A guard passes on the sets of an implicit family, sorted. After a wrong answer it gives none, which ends a solver.
type guard struct {
	family.Implicit
	n      int
	sample []family.Set // the first of its sets
	fault  atomic.Pointer[error]
}

func (g *guard) fail(err error) { g.fault.CompareAndSwap(nil, &err) }

func (g *guard) checked(ctx context.Context, sets iter.Seq[family.Set], method string) iter.Seq[family.Set] {
	return func(yield func(family.Set) bool) {
		for s := range sets {
			s, err := member(g.Implicit, g.n, s, method)
			if err != nil && ctx.Err() == nil { // later answers need not be right
				g.fail(err)
			}
			if err != nil || g.fault.Load() != nil || !yield(s) {
				return
			}
		}
	}
}

func (g *guard) Sets(ctx context.Context) iter.Seq[family.Set] {
	return g.checked(ctx, g.Implicit.Sets(ctx), "Sets")
}

func (g *guard) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	return g.checked(ctx, g.Implicit.Violated(ctx, x, one), "Violated")
}

// Cores also holds the answer "none" to the sample, which shows a Cores that knows too few sets.
func (g *guard) Cores(ctx context.Context, j []family.Link) []family.Set {
	cores := slices.Collect(g.checked(ctx, slices.Values(g.Implicit.Cores(ctx, j)), "Cores"))
	if len(cores) > 0 || ctx.Err() != nil {
		return cores
	}
	for _, s := range g.sample {
		if !slices.ContainsFunc(j, func(l family.Link) bool { return l.Covers(s) }) {
			g.fail(fmt.Errorf("the family's Cores gives no set where its set %v is not covered; %s", s, inherited))
			break
		}
	}
	return nil
}

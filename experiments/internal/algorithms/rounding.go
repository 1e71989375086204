package algorithms

import (
	"context"
	"iter"
	"slices"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/families/own"
	"pliable/lp"
	"pliable/primaldual"
)

// Rounding is Jain's iterated rounding. It takes a vertex optimum of (P) for the sets that are
// still uncovered, and buys links with the largest x: all that are at 1, or else some that share no node. The cover
// costs at most the LP optimum over the least x that was rounded up.
func Rounding(ctx context.Context, in *family.Instance) (found Found, err error) {
	start, err := primaldual.Solve(ctx, in) // the LP solver needs some cover
	if err != nil {
		return found, err
	}
	for missed := NewOracle(ctx, in); ctx.Err() == nil; {
		sets, rest := missed(found.Links), *in
		if len(sets) == 0 {
			break
		}
		if f, implicit := family.AsImplicit(in.Family); implicit {
			rest.Family, sets = own.Trusted{Implicit: residual{f, pick(in, found.Links)}}, nil
		} else {
			rest.Family = family.NewExplicit(sets)
		}
		solver := lp.NewSolver(ctx, &rest, sets, start.Cover)
		optimum, err := solver.Lazy(ctx)
		solver.Close()
		if err != nil {
			return found, err
		}
		slices.SortStableFunc(optimum.X, func(a, b certificate.X) int { return b.Value.Cmp(a.Value) })
		largest, used := optimum.X[0].Value, map[int]bool{}
		for _, x := range optimum.X {
			l := in.Links[x.Link]
			if x.Value.Cmp(largest) == 0 && (largest.IsInt() || !used[l.U] && !used[l.V]) {
				found.Links = append(found.Links, x.Link)
				used[l.U], used[l.V] = true, true
			}
		}
		if found.LeastRounded == nil || largest.Cmp(found.LeastRounded) < 0 {
			found.LeastRounded = largest
		}
	}
	return found, nil
}

// residual is the part of a family that the links bought leave uncovered.
type residual struct {
	whole  family.Implicit
	bought []family.Link
}

func (r residual) Contains(s family.Set) bool {
	return r.whole.Contains(s) && !slices.ContainsFunc(r.bought, func(l family.Link) bool { return l.Covers(s) })
}

func (r residual) Sets(ctx context.Context) iter.Seq[family.Set] {
	return func(yield func(family.Set) bool) {
		for s := range r.whole.Sets(ctx) {
			if r.Contains(s) && !yield(s) {
				return
			}
		}
	}
}

func (r residual) Cores(ctx context.Context, j []family.Link) []family.Set {
	return r.whole.Cores(ctx, slices.Concat(r.bought, j))
}

func (r residual) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	x = slices.Clip(x)
	for _, l := range r.bought {
		x = append(x, family.Edge{U: l.U, V: l.V, Capacity: one})
	}
	return r.whole.Violated(ctx, x, one)
}

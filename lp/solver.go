// Package lp solves the covering LP (P), its dual (D) and the ILP, and returns
// each optimum with its proof.
//
// CLP only makes suggestions. The LP optimum is recomputed as exact fractions
// from CLP's basis, and branch-and-cut prunes and fixes by bounds that it
// evaluates in integers. No result depends on a tolerance.
package lp

import (
	"context"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/families/kinds"
	"pliable/internal/graph/forest"
	"pliable/lp/internal/relax"
	"pliable/lp/internal/search"
	"pliable/lp/internal/steiner"
	"pliable/primaldual"
)

// A Solver works on one feasible instance. It is not safe for concurrent use.
type Solver struct {
	lp     *relax.Relaxation
	cover  []int32
	forest forest.Rule // if the family has one
}

// NewSolver starts from a cover that is not empty, such as WGMV's. cuts is the
// result of in.Cuts, or nil if the family is [family.Implicit] and was not listed.
// The solver must be closed.
func NewSolver(ctx context.Context, in *family.Instance, cuts []family.Set, cover []int) *Solver {
	s := &Solver{}
	for _, e := range cover {
		s.cover = append(s.cover, int32(e))
	}
	p := relax.NewProblem(ctx, in, cuts, in.Cost(cover))
	s.forest = kinds.Of(in.Family).Rule()
	first := p.Cores
	if s.forest.Pairs != nil {
		first = append(first, moats(ctx, in)...)
		p.Oracle = &steiner.Cuts{In: in, Pairs: steiner.Pairs(steiner.Groups(p.N, s.forest.Pairs))}
		p.Eager = true
	}
	s.lp = relax.New(p, first, s.cover)
	return s
}

// moats returns the sets that WGMV raises, as far as it writes them out. They are good first rows of (P).
func moats(ctx context.Context, in *family.Instance) (sets []family.Set) {
	solution, err := primaldual.Ties{}.SolveCompact(ctx, in)
	if err != nil {
		return nil
	}
	for _, d := range solution.Duals {
		if d.Holds == nil {
			sets = append(sets, d.Set)
		}
	}
	return sets
}

// Close frees CLP's memory.
func (s *Solver) Close() { s.lp.Model.Close() }

// Integer returns a cheapest cover and the proof that it is one, by best-first
// branch-and-cut. If ctx ends, it returns the best cover and the best lower bound
// so far, also with their proof. It tells report, if that is not nil, of better
// bounds. Call it once, after Lazy or Full.
func (s *Solver) Integer(ctx context.Context, report func(lower, upper int64)) *certificate.ILP {
	if s.forest.ConnectsTerminals() {
		return s.integerForest(ctx, report)
	}
	return search.Run(ctx, s.lp, s.cover, report)
}

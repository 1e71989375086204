package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"pliable/certificate"
	"pliable/internal/clp"
)

// maxEntries bounds the size of a whole model, at about 3 GB in CLP.
const maxEntries = 100_000_000

// Full builds all of (P) and all of (D) as two models, solves each, and returns
// the exact optimal pair if both agree with it. The family must be listed.
func (s *Solver) Full(ctx context.Context) (*certificate.LP, error) {
	if !s.known.complete {
		return nil, errors.New("the family is too large to list, so it has no full model; use the lazy one")
	}
	s.lp = relaxation{}
	for _, e := range s.every.links {
		s.lp.addColumn(e)
	}
	dual := clp.Problem{}
	covered := make([][]clp.Entry, len(s.cost))
	size := 0
	for i := range s.known.sets {
		s.lp.addRow(s.known.row(i))
		dual.AddColumn(-1, 0, clp.Infinity)
		for _, e := range s.entries(nil, s.known.row(i), s.every) {
			covered[e.Column] = append(covered[e.Column], clp.Entry{Column: int32(i), Value: 1})
			size++
		}
		if size > maxEntries {
			return nil, fmt.Errorf("the full model is above the limit of %d coefficients; use the lazy one", maxEntries)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	for e, sets := range covered {
		dual.Entries = append(dual.Entries, sets...)
		dual.EndRow(-clp.Infinity, float64(s.cost[e])*s.scale)
	}
	s.model.Load(&dual)
	s.model.Solve(ctx, true)
	dualValue := -s.model.Objective()

	s.build(unbounded)
	s.simplex(ctx, false)
	primalValue := s.model.Objective()

	pair, err := s.Lazy(ctx) // with nothing left to add, this is the exact check and its repairs
	if err != nil {
		return nil, err
	}
	want, _ := pair.Value.Float64()
	unit := float64(s.grain) / s.scale
	if slices.ContainsFunc([]float64{primalValue, dualValue}, func(v float64) bool { return !(math.Abs(v-want/unit) < 0.1) }) {
		return nil, fmt.Errorf("the full models disagree: (P) gives %g, (D) gives %g, and the exact optimum is %g", primalValue*unit, dualValue*unit, want)
	}
	s.lp.dropRows(func(int) bool { return true })
	return pair, nil
}

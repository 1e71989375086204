package lp

import (
	"context"
	"errors"

	"pliable/certificate"
	"pliable/lp/internal/relax"
)

// Lazy returns optimal solutions of (P) and (D). A row enters the model when it
// is violated, and a column when its reduced cost is negative.
func (s *Solver) Lazy(ctx context.Context) (*certificate.LP, error) {
	const mostRepairs = 100
	if err := s.fault(); err != nil {
		return nil, err
	}
	s.lp.Generate(ctx)
	for range mostRepairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		size := len(s.lp.Rows) + len(s.lp.Columns)
		pair, err := s.exactPair(ctx)
		if fault := s.fault(); fault != nil {
			return nil, fault
		}
		if pair != nil || err != nil {
			return pair, err
		}
		if len(s.lp.Rows)+len(s.lp.Columns) > size {
			s.lp.Generate(ctx)
		} else { // only the basis has changed
			s.lp.Build(relax.Unbounded)
		}
	}
	return nil, errors.New("CLP's solution of (P) failed the exact check and could not be repaired")
}

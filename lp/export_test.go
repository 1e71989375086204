package lp

import (
	"context"
	"math"

	"pliable/certificate"
	"pliable/internal/families/kinds"
)

// IntegerBySearch is Integer by branch-and-cut, also where few terminals would spare that.
func (s *Solver) IntegerBySearch(ctx context.Context) *certificate.ILP {
	if rule := kinds.Of(s.in.Family).Rule(); rule.ConnectsTerminals() {
		return integerDirected(ctx, s.in, rule, s.cover, math.MaxInt, nil)
	}
	return s.Integer(ctx, nil)
}

package lp

import (
	"context"
	"slices"

	"pliable/certificate"
	"pliable/internal/families/improve"
	"pliable/lp/internal/relax"
	"pliable/lp/internal/search"
	"pliable/lp/internal/steiner"
)

// integerForest is Integer for a Steiner forest or a point-to-point connection, whose (P) is weak.
func (s *Solver) integerForest(ctx context.Context, report func(lower, upper int64)) *certificate.ILP {
	in := s.lp.In
	if terminals, few := steiner.FewTerminals(in, s.forest); few {
		cover := steiner.BySubsets(ctx, in, terminals, s.cover)
		if cover != nil {
			cost := in.Cost(cover)
			return &certificate.ILP{Lower: cost, Upper: cost, Cover: cover, Method: certificate.BySubsets}
		}
	}
	return s.integerDirected(ctx, report)
}

// integerDirected is branch-and-cut on the arcs.
func (s *Solver) integerDirected(ctx context.Context, report func(lower, upper int64)) *certificate.ILP {
	in := s.lp.In
	const tries, mostWork = 200, 1 << 26
	paths := improve.NewPaths(in, s.forest)
	cover := paths.Search(ctx, s.cover, min(tries*paths.WorkPerTry(), mostWork), 0)
	var directed *relax.Relaxation
	directions := &certificate.Directions{}
	if s.forest.Pairs != nil {
		directed, directions.Pairs = steiner.Strongest(ctx, in, s.forest.Pairs, cover)
	} else {
		directed = steiner.Relax(ctx, in, steiner.Charges(s.forest.Charges), cover)
	}
	defer directed.Model.Close()
	proof := search.Run(ctx, directed, relax.ForwardArcs(cover), report)
	for i := range proof.Cover {
		proof.Cover[i] /= 2
	}
	proof.Cover = slices.Compact(proof.Cover)
	proof.Upper = in.Cost(proof.Cover)
	proof.Directed = directions
	return proof
}

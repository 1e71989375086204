package lp

import (
	"context"
	"slices"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/families/improve"
	"pliable/internal/graph/forest"
	"pliable/lp/internal/relax"
	"pliable/lp/internal/search"
	"pliable/lp/internal/steiner"
)

// integerForest solves the ILP of a Steiner forest or a point-to-point connection, whose (P) is weak.
func integerForest(ctx context.Context, in *family.Instance, rule forest.Rule, cover []int,
	report func(lower, upper int64),
) *certificate.ILP {
	const mostStepsByUnions = 3e8 // which take about half a second
	var optimum []int
	method := certificate.BySubsets
	if terminals, few := steiner.FewTerminals(in, rule); few {
		optimum = steiner.BySubsets(ctx, in, terminals, cover)
	} else if rule.Pairs != nil && steiner.StepsByUnions(in, rule.Pairs) <= mostStepsByUnions {
		method, optimum = certificate.ByUnions, steiner.ByUnions(ctx, in, rule.Pairs, cover)
	}
	if optimum != nil {
		return byMethod(method, in, optimum)
	}
	return integerDirected(ctx, in, rule, cover, report)
}

// integerDirected is branch-and-cut on the arcs.
func integerDirected(ctx context.Context, in *family.Instance, rule forest.Rule, cover []int,
	report func(lower, upper int64),
) *certificate.ILP {
	const tries, mostWork = 200, 1 << 26
	paths := improve.NewPaths(in, rule)
	cover = paths.Search(ctx, cover, min(tries*paths.WorkPerTry(), mostWork), 0)
	var directed *relax.Relaxation
	directions := &certificate.Directions{}
	if rule.Pairs != nil {
		directed, directions.Pairs = steiner.Strongest(ctx, in, rule.Pairs, cover)
	} else {
		directed = steiner.Relax(ctx, in, steiner.Charges(rule.Charges), cover)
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

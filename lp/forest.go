package lp

import (
	"context"
	"math"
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
	if terminals, few := steiner.FewTerminals(in, rule); few {
		if optimum := steiner.BySubsets(ctx, in, terminals, cover); optimum != nil {
			return byMethod(certificate.BySubsets, in, optimum)
		}
	}
	const mostSteps = 3e8   // of ByUnions, which take up to two seconds
	const stepsPerWork = 16 // so that branch-and-cut, which is often far quicker, has a third of that time first
	steps := math.Inf(1)
	if rule.Pairs != nil {
		steps = steiner.StepsByUnions(in, rule.Pairs)
	}
	if steps > mostSteps {
		return integerDirected(ctx, in, rule, cover, math.MaxInt, report)
	}
	proof := integerDirected(ctx, in, rule, cover, int(steps/stepsPerWork), report)
	if proof.Lower == proof.Upper {
		return proof
	}
	if optimum := steiner.ByUnions(ctx, in, rule.Pairs, proof.Cover); optimum != nil {
		return byMethod(certificate.ByUnions, in, optimum)
	}
	return proof
}

// integerDirected is branch-and-cut on the arcs. It gives up after about so much of CLP's work.
func integerDirected(ctx context.Context, in *family.Instance, rule forest.Rule, cover []int, work int,
	report func(lower, upper int64),
) *certificate.ILP {
	const tries, mostWork = 200, 1 << 26
	paths := improve.NewPaths(in, rule)
	cover = paths.Search(ctx, cover, min(tries*paths.WorkPerTry(), mostWork), 0)
	var directed *relax.Relaxation
	directions := &certificate.Directions{}
	if rule.Pairs != nil {
		directed, directions.Pairs = steiner.Strongest(ctx, in, rule.Pairs, cover, work/2)
	} else {
		directed = steiner.Relax(ctx, in, steiner.Charges(rule.Charges), cover)
	}
	defer directed.Model.Close()
	proof := search.RunFor(ctx, directed, relax.ForwardArcs(cover), work, report)
	for i := range proof.Cover {
		proof.Cover[i] /= 2
	}
	proof.Cover = slices.Compact(proof.Cover)
	proof.Upper = in.Cost(proof.Cover)
	proof.Directed = directions
	return proof
}

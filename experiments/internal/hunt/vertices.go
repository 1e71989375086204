package hunt

import (
	"context"
	"fmt"
	"math"
	"slices"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/family"
	"pliable/internal/number/clp"
)

// The search for a large integrality gap walks among the vertices of (P). For one vertex x, the worst
// costs c solve a linear program:
//
//	minimise c·x, where c ≥ 0 and every cover within the support of x costs at least 1.
//
// Its rows are added as the ILP finds covers that are too cheap. From those costs, a perturbation and a few
// cheap new links lead to another vertex. Floats only guide the walk: each gap is that of an exact solve.

// walkVertices goes on from each vertex that is no worse than the last, and starts afresh when it is stuck.
func (p *pricer) walkVertices(ctx context.Context, from pricing) {
	const patience = 30 // steps without a gain
	seen := map[string]bool{}
	for idle := 0; p.going(ctx); idle++ {
		if idle > patience {
			from, idle = pricing{}, 0
		}
		start := p.perturbed(ctx, from)
		x := p.vertexOf(ctx, start)
		key := fmt.Sprint(x)
		if x == nil || seen[key] {
			continue
		}
		seen[key] = true
		worst := p.worstCosts(ctx, x)
		if worst.Ratio > from.Ratio {
			idle = 0
		}
		if worst.Ratio >= from.Ratio {
			from = worst
		}
	}
}

// perturbed returns costs near the given ones, or without those, costs at which many links are nearly tight.
func (p *pricer) perturbed(ctx context.Context, from pricing) pricing {
	if from.Ratio <= 1 {
		return p.fromCuts(ctx)
	}
	const mostNew = 4
	links := slices.Clone(from.Links)
	for range 1 + p.IntN(mostNew) {
		links = append(links, p.IntN(len(p.in.Links)))
	}
	scale, noise := costScale/float64(slices.Max(from.Costs)), p.Float64()
	return pricingOf(links, func(link int) int64 {
		at, old := slices.BinarySearch(from.Links, link)
		if !old {
			return 1 + p.Int64N(costScale)
		}
		return 1 + int64(noise*p.Float64()*costScale/2+scale*float64(from.Costs[at]))
	})
}

// vertexOf returns the LP optimum by the numbers of all the links, or nil if it is whole or is not found in time.
func (p *pricer) vertexOf(ctx context.Context, q pricing) (x []certificate.X) {
	p.Evaluations++
	limited, cancel := context.WithTimeout(ctx, p.patience)
	defer cancel()
	result, err := experiments.Compare(limited, q.alone(p.in), experiments.Options{StopAfter: "lp"})
	if err != nil || result.Certificate.LP == nil {
		return nil
	}
	for _, own := range result.Certificate.LP.X {
		x = append(x, certificate.X{Link: q.Links[own.Link], Value: own.Value})
	}
	if !slices.ContainsFunc(x, func(x certificate.X) bool { return !x.Value.IsInt() }) {
		return nil
	}
	slices.SortFunc(x, func(a, b certificate.X) int { return a.Link - b.Link })
	return x
}

// worstCosts returns the costs with the largest gap among those that it tries for a vertex.
func (p *pricer) worstCosts(ctx context.Context, x []certificate.X) (worst pricing) {
	const slack = 1e-6 // more than the rounding of costs can take from a cover
	var problem clp.Problem
	var support family.Set
	for _, one := range x {
		value, _ := one.Value.Float64()
		problem.AddColumn(value, 0, clp.Infinity)
		support = append(support, one.Link)
	}
	model := clp.New()
	defer model.Close()
	costs := make([]float64, len(x))
	for p.going(ctx) {
		q := pricing{Links: support, Costs: wholeCosts(costs)}
		s := p.evaluate(ctx, q)
		if s.ratio > worst.Ratio {
			worst, worst.Ratio = q, s.ratio
		}
		paid := 0.0
		for _, link := range s.optimum {
			column, _ := slices.BinarySearch(support, link)
			problem.Entries = append(problem.Entries, clp.Entry{Column: int32(column), Value: 1})
			paid += costs[column]
		}
		if s.optimum == nil || paid > 1-slack*float64(len(x)) {
			break
		}
		problem.EndRow(1, clp.Infinity)
		model.Load(&problem)
		if !model.Solve(ctx, false) {
			break
		}
		copy(costs, model.X())
	}
	return worst
}

// wholeCosts scales costs of at most 1 to whole numbers: small ones if they are fractions with a small denominator.
// If all are 0, all become 1.
func wholeCosts(costs []float64) []int64 {
	const largestDenominator, tolerance = 1000, 1e-7
	scale := costScale
	for denominator := 1.0; denominator <= largestDenominator; denominator++ {
		misses := func(c float64) bool { return math.Abs(c*denominator-math.Round(c*denominator)) > tolerance }
		if !slices.ContainsFunc(costs, misses) {
			scale = denominator
			break
		}
	}
	whole := make([]int64, len(costs))
	for i, cost := range costs {
		whole[i] = int64(max(0, math.Round(cost*scale)))
	}
	if slices.Max(whole) == 0 {
		return slices.Repeat([]int64{1}, len(costs))
	}
	return whole
}

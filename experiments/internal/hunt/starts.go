package hunt

import (
	"cmp"
	"context"
	"math"
	"slices"

	"pliable/family"
	"pliable/primaldual"
)

// These are the ways in which a cost search guesses costs, before a general method moves them.

const costScale = 1e7 // the cost of covering a core

// fromCores lets the costs follow from the cores. A few links are nearly free,
// and each other costs about as much as the cores that it then covers, so that
// all are tight at once. The noise favours a few nodes, since a star between
// cores pays twice for each. Those links are kept that WGMV takes, or would take
// if it avoided links between cores.
func (p *pricer) fromCores(ctx context.Context) pricing {
	const (
		mostFreeCost = 1000
		epsilonScale = 0.001 // of what is added to a link's number of cores
	)
	free, cores := p.drawFreeLinks(ctx)
	noise := math.Pow(p.Float64(), 3)
	nodePenalty := make([]float64, len(p.in.Nodes))
	for v := range nodePenalty {
		nodePenalty[v] = p.Float64()
	}
	all := family.Set{}.Complement(len(p.in.Links))
	tight := pricing{Links: all}
	penalised := pricing{Links: all} // a tenth more for each core, so links between cores come last
	for i, l := range p.in.Links {
		covered := 0.0
		for _, core := range cores {
			if l.Covers(core) {
				covered++
			}
		}
		fewerCores := max(0, 2-covered) // which loses the tie against any link between two cores
		extra := epsilonScale * (min(nodePenalty[l.U], nodePenalty[l.V]) + noise*p.Float64() + 2*fewerCores)
		cost := costScale * (covered + extra)
		if free[i] {
			tight.Costs = append(tight.Costs, 1+p.Int64N(mostFreeCost))
			penalised.Costs = append(penalised.Costs, 0)
		} else {
			tight.Costs = append(tight.Costs, int64(cost))
			penalised.Costs = append(penalised.Costs, int64(cost*(1+covered/10)))
		}
	}
	var kept []int
	for _, costs := range []pricing{tight, penalised} {
		if solution, err := primaldual.Solve(ctx, costs.alone(p.in)); err == nil {
			kept = append(kept, solution.Cover...)
		}
	}
	return pricingOf(kept, func(link int) int64 { return tight.Costs[link] })
}

// drawFreeLinks returns some random links, half of the time none, and the cores that they leave.
func (p *pricer) drawFreeLinks(ctx context.Context) (map[int]bool, []family.Set) {
	residual, cores := p.in.Residual(ctx)
	free := map[int]bool{}
	for left := p.IntN(2) * p.IntN(len(p.in.Nodes)); left > 0 && len(cores) > 2; left-- {
		link := p.IntN(len(p.in.Links))
		l := p.in.Links[link]
		free[link] = true
		cores = slices.DeleteFunc(slices.Clone(cores), l.Covers)
		cores = append(cores, residual.Add(l)...)
		for _, core := range cores {
			slices.Sort(core)
		}
	}
	return free, cores
}

// fromCuts prices each link at about the number of some sets of the family that it covers: the cores, and
// those of random residual families. Random costs would nearly always give a whole vertex.
func (p *pricer) fromCuts(ctx context.Context) pricing {
	const mostResiduals, linksForNode, noise = 3, 12, 0.05
	residual, cores := p.in.Residual(ctx)
	sets := slices.Clone(cores)
	for left := p.IntN(mostResiduals) * p.IntN(len(p.in.Nodes)); left > 0 && len(cores) > 0; left-- {
		l := p.in.Links[p.IntN(len(p.in.Links))]
		added := residual.Add(l)
		for _, core := range added {
			slices.Sort(core)
		}
		cores = append(slices.DeleteFunc(cores, l.Covers), added...)
		sets = append(sets, added...)
	}
	links := slices.Clone(p.anyCover)
	for range linksForNode * len(p.in.Nodes) {
		links = append(links, p.IntN(len(p.in.Links)))
	}
	return pricingOf(links, func(link int) int64 {
		load := noise * p.Float64()
		for _, s := range sets {
			if p.in.Links[link].Covers(s) {
				load++
			}
		}
		return 1 + int64(load*costScale)
	})
}

// drawn gives every link a cost from 1 to 100.
func (p *pricer) drawn() pricing {
	draw := pricing{Links: family.Set{}.Complement(len(p.in.Links))}
	for range p.in.Links {
		draw.Costs = append(draw.Costs, 1+p.Int64N(100))
	}
	return draw
}

// given returns the instance's own costs, at the scale of the others.
func (p *pricer) given() pricing {
	most := slices.MaxFunc(p.in.Links, func(a, b family.Link) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
	scale := costScale / float64(max(1, most))
	if scale > 1 {
		scale = math.Floor(scale) // which keeps their ties and proportions exactly
	}
	return pricingOf(family.Set{}.Complement(len(p.in.Links)), func(link int) int64 {
		return max(1, int64(scale*float64(p.in.Links[link].Cost)))
	})
}

// widened moves the best costs so that an algorithm loses more, as long as it buys the same links: some that
// only it buys become more expensive, some that only the optimum has become cheaper, and some that neither
// has drop out.
func (p *pricer) widened() pricing {
	const mostOrders = 2 // of magnitude, by which a step may be smaller than the largest
	step := 2 * math.Pow(10, -mostOrders*p.Float64())
	moved, dropped := p.Float64()*p.Float64(), p.Float64()*float64(p.IntN(2))
	scale := costScale / float64(slices.Max(p.Best.Costs))
	var q pricing
	for i, link := range p.Best.Links {
		cost := scale * float64(p.Best.Costs[i])
		bought, optimal := slices.Contains(p.best.bought, link), slices.Contains(p.best.optimum, link)
		switch {
		case !bought && !optimal && p.Float64() < dropped:
			continue
		case p.Float64() > moved:
		case bought && !optimal:
			cost *= math.Exp(step)
		default: // a link that both have pulls the ratio towards 1, so it becomes cheaper too
			cost *= math.Exp(-step)
		}
		q.Links = append(q.Links, link)
		q.Costs = append(q.Costs, max(1, int64(cost)))
	}
	return q
}

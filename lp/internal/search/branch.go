package search

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"pliable/lp/internal/relax"
)

// The link to branch on decides the size of the tree. This file chooses it by reliability branching (Achterberg,
// Koch and Martin 2005): a link is judged by what branching on it has gained so far, and by a few simplex
// iterations on each child if it has no such record.

// pseudoCosts hold how much the objective rose, for each unit that a
// branch moved a link down or up.
type pseudoCosts struct {
	links   map[int]*[2]mean
	overall [2]mean
}

type mean struct {
	sum   float64
	count int
}

func (h *pseudoCosts) record(link int, value int8, rise float64) {
	if h.links[link] == nil {
		h.links[link] = &[2]mean{}
	}
	for _, m := range []*mean{&h.links[link][value-zero], &h.overall[value-zero]} {
		m.sum += max(rise, 0)
		m.count++
	}
}

// estimate returns the expected rises, and how often the link has been tried.
func (h *pseudoCosts) estimate(link int, x float64) (rise [2]float64, tried int) {
	means := h.overall
	if own := h.links[link]; own != nil {
		tried = min(own[0].count, own[1].count)
		for way, m := range own {
			if m.count > 0 {
				means[way] = m
			}
		}
	}
	for way, moved := range [2]float64{x, 1 - x} {
		rise[way] = moved * (means[way].sum + priorRise) / float64(max(1, means[way].count))
	}
	return rise, tried
}

// bumpActivity notes that a node of the search was pruned. The ends of the link that it has fixed gain
// activity and older activity decays, as that of variables does in a SAT solver.
func (t *search) bumpActivity(at *node) {
	if at.isRoot() {
		return
	}
	for v := range t.activity {
		t.activity[v] *= activityDecay
	}
	t.activity[t.In.Links[at.link].U]++
	t.activity[t.In.Links[at.link].V]++
}

// branch splits a node on the link that promises to raise both bounds most.
func (t *search) branch(ctx context.Context, at *node) {
	objective := t.lp.Model.Objective()
	link, x := t.choose(ctx, objective)
	if link < 0 { // every link is fixed, so the bound without rows is exact
		at.bound = &bound{shift: t.shift}
		missed := t.missedByOpenLinks(ctx)
		if missed != nil {
			at.bound = t.infeasibilityBound(ctx, missed)
		} else if t.Total(t.open.Links) < t.upper {
			t.accept(slices.Clone(t.open.Links))
		}
		return
	}
	t.dropSlackRows()
	t.dropExpensiveColumns(at.lower)
	if !slices.Contains(t.lp.Columns, link) {
		t.lp.AddColumn(link)
	}
	start := t.lp.Clone()
	for way, moved := range [2]float64{x, 1 - x} {
		child := &node{
			parent: at, link: link, value: int8(zero + way), depth: at.depth + 1,
			bound: at.bound, lower: at.lower, priority: t.roundUp(at.lower),
			start: start, moved: max(moved, leastMove), parentObjective: objective,
		}
		at.children = append(at.children, child)
		heap.Push(&t.queue, child)
	}
	t.proofSize += 2 * len(at.bound.y)
}

// A candidate is a free column at which x is fractional.
type candidate struct {
	column int
	score  float64
	tried  int
}

// productScore favours the links that raise the bounds of both children.
func productScore(rise [2]float64) float64 {
	return (rise[0] + scoreEpsilon) * (rise[1] + scoreEpsilon)
}

// choose returns the link to branch on and its x, or -1 if no link is free.
func (t *search) choose(ctx context.Context, objective float64) (link int, x float64) {
	lp := t.lp
	var candidates []candidate
	for j, e := range lp.Columns {
		if t.state[e] == free && relax.IsFractional(lp.X[j]) {
			rise, tried := t.pseudoCosts.estimate(e, lp.X[j])
			candidates = append(candidates, candidate{column: j, score: productScore(rise), tried: tried})
		}
	}
	if len(candidates) == 0 { // only rounding kept this node from being pruned
		return t.cheapestFreeLink(), 0.5
	}
	var best candidate
	if gap := float64(t.upper) - objective/lp.Scale; gap < divingGap {
		best = t.bestForDiving(candidates)
	} else {
		best = t.bestByProbing(ctx, candidates, objective)
	}
	return lp.Columns[best.column], lp.X[best.column]
}

// cheapestFreeLink returns the free link with the lowest reduced cost, or -1.
func (t *search) cheapestFreeLink() int {
	link := -1
	for _, e := range t.open.Links {
		if t.state[e] == free && (link < 0 || t.reduced[e] < t.reduced[link]) {
			link = e
		}
	}
	return link
}

// bestForDiving is for a gap of a few grains, where it is mostly a better cover that is missing. It takes the
// largest x, so as to dive towards one. Once dives fail, it turns to the nodes of the network at which they do.
func (t *search) bestForDiving(candidates []candidate) candidate {
	worth := func(c candidate) float64 {
		l := t.In.Links[t.lp.Columns[c.column]]
		u, v := t.activity[l.U], t.activity[l.V]
		return t.lp.X[c.column] + max(u, v) + lesserActivity*min(u, v)
	}
	return slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(worth(a), worth(b)) })
}

// bestByProbing ranks the candidates by their pseudo-costs, and probes those of the first few that are untried.
func (t *search) bestByProbing(ctx context.Context, candidates []candidate, objective float64) candidate {
	lp := t.lp
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	gap := max(0, float64(t.upper)*lp.Scale-objective)
	candidates = candidates[:min(len(candidates), probedLinks)]
	for i := range candidates {
		c := &candidates[i]
		if c.tried > 0 || ctx.Err() != nil {
			continue
		}
		var rise [2]float64
		for way, moved := range [2]float64{lp.X[c.column], 1 - lp.X[c.column]} {
			lp.Model.SetBasis(lp.ColumnBasis, lp.RowBasis)
			lp.Model.SetBounds(c.column, float64(way), float64(way))
			reached := lp.Model.Probe(probeSteps)
			rise[way] = max(0, min(gap, reached-objective))
			t.pseudoCosts.record(lp.Columns[c.column], int8(zero+way), rise[way]/moved)
		}
		lp.Model.SetBounds(c.column, 0, 1)
		c.score = productScore(rise)
	}
	return slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
}

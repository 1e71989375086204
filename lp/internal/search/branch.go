package search

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"pliable/lp/internal/relax"
)

// history holds pseudo-costs: how much the objective rose, for each unit that a
// branch moved a link down or up.
type history struct {
	links   map[int]*[2]mean
	overall [2]mean
}

type mean struct {
	sum   float64
	count int
}

func (h *history) record(link int, value int8, rise float64) {
	if h.links[link] == nil {
		h.links[link] = &[2]mean{}
	}
	for _, m := range []*mean{&h.links[link][value-zero], &h.overall[value-zero]} {
		m.sum += max(rise, 0)
		m.count++
	}
}

// estimate returns the expected rises, and how often the link has been tried.
func (h *history) estimate(link int, x float64) (rise [2]float64, tried int) {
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
		rise[way] = moved * (means[way].sum + 1e-9) / float64(max(1, means[way].count))
	}
	return rise, tried
}

// blameFor notes that a node of the search was pruned. The ends of the link that it has fixed take the blame,
// and older blame fades.
func (t *search) blameFor(at *node) {
	if at.isRoot() {
		return
	}
	for v := range t.blame {
		t.blame[v] *= blameKept
	}
	t.blame[t.In.Links[at.link].U]++
	t.blame[t.In.Links[at.link].V]++
}

// branch splits a node on the link that promises to raise both bounds most.
func (t *search) branch(ctx context.Context, at *node) {
	objective := t.lp.Model.Objective()
	link, x := t.choose(ctx, objective)
	if link < 0 { // every link is fixed, so the bound without rows is exact
		at.bound = &bound{shift: t.shift}
		if missed := t.missedByOpenLinks(ctx); missed != nil {
			at.bound = t.shortBound(ctx, missed)
		} else if t.Total(t.open.Links) < t.upper {
			t.accept(slices.Clone(t.open.Links))
		}
		return
	}
	t.dropSlackRows()
	t.dropDearColumns(at.lower)
	if !slices.Contains(t.lp.Columns, link) {
		t.lp.AddColumn(link)
	}
	start := t.lp.Clone()
	for way, moved := range [2]float64{x, 1 - x} {
		child := &node{
			parent: at, link: link, value: int8(zero + way), depth: at.depth + 1,
			bound: at.bound, lower: at.lower, least: t.whole(at.lower), start: start, moved: max(moved, 1e-3), from: objective,
		}
		at.children = append(at.children, child)
		heap.Push(&t.queue, child)
	}
	t.weights += 2 * len(at.bound.y)
}

// choose is reliability branching: it ranks the fractional links by their
// pseudo-costs, and probes the first few that have no history. Where the gap is a few grains, it is
// mostly a better cover that is missing, and it takes the largest x, so as to dive towards one. Once dives
// fail, it turns to the nodes of the network at which they do, as a SAT solver would.
func (t *search) choose(ctx context.Context, objective float64) (link int, x float64) {
	type candidate struct {
		column int
		score  float64
		tried  int
	}
	lp := t.lp
	score := func(rise [2]float64) float64 { return (rise[0] + 1e-3) * (rise[1] + 1e-3) }
	var candidates []candidate
	for j, e := range lp.Columns {
		if t.state[e] == free && relax.IsFractional(lp.X[j]) {
			rise, tried := t.history.estimate(e, lp.X[j])
			candidates = append(candidates, candidate{j, score(rise), tried})
		}
	}
	if len(candidates) == 0 { // only rounding kept this node from being pruned
		link = -1
		for _, e := range t.open.Links {
			if t.state[e] == free && (link < 0 || t.reduced[e] < t.reduced[link]) {
				link = e
			}
		}
		return link, 0.5
	}
	if float64(t.upper)-objective/t.lp.Scale < divingGap {
		worth := func(c candidate) float64 {
			l := t.In.Links[lp.Columns[c.column]]
			u, v := t.blame[l.U], t.blame[l.V]
			return lp.X[c.column] + max(u, v) + lesserBlame*min(u, v)
		}
		best := slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(worth(a), worth(b)) })
		return lp.Columns[best.column], lp.X[best.column]
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	gap := max(0, float64(t.upper)*t.lp.Scale-objective)
	candidates = candidates[:min(len(candidates), probedLinks)]
	for i := range candidates {
		c := &candidates[i]
		if c.tried > 0 || ctx.Err() != nil {
			continue
		}
		var rise [2]float64
		for way, moved := range [2]float64{lp.X[c.column], 1 - lp.X[c.column]} {
			t.lp.Model.SetBasis(lp.ColumnBasis, lp.RowBasis)
			t.lp.Model.SetBounds(c.column, float64(way), float64(way))
			rise[way] = max(0, min(gap, t.lp.Model.Probe(probeSteps)-objective))
			t.history.record(lp.Columns[c.column], int8(zero+way), rise[way]/moved)
		}
		t.lp.Model.SetBounds(c.column, 0, 1)
		c.score = score(rise)
	}
	best := slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	return lp.Columns[best.column], lp.X[best.column]
}

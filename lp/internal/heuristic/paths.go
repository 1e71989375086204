package heuristic

import (
	"context"

	"pliable/family"
	"pliable/internal/families/improve"
	"pliable/internal/graph/forest"
	"pliable/lp/internal/relax"
)

// paths serves a directed problem. It works on the links, and names each by its first arc.
type paths struct {
	in     *family.Instance
	grain  int64
	search *improve.Paths
	share  []float64
}

func newPaths(p *relax.Problem, rule forest.Rule) *paths {
	in := *p.In
	in.Links = make([]family.Link, len(p.In.Links)/2)
	for link := range in.Links {
		in.Links[link] = p.In.Links[2*link]
	}
	return &paths{in: &in, grain: p.Grain, search: improve.NewPaths(&in, rule), share: make([]float64, len(in.Links))}
}

func (h *paths) Improve(ctx context.Context, at *Hint) []int {
	clear(h.share)
	for _, e := range at.X {
		h.share[e.Index/2] += e.X
	}
	cover := h.search.Search(ctx, h.search.Guided(h.share), at.Effort, at.Floor*h.grain)
	var best int64
	for _, arc := range at.Best {
		best += h.in.Links[arc/2].Cost
	}
	if h.in.Cost(cover) >= best {
		return nil
	}
	return relax.ForwardArcs(cover)
}

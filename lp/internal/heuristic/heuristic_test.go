package heuristic_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/lp/internal/heuristic"
	"pliable/lp/internal/relax"
)

func TestImproveGivesACheaperCover(t *testing.T) {
	improved := 0
	brute.Check(t, 500, func(t *rapid.T) {
		c := brute.Any(t, 7)
		if len(c.Sets) == 0 || len(brute.Uncovered(c.Sets, c.Links)) > 0 {
			return
		}
		cuts, _ := c.Cuts(t.Context(), math.MaxInt)
		if _, implicit := c.Family.(family.Implicit); implicit && rapid.Bool().Draw(t, "unlisted") {
			cuts = nil
		}
		p := relax.NewProblem(t.Context(), c.Instance, relax.List(t.Context(), c.Instance, cuts), 1<<61)
		var x []relax.Share
		for e, l := range c.Links {
			x = append(x, relax.Share{Link: l, Index: e, X: 1})
		}
		all := p.AllLinks.Links
		hint := &heuristic.Hint{X: x, Columns: all, Best: all, Alive: all, Reduced: p.Cost, Effort: 10_000}
		cover := heuristic.New(p).Improve(t.Context(), hint)
		var links []family.Link
		for _, e := range cover {
			links = append(links, c.Links[e])
		}
		if cover != nil {
			improved++
			if len(brute.Uncovered(c.Sets, links)) > 0 || p.Total(cover) >= p.Total(p.AllLinks.Links) {
				t.Fatalf("%v is no cheaper cover", cover)
			}
		}
	})
	if improved < 100 {
		t.Errorf("only %d covers were improved", improved)
	}
}

package improve_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/internal/families/improve"
	"pliable/internal/families/kinds"
	"pliable/primaldual"
)

// Both searches return covers that cost no more than WGMV's, and on such small cases nearly always an optimum.
func TestSearchesImproveCovers(t *testing.T) {
	improvable, optimal := map[bool]int{}, map[bool]int{}
	brute.Check(t, 1500, func(t *rapid.T) {
		c := brute.Any(t, 8)
		start, err := primaldual.Solve(t.Context(), c.Instance)
		if err != nil || c.Cost(start.Cover) == 0 {
			return
		}
		var cover []int
		rule := kinds.Of(c.Family).Rule()
		if rule.ConnectsTerminals() {
			cover = improve.NewPaths(c.Instance, rule).Search(t.Context(), start.Cover, 30_000, 0)
		} else {
			walk := improve.NewWalk(c.Instance, start.Cover, c.InOrder(), func(links []int) (sets []family.Set) {
				for _, mask := range c.Missed(links) {
					sets = append(sets, brute.Set(mask))
				}
				return sets
			})
			walk.Run(t.Context(), 300, math.MaxInt, 0)
			cover = walk.Best
		}
		if len(c.Missed(cover)) > 0 || c.Cost(cover) > c.Cost(start.Cover) {
			t.Fatalf("%v is no cover, or costs more than %v", cover, start.Cover)
		}
		if optimum := c.Optimum(); c.Cost(start.Cover) > optimum {
			improvable[rule.ConnectsTerminals()]++
			if c.Cost(cover) == optimum {
				optimal[rule.ConnectsTerminals()]++
			}
		}
	})
	for _, byPaths := range []bool{false, true} {
		if improvable[byPaths] < 5 || 4*optimal[byPaths] < 3*improvable[byPaths] {
			t.Errorf("by paths %v: %d of %d became optimal", byPaths, optimal[byPaths], improvable[byPaths])
		}
	}
}

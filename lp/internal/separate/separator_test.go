package separate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/lp/internal/relax"
)

// dense draws small cuts whose k is well above the degrees, where (P) is weak.
func dense(t *rapid.T) brute.Case {
	c := brute.Draw(t, brute.SmallCuts, 7)
	n := len(c.Nodes)
	f := family.SmallCuts{N: n, Edges: brute.Edges(t, n, n, 2*n, 2), K: rapid.Int64Range(3, 9).Draw(t, "k")}
	c.Family, c.Sets = f, nil
	for mask := uint(1); mask < 1<<n-1; mask++ {
		if brute.Cut(f.Edges, mask) < f.K {
			c.Sets = append(c.Sets, mask)
		}
	}
	for i := range c.Links {
		c.Links[i].Cost = 2 + c.Links[i].Cost%2
	}
	return c
}

// Each row that a separator finds is violated by the point, and is met by every cover below the given cost.
func TestRowsAreValid(t *testing.T) {
	found := map[string]int{}
	brute.Check(t, 700, func(t *rapid.T) {
		c := brute.Any(t, 7)
		if rapid.Bool().Draw(t, "dense") {
			c = dense(t)
		}
		c.Links = c.Links[:min(len(c.Links), 16)]
		if len(c.Sets) == 0 || len(c.Missed(c.InOrder())) > 0 {
			return
		}
		cuts, _ := c.Cuts(t.Context(), math.MaxInt)
		p := relax.NewProblem(t.Context(), c.Instance, relax.List(t.Context(), c.Instance, cuts), 1<<61)
		lp, pool := relax.New(p, p.Cores, p.AllLinks.Links), NewPool(p)
		defer lp.Model.Close()
		lp.Generate(t.Context())
		upper := c.Optimum()/p.Grain + rapid.Int64Range(0, 3).Draw(t, "above the optimum")
		var rows []*relax.Row
		for range 3 {
			at := &Point{
				Problem: p, X: lp.Support(), Rows: lp.Rows, Open: p.AllLinks, Reduced: p.Cost, Upper: upper, Root: true,
			}
			for _, r := range pool.Violated(t.Context(), at, true) {
				activity := 0.0
				for _, e := range p.Entries(nil, r, at.Support) {
					activity += float64(e.Value) * at.X[e.Column].X
				}
				if activity >= float64(r.RHS) {
					t.Fatalf("%+v is not violated", r.Form)
				}
				found[fmt.Sprintf("%T", r.Form)]++
				rows = append(rows, r)
			}
			lp.AddRows(rows)
			lp.Build(relax.Unbounded)
			lp.Simplex(t.Context(), false)
		}
		if rows == nil {
			return
		}
		c.EveryMinimalCover(func(links []int) {
			for _, r := range rows {
				sum := int32(0)
				for _, e := range p.Terms(r) {
					if slices.Contains(links, int(e.Column)) {
						sum += e.Value
					}
				}
				if sum < r.RHS && c.Cost(links) < upper*p.Grain {
					t.Fatalf("the cover %v counts %d of %d in %+v", links, sum, r.RHS, r.Form)
				}
			}
		})
	})
	for _, form := range []relax.Form{&partition{}, &roundedSum{}, &deficiency{}} {
		if count := found[fmt.Sprintf("%T", form)]; count < 50 {
			t.Errorf("only %d rows of the form %T were found", count, form)
		}
	}
}

package relax

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
	"pliable/internal/families/brute"
)

// Without a list, the pieces and the oracle together miss no violated set, and give none outside the family.
func TestPiecesAndUnionsAreTheFamily(t *testing.T) {
	complete, byUnions := 0, 0
	brute.Check(t, 1500, func(t *rapid.T) {
		const n, one = 8, 4
		f := family.SmallCuts{N: n, Edges: brute.Edges(t, n, 0, 3, 2), K: rapid.Int64Range(2, 4).Draw(t, "k")}
		for v := 1; v < n; v++ {
			f.Edges = append(f.Edges, family.Edge{U: rapid.IntRange(0, v-1).Draw(t, "parent"), V: v, Capacity: 1})
		}
		in := &family.Instance{Nodes: make([]string, n), Family: f}
		p := NewProblem(t.Context(), in, List(t.Context(), in, nil), 1)
		x := brute.Edges(t, n, n, 2*n, one)
		if _, ok := p.Oracle.(*unions); p.Known.Complete {
			complete++
		} else if p.Discover(t.Context(), x, one) && ok {
			byUnions++
		}
		found := false
		for _, s := range p.Known.Sets {
			if !f.Contains(s) || !slices.IsSorted(s) {
				t.Fatalf("%v is not in the family", s)
			}
			found = found || brute.Cut(x, brute.Mask(s)) < one
		}
		for mask := uint(1); mask < 1<<n-1 && !found; mask++ {
			if brute.Cut(f.Edges, mask) < f.K && brute.Cut(x, mask) < one {
				t.Fatalf("it misses %v", brute.Set(mask))
			}
		}
	})
	if complete < 50 || byUnions < 50 {
		t.Errorf("only %d tables were complete, and %d grew by unions", complete, byUnions)
	}
}

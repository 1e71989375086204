package family_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
	"pliable/internal/families/brute"
)

func TestListingMatchesTheDefinition(t *testing.T) {
	brute.Check(t, 1500, func(t *rapid.T) {
		c := brute.Any(t, 8)
		if got := brute.Masks(slices.Collect(c.Family.Sets(t.Context()))); !slices.Equal(got, c.Sets) {
			t.Fatalf("listed %b, want %b", got, c.Sets)
		}
		all, rows := uint(1)<<len(c.Nodes)-1, map[uint]bool{}
		for mask := range all + 1 {
			want := slices.Contains(c.Sets, mask)
			if c.Family.Contains(brute.Set(mask)) != want {
				t.Fatalf("Contains(%b) is not %v", mask, want)
			}
			if want {
				rows[min(mask, all^mask)] = true
			}
		}
		if cuts, listed := c.Cuts(t.Context(), len(rows)); !listed || len(cuts) != len(rows) {
			t.Fatalf("%d cuts, want %d", len(cuts), len(rows))
		}
		if _, listed := c.Cuts(t.Context(), len(rows)-1); listed && len(rows) > 0 {
			t.Fatal("listed more cuts than the limit")
		}
	})
}

func TestCoresFollowTheLinks(t *testing.T) {
	brute.Check(t, 1500, func(t *rapid.T) {
		c := brute.Any(t, 8)
		residual, born := c.Residual(t.Context())
		cores := brute.Masks(born)
		for i, l := range c.Links {
			want := brute.Cores(brute.Uncovered(c.Sets, c.Links[:i]))
			slices.Sort(cores)
			if !slices.Equal(cores, want) {
				t.Fatalf("after %d links the cores are %b, want %b", i, cores, want)
			}
			f, implicit := c.Family.(family.Implicit)
			if implicit && !slices.Equal(brute.Masks(f.Cores(t.Context(), c.Links[:i])), want) {
				t.Fatalf("Cores differs after %d links", i)
			}
			cores = append(brute.Uncovered(cores, []family.Link{l}), brute.Masks(residual.Add(l))...)
		}
	})
}

func TestSeparationFindsAViolatedSetIfThereIsOne(t *testing.T) {
	brute.Check(t, 3000, func(t *rapid.T) {
		c := brute.Any(t, 8)
		f, ok := c.Family.(family.Implicit)
		if !ok {
			return
		}
		one := rapid.Int64Range(1, 8).Draw(t, "one")
		x := brute.Edges(t, len(c.Nodes), len(c.Nodes), 3*len(c.Nodes), 6)
		violated := slices.DeleteFunc(slices.Clone(c.Sets), func(s uint) bool { return brute.Cut(x, s) >= one })
		found := brute.Masks(slices.Collect(f.Violated(t.Context(), x, one)))
		notViolated := func(s uint) bool { return !slices.Contains(violated, s) }
		if len(found) == 0 && len(violated) > 0 || slices.ContainsFunc(found, notViolated) {
			t.Fatalf("found %b, but the violated sets are %b", found, violated)
		}
	})
}

func TestLambda(t *testing.T) {
	brute.Check(t, 500, func(t *rapid.T) {
		f := brute.Draw(t, brute.SmallCuts, 8).Family.(family.SmallCuts)
		want := int64(math.MaxInt64)
		for mask := uint(1); mask < 1<<f.N-1; mask++ {
			want = min(want, brute.Cut(f.Edges, mask))
		}
		if got := f.Lambda(t.Context()); got != want {
			t.Fatalf("λ is %d, want %d", got, want)
		}
	})
}

func TestACycleOfManyNodesHasACutForEachTwoEdges(t *testing.T) {
	const n = 150
	f := family.SmallCuts{N: n, K: 3}
	for v := range n {
		f.Edges = append(f.Edges, family.Edge{U: v, V: (v + 1) % n, Capacity: 1})
	}
	in := family.Instance{Nodes: make([]string, n), Family: f}
	if cuts, _ := in.Cuts(t.Context(), math.MaxInt); len(cuts) != n*(n-1)/2 {
		t.Errorf("%d cuts, want %d", len(cuts), n*(n-1)/2)
	}
}

func TestValidate(t *testing.T) {
	nodes, cuts := []string{"a", "b"}, family.SmallCuts{N: 2, K: 1}
	for want, in := range map[string]family.Instance{
		"needs nodes":     {Family: cuts},
		"the nodes are":   {Nodes: nodes, Family: cuts, Links: []family.Link{{V: 2}}},
		"negative cost":   {Nodes: nodes, Family: cuts, Links: []family.Link{{V: 1, Cost: -1}}},
		"limit of 2^62":   {Nodes: nodes, Family: cuts, Links: []family.Link{{V: 1, Cost: 1 << 62}}},
		"k must be":       {Nodes: nodes, Family: family.SmallCuts{N: 2}},
		"has 3 nodes":     {Nodes: nodes, Family: family.SteinerForest{N: 3}},
		"an unknown node": {Nodes: nodes, Family: family.NewExplicit([]family.Set{{5}})},
	} {
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

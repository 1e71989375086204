package lp_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/lp/internal/relax"
	"pliable/lp/internal/search"
	"pliable/lp/internal/steiner"
)

// proved returns the verified certificate of an instance with a proved optimum.
func proved(t *testing.T, in *family.Instance) *certificate.Certificate {
	result, err := experiments.Compare(t.Context(), in, experiments.Options{})
	if err != nil {
		t.Fatal(err)
	}
	c := result.Certificate
	if err := c.Verify(); err != nil || c.ILP == nil || c.ILP.Lower != c.ILP.Upper {
		t.Fatalf("%+v: %v", result.Row, err)
	}
	return c
}

func load(t *testing.T, source string, options datasets.Options) *family.Instance {
	in, err := datasets.Load(t.Context(), source, options)
	if err != nil {
		t.Fatal(err)
	}
	return in.Instance
}

// Sparse links on a tree with heavy and light edges give forced links, dominated ones and merged nodes.
func TestPresolvedOptimaMatchBruteForce(t *testing.T) {
	forced, minors := 0, 0
	brute.Check(t, 500, func(t *rapid.T) {
		c := brute.Draw(t, brute.SmallCuts, 10)
		n := len(c.Nodes)
		f := family.SmallCuts{N: n, K: rapid.Int64Range(2, 4).Draw(t, "k")}
		for v := 1; v < n; v++ {
			parent, capacity := rapid.IntRange(0, v-1).Draw(t, "parent"), rapid.Int64Range(0, 4).Draw(t, "capacity")
			f.Edges = append(f.Edges, family.Edge{U: parent, V: v, Capacity: capacity})
		}
		c = c.With(f)
		c.Links = c.Links[:2*n]
		_, ilp := solveEachWay(t.Context(), t, c.Instance)
		if ilp == nil {
			return
		}
		if ilp.Upper != c.Optimum() {
			t.Fatalf("the optimum is %d, want %d", ilp.Upper, c.Optimum())
		}
		forced += min(len(ilp.Forced), 1)
		minors += min(len(ilp.Minors), 1)
	})
	if forced < 50 || minors < 50 {
		t.Errorf("only %d had forced links, and %d minors", forced, minors)
	}
}

// These are too large for brute force, and fall into several minors. One search of the whole is the second opinion.
func TestMinorsAddUpToTheWhole(t *testing.T) {
	several := 0
	for seed := range uint64(18) {
		options := datasets.Options{K: fmt.Sprintf("+%d", 1+seed%2), Links: "nearest:5", Seed: seed}
		options.Costs = []string{"distance", "unit", "uniform:0-3"}[seed%3]
		in := load(t, "mesh:n=300,lambda=1", options)
		c := proved(t, in)
		if len(c.ILP.Minors) > 1 {
			several++
		}
		p := relax.NewProblem(t.Context(), in, relax.List(t.Context(), in, nil), c.WGMV.Cost)
		whole := relax.New(p, p.Cores, c.ILP.Cover)
		whole.Generate(t.Context())
		value, _ := c.LP.Value.Float64()
		if got := whole.Model.Objective() / whole.Scale * float64(whole.Grain); got < value-1e-4 || got > value+1e-4 {
			t.Errorf("seed %d: (P) has the optimum %v, and %v in minors", seed, got, value)
		}
		if ilp := search.Run(t.Context(), whole, c.WGMV.Cover, nil); ilp.Upper != c.ILP.Upper {
			t.Errorf("seed %d: the optimum is %d, and %d in minors", seed, ilp.Upper, c.ILP.Upper)
		}
		whole.Model.Close()
	}
	if several < 6 {
		t.Errorf("only %d had several minors", several)
	}
}

// With costs from 1000 to 1020, one link more costs more than any choice of links can save.
// So an optimum has as many links as one with unit costs.
func TestNearlyEqualCostsAreCounted(t *testing.T) {
	lemmas := 0
	for seed := range uint64(6) {
		options := datasets.Options{K: "+5", Costs: "uniform:1000-1020", Seed: seed}
		c := proved(t, load(t, "grid:rows=4,columns=5", options))
		options.Costs = "unit"
		if unit := proved(t, load(t, "grid:rows=4,columns=5", options)); c.ILP.Upper/1000 != unit.ILP.Upper {
			t.Errorf("seed %d: the optimum is %d, and %d with unit costs", seed, c.ILP.Upper, unit.ILP.Upper)
		}
		if slices.ContainsFunc(c.ILP.Inequalities, func(q certificate.Inequality) bool { return q.Lemma != nil }) {
			lemmas++
		}
	}
	if lemmas < 3 {
		t.Errorf("only %d proofs have a count", lemmas)
	}
}

func TestUnionsMatchBruteForce(t *testing.T) {
	brute.Check(t, 300, func(t *rapid.T) {
		c := brute.Draw(t, brute.Steiner, 8)
		if len(c.Sets) == 0 || len(c.Missed(c.InOrder())) > 0 {
			return
		}
		cover := steiner.ByUnions(t.Context(), c.Instance, c.Family.(family.SteinerForest).Pairs, c.InOrder())
		if len(c.Missed(cover)) > 0 || c.Cost(cover) != c.Optimum() {
			t.Fatalf("%v is no cover of the cost %d", cover, c.Optimum())
		}
	})
}

// With unit costs on all pairs, a spanning tree of p pieces has p-1 links, and a constrained forest n - ⌊n/k⌋.
func TestCornersWithAClosedForm(t *testing.T) {
	for _, c := range []struct {
		source, kind, k string
		want            int64
	}{
		{"tree:n=100,pieces=100", datasets.SmallCuts, "1", 99},
		{"tree:n=200,pieces=70", datasets.SmallCuts, "1", 69},
		{"geometric:n=30", datasets.ConstrainedForest, "9", 27},
		{"geometric:n=31", datasets.ConstrainedForest, "14", 29},
		{"geometric:n=31", datasets.ConstrainedForest, "16", 30},
	} {
		in := load(t, c.source, datasets.Options{Family: c.kind, K: c.k, Costs: "unit", Seed: 1})
		if got := proved(t, in).ILP.Upper; got != c.want {
			t.Errorf("%s at k = %s: the optimum is %d, want %d", c.source, c.k, got, c.want)
		}
	}
}

// With nearly all nodes as terminals and unit costs, the directed bound is often a link short.
func TestUnionsCloseWhatTheSearchLeaves(t *testing.T) {
	byUnions := 0
	for seed := range uint64(6) {
		options := datasets.Options{
			Family: datasets.SteinerForest, Pairs: "random:10", Links: "random:3", Costs: "unit", Seed: seed,
		}
		if proved(t, load(t, "tree:n=22", options)).ILP.Method == certificate.ByUnions {
			byUnions++
		}
	}
	if byUnions < 2 {
		t.Errorf("only %d were proved by unions", byUnions)
	}
}

package lp_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	simplex "gonum.org/v1/gonum/optimize/convex/lp"
	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/lp"
	"pliable/lp/internal/search"
	"pliable/lp/internal/steiner"
	"pliable/primaldual"
)

// solveEachWay solves with the list and without it, and has the checker verify each proof.
func solveEachWay(ctx context.Context, t rapid.TB, in *family.Instance) (*certificate.LP, *certificate.ILP) {
	start, err := experiments.Compare(ctx, in, experiments.Options{StopAfter: "wgmv"})
	if err != nil {
		t.Fatal(err)
	}
	c := start.Certificate
	if c.WGMV == nil || len(c.WGMV.Cover) == 0 {
		return nil, nil
	}
	cuts, _ := in.Cuts(ctx, math.MaxInt)
	for _, way := range []string{"lazy", "full", "unlisted"} {
		if _, implicit := in.Family.(family.Implicit); way == "unlisted" && implicit {
			cuts, c.FamilySize = nil, nil
		}
		s := lp.NewSolver(ctx, in, cuts, c.WGMV.Cover)
		solve := s.Lazy
		if way == "full" {
			solve = s.Full
		}
		if c.LP, err = solve(ctx); err != nil {
			t.Fatalf("%s: %v", way, err)
		}
		if way == "unlisted" {
			c.ILP = s.IntegerBySearch(ctx)
		} else {
			c.ILP = s.Integer(ctx, nil)
		}
		s.Close()
		if c.ILP.Lower != c.ILP.Upper {
			t.Fatalf("%s: the bounds are %d and %d", way, c.ILP.Lower, c.ILP.Upper)
		}
		if err := c.Verify(); err != nil {
			t.Fatalf("%s: %v", way, err)
		}
	}
	return c.LP, c.ILP
}

func TestOptimumMatchesBruteForce(t *testing.T) {
	brute.Check(t, 900, func(t *rapid.T) {
		c := brute.Any(t, 8)
		if _, ilp := solveEachWay(t.Context(), t, c.Instance); ilp != nil && ilp.Upper != c.Optimum() {
			t.Fatalf("the optimum is %d, want %d", ilp.Upper, c.Optimum())
		}
	})
}

// The instances above seldom branch. These do, also with costs beyond CLP's precision.
func TestBranchingProofs(t *testing.T) {
	branched := 0
	for seed := range uint64(6) {
		in, err := datasets.Load(t.Context(), "geometric:n=15", datasets.Options{K: "+5", Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		_, plain := solveEachWay(t.Context(), t, in.Instance)
		if slices.ContainsFunc(plain.Tree, func(s certificate.Step) bool { return s.Branch != nil }) {
			branched++
		}
		const zoom = 1e12
		for i := range in.Links {
			in.Links[i].Cost = in.Links[i].Cost*zoom + int64(i%7)
		}
		if _, wide := solveEachWay(t.Context(), t, in.Instance); wide.Upper/zoom != plain.Upper {
			t.Errorf("seed %d: the optimum is %d, and %d with wide costs", seed, plain.Upper, wide.Upper)
		}
	}
	if branched == 0 {
		t.Error("no instance branched")
	}
}

func TestLPMatchesGonum(t *testing.T) {
	compared := 0
	brute.Check(t, 600, func(t *rapid.T) {
		c := brute.Any(t, 6)
		solution, err := primaldual.Solve(t.Context(), c.Instance)
		if err != nil || len(c.Sets) == 0 || c.Cost(solution.Cover) > 1e6 {
			return
		}
		// (D) with slacks, from the slack basis.
		sets, m := len(c.Sets), len(c.Links)
		a, basis := mat.NewDense(m, sets+m, nil), make([]int, m)
		costs, objective := make([]float64, m), make([]float64, sets+m)
		for i, l := range c.Links {
			for j, s := range c.Sets {
				if objective[j] = -1; brute.Parts(s, l.U, l.V) {
					a.Set(i, j, 1)
				}
			}
			a.Set(i, sets+i, 1)
			costs[i], basis[i] = float64(l.Cost)+1e-7*float64(i+1), sets+i // against cycling
		}
		want, _, err := simplex.Simplex(objective, a, costs, 1e-10, basis)
		if err != nil {
			return
		}
		pair, _ := solveEachWay(t.Context(), t, c.Instance)
		if got, _ := pair.Value.Float64(); math.Abs(got+want) > 1e-4 {
			t.Fatalf("the LP optimum is %v, and gonum's is %v", got, -want)
		}
		compared++
	})
	if compared < 100 {
		t.Errorf("gonum solved only %d", compared)
	}
}

func TestAnInterruptedSearchProvesItsBounds(t *testing.T) {
	in, err := datasets.Load(t.Context(), "geometric:n=24", datasets.Options{K: "7", Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	start, err := experiments.Compare(t.Context(), in.Instance, experiments.Options{StopAfter: "wgmv"})
	if err != nil {
		t.Fatal(err)
	}
	c := start.Certificate
	cuts, _ := in.Cuts(t.Context(), math.MaxInt)
	for _, reports := range []int{1, 5, 40} {
		ctx, cancel := context.WithCancel(t.Context())
		s := lp.NewSolver(ctx, in.Instance, cuts, c.WGMV.Cover)
		if c.LP, err = s.Lazy(ctx); err != nil {
			t.Fatal(err)
		}
		c.ILP = s.Integer(ctx, func(int64, int64) {
			if reports--; reports == 0 {
				cancel()
			}
		})
		s.Close()
		cancel()
		if c.ILP.Lower >= c.ILP.Upper {
			t.Error("the search was not interrupted")
		}
		if err := c.Verify(); err != nil {
			t.Error(err)
		}
	}
}

// The table of Dreyfus and Wagner and the directed cuts share nothing, so each tests the other.
func TestDirectedCutsAgreeWithSubsets(t *testing.T) {
	for seed := range uint64(24) {
		options := datasets.Options{Family: datasets.SteinerForest, Links: "nearest:5", Pairs: "random:5", Seed: seed}
		options.Costs = []string{"distance", "uniform:0-3", "unit"}[seed%3]
		if seed%2 == 1 {
			options.Family = datasets.PointToPoint
		}
		in, err := datasets.Load(t.Context(), "geometric:n=25", options)
		if err != nil {
			t.Fatal(err)
		}
		result, err := experiments.Compare(t.Context(), in.Instance, experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := result.Certificate
		if c.ILP.Method != certificate.BySubsets || c.Verify() != nil {
			t.Fatalf("seed %d: the method is %q: %v", seed, c.ILP.Method, c.Verify())
		}
		want := c.ILP.Upper
		s := lp.NewSolver(t.Context(), in.Instance, nil, c.WGMV.Cover)
		c.ILP = s.IntegerBySearch(t.Context())
		s.Close()
		if err := c.Verify(); err != nil || c.ILP.Directed == nil || c.ILP.Lower != want || c.ILP.Upper != want {
			t.Errorf("seed %d: got %d to %d, want %d (%v)", seed, c.ILP.Lower, c.ILP.Upper, want, err)
		}
	}
}

func TestADirectedSearchWithoutTimeKeepsTheBoundOfItsRelaxation(t *testing.T) {
	options := datasets.Options{Family: datasets.SteinerForest, Links: "random:3", Costs: "uniform:90-110", Seed: 1}
	in, err := datasets.Load(t.Context(), "geometric:n=40", options)
	if err != nil {
		t.Fatal(err)
	}
	start, err := experiments.Compare(t.Context(), in.Instance, experiments.Options{StopAfter: "lp"})
	if err != nil {
		t.Fatal(err)
	}
	c := start.Certificate
	groups := steiner.Groups(len(in.Nodes), in.Family.(family.SteinerForest).Pairs)
	oracle := &steiner.Cuts{In: in.Instance, Pairs: steiner.Pairs(groups), Directed: true}
	relaxation := steiner.Relax(t.Context(), in.Instance, oracle, c.WGMV.Cover)
	defer relaxation.Model.Close()
	relaxation.Generate(t.Context())
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	lower := search.Run(ended, relaxation, relaxation.AllLinks.Links, nil).Lower
	if undirected, _ := c.LP.Value.Float64(); float64(lower) < 1.1*undirected {
		t.Errorf("the bound is %d, and that of (P) %v", lower, undirected)
	}
}

// The LP optimum of a long ladder has a denominator of far more than 64 bits.
func TestHugeDenominatorsWithoutAList(t *testing.T) {
	in, err := datasets.Load(t.Context(), "ladder:m=60,k=4", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := experiments.Compare(t.Context(), in.Instance, experiments.Options{})
	c := result.Certificate
	if err != nil || result.Row.ILPOpt != "122061" || c.FamilySize != nil ||
		c.LP.Value.Denom().BitLen() < 64 || c.Verify() != nil {
		t.Error(result.Row, err)
	}
}

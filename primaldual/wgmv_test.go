package primaldual_test

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/primaldual"
)

func TestSolveMatchesTheBook(t *testing.T) {
	brute.Check(t, 3000, func(t *rapid.T) {
		c := brute.Any(t, 8)
		want, feasible := c.WGMV(c.InOrder())
		got, err := primaldual.Solve(t.Context(), c.Instance)
		if infeasible, ok := errors.AsType[*primaldual.InfeasibleError](err); ok {
			if feasible || !slices.Contains(brute.Uncovered(c.Sets, c.Links), brute.Mask(infeasible.Set)) {
				t.Fatalf("%v is wrong", err)
			}
			return
		}
		if err != nil || !feasible || !slices.Equal(got.Cover, want.Cover) || len(got.Duals) != len(want.Y) {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
		for _, d := range got.Duals {
			if y := want.Y[brute.Mask(d.Set)]; y == nil || y.Cmp(d.Y) != 0 || got.DualValue.Cmp(want.Dual) != 0 {
				t.Fatalf("got %+v; want %+v", got, want)
			}
		}
	})
}

// disguised hides the kind of a family, so that the solver finds its cores anew at each step.
type disguised struct{ family.Implicit }

func TestForestsMatchTheGeneralWay(t *testing.T) {
	for seed := range uint64(36) {
		options := datasets.Options{Links: "nearest:4", Seed: seed, Costs: []string{"uniform:0-3", "distance"}[seed%2]}
		options.Family = []string{datasets.SteinerForest, datasets.PointToPoint, datasets.ConstrainedForest}[seed%3]
		options.K = strconv.Itoa(2 + int(seed))
		in, err := datasets.Load(t.Context(), "grid:rows=12,columns=12", options)
		if err != nil {
			t.Fatal(err)
		}
		ties := primaldual.Ties{Rule: []string{primaldual.First, primaldual.Random, primaldual.Spread}[seed/6%3]}
		got, err := ties.Solve(t.Context(), in.Instance)
		in.Family = disguised{in.Family.(family.Implicit)}
		want, other := ties.Solve(t.Context(), in.Instance)
		if err != nil || other != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: the runs differ (%v, %v)", seed, err, other)
		}
	}
}

func TestALargeDualIsNestedAndVerifies(t *testing.T) {
	const n = 2200 // on a path with rising costs, a moat takes one node after another
	in, ends := &family.Instance{Nodes: make([]string, n)}, [][2]int{{0, n - 1}}
	for v := 1; v < n; v++ {
		in.Links = append(in.Links, family.Link{U: v - 1, V: v, Cost: int64(v)})
	}
	for _, in.Family = range []family.Family{
		family.SteinerForest{N: n, Pairs: ends}, family.PointToPoint{N: n, Pairs: ends}, family.ConstrainedForest{N: n, K: n},
	} {
		result, err := experiments.Compare(t.Context(), in, experiments.Options{StopAfter: "wgmv", CompactDual: true})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(result.Certificate.WGMV.Y, func(y certificate.Y) bool { return y.Holds != nil }) {
			t.Errorf("%T: the dual is not nested", in.Family)
		}
		if err := result.Certificate.Verify(); err != nil {
			t.Errorf("%T: %v", in.Family, err)
		}
	}
}

func TestABadOrderIsAnError(t *testing.T) {
	in := &family.Instance{Nodes: []string{"a", "b"}, Links: []family.Link{{U: 0, V: 1}}, Family: family.SmallCuts{N: 2, K: 1}}
	for _, link := range []int{-1, 1} {
		ties := primaldual.Ties{Order: []int{link}}
		if _, err := ties.Solve(t.Context(), in); err == nil {
			t.Errorf("Solve takes the link %d", link)
		}
		if _, err := experiments.Compare(t.Context(), in, experiments.Options{Ties: ties}); err == nil {
			t.Errorf("Compare takes the link %d", link)
		}
	}
}

package experiments_test

import (
	"context"
	"iter"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/lp"
	"pliable/primaldual"
	"pliable/primaldual/analysis"
)

// ring has n nodes, of which any two can be linked for a cost of 1.
func ring(n int) (*family.Instance, family.SmallCuts) {
	in, cuts := &family.Instance{Nodes: make([]string, n)}, family.SmallCuts{N: n, K: 3}
	for u := range n {
		in.Nodes[u] = strconv.Itoa(u)
		cuts.Edges = append(cuts.Edges, family.Edge{U: u, V: (u + 1) % n, Capacity: 1})
		for v := range u {
			in.Links = append(in.Links, family.Link{U: v, V: u, Cost: 1})
		}
	}
	return in, cuts
}

// evenCuts inherits a Cores and a Violated that know all the small cuts.
type evenCuts struct{ family.SmallCuts }

func (f evenCuts) Contains(s family.Set) bool { return len(s)%2 == 0 && f.SmallCuts.Contains(s) }

func (f evenCuts) Sets(ctx context.Context) iter.Seq[family.Set] {
	return func(yield func(family.Set) bool) {
		for s := range f.SmallCuts.Sets(ctx) {
			if f.Contains(s) && !yield(s) {
				return
			}
		}
	}
}

// moreCuts inherits a Cores and a Violated that know only the cuts below a lower k.
type moreCuts struct {
	family.SmallCuts
	all family.SmallCuts
}

func (f moreCuts) Contains(s family.Set) bool                    { return f.all.Contains(s) }
func (f moreCuts) Sets(ctx context.Context) iter.Seq[family.Set] { return f.all.Sets(ctx) }

type renamedCuts struct{ family.SmallCuts }

// halfChanged has a Contains that its Sets knows nothing of.
type halfChanged struct{ renamedCuts }

func (*halfChanged) Contains(family.Set) bool { return true }

// misled has all four methods of its own, but takes its cores from another family than its sets.
type misled struct{ sets, cores family.Implicit }

func (f misled) Contains(s family.Set) bool                    { return f.sets.Contains(s) }
func (f misled) Sets(ctx context.Context) iter.Seq[family.Set] { return f.sets.Sets(ctx) }
func (f misled) Cores(ctx context.Context, j []family.Link) []family.Set {
	return f.cores.Cores(ctx, j)
}

func (f misled) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	return f.cores.Violated(ctx, x, one)
}

// given yields its sets just as they are.
type given []family.Set

func (given) Contains(family.Set) bool                    { return true }
func (f given) Sets(context.Context) iter.Seq[family.Set] { return slices.Values(f) }

func TestANarrowedFamilyGetsItsOwnOptimum(t *testing.T) {
	in, cuts := ring(6)
	in.Family = evenCuts{cuts}
	result, err := experiments.Compare(t.Context(), in, experiments.Options{})
	if err != nil || result.Row.ILPOpt != "2" || result.Certificate.Verify() != nil {
		t.Fatalf("got %+v and %v, want the optimum 2", result, err)
	}
	wgmv, err := primaldual.Solve(t.Context(), in)
	if err != nil || !slices.Equal(wgmv.Cover, result.Certificate.WGMV.Cover) {
		t.Fatalf("WGMV alone gives %v and %v", wgmv, err)
	}
	solver := lp.NewSolver(t.Context(), in, nil, wgmv.Cover)
	defer solver.Close()
	if _, err := solver.Lazy(t.Context()); err != nil || solver.Integer(t.Context(), nil).Upper != 2 {
		t.Errorf("the solver alone gives another optimum, or %v", err)
	}
	optimum := func(context.Context, *family.Instance) ([]int, error) { return result.Certificate.ILP.Cover, nil }
	if row, _ := (experiments.Algorithm{Cover: optimum}).Run(t.Context(), in); row.Cost != "2" {
		t.Errorf("the optimum is scored as %+v", row)
	}
}

func TestAFamilyTooLargeToListIsSolvedOrRefused(t *testing.T) {
	in, cuts := ring(100)
	in.Family = renamedCuts{cuts}
	result, err := experiments.Compare(t.Context(), in, experiments.Options{StopAfter: "lp"})
	if err != nil || result.Row.LPOpt != "50" || result.Certificate != nil {
		t.Errorf("got %+v and %v, want the LP optimum 50", result, err)
	}
	none, countless := cuts, cuts
	none.K, countless.K = 1, 5
	in.Family = moreCuts{SmallCuts: none, all: cuts}
	result, err = experiments.Compare(t.Context(), in, experiments.Options{StopAfter: "lp"})
	if err != nil || result.Row.LPOpt != "50" {
		t.Errorf("a widened family gives %+v and %v, want the LP optimum 50", result, err)
	}
	for want, f := range map[string]family.Family{
		"which its Contains denies": misled{evenCuts{cuts}, cuts}, "is not covered": misled{cuts, none},
		"too many sets to list": moreCuts{SmallCuts: cuts, all: countless}, "its own Contains, and the Sets": &halfChanged{renamedCuts{cuts}},
		"has an unknown node": family.NewExplicit([]family.Set{{100}}),
	} {
		in.Family = f
		_, compared := experiments.Compare(t.Context(), in, experiments.Options{})
		_, solved := primaldual.Solve(t.Context(), in)
		for _, err := range []error{compared, solved} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%T gives %v, want %s", f, err, want)
			}
		}
	}
}

func TestOwnSetsMayBeUnsortedButNotOutOfRange(t *testing.T) {
	in, _ := ring(4)
	in.Family = given{{2, 0, 2}, {3, 0}, {1}}
	result, err := experiments.Compare(t.Context(), in, experiments.Options{})
	if err != nil || result.Row.ILPOpt != "1" || result.Certificate.Verify() != nil { // the link from 0 to 1
		t.Errorf("got %+v and %v", result, err)
	}
	for _, stray := range []int{-1, 4} {
		in.Family = given{{0}, {1, stray}}
		_, err := experiments.Compare(t.Context(), in, experiments.Options{})
		if err == nil || !strings.Contains(err.Error(), "the nodes are 0 to 3") {
			t.Errorf("the node %d gives %v", stray, err)
		}
		if row, _ := experiments.Algorithms(primaldual.Ties{})[0].Run(t.Context(), in); row.Status != results.Error {
			t.Errorf("greedy gives %+v", row)
		}
		if class := analysis.Classify(t.Context(), in); class.Pliable.Answer != analysis.Undecided {
			t.Errorf("it is classified as %+v", class)
		}
	}
}

func TestRunUsesAReplacedCover(t *testing.T) {
	in, cuts := ring(4)
	in.Family = cuts
	rounding := experiments.Algorithms(primaldual.Ties{})[3]
	if row, _ := rounding.Run(t.Context(), in); row.Cost != "2" || row.LeastRounded != "1" {
		t.Errorf("rounding gives %+v", row)
	}
	builtin := rounding.Cover
	rounding.Cover = func(ctx context.Context, in *family.Instance) ([]int, error) {
		links, err := builtin(ctx, in)
		return append(links, 0), err // two neighbours, which no optimum links
	}
	if row, _ := rounding.Run(t.Context(), in); row.Cost != "3" || row.LeastRounded != "" {
		t.Errorf("with a link more it gives %+v", row)
	}
}

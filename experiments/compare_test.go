package experiments_test

import (
	"context"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/brute"
)

// A breach of a theorem's bound would be the status error.
func TestRowsMatchBruteForceAndTheTheorems(t *testing.T) {
	brute.Check(t, 1000, func(t *rapid.T) {
		c := brute.Any(t, 7)
		result, err := experiments.Compare(t.Context(), c.Instance, experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		status, optimum := results.Optimal, folder.Whole(c.Optimum())
		if len(c.Sets) == 0 {
			status = results.Trivial
		} else if c.Optimum() == math.MaxInt64 {
			status, optimum = results.Infeasible, ""
		}
		if r := result.Row; r.Status != status || r.ILPOpt != optimum {
			t.Fatalf("got %+v, want %s and %s", r, status, optimum)
		}
	})
}

func TestABreachIsAnError(t *testing.T) {
	whole := func(x int64) *big.Rat { return big.NewRat(x, 1) }
	v := folder.Values{Dual: whole(2), LP: whole(3), Lower: whole(4), Upper: whole(4), Cost: whole(5)}
	if v.Chain("2.5") != nil || v.Chain("2") == nil {
		t.Error("the bound is not checked exactly")
	}
	if v.LP = whole(1); v.Chain("") == nil {
		t.Error("an LP value below the dual passes")
	}
}

func TestAFamilyTooLargeToList(t *testing.T) {
	in, err := datasets.Load(t.Context(), "spider:legs=40", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := experiments.Compare(t.Context(), in.Instance, experiments.Options{})
	if r := result.Row; err != nil || r.FamilySize != "" || r.WGMVCost != "200000" || r.ILPOpt != "42040" {
		t.Fatal(r, err)
	}
	if err := result.Certificate.Verify(); err != nil {
		t.Error(err)
	}
}

func TestStoppingInEachPhaseKeepsWhatIsProved(t *testing.T) {
	in, err := datasets.Load(t.Context(), "geometric:n=21", datasets.Options{K: "6", Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, phase := range []results.Text{"stopped in WGMV", "stopped in the listing of the family", "stopped in the LP", "stopped in the ILP"} {
		ctx, cancel := context.WithCancel(t.Context())
		result, err := experiments.Compare(ctx, in.Instance, experiments.Options{Progress: func(r results.Row) {
			if r.Detail == phase {
				cancel()
			}
		}})
		cancel()
		if r := result.Row; err != nil || r.Status != results.TimeLimit || r.Detail != phase || r.ILPOpt != "" || (r.ILPLower == "") != (phase == "stopped in WGMV") {
			t.Errorf("%s: %+v, %v", phase, r, err)
		}
		if err := result.Certificate.Verify(); err != nil {
			t.Errorf("%s: %v", phase, err)
		}
	}
}

func BenchmarkCompare(b *testing.B) {
	for _, c := range []struct{ source, k, links, stop string }{{"geometric:n=24", "+5", "all", "ilp"}, {"geometric:n=10000", "4", "random:10", "wgmv"}} {
		in, err := datasets.Load(b.Context(), c.source, datasets.Options{K: c.k, Links: c.links, Seed: 1})
		if err != nil {
			b.Fatal(err)
		}
		b.Run(c.source, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := experiments.Compare(b.Context(), in.Instance, experiments.Options{StopAfter: c.stop}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

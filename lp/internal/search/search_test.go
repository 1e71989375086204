package search_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/internal/families/brute"
	"pliable/lp/internal/relax"
	"pliable/lp/internal/search"
)

// The search needs neither a good cover nor a solved relaxation, and no bound that it reports is false.
func TestRunFromThePoorestStart(t *testing.T) {
	brute.Check(t, 400, func(t *rapid.T) {
		c := brute.Any(t, 7)
		for i := range c.Links {
			c.Links[i].Cost %= 1000
		}
		if len(c.Sets) == 0 || len(c.Missed(c.InOrder())) > 0 {
			return
		}
		cuts, _ := c.Cuts(t.Context(), math.MaxInt)
		p := relax.NewProblem(t.Context(), c.Instance, relax.List(t.Context(), c.Instance, cuts), c.Cost(c.InOrder()))
		lp := relax.New(p, nil, p.AllLinks.Links)
		defer lp.Model.Close()
		optimum := c.Optimum()
		ilp := search.Run(t.Context(), lp, p.AllLinks.Links, func(lower, upper int64) {
			if lower > optimum || upper < optimum {
				t.Fatalf("it reports %d to %d, but the optimum is %d", lower, upper, optimum)
			}
		})
		proof := &certificate.Certificate{Instance: experiments.Statement(t.Context(), c.Instance), ILP: ilp}
		proof.Seal()
		if err := proof.Verify(); err != nil || ilp.Lower != optimum || ilp.Upper != optimum {
			t.Fatalf("got %d to %d, want %d (%v)", ilp.Lower, ilp.Upper, optimum, err)
		}
	})
}

// Small instances seldom need a count of their links, so here it is proved first.
func TestACountIsTrueAndHasItsLemma(t *testing.T) {
	lemmas := 0
	brute.Check(t, 400, func(t *rapid.T) {
		c := brute.Any(t, 7)
		if len(c.Sets) == 0 || len(c.Missed(c.InOrder())) > 0 {
			return
		}
		for i := range c.Links {
			c.Links[i].Cost = 1
		}
		fewest := c.Optimum()
		for i := range c.Links {
			c.Links[i].Cost = rapid.Int64Range(20, 23).Draw(t, "cost")
		}
		cuts, _ := c.Cuts(t.Context(), math.MaxInt)
		p := relax.NewProblem(t.Context(), c.Instance, relax.List(t.Context(), c.Instance, cuts), c.Cost(c.InOrder()))
		lp := relax.New(p, nil, p.AllLinks.Links)
		defer lp.Model.Close()
		ilp := search.RunAfterCounting(t.Context(), lp, p.AllLinks.Links)
		proof := &certificate.Certificate{Instance: experiments.Statement(t.Context(), c.Instance), ILP: ilp}
		proof.Seal()
		if err := proof.Verify(); err != nil || ilp.Lower != c.Optimum() || ilp.Upper != ilp.Lower {
			t.Fatalf("got %d to %d, want %d (%v)", ilp.Lower, ilp.Upper, c.Optimum(), err)
		}
		for _, q := range ilp.Inequalities {
			if q.Lemma != nil && q.RHS != fewest {
				t.Fatalf("it counts %d links, want %d", q.RHS, fewest)
			}
			if q.Lemma != nil {
				lemmas++
			}
		}
	})
	if lemmas < 50 {
		t.Errorf("only %d proofs use the count", lemmas)
	}
}

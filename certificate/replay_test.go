package certificate_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/internal/families/brute"
)

func claimOf(c brute.Case, run brute.Run, order []int) *certificate.WGMV {
	w := &certificate.WGMV{Cost: c.Cost(run.Cover), Cover: run.Cover, Dual: run.Dual, Order: order}
	for _, set := range slices.Sorted(maps.Keys(run.Y)) {
		w.Y = append(w.Y, y{Set: brute.Set(set), Value: run.Y[set]})
	}
	return w
}

// The replay accepts the answer of WGMV by the book, with no solver in between. It accepts the answer
// for another order of ties, which is a cover of tight links with a feasible dual too, only if it is the same.
func TestReplayMatchesTheBook(t *testing.T) {
	for kind := brute.SmallCuts; kind <= brute.Flexible; kind++ {
		accepted, refused := 0, 0
		brute.Check(t, 250, func(t *rapid.T) {
			c := brute.Draw(t, kind, 7)
			order := rapid.Permutation(c.InOrder()).Draw(t, "order")
			run, feasible := c.WGMV(order)
			if !feasible {
				return
			}
			p := &proof{Instance: experiments.Statement(t.Context(), c.Instance), WGMV: claimOf(c, run, order)}
			p.Seal()
			if v, err := (certificate.Checker{}).Check(t.Context(), p); err != nil || !v.Replayed {
				t.Fatal(err)
			}
			accepted++

			backwards := slices.Clone(order)
			slices.Reverse(backwards)
			other, _ := c.WGMV(backwards)
			slices.Sort(run.Cover)
			slices.Sort(other.Cover)
			same := slices.Equal(run.Cover, other.Cover) && len(run.Y) == len(other.Y)
			for set, value := range run.Y {
				same = same && other.Y[set] != nil && other.Y[set].Cmp(value) == 0
			}
			p.WGMV = claimOf(c, other, order)
			if err := p.Verify(); (err == nil) != same {
				t.Fatalf("got %v for the run %v, where the true one is %v", err, other, run)
			}
			if !same {
				refused++
			}
		})
		if accepted < 100 || refused < 10 {
			t.Errorf("kind %d: only %d runs were accepted and %d refused", kind, accepted, refused)
		}
	}
}

package primaldual_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
	"pliable/internal/brute"
	"pliable/primaldual"
)

// byTheBook is WGMV as the paper states it, on a listed family.
func byTheBook(c brute.Case) (cover []int, dual *big.Rat, feasible bool) {
	slack, dual := make([]*big.Rat, len(c.Links)), new(big.Rat)
	for i, l := range c.Links {
		slack[i] = big.NewRat(l.Cost, 1)
	}
	uncovered := func(chosen []int) []uint {
		var j []family.Link
		for _, i := range chosen {
			j = append(j, c.Links[i])
		}
		return brute.Uncovered(c.Sets, j)
	}
	for cores := brute.Cores(c.Sets); len(cores) > 0; cores = brute.Cores(uncovered(cover)) {
		rate := func(i int) *big.Rat {
			return big.NewRat(int64(len(cores)-len(brute.Uncovered(cores, c.Links[i:i+1]))), 1)
		}
		first, raise := -1, new(big.Rat)
		for i := range c.Links {
			if rate(i).Sign() > 0 {
				if due := new(big.Rat).Quo(slack[i], rate(i)); first < 0 || due.Cmp(raise) < 0 {
					first, raise = i, due
				}
			}
		}
		if first < 0 {
			return nil, nil, false
		}
		for i := range slack {
			slack[i].Sub(slack[i], new(big.Rat).Mul(raise, rate(i)))
		}
		dual.Add(dual, new(big.Rat).Mul(raise, big.NewRat(int64(len(cores)), 1)))
		cover = append(cover, first)
	}
	for i := len(cover) - 1; i >= 0; i-- {
		if without := slices.Delete(slices.Clone(cover), i, i+1); len(uncovered(without)) == 0 {
			cover = without
		}
	}
	return cover, dual, true
}

func TestSolveMatchesTheBook(t *testing.T) {
	brute.Check(t, 3000, func(t *rapid.T) {
		c := brute.Any(t, 8)
		cover, dual, feasible := byTheBook(c)
		got, err := primaldual.Solve(t.Context(), c.Instance)
		if infeasible, ok := errors.AsType[*primaldual.InfeasibleError](err); ok {
			if feasible || !slices.Contains(brute.Uncovered(c.Sets, c.Links), brute.Mask(infeasible.Set)) {
				t.Fatalf("%v is wrong", err)
			}
			return
		}
		if err != nil || !feasible || !slices.Equal(got.Cover, cover) || got.DualValue.Cmp(dual) != 0 {
			t.Fatalf("got %+v, %v; want the cover %v and the dual %v", got, err, cover, dual)
		}
	})
}

package brute

import (
	"math/big"
	"slices"

	"pliable/family"
)

// A Run is WGMV's answer.
type Run struct {
	Cover []int // in the order of adding
	Y     map[uint]*big.Rat
	Dual  *big.Rat
}

// WGMV is the algorithm as the paper states it, on the listed family. Ties go to the first of the
// links in order, which must name them all. It reports false if there is no cover.
func (c Case) WGMV(order []int) (Run, bool) {
	run := Run{Y: map[uint]*big.Rat{}, Dual: new(big.Rat)}
	slack := make([]*big.Rat, len(c.Links))
	for i, l := range c.Links {
		slack[i] = big.NewRat(l.Cost, 1)
	}
	for cores := Cores(c.Sets); len(cores) > 0; cores = Cores(c.Missed(run.Cover)) {
		rate := func(i int) *big.Rat {
			return big.NewRat(int64(len(cores)-len(Uncovered(cores, c.Links[i:i+1]))), 1)
		}
		first, raise := -1, new(big.Rat)
		for _, i := range order {
			if rate(i).Sign() == 0 {
				continue
			}
			if due := new(big.Rat).Quo(slack[i], rate(i)); first < 0 || due.Cmp(raise) < 0 {
				first, raise = i, due
			}
		}
		if first < 0 {
			return Run{}, false
		}
		for i := range slack {
			slack[i].Sub(slack[i], new(big.Rat).Mul(raise, rate(i)))
		}
		for _, core := range cores {
			if raise.Sign() > 0 && run.Y[core] == nil {
				run.Y[core] = new(big.Rat)
			}
			if raise.Sign() > 0 {
				run.Y[core].Add(run.Y[core], raise)
				run.Dual.Add(run.Dual, raise)
			}
		}
		run.Cover = append(run.Cover, first)
	}
	for i := len(run.Cover) - 1; i >= 0; i-- {
		if without := slices.Delete(slices.Clone(run.Cover), i, i+1); len(c.Missed(without)) == 0 {
			run.Cover = without
		}
	}
	return run, true
}

// Missed returns the sets that the links with these numbers leave uncovered.
func (c Case) Missed(links []int) []uint {
	var j []family.Link
	for _, i := range links {
		j = append(j, c.Links[i])
	}
	return Uncovered(c.Sets, j)
}

// InOrder returns the numbers of all links.
func (c Case) InOrder() []int {
	order := make([]int, len(c.Links))
	for i := range order {
		order[i] = i
	}
	return order
}

// EveryMinimalCover calls visit with each cover from which no link can be dropped, and with some others.
func (c Case) EveryMinimalCover(visit func(links []int)) {
	var extend func(chosen, allowed []int)
	extend = func(chosen, allowed []int) {
		missed := c.Missed(chosen)
		if len(missed) == 0 {
			visit(chosen)
			return
		}
		for i := 0; i < len(allowed); i++ {
			if link := allowed[i]; Parts(missed[0], c.Links[link].U, c.Links[link].V) {
				allowed = slices.Delete(slices.Clone(allowed), i, i+1)
				i--
				extend(append(slices.Clip(chosen), link), allowed)
			}
		}
	}
	extend(nil, c.InOrder())
}

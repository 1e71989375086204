package lp

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"pliable/certificate"
)

// This file puts the answers for the minors of a presolve together. Part i of the solver is minor i.

// splitLazy adds up the optimal pairs. A forced link has x = 1, and its cost as the y of its set.
func (s *Solver) splitLazy(ctx context.Context) (*certificate.LP, error) {
	whole, x := &certificate.LP{Value: new(big.Rat)}, map[int]*big.Rat{}
	for _, forced := range s.split.Forced {
		x[forced.Link] = big.NewRat(1, 1)
		if cost := s.in.Links[forced.Link].Cost; cost > 0 {
			whole.Y = append(whole.Y, certificate.Y{Set: forced.Set, Value: new(big.Rat).SetInt64(cost)})
		}
	}
	whole.Value.SetInt64(s.in.Cost(s.forcedLinks()))
	for i, minor := range s.split.Minors {
		pair, err := s.parts[i].lazy(ctx)
		if err != nil {
			return nil, err
		}
		whole.Value.Add(whole.Value, pair.Value)
		for _, share := range pair.X {
			link := minor.Bought(share.Link)
			if earlier := x[link]; earlier != nil {
				share.Value.Add(share.Value, earlier)
			}
			x[link] = share.Value
		}
		for _, y := range pair.Y {
			whole.Y = append(whole.Y, certificate.Y{Set: minor.Set(y.Set), Value: y.Value})
		}
	}
	for _, link := range slices.Sorted(maps.Keys(x)) {
		whole.X = append(whole.X, certificate.X{Link: link, Value: x[link]})
	}
	return whole, nil
}

func (s *Solver) forcedLinks() (links []int) {
	for _, forced := range s.split.Forced {
		links = append(links, forced.Link)
	}
	return links
}

// splitInteger solves the minors one by one. Those for which no time is left keep the bound of their relaxation.
func (s *Solver) splitInteger(ctx context.Context, report func(lower, upper int64)) *certificate.ILP {
	whole := &certificate.ILP{Cover: s.forcedLinks()}
	for _, forced := range s.split.Forced {
		whole.Forced = append(whole.Forced, forced.Set)
	}
	whole.Lower = s.in.Cost(whole.Cover)
	upper := whole.Lower // with the first cover of each minor that is still to come
	for _, p := range s.parts {
		upper += p.lp.In.Cost(p.cover)
	}
	for i, minor := range s.split.Minors {
		p := s.parts[i]
		upper -= minor.Cost(p.cover)
		proof := p.integer(ctx, func(ownLower, ownUpper int64) {
			if report != nil {
				report(whole.Lower+ownLower, upper+ownUpper)
			}
		})
		upper += proof.Upper
		whole.Lower += proof.Lower
		whole.Minors = append(whole.Minors, certificate.Minor{
			Groups: minor.Groups, Lower: proof.Lower,
			Inequalities: proof.Inequalities, Tree: proof.Tree, Method: proof.Method,
		})
		for _, link := range proof.Cover {
			whole.Cover = append(whole.Cover, minor.Bought(link))
		}
	}
	slices.Sort(whole.Cover)
	whole.Cover = slices.Compact(whole.Cover)
	whole.Upper = s.in.Cost(whole.Cover)
	return whole
}

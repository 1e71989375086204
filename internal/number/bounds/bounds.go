// Package bounds has the formulas of the theorems on small cuts.
package bounds

import "math/big"

// Beta returns the β of Corollary 4, ⌊(k-1) / ⌈(λ+1)/2⌉⌋.
func Beta(k, lambda int64) int64 { return (k - 1) / (lambda/2 + 1) }

// OfBeta returns 6 - 1/(β+1), the ratio of a sparse, β-crossing γ-pliable family.
func OfBeta(beta int64) *big.Rat { return new(big.Rat).Sub(big.NewRat(6, 1), big.NewRat(1, beta+1)) }

// SmallCuts returns the best proven ratio for small cuts: 2 where F is
// uncrossable, and otherwise the 5 of Simmons, Bansal and Cheriyan.
func SmallCuts(k, lambda int64) int64 {
	if k <= lambda+1 || k == lambda+2 && lambda%2 == 0 {
		return 2
	}
	return 5
}

// Legs returns how many legs the known spider has at k and λ ≥ 1.
func Legs(k, lambda int64) int64 { return max(0, (k-1)/lambda-1) }

// SpiderFloor returns the ratio that stars and spiders approach at k and λ ≥ 1.
func SpiderFloor(k, lambda int64) *big.Rat {
	if p := Legs(k, lambda); p > 0 {
		return big.NewRat(5*p, p+1)
	}
	return big.NewRat(2, 1)
}

// LadderArms returns how many arms a core of the ladder can have, or 0 if there is no
// ladder at k and λ. The cut of the core, arms + λ, must stay below k.
func LadderArms(k, lambda int64) int64 {
	switch {
	case lambda%2 == 0 || k < lambda+2:
		return 0
	case lambda == 1:
		return k - 2
	}
	return min(2, k-lambda-1) // the cycles that raise λ pass a core only once
}

// CombShape returns the legs of each tooth of the comb, and the capacity that joins one tooth
// to the next. Both are 0 if there is no comb at k and λ ≥ 1.
func CombShape(k, lambda int64) (legs, joint int64) {
	inner, outer := lambda/2+1, lambda/2
	for legs = (k - 1) / inner; legs >= 2; legs-- {
		joint = max((lambda+1)/2, (legs*outer+lambda%2)/2)
		if legs*inner+max(0, 2*joint-legs*outer) < k && 2*joint+2 < k {
			return legs, joint
		}
	}
	return 0, 0
}

// Floor returns the highest ratio that a known construction approaches at k and λ ≥ 1, and
// which that is: 5 - 1/arms for a ladder, 5 - 1/(legs+1) for a comb, or else the star's 2.
func Floor(k, lambda int64) (ratio *big.Rat, construction string) {
	arms := LadderArms(k, lambda)
	if legs, _ := CombShape(k, lambda); legs > 0 && legs+1 > arms {
		return big.NewRat(5*legs+4, legs+1), "comb"
	} else if arms > 0 {
		return big.NewRat(5*arms-1, arms), "ladder"
	}
	return big.NewRat(2, 1), "star"
}

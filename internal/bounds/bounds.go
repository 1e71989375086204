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

// Floor returns the ratio that stars and spiders approach at k and λ ≥ 1.
func Floor(k, lambda int64) *big.Rat {
	if p := Legs(k, lambda); p > 0 {
		return big.NewRat(5*p, p+1)
	}
	return big.NewRat(2, 1)
}

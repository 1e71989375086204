// Package claims turns what a certificate proves into the cells of a result row,
// and holds rows to that. It uses no solver.
package claims

import (
	"fmt"
	"math/big"
	"strconv"

	"pliable/certificate"
	"pliable/experiments/results"
	"pliable/internal/exact"
)

// Values are a certificate's numbers in the user's units. Nil is unknown.
type Values struct {
	Cost, Dual, LP, Lower, Upper, Opt *big.Rat
}

// Of returns the values that c claims.
func Of(c *certificate.Certificate) Values {
	var v Values
	if c.WGMV == nil {
		return v
	}
	inUnits := func(r *big.Rat) *big.Rat { return new(big.Rat).Mul(r, c.Instance.CostUnit) }
	var grain int64
	for _, l := range c.Instance.Links {
		grain = exact.GCD(l[2], grain)
	}
	floor, lower, upper := c.WGMV.Dual, int64(0), c.WGMV.Cost
	if c.LP != nil {
		floor, v.LP = c.LP.Value, inUnits(c.LP.Value)
	}
	if c.ILP != nil {
		lower, upper = c.ILP.Lower, min(upper, c.ILP.Upper)
	}
	if grain > 0 { // every cover costs a multiple of the grain
		up := new(big.Int).Neg(floor.Num())
		up.Div(up, new(big.Int).Mul(floor.Denom(), big.NewInt(grain)))
		lower = max(lower, -up.Int64()*grain)
	}
	v.Cost, v.Dual = inUnits(big.NewRat(c.WGMV.Cost, 1)), inUnits(c.WGMV.Dual)
	v.Lower, v.Upper = inUnits(big.NewRat(lower, 1)), inUnits(big.NewRat(upper, 1))
	if c.ILP != nil && lower == upper {
		v.Opt = v.Upper
	}
	return v
}

// Quotient returns a/b, with 0/0 = 1, or nil if it is unknown or infinite.
func Quotient(a, b *big.Rat) *big.Rat {
	switch {
	case a == nil || b == nil || b.Sign() == 0 && a.Sign() != 0:
		return nil
	case b.Sign() == 0:
		return big.NewRat(1, 1)
	}
	return new(big.Rat).Quo(a, b)
}

// Number writes r as a cell.
func Number(r *big.Rat) results.Number {
	if r == nil {
		return ""
	}
	return results.Number(exact.Decimal(r))
}

// Whole writes x as a cell.
func Whole[Int int | int64](x Int) results.Number {
	return results.Number(strconv.FormatInt(int64(x), 10))
}

// Beta returns the β of Corollary 4, ⌊(k-1) / ⌈(λ+1)/2⌉⌋.
func Beta(k, lambda int64) int64 { return (k - 1) / (lambda/2 + 1) }

// BetaBound returns 6 - 1/(β+1).
func BetaBound(beta int64) *big.Rat { return new(big.Rat).Sub(big.NewRat(6, 1), big.NewRat(1, beta+1)) }

// SmallCutsBound returns the best proven ratio for small cuts: 2 where F is
// uncrossable, and otherwise the 5 of Simmons, Bansal and Cheriyan.
func SmallCutsBound(k, lambda int64) int64 {
	if k <= lambda+1 || k == lambda+2 && lambda%2 == 0 {
		return 2
	}
	return 5
}

// Fill sets the cells that follow from a certificate, and returns its values.
// The bounds of an explicit family are not among those.
func Fill(r *results.Row, c *certificate.Certificate) Values {
	in, f := &c.Instance, &c.Instance.Family
	capacity := func(x int64) results.Number { return Number(new(big.Rat).Mul(big.NewRat(x, 1), in.CapacityUnit)) }
	r.N, r.Links = Whole(len(in.Nodes)), Whole(len(in.Links))
	r.Edges, r.K, r.Lambda, r.Beta, r.FamilySize = "", "", "", "", ""
	if f.Kind == certificate.SmallCuts || f.Kind == certificate.Augmentation {
		edges := 0
		for _, e := range f.Edges {
			if e[0] != e[1] {
				edges++
			}
		}
		r.Edges = Whole(edges)
	}
	if f.K > 0 {
		r.K = capacity(f.K)
	}
	switch {
	case c.Lambda != nil:
		beta := Beta(f.K, *c.Lambda)
		r.Lambda, r.Beta = capacity(*c.Lambda), Whole(beta)
		r.BoundBeta, r.BoundBest = Number(BetaBound(beta)), Whole(SmallCutsBound(f.K, *c.Lambda))
	case f.Kind != certificate.SmallCuts && f.Kind != certificate.Explicit && f.Kind != "":
		r.BoundBeta, r.BoundBest = "", "2" // they are all uncrossable
	}
	if c.FamilySize != nil {
		r.FamilySize = Whole(*c.FamilySize)
	}
	v := Of(c)
	r.WGMVCost, r.WGMVDual, r.LPOpt = Number(v.Cost), Number(v.Dual), Number(v.LP)
	r.ILPOpt, r.ILPLower, r.ILPUpper = Number(v.Opt), Number(v.Lower), Number(v.Upper)
	r.Ratio, r.IntegralityGap = Number(Quotient(v.Cost, v.Opt)), Number(Quotient(v.Opt, v.LP))
	r.RatioLP, r.RatioDual = Number(Quotient(v.Cost, v.LP)), Number(Quotient(v.Cost, v.Dual))
	return v
}

// Chain checks Σy ≤ LP ≤ OPT ≤ cost ≤ bound·Σy, exactly, on the values that are known.
func (v Values) Chain(bound results.Number) error {
	type link struct {
		name  string
		value *big.Rat
	}
	chain := []link{{"Σy", v.Dual}, {"LP", v.LP}, {"the lower bound", v.Lower}, {"the upper bound", v.Upper}, {"WGMV's cost", v.Cost}}
	if b, ok := new(big.Rat).SetString(string(bound)); ok && v.Dual != nil {
		chain = append(chain, link{string(bound) + "·Σy", b.Mul(b, v.Dual)})
	}
	last := link{"0", new(big.Rat)}
	for _, next := range chain {
		if next.value != nil {
			if last.value.Cmp(next.value) > 0 {
				return fmt.Errorf("BREACH of Σy ≤ LP ≤ OPT ≤ cost ≤ bound·Σy: %s is %s, above %s, which is %s", last.name, Number(last.value), next.name, Number(next.value))
			}
			last = next
		}
	}
	return nil
}

package certificate

import (
	"math"
	"math/big"
)

// Values are a certificate's claims in the user's unit of cost. Nil is not claimed.
type Values struct {
	Cost, Dual   *big.Rat // of WGMV
	LP           *big.Rat
	Lower, Upper *big.Rat // the best bounds on the optimum that follow from all claims
	Opt          *big.Rat
}

// Values returns what c claims. Only a [Checker] says whether it is true.
func (c *Certificate) Values() Values {
	var v Values
	inUnits := func(r *big.Rat) *big.Rat { return new(big.Rat).Mul(r, c.Instance.CostUnit) }
	floor, lower, upper := new(big.Rat), int64(0), int64(math.MaxInt64)
	if w := c.WGMV; w != nil {
		floor, upper, v.Cost, v.Dual = w.Dual, w.Cost, inUnits(big.NewRat(w.Cost, 1)), inUnits(w.Dual)
	}
	if c.LP != nil {
		floor, v.LP = c.LP.Value, inUnits(c.LP.Value)
	}
	if c.ILP != nil {
		lower, upper = c.ILP.Lower, min(upper, c.ILP.Upper)
	} else if c.WGMV == nil {
		return v
	}
	grain := commonDivisor(c.Instance.Links) // every cover costs a multiple of it
	up := new(big.Int).Neg(floor.Num())
	up.Div(up, new(big.Int).Mul(floor.Denom(), big.NewInt(grain)))
	lower = max(lower, -up.Int64()*grain)
	v.Lower, v.Upper = inUnits(big.NewRat(lower, 1)), inUnits(big.NewRat(upper, 1))
	if c.ILP != nil && lower == upper {
		v.Opt = v.Upper
	}
	return v
}

// commonDivisor returns the greatest common divisor of the costs, or 1 if all are 0.
func commonDivisor(links [][3]int64) (grain int64) {
	for _, l := range links {
		for c := l[2]; c > 0 && grain != 1; {
			grain, c = c, grain%c
		}
	}
	return max(grain, 1)
}

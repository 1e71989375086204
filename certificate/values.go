package certificate

import "math/big"

// Values are a certificate's claims in the user's unit of cost. Nil is not claimed.
type Values struct {
	Cost, Dual   *big.Rat // of WGMV
	LP           *big.Rat
	Lower, Upper *big.Rat // the best bounds on the optimum that follow from all claims
	Opt          *big.Rat
}

// Values returns what c folder. Only [Certificate.Verify] says whether it is true.
func (c *Certificate) Values() Values {
	var v Values
	if c.WGMV == nil {
		return v
	}
	inUnits := func(r *big.Rat) *big.Rat { return new(big.Rat).Mul(r, c.Instance.CostUnit) }
	floor, lower, upper := c.WGMV.Dual, int64(0), c.WGMV.Cost
	if c.LP != nil {
		floor, v.LP = c.LP.Value, inUnits(c.LP.Value)
	}
	if c.ILP != nil {
		lower, upper = c.ILP.Lower, min(upper, c.ILP.Upper)
	}
	grain := commonDivisor(c.Instance.Links) // every cover costs a multiple of it
	up := new(big.Int).Neg(floor.Num())
	up.Div(up, new(big.Int).Mul(floor.Denom(), big.NewInt(grain)))
	lower = max(lower, -up.Int64()*grain)
	v.Cost, v.Dual = inUnits(big.NewRat(c.WGMV.Cost, 1)), inUnits(c.WGMV.Dual)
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

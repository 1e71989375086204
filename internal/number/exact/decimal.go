package exact

import (
	"math/big"
	"strings"
)

// Decimal writes r without an exponent: in full if its decimal expansion ends
// within 40 places of its first digit, and otherwise to at least 15 significant digits.
// Nil, which stands for unknown, gives the empty string.
func Decimal(r *big.Rat) string {
	if r == nil {
		return ""
	}
	if r.IsInt() {
		return r.Num().String()
	}
	leadingZeros := max(0, len(r.Denom().String())-len(new(big.Int).Abs(r.Num()).String()))
	places, ends := r.FloatPrec()
	if !ends || places > leadingZeros+40 {
		places = leadingZeros + 15
	}
	return strings.TrimSuffix(strings.TrimRight(r.FloatString(places), "0"), ".")
}

// Pow10 returns 10^e.
func Pow10(e int) *big.Rat {
	p := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(e, -e))), nil))
	if e < 0 {
		p.Inv(p)
	}
	return p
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

// Package exact holds rational arithmetic that allocates only on overflow,
// decimal text, and a solver for sparse linear systems.
package exact

import (
	"cmp"
	"math/big"
	"math/bits"
)

// Num is an immutable rational. Its zero value is 0.
type Num struct {
	n, d1 int64    // n/(d1+1) in lowest terms, with both below 2^62
	big   *big.Rat // the value, if it does not fit
}

const small = 1 << 62

// Int returns n as a Num.
func Int(n int64) Num {
	if n >= small || n <= -small {
		return Num{big: big.NewRat(n, 1)}
	}
	return Num{n: n}
}

func fromRat(r *big.Rat) Num {
	if r.Num().BitLen() <= 62 && r.Denom().BitLen() <= 62 {
		return Num{n: r.Num().Int64(), d1: r.Denom().Int64() - 1}
	}
	return Num{big: r}
}

// Rat returns the value, which the caller must not change.
func (a Num) Rat() *big.Rat {
	if a.big != nil {
		return a.big
	}
	return big.NewRat(a.n, a.d1+1)
}

// Float returns an approximation of a.
func (a Num) Float() float64 {
	if a.big != nil {
		f, _ := a.big.Float64()
		return f
	}
	return float64(a.n) / float64(a.d1+1)
}

// GCD returns the greatest common divisor of |a| and |b|.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func times(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, hi == 0 && lo < small
}

func reduced(n, d int64) Num {
	if d != 1 {
		g := GCD(n, d)
		n, d = n/g, d/g
	}
	if n >= small || n <= -small {
		return Num{big: big.NewRat(n, d)}
	}
	return Num{n: n, d1: d - 1}
}

// Add returns a+b.
func (a Num) Add(b Num) Num {
	if a.big == nil && b.big == nil {
		if a.d1 == b.d1 {
			return reduced(a.n+b.n, a.d1+1)
		}
		g := GCD(a.d1+1, b.d1+1)
		x, ok1 := times(a.n, (b.d1+1)/g)
		y, ok2 := times(b.n, (a.d1+1)/g)
		if d, ok := times(a.d1+1, (b.d1+1)/g); ok && ok1 && ok2 {
			return reduced(x+y, d)
		}
	}
	return fromRat(new(big.Rat).Add(a.Rat(), b.Rat()))
}

// Sub returns a-b.
func (a Num) Sub(b Num) Num {
	if b.big != nil {
		return a.Add(Num{big: new(big.Rat).Neg(b.big)})
	}
	return a.Add(Num{n: -b.n, d1: b.d1})
}

// Mul returns a·b.
func (a Num) Mul(b Num) Num {
	if a.big == nil && b.big == nil {
		n, ok1 := times(a.n, b.n)
		if d, ok := times(a.d1+1, b.d1+1); ok && ok1 {
			return reduced(n, d)
		}
	}
	return fromRat(new(big.Rat).Mul(a.Rat(), b.Rat()))
}

// Quo returns a/b for a b that is not 0.
func (a Num) Quo(b Num) Num {
	if b.big != nil || b.n == 0 {
		return fromRat(new(big.Rat).Quo(a.Rat(), b.Rat()))
	}
	return a.Mul(Num{n: (b.d1 + 1) * int64(b.Sign()), d1: max(b.n, -b.n) - 1})
}

// Sign returns -1, 0 or 1.
func (a Num) Sign() int {
	if a.big != nil {
		return a.big.Sign()
	}
	return cmp.Compare(a.n, 0)
}

// Cmp returns the sign of a-b.
func (a Num) Cmp(b Num) int {
	if a.big == nil && b.big == nil {
		x, ok1 := times(a.n, b.d1+1)
		if y, ok := times(b.n, a.d1+1); ok && ok1 {
			return cmp.Compare(x, y)
		}
	}
	return a.Rat().Cmp(b.Rat())
}

// Nearest returns the nearest float64, and whether that is a itself.
func (a Num) Nearest() (f float64, exact bool) {
	if a.big == nil && max(a.n, -a.n, a.d1) < 1<<53 { // one correctly rounded division
		return a.Float(), a.d1&(a.d1+1) == 0
	}
	return a.Rat().Float64()
}

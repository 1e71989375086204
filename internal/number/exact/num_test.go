package exact_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"pliable/internal/families/brute"
	"pliable/internal/number/exact"
)

func TestNumAgreesWithBigRatAcrossOverflow(t *testing.T) {
	brute.Check(t, 3000, func(t *rapid.T) {
		got, want := exact.Num{}, new(big.Rat)
		for range 8 {
			n, d := rapid.Int64().Draw(t, "n"), rapid.Int64Min(1).Draw(t, "d")
			x, y := exact.Int(n).Quo(exact.Int(d)), big.NewRat(n, d)
			if got.Cmp(x) != want.Cmp(y) {
				t.Fatalf("comparing %v with %v", want, y)
			}
			switch op := rapid.IntRange(0, 3).Draw(t, "op"); {
			case op == 0:
				got, want = got.Sub(x), want.Sub(want, y)
			case op == 1:
				got, want = got.Mul(x), want.Mul(want, y)
			case op == 2 && n != 0:
				got, want = got.Quo(x), want.Quo(want, y)
			default:
				got, want = got.Add(x), want.Add(want, y)
			}
			if got.Rat().Cmp(want) != 0 {
				t.Fatalf("got %v, want %v", got.Rat(), want)
			}
		}
	})
}

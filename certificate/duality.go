package certificate

import (
	"fmt"
	"math/big"
	"slices"
)

func (k *checker) wgmv(w *WGMV) error {
	if err := k.costs(whole(w.Cover), big.NewRat(w.Cost, 1)); err != nil {
		return err
	}
	tight, err := k.dual(w.Y, w.Dual)
	if err != nil {
		return err
	} else if at := slices.IndexFunc(w.Cover, func(link int) bool { return !tight[link] }); at >= 0 {
		return fmt.Errorf("link %d of the cover is not tight", w.Cover[at])
	}
	k.tight = tight
	return nil
}

func (k *checker) lp(p *LP) error {
	if _, err := k.dual(p.Y, p.Value); err != nil {
		return err
	}
	return k.costs(p.X, p.Value)
}

// whole returns the x of a cover.
func whole(links []int) []X {
	x, one := make([]X, len(links)), big.NewRat(1, 1)
	for i, link := range links {
		x[i] = X{link, one}
	}
	return x
}

// costs checks that x is feasible for (P) and has the given value.
func (k *checker) costs(x []X, value *big.Rat) error {
	sum, err := k.primal(x)
	if err == nil && (value == nil || sum.Cmp(value) != 0) {
		return fmt.Errorf("the links cost %.40s, not the claimed value", sum.RatString())
	}
	return err
}

// primal checks that x is feasible for (P), and returns its value.
func (k *checker) primal(x []X) (*big.Rat, error) {
	sum, seen := new(big.Rat), make([]bool, len(k.links))
	for _, e := range x {
		if e.Link < 0 || e.Link >= len(k.links) || seen[e.Link] || !positive(e.Value) {
			return nil, fmt.Errorf("link %d is unknown, is repeated, or has no positive value", e.Link)
		}
		seen[e.Link] = true
		k.add(sum, new(big.Rat).Mul(e.Value, big.NewRat(k.links[e.Link][2], 1)))
	}
	return sum, k.coversAll(x)
}

func (k *checker) add(sum, x *big.Rat) {
	k.spendOn(sum.Add(sum, x).Num())
	k.spendOn(sum.Denom())
}

// dual checks that y is feasible for (D) and has the given value. It returns which links are tight.
func (k *checker) dual(y []Y, value *big.Rat) (tight []bool, err error) {
	sum, denominator := new(big.Rat), big.NewInt(1)
	for _, d := range y {
		if err := k.member(d.Set); err != nil {
			return nil, err
		}
		if !positive(d.Value) {
			return nil, fmt.Errorf("the set %s has no positive value", brief(d.Set))
		}
		k.add(sum, d.Value)
		k.lcm(denominator, d.Value.Denom())
	}
	if value == nil || sum.Cmp(value) != 0 {
		return nil, fmt.Errorf("y adds up to %.40s, not the claimed value", sum.RatString())
	}
	load, cost, factor := make([]big.Int, len(k.links)), new(big.Int), new(big.Int)
	size := len(scaled(sum, denominator).Bits()) + 1 // no load is above the sum
	k.spend(8 * len(k.links) * (size - 1))
	words := make([]big.Word, size*len(load))
	for i := range load {
		load[i].SetBits(words[i*size:][:0:size])
	}
	for _, d := range y {
		share := scaled(d.Value, denominator)
		k.crossing(d.Set, k.links, k.linksAt, func(i int32) { k.spend(len(load[i].Add(&load[i], share).Bits())) })
	}
	tight = make([]bool, len(load))
	for i := range load {
		k.spend(len(denominator.Bits()))
		excess := load[i].Cmp(cost.Mul(factor.SetInt64(k.links[i][2]), denominator))
		if tight[i] = excess == 0; excess > 0 {
			return nil, fmt.Errorf("y loads link %d beyond its cost", i)
		}
	}
	return tight, nil
}

// lcm sets a to the least common multiple of a and b.
func (k *checker) lcm(a, b *big.Int) {
	k.spendOn(a.Mul(a, new(big.Int).Quo(b, new(big.Int).GCD(nil, nil, a, b))))
}

// scaled returns r·by, rounded down.
func scaled(r *big.Rat, by *big.Int) *big.Int {
	product := new(big.Int).Mul(r.Num(), by)
	return product.Quo(product, r.Denom())
}

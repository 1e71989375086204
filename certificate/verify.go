package certificate

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// limit bounds every whole number that the checker takes in, so that the sum
// of two cannot overflow unnoticed.
const limit = 1 << 62

// checker holds an instance whose numbers are in range.
type checker struct {
	Family
	n       int
	links   [][3]int64
	linksAt [][]int32
	edgesAt [][]int32
	part    []int32 // scratch: 1 + the part of each node, or 0

	listed  map[string]bool // the explicit sets
	lacking [][3]int64      // the demands that lack most, each with its present connectivity
	size    *int            // the claimed size of F
}

// Verify checks every claim of the certificate, and returns the first that fails.
func (c *Certificate) Verify() error {
	if c.Format != Format || c.Version != Version {
		return fmt.Errorf("not version %d of the format %s", Version, Format)
	}
	k, err := newChecker(&c.Instance)
	if err != nil {
		return fmt.Errorf("instance: %w", err)
	}
	if c.Checksum != c.Instance.Checksum() {
		return errors.New("instance: it does not match its checksum, so a cost, a link or the family was changed")
	}
	k.size = c.FamilySize
	for _, claim := range []struct {
		name  string
		made  bool
		check func() error
	}{
		{"lambda", c.Lambda != nil, func() error { return k.leastCut(*c.Lambda) }},
		{"uncovered", c.Uncovered != nil, func() error { return k.uncovered(*c.Uncovered) }},
		{"wgmv", c.WGMV != nil, func() error { return k.wgmv(c.WGMV) }},
		{"lp", c.LP != nil, func() error { return k.lp(c.LP) }},
		{"ilp", c.ILP != nil, func() error { return k.ilp(c.ILP) }},
		{"family_size", c.FamilySize != nil, k.familySize},
	} {
		if claim.made {
			if err := claim.check(); err != nil {
				return fmt.Errorf("%s: %w", claim.name, err)
			}
		}
	}
	return nil
}

func newChecker(in *Instance) (k *checker, err error) {
	k = &checker{Family: in.Family, n: len(in.Nodes), links: in.Links, part: make([]int32, len(in.Nodes))}
	switch {
	case k.n == 0:
		return nil, errors.New("there are no nodes")
	case !positive(in.CostUnit) || !positive(in.CapacityUnit):
		return nil, errors.New("the units must be positive")
	case len(in.Places) != 0 && len(in.Places) != k.n:
		return nil, errors.New("there must be a place for every node or for none")
	}
	if k.linksAt, err = incidence(k.n, "link", k.links); err != nil {
		return nil, err
	}
	if k.edgesAt, err = incidence(k.n, "edge", k.Edges); err != nil {
		return nil, err
	}
	if _, err = incidence(k.n, "demand", k.Demands); err != nil {
		return nil, err
	}
	return k, k.prepareFamily()
}

func positive(r *big.Rat) bool { return r != nil && r.Sign() > 0 }

func incidence(n int, what string, triples [][3]int64) ([][]int32, error) {
	at := make([][]int32, n)
	for i, t := range triples {
		if min(t[0], t[1], t[2]) < 0 || max(t[0], t[1]) >= int64(n) || t[2] > limit {
			return nil, fmt.Errorf("%s %d has an unknown node or a value out of range", what, i)
		}
		at[t[0]], at[t[1]] = append(at[t[0]], int32(i)), append(at[t[1]], int32(i))
	}
	return at, nil
}

func (k *checker) wellFormed(s []int) error {
	for i, v := range s {
		if v < 0 || v >= k.n || i > 0 && s[i-1] >= v {
			return fmt.Errorf("%v is not an increasing list of nodes", s)
		}
	}
	return nil
}

func (k *checker) mark(s []int, part int) {
	for _, v := range s {
		k.part[v] = int32(part)
	}
}

// crossing calls visit for each of the triples that has exactly one end in s.
func (k *checker) crossing(s []int, triples [][3]int64, at [][]int32, visit func(i int32)) {
	k.mark(s, 1)
	for _, v := range s {
		for _, i := range at[v] {
			if k.part[triples[i][0]] != k.part[triples[i][1]] {
				visit(i)
			}
		}
	}
	k.mark(s, 0)
}

func (k *checker) member(s []int) error {
	if err := k.wellFormed(s); err != nil {
		return err
	}
	if !k.contains(s) {
		return fmt.Errorf("the set %v is not in the family", s)
	}
	return nil
}

func (k *checker) uncovered(s []int) error {
	err := k.member(s)
	if err == nil {
		k.crossing(s, k.links, k.linksAt, func(i int32) { err = fmt.Errorf("link %d covers the set", i) })
	}
	return err
}

// primal checks that x is feasible for (P) and has the given value.
func (k *checker) primal(x []X, value *big.Rat) error {
	sum, seen := new(big.Rat), map[int]bool{}
	for _, e := range x {
		if e.Link < 0 || e.Link >= len(k.links) || seen[e.Link] || !positive(e.Value) {
			return fmt.Errorf("link %d is unknown, is repeated, or has no positive value", e.Link)
		}
		seen[e.Link] = true
		sum.Add(sum, new(big.Rat).Mul(e.Value, big.NewRat(k.links[e.Link][2], 1)))
	}
	if value == nil || sum.Cmp(value) != 0 {
		return fmt.Errorf("the links cost %s, not the claimed value", sum.RatString())
	}
	return k.coversAll(x)
}

func (k *checker) cover(links []int, cost int64) error {
	x, one := make([]X, len(links)), big.NewRat(1, 1)
	for i, link := range links {
		x[i] = X{link, one}
	}
	return k.primal(x, big.NewRat(cost, 1))
}

// dual checks that y is feasible for (D), has the given value, and leaves the
// given links tight.
func (k *checker) dual(y []Y, value *big.Rat, tight []int) error {
	sum, denominator := new(big.Rat), big.NewInt(1)
	for _, d := range y {
		if err := k.member(d.Set); err != nil {
			return err
		}
		if !positive(d.Value) {
			return fmt.Errorf("the set %v has no positive value", d.Set)
		}
		sum.Add(sum, d.Value)
		lcm(denominator, d.Value.Denom())
	}
	if value == nil || sum.Cmp(value) != 0 {
		return fmt.Errorf("y adds up to %s, not the claimed value", sum.RatString())
	}
	load, cost := make([]big.Int, len(k.links)), new(big.Int)
	for _, d := range y {
		share := scaled(d.Value, denominator)
		k.crossing(d.Set, k.links, k.linksAt, func(i int32) { load[i].Add(&load[i], share) })
	}
	excess := func(i int) int { return load[i].Cmp(cost.Mul(cost.SetInt64(k.links[i][2]), denominator)) }
	for i := range load {
		if excess(i) > 0 {
			return fmt.Errorf("y loads link %d beyond its cost", i)
		}
	}
	if at := slices.IndexFunc(tight, func(i int) bool { return excess(i) != 0 }); at >= 0 {
		return fmt.Errorf("link %d of the cover is not tight", tight[at])
	}
	return nil
}

// lcm sets a to the least common multiple of a and b.
func lcm(a, b *big.Int) { a.Mul(a, new(big.Int).Quo(b, new(big.Int).GCD(nil, nil, a, b))) }

// scaled returns r·by, rounded down.
func scaled(r *big.Rat, by *big.Int) *big.Int {
	product := new(big.Int).Mul(r.Num(), by)
	return product.Quo(product, r.Denom())
}

func (k *checker) wgmv(w *WGMV) error {
	if err := k.cover(w.Cover, w.Cost); err != nil {
		return err
	}
	return k.dual(w.Y, w.Dual, w.Cover)
}

func (k *checker) lp(p *LP) error {
	if err := k.dual(p.Y, p.Value, nil); err != nil {
		return err
	}
	return k.primal(p.X, p.Value)
}

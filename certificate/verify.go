package certificate

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
)

// limit bounds every whole number that the checker takes in, so that the sum
// of two cannot overflow unnoticed.
const limit = 1 << 62

// A Checker verifies certificates within the limits that docs/certificate.md states.
type Checker struct {
	Factor float64 // multiplies each limit; below 1 it counts as 1
}

// A Verified certificate has only true claims, but for what Replayed says.
type Verified struct {
	*Certificate

	// Replayed reports that the checker ran WGMV itself, and got this cover and
	// this dual. Otherwise the instance is too large for that, and they are only
	// proved to be some cover and some feasible dual.
	Replayed bool
}

// File reads and verifies a certificate. If that leaves out λ, the result has it.
func (ch Checker) File(ctx context.Context, path string) (Verified, error) {
	c, b, err := ch.read(ctx, path)
	if err != nil {
		return Verified{}, err
	}
	v, err := c.verify(b)
	if err != nil {
		return Verified{}, fmt.Errorf("%s: %w", path, err)
	}
	return v, nil
}

// Verify checks every claim of the certificate, and returns the first that fails.
// It replays WGMV on up to 20,000 nodes; [Checker.File] says whether it did.
func (c *Certificate) Verify() error {
	text, _ := json.Marshal(c) // its length sets the limits; what cannot be written gets the lowest
	_, err := c.raised().verify(Checker{}.budget(context.Background(), int64(len(text))))
	return err
}

// checker holds an instance whose numbers are in range.
type checker struct {
	Family
	*budget
	n         int
	links     [][3]int64
	linksAt   [][]int32
	edgesAt   [][]int32
	demandsAt [][]int32
	part      []int32 // scratch: 1 + the part of each node, or 0

	tight   []bool          // of each link, under the y of the claim wgmv
	listed  map[string]bool // the Sets of an explicit family
	lacking [][3]int64      // the demands that lack most, each with its present connectivity
}

func (c Certificate) verify(b *budget) (v Verified, err error) {
	defer catch(&err)
	if c.Format != Format || c.Version < c.leastVersion() || c.Version > latest {
		return v, fmt.Errorf("it is not of the format %s in a version from %d, which its keys need, to %d", Format, c.leastVersion(), latest)
	}
	k, err := newChecker(&c.Instance, b)
	if err != nil {
		return v, fmt.Errorf("instance: %w", err)
	}
	if c.Checksum != c.Instance.Checksum() {
		return v, errors.New("instance: it does not match its checksum, so a cost, a link or the family was changed")
	}
	v = Verified{&c, c.WGMV != nil && int64(k.n) <= b.raised(replayedNodes)}
	for _, claim := range []struct {
		name  string
		made  bool
		check func() error
	}{
		{"lambda", c.Lambda != nil || k.Kind == SmallCuts && c.WGMV != nil, func() error { return k.lambda(&c.Lambda) }},
		{"uncovered", c.Uncovered != nil, func() error { return k.uncovered(*c.Uncovered) }},
		{"wgmv", c.WGMV != nil, func() error { return k.wgmv(c.WGMV) }},
		{"wgmv", v.Replayed, func() error { return k.replay(c.WGMV) }},
		{"lp", c.LP != nil, func() error { return k.lp(c.LP) }},
		{"ilp", c.ILP != nil, func() error { return k.ilp(c.ILP) }},
		{"family_size", c.FamilySize != nil, func() error { return k.familySize(*c.FamilySize) }},
	} {
		if claim.made {
			if err := claim.check(); err != nil {
				return v, fmt.Errorf("%s: %w", claim.name, err)
			}
		}
	}
	return v, nil
}

// Cover checks that links are a cover of the instance, and returns their cost in
// the user's unit.
func (ch Checker) Cover(ctx context.Context, in *Instance, links []int) (cost *big.Rat, err error) {
	defer catch(&err)
	k, err := newChecker(in, ch.budget(ctx, int64(len(in.Links)+len(in.Nodes))))
	if err != nil {
		return nil, err
	}
	if cost, err = k.primal(whole(links)); err != nil {
		return nil, err
	}
	return cost.Mul(cost, in.CostUnit), nil
}

func newChecker(in *Instance, b *budget) (k *checker, err error) {
	k = &checker{Family: in.Family, budget: b, n: len(in.Nodes), links: in.Links, part: make([]int32, len(in.Nodes))}
	switch {
	case k.n == 0:
		return nil, errors.New("there are no nodes")
	case !positive(in.CostUnit) || !positive(in.CapacityUnit):
		return nil, errors.New("the units must be positive")
	case (k.Kind == ConstrainedForest || k.Kind == Flexible) && in.CapacityUnit.Cmp(big.NewRat(1, 1)) != 0:
		return nil, fmt.Errorf("a family of the kind %s counts nodes or edges, so its capacity_unit must be 1", k.Kind)
	case len(in.Places) != 0 && len(in.Places) != k.n:
		return nil, errors.New("there must be a place for every node or for none")
	}
	var faults [4]error
	k.linksAt, faults[0] = incidence(k.n, "link", k.links)
	k.edgesAt, faults[1] = incidence(k.n, "edge", k.Edges)
	k.demandsAt, faults[2] = incidence(k.n, "demand", k.Demands)
	_, faults[3] = incidence(k.n, "safe edge", k.Safe)
	if err := cmp.Or(faults[:]...); err != nil {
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
			return fmt.Errorf("%s is not an increasing list of nodes", brief(s))
		}
	}
	return nil
}

// brief keeps a message short.
func brief(s []int) string {
	if len(s) > 20 {
		return fmt.Sprintf("%v and %d more", s[:20], len(s)-20)
	}
	return fmt.Sprint(s)
}

func (k *checker) mark(s []int, part int) {
	for _, v := range s {
		k.part[v] = int32(part)
	}
}

func (k *checker) complement(s []int) []int {
	k.mark(s, 1)
	defer k.mark(s, 0)
	rest := make([]int, 0, k.n-len(s))
	for v, inside := range k.part {
		if inside == 0 {
			rest = append(rest, v)
		}
	}
	return rest
}

// crossing calls visit for each of the triples that has exactly one end in s.
func (k *checker) crossing(s []int, triples [][3]int64, at [][]int32, visit func(i int32)) {
	k.mark(s, 1)
	for _, v := range s {
		k.spend(1 + len(at[v]))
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
		return fmt.Errorf("the set %s is not in the family", brief(s))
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

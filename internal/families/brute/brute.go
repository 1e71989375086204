// Package brute draws small instances for tests, and answers questions about them
// by trying every subset, straight from the definitions.
package brute

import (
	"flag"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"pliable/family"
)

// Check runs a property so many times from a fixed seed, unless the flags
// -rapid.checks and -rapid.seed say otherwise.
func Check(t *testing.T, checks int, property func(*rapid.T)) {
	t.Helper()
	defaults := map[string]string{"rapid.checks": strconv.Itoa(checks), "rapid.seed": "1", "rapid.nofailfile": "true"}
	for name, value := range defaults {
		given := false
		flag.Visit(func(f *flag.Flag) { given = given || f.Name == name })
		if !given {
			if err := flag.Lookup(name).Value.Set(value); err != nil {
				t.Fatal(err)
			}
		}
	}
	rapid.Check(t, property)
}

// A Case is an instance with its family as bit masks.
type Case struct {
	*family.Instance
	Sets []uint
}

// With returns the case with other small cuts.
func (c Case) With(f family.SmallCuts) Case {
	in := *c.Instance
	in.Family = f
	with := Case{Instance: &in}
	for mask := uint(1); mask < 1<<f.N-1; mask++ {
		if Cut(f.Edges, mask) < f.K {
			with.Sets = append(with.Sets, mask)
		}
	}
	return with
}

// Mask turns a set into a bit mask.
func Mask(s family.Set) (mask uint) {
	for _, v := range s {
		mask |= 1 << v
	}
	return mask
}

// Masks turns sets into sorted masks.
func Masks(sets []family.Set) (masks []uint) {
	for _, s := range sets {
		masks = append(masks, Mask(s))
	}
	slices.Sort(masks)
	return masks
}

// Set turns a bit mask into a set.
func Set(mask uint) family.Set {
	s := family.Set{}
	for ; mask != 0; mask &= mask - 1 {
		s = append(s, bits.TrailingZeros(mask))
	}
	return s
}

// Parts reports whether exactly one of u and v is in the set.
func Parts(mask uint, u, v int) bool { return (mask>>u^mask>>v)&1 == 1 }

// Cut returns the capacity that leaves a set.
func Cut(edges []family.Edge, mask uint) (sum int64) {
	for _, e := range edges {
		if Parts(mask, e.U, e.V) {
			sum += e.Capacity
		}
	}
	return sum
}

// Edges draws a multigraph, with loops.
func Edges(t *rapid.T, n, least, most int, capacity int64) []family.Edge {
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) family.Edge {
		return family.Edge{U: node(t, n), V: node(t, n), Capacity: 1 + int64(node(t, int(capacity)))}
	}), least, most).Draw(t, "edges")
}

// node is uniform, where rapid's own integers favour the small ones.
func node(t *rapid.T, n int) int {
	return int(rapid.Uint32().Draw(t, "node") * 2654435761 >> 8 % uint32(n))
}

// The kinds of family.
const (
	SmallCuts = iota
	Explicit
	Steiner
	PointToPoint
	Constrained
	Augmentation
	Flexible
)

// Any draws a case of any kind, most often small cuts.
func Any(t *rapid.T, nodes int) Case { return Draw(t, max(0, node(t, 10)-3), nodes) }

// Draw draws a case of up to so many nodes. Costs have ties and zeros, or up to 16 digits.
func Draw(t *rapid.T, kind, nodes int) Case {
	n := nodes - node(t, nodes-1)*node(t, 2)
	c := Case{Instance: &family.Instance{Name: "case"}}
	for v := range n {
		c.Nodes = append(c.Nodes, strconv.Itoa(v))
	}
	base := []int64{0, 0, 100, 1e12, 1e15}[node(t, 5)]
	for _, e := range Edges(t, n, 2*n, 4*n, []int64{3, 30}[node(t, 2)]) {
		c.Links = append(c.Links, family.Link{U: e.U, V: e.V, Cost: base*int64(1+node(t, 2)) + e.Capacity - 1})
	}
	var member func(mask uint) bool
	c.Family, member = drawFamily(t, kind, n)
	for mask := uint(1); mask < 1<<n-1; mask++ {
		if member(mask) {
			c.Sets = append(c.Sets, mask)
		}
	}
	return c
}

func drawFamily(t *rapid.T, kind, n int) (family.Family, func(mask uint) bool) {
	edges, demands := Edges(t, n, node(t, 2)*n, 3*n, 3), Edges(t, n, 1, 4, 7)
	var pairs [][2]int
	for _, d := range demands {
		pairs = append(pairs, [2]int{d.U, d.V})
	}
	switch kind {
	case SmallCuts:
		k := 1 + int64(node(t, 10))
		return family.SmallCuts{N: n, Edges: edges, K: k}, func(mask uint) bool { return Cut(edges, mask) < k }
	case Explicit:
		var sets []family.Set
		for range node(t, 20) {
			sets = append(sets, Set(uint(1+node(t, 1<<n-2))))
		}
		masks := Masks(sets)
		return family.NewExplicit(sets), func(mask uint) bool { return slices.Contains(masks, mask) }
	case Steiner:
		return family.SteinerForest{N: n, Pairs: pairs}, func(mask uint) bool { return Cut(demands, mask) > 0 }
	case PointToPoint:
		return family.PointToPoint{N: n, Pairs: pairs}, func(mask uint) bool {
			balance := 0
			for _, p := range pairs {
				balance += int(mask>>p[0]&1) - int(mask>>p[1]&1)
			}
			return balance != 0
		}
	case Flexible: // q is the first that the network fails, or the next, and the first half of the edges are safe
		f, p := family.Flexible{N: n, P: 1 + int64(node(t, 3))}, [2][]family.Edge{}
		for i, e := range edges {
			e.Capacity = 1
			p[2*i/len(edges)] = append(p[2*i/len(edges)], e)
		}
		for v := range n * int((f.P+1)/2) { // these cycles make it p-edge-connected
			p[1] = append(p[1], family.Edge{U: v % n, V: (v + 1) % n, Capacity: 1})
		}
		for i, into := range []*[][2]int{&f.Safe, &f.Unsafe} {
			for _, e := range p[i] {
				*into = append(*into, [2]int{e.U, e.V})
			}
		}
		least := int64(99)
		for mask := uint(1); mask < 1<<n-1; mask++ {
			if Cut(p[0], mask) < f.P {
				least = min(least, Cut(p[0], mask)+Cut(p[1], mask))
			}
		}
		f.Q = max(1, least-f.P+1) + int64(node(t, 4)/3)
		return f, func(mask uint) bool { return Cut(p[0], mask) < f.P && Cut(p[0], mask)+Cut(p[1], mask) < f.P+f.Q }
	case Constrained:
		k := 1 + node(t, n)
		return family.ConstrainedForest{N: n, K: k}, func(mask uint) bool { return bits.OnesCount(mask) < k }
	}
	lack := func(mask uint) (most int64) {
		for _, d := range demands {
			if Parts(mask, d.U, d.V) {
				most = max(most, d.Capacity-Cut(edges, mask))
			}
		}
		return most
	}
	worst := int64(1)
	for mask := range uint(1 << n) {
		worst = max(worst, lack(mask))
	}
	return &family.Augmentation{N: n, Edges: edges, Demands: demands}, func(mask uint) bool { return lack(mask) == worst }
}

// Uncovered returns the sets that no link of j covers.
func Uncovered(sets []uint, j []family.Link) []uint {
	return slices.DeleteFunc(slices.Clone(sets), func(s uint) bool {
		return slices.ContainsFunc(j, func(l family.Link) bool { return Parts(s, l.U, l.V) })
	})
}

// Cores returns the minimal sets.
func Cores(sets []uint) []uint {
	return slices.DeleteFunc(slices.Clone(sets), func(s uint) bool {
		return slices.ContainsFunc(sets, func(other uint) bool { return other != s && other&^s == 0 })
	})
}

// Optimum tries each link of an uncovered set. It returns math.MaxInt64 if there is no cover.
func (c Case) Optimum() int64 {
	best := int64(math.MaxInt64)
	var extend func(sets []uint, links []family.Link, cost int64)
	extend = func(sets []uint, links []family.Link, cost int64) {
		if len(sets) == 0 {
			best = min(best, cost)
			return
		}
		for links = slices.Clone(links); cost < best; {
			at := slices.IndexFunc(links, func(l family.Link) bool { return Parts(sets[0], l.U, l.V) })
			if at < 0 {
				return
			}
			l := links[at]
			links = slices.Delete(links, at, at+1)
			extend(Uncovered(sets, []family.Link{l}), links, cost+l.Cost)
		}
	}
	extend(c.Sets, c.Links, 0)
	return best
}

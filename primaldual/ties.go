package primaldual

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pliable/family"
)

// The rules for choosing among tight links.
const (
	First  = "first"  // in input order
	Random = "random" // in an order drawn from the seed
	// Spread takes a link that covers the most cores; of those, one whose ends have
	// the fewest links yet; and of those, one whose ends are far apart in the network.
	Spread = "spread"
)

// Ties say which link WGMV takes when several are tight. The paper allows any, so
// every rule keeps its guarantees. The zero value is the rule [First].
type Ties struct {
	Rule  string
	Seed  uint64
	Order []int // if set, these links go first, in this order, whatever the rule
}

// Check refuses an unknown rule.
func (t Ties) Check() error {
	if !slices.Contains([]string{"", First, Random, Spread}, t.Rule) {
		return fmt.Errorf("ties is %q; use first, random or spread", t.Rule)
	}
	return nil
}

// ranks returns a number for each link, of which the lower wins a tie, or nil for input order.
func (t Ties) ranks(in *family.Instance) []int64 {
	if t.Order == nil && t.Rule != Random && t.Rule != Spread {
		return nil
	}
	const forTies = 6 // the streams below are those of package datasets
	rank, random := make([]int64, len(in.Links)), rand.New(rand.NewPCG(t.Seed, forTies))
	if t.Order != nil {
		for i, link := range t.Order {
			rank[link] = int64(i - len(t.Order))
		}
		return rank
	}
	if t.Rule == Spread {
		random = rand.New(rand.NewPCG(1, forTies))
		for _, hops := range landmarks(in) {
			for i, l := range in.Links {
				rank[i] = min(rank[i], int64(min(hops[l.U]-hops[l.V], hops[l.V]-hops[l.U]))<<32)
			}
		}
	}
	for i := range rank {
		rank[i] += int64(random.Uint32())
	}
	return rank
}

// landmarks returns the hops in the network from a few nodes, each as far as can be from
// those before. Two nodes are at least as far apart as their hops from one differ.
func landmarks(in *family.Instance) (all [][]int32) {
	const count = 16
	var edges []family.Edge
	switch f := in.Family.(type) {
	case family.SmallCuts:
		edges = f.Edges
	case family.Flexible:
		for _, e := range slices.Concat(f.Safe, f.Unsafe) {
			edges = append(edges, family.Edge{U: e[0], V: e[1]})
		}
	default:
		return nil
	}
	n := len(in.Nodes)
	around, nearest := make([][]int, n), slices.Repeat([]int32{int32(n)}, n)
	for _, e := range edges {
		around[e.U], around[e.V] = append(around[e.U], e.V), append(around[e.V], e.U)
	}
	for range count {
		hops, queue := slices.Repeat([]int32{int32(n)}, n), []int{slices.Index(nearest, slices.Max(nearest))}
		hops[queue[0]] = 0
		for i := 0; i < len(queue); i++ {
			v := queue[i]
			nearest[v] = min(nearest[v], hops[v])
			for _, w := range around[v] {
				if hops[w] == int32(n) {
					hops[w], queue = hops[v]+1, append(queue, w)
				}
			}
		}
		all = append(all, hops)
	}
	return all
}

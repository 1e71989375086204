// Package shape hashes a structure on nodes so that neither the order of the nodes nor that of
// the pairs matters: the same network from two files gets the same hash.
//
// The nodes are put in order by colour refinement. Where that leaves nodes alike, the first of them is
// given a colour of its own, and it goes on. The hash is that of the structure in this order. So two
// structures with one hash are isomorphic, but for a collision of 64 bits. The converse fails only if
// nodes stay alike that no symmetry exchanges, as in a random regular graph, or if the structure is too
// large for the budget; the order of the nodes then matters, but never that of the pairs.
//
// Result folders store these hashes, and verify computes them again. They must never change.
package shape

import (
	"cmp"
	"math/bits"
	"slices"
)

// A Relation is a list of two nodes and a value.
type Relation struct {
	Pairs    [][3]int64
	Divisor  int64 // of all the values; 0 counts as 1
	Directed bool
	Ordered  bool // the place of a pair in the list counts too
	Additive bool // parallel pairs are the same as one with the sum of their values
}

// A Structure is some relations and some sets on the nodes 0 to Nodes-1.
type Structure struct {
	Nodes     int
	Relations []Relation
	Sets      [][]int
}

const (
	budget       = 1 << 21 // in visits to a pair, for all rounds of refinement together
	stepsForNode = 10      // in each round
)

// Hash returns the structure's hash.
func (s Structure) Hash() uint64 {
	labels := make([]uint64, s.Nodes)
	for place, v := range s.order() {
		labels[v] = mix(uint64(place))
	}
	sum := mix(uint64(s.Nodes))
	for kind, r := range s.Relations {
		for i, p := range r.Pairs {
			sum += mix(labels[p[0]]+r.towards()*labels[p[1]]+uint64(kind)) * r.weight(i, p[2])
		}
	}
	for _, set := range s.Sets {
		sum += colourOf(set, labels)
	}
	return sum
}

// order returns the nodes by their final colours, and those that are still alike by their numbers.
func (s Structure) order() []int {
	colours, nodes := make([]uint64, s.Nodes), make([]int, s.Nodes)
	for v := range nodes {
		nodes[v] = v
	}
	rounds := budget / s.stepsForRound()
	if rounds == 0 {
		return nodes
	}
	weights := s.weights()
	classes, table := 1, make([]int32, 2<<bits.Len(uint(s.Nodes)))
	for ; rounds > 0; rounds-- {
		colours = s.refine(colours, weights)
		count, alike := countClasses(colours, table)
		if count == s.Nodes || rounds == 1 {
			break
		}
		if count == classes { // refinement is stuck
			colours[alike]++
			count++
		}
		classes = count
	}
	slices.SortFunc(nodes, func(u, v int) int { return cmp.Or(cmp.Compare(colours[u], colours[v]), u-v) })
	return nodes
}

func (s Structure) stepsForRound() int {
	steps := 1 + stepsForNode*s.Nodes
	for _, r := range s.Relations {
		steps += len(r.Pairs)
	}
	for _, set := range s.Sets {
		steps += len(set)
	}
	return steps
}

// weights returns that of each pair of each relation.
func (s Structure) weights() [][]uint64 {
	weights := make([][]uint64, len(s.Relations))
	for kind, r := range s.Relations {
		weights[kind] = make([]uint64, len(r.Pairs))
		for i, p := range r.Pairs {
			weights[kind][i] = r.weight(i, p[2])
		}
	}
	return weights
}

// refine gives each node a colour that follows from its own and from those of its neighbours.
func (s Structure) refine(colours []uint64, weights [][]uint64) []uint64 {
	next := slices.Clone(colours)
	for kind, r := range s.Relations {
		towards := r.towards()
		for i, weight := range weights[kind] {
			u, v := r.Pairs[i][0], r.Pairs[i][1]
			next[u] += mix(colours[v]+uint64(kind)) * weight
			next[v] += mix(colours[u]+uint64(kind)) * weight * towards
		}
	}
	for _, set := range s.Sets {
		colour := colourOf(set, colours)
		for _, v := range set {
			next[v] += colour
		}
	}
	for v := range next {
		next[v] = mix(next[v])
	}
	return next
}

// countClasses also returns the first node of the lowest colour that is shared. table is scratch for a hash
// table of the first node of each colour, plus 1. Its length is a power of two above the number of nodes.
func countClasses(colours []uint64, table []int32) (count, alike int) {
	clear(table)
	alike = -1
	mask := uint64(len(table) - 1)
	for v, colour := range colours {
		slot := colour & mask
		for table[slot] != 0 && colours[table[slot]-1] != colour {
			slot = (slot + 1) & mask
		}
		if table[slot] == 0 {
			table[slot] = int32(v + 1)
			count++
		} else if alike < 0 || colour < colours[alike] {
			alike = int(table[slot] - 1)
		}
	}
	return count, alike
}

func colourOf(set []int, colours []uint64) uint64 {
	var sum uint64
	for _, v := range set {
		sum += mix(colours[v])
	}
	return mix(sum)
}

// towards is the factor of a pair's second node, which tells it from the first.
func (r Relation) towards() uint64 {
	if r.Directed {
		return 3
	}
	return 1
}

func (r Relation) weight(place int, value int64) uint64 {
	if r.Divisor > 1 {
		value /= r.Divisor
	}
	if r.Additive {
		return uint64(value)
	}
	if r.Ordered {
		value += int64(mix(uint64(place)))
	}
	return mix(uint64(value)) | 1 // an odd factor loses no bits
}

// mix is a step of the generator SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

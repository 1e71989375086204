package certificate

import (
	"math/bits"
	"slices"
)

// A terminalFamily asks only how some of the nodes, its terminals, are connected: links are a cover
// just if no component's terminals are a set of F.
type terminalFamily interface {
	terminals() []int
}

// checkBySubsets finds the optimum by the method of Dreyfus and Wagner (1971), or that it is at
// least the lower bound. Sets of terminals are bit masks. No cost is kept above the bound, so sums fit.
func (k *checker) checkBySubsets(lower int64) {
	const mostTerminals = 30
	f, ok := k.family.(terminalFamily)
	if !ok {
		refuse("the method %q is for a Steiner forest or a point-to-point connection", BySubsets)
	}
	terminals := f.terminals()
	if len(terminals) > mostTerminals {
		exceeded("the terminals of a bound by subsets")
	}
	all, ceiling := 1<<len(terminals)-1, uint64(lower)
	k.spendMemory((all/2 + 1) * (k.n + 8))
	tree := k.cheapestTrees(terminals, ceiling)

	whole := slices.Repeat([]uint64{ceiling}, all+1) // the cheapest tree on each set that is not in F
	for set := 1; set <= all; set++ {
		var nodes []int
		for rest := set; rest != 0; rest &= rest - 1 {
			nodes = append(nodes, terminals[bits.TrailingZeros(uint(rest))])
		}
		if !k.family.contains(nodes) {
			last := len(nodes) - 1 // and not the first, since a terminal alone is in F
			whole[set] = tree[set&^(1<<(bits.Len(uint(set))-1))][nodes[last]]
		}
	}
	k.checkCheapestForest(whole, ceiling)
}

// checkCheapestForest takes the cost of one tree for each subset of some items, with none above the lower bound.
// It refuses if all the items can be split among trees that cost less than that together.
func (k *checker) checkCheapestForest(whole []uint64, lower uint64) {
	all := len(whole) - 1
	forest := make([]uint64, all+1)
	for set := 1; set <= all; set++ {
		forest[set] = whole[set]
		others := set & (set - 1) // which may be outside the tree of the first item
		k.spend(1 << bits.OnesCount(uint(others)))
		for rest := others; rest > 0; rest = (rest - 1) & others {
			forest[set] = min(forest[set], whole[set^rest]+forest[rest])
		}
	}
	if forest[all] < lower {
		refuse("there is a cover that costs %d, below the lower bound", forest[all])
	}
}

// cheapestTrees returns, for each set without the last terminal and each node, the cost of joining them.
// Such a tree is a path from the node to where it forks into the trees of two smaller sets.
func (k *checker) cheapestTrees(terminals []int, ceiling uint64) [][]uint64 {
	tree := make([][]uint64, 1<<len(terminals)/2)
	for set := 1; set < len(tree); set++ {
		cost := slices.Repeat([]uint64{ceiling}, k.n)
		others := set & (set - 1)
		if others == 0 {
			cost[terminals[bits.TrailingZeros(uint(set))]] = 0
		}
		for part := others; part > 0; part = (part - 1) & others {
			k.spend(k.n)
			a, b := tree[part][:k.n], tree[set^part][:k.n]
			for v := range cost {
				cost[v] = min(cost[v], a[v]+b[v])
			}
		}
		k.lowerAlongLinks(cost)
		tree[set] = cost
	}
	return tree
}

// lowerAlongLinks is Dijkstra's method from all nodes at once.
func (k *checker) lowerAlongLinks(cost []uint64) {
	type waiting struct {
		node int
		cost uint64
	}
	queue := heap[waiting]{before: func(a, b waiting) bool { return a.cost < b.cost }}
	for v, c := range cost {
		queue.push(waiting{node: v, cost: c})
	}
	for queue.size() > 0 {
		at := queue.pop()
		k.spend(20)
		if at.cost > cost[at.node] {
			continue
		}
		k.spend(len(k.links.at[at.node]))
		for _, link := range k.links.at[at.node] {
			e := k.links.all[link]
			if w, further := e.other(at.node), at.cost+uint64(e.value); further < cost[w] {
				cost[w] = further
				queue.push(waiting{node: int(w), cost: further})
			}
		}
	}
}

// aloneInFamily returns the nodes that are sets of F by themselves.
func (k *checker) aloneInFamily() (nodes []int) {
	for v := range k.n {
		if k.family.contains([]int{v}) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

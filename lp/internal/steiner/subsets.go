package steiner

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"pliable/family"
	"pliable/internal/graph/forest"
	"pliable/lp/internal/relax"
)

// FewTerminals returns the nodes that are in the family by themselves, if they are so few that
// [BySubsets] takes about a second at most. The checker's limits allow it to do the same.
func FewTerminals(in *family.Instance, rule forest.Rule) (terminals []int, few bool) {
	const mostSteps, mostWords = 5e8, 1 << 23
	alone := forest.NewComponents(rule)
	for v := range rule.Nodes {
		if alone.Active(v) {
			terminals = append(terminals, v)
		}
	}
	n, m, others := float64(len(in.Nodes)), float64(len(in.Links)), float64(len(terminals)-1)
	stepsPerSplit, stepsPerDijkstra := n/2+3, 10*m+100*n
	steps := math.Pow(3, others)*stepsPerSplit + math.Pow(2, others)*stepsPerDijkstra
	return terminals, steps <= mostSteps && math.Pow(2, others)*n <= mostWords
}

// subsets is the table of Dreyfus and Wagner (1971). Sets of terminals are bit masks.
type subsets struct {
	*graph
	terminals []int
	ceiling   int64     // costs from here on do not matter
	tree      [][]int64 // for a set without the last terminal, and a node: the cheapest tree that joins them
}

// BySubsets returns a cheapest cover, given a cover that is not empty. It finds the cheapest tree on each
// set of terminals, and the cheapest way to split them into sets outside the family. The time grows
// as 3 to the number of terminals. It returns nil if ctx ends first.
func BySubsets(ctx context.Context, in *family.Instance, terminals, cover []int) []int {
	s := &subsets{graph: newGraph(in), terminals: terminals, ceiling: min(in.Cost(cover), relax.MaxCost)}
	s.tree = make([][]int64, 1<<(len(terminals)-1))
	for set := 1; set < len(s.tree); set++ {
		if ctx.Err() != nil {
			return nil
		}
		s.fill(set, len(in.Nodes))
	}

	cost := slices.Repeat([]int64{s.ceiling}, 1<<len(terminals))
	for set := 1; set < len(cost); set++ {
		if !in.Family.Contains(s.nodes(set)) { // so no link need leave it
			rest, v := s.split(set)
			cost[set] = s.tree[rest][v]
		}
	}
	sets := cheapestSplit(cost, s.ceiling)
	if sets == nil {
		return cover
	}
	var links []int
	for _, set := range sets {
		rest, v := s.split(set)
		links = s.appendTree(links, rest, v)
	}
	slices.Sort(links)
	return slices.Compact(links) // only links that cost nothing can come twice
}

// cheapestSplit takes the cost of one tree for each subset of some items, and returns the cheapest
// way to split all the items into such subsets. It returns nil if none costs less than the ceiling.
func cheapestSplit(cost []int64, ceiling int64) (sets []int) {
	all := len(cost) - 1
	best, first := make([]int64, all+1), make([]int, all+1) // of each set: its cheapest forest, and the first tree of that
	for set := 1; set <= all; set++ {
		best[set] = ceiling
		lowest := set & -set
		for rest := set ^ lowest; ; rest = (rest - 1) & (set ^ lowest) {
			part := rest | lowest
			if sum := cost[part] + best[set^part]; sum < best[set] {
				best[set], first[set] = sum, part
			}
			if rest == 0 {
				break
			}
		}
	}
	for set := all; set != 0 && best[all] < ceiling; set ^= first[set] {
		sets = append(sets, first[set])
	}
	return sets
}

func (s *subsets) nodes(set int) (nodes family.Set) {
	for ; set != 0; set &= set - 1 {
		nodes = append(nodes, s.terminals[bits.TrailingZeros(uint(set))])
	}
	return nodes
}

// split takes the last terminal out of a set of two or more.
func (s *subsets) split(set int) (rest, node int) {
	last := bits.Len(uint(set)) - 1
	return set &^ (1 << last), s.terminals[last]
}

// fill uses that a tree is a path from its node to where it forks into the trees of two smaller sets.
func (s *subsets) fill(set, n int) {
	cost := slices.Repeat([]int64{s.ceiling}, n)
	others := set & (set - 1)
	if others == 0 {
		cost[s.nodes(set)[0]] = 0
	}
	for part := others; part > 0; part = (part - 1) & others {
		a, b := s.tree[part][:n], s.tree[set^part][:n]
		for v := range cost {
			cost[v] = min(cost[v], a[v]+b[v])
		}
	}
	s.dijkstra(cost, s.ceiling)
	s.tree[set] = cost
}

// appendTree appends the links of the cheapest tree on a set and a node. It walks back along links that
// fit the table, breadth first since some may cost nothing, until it meets the terminal or a fork.
func (s *subsets) appendTree(links []int, set, node int) []int {
	cost, others := s.tree[set], set&(set-1)
	paths := map[int][]int{node: nil}
	for waiting := []int{node}; ; waiting = waiting[1:] {
		v := waiting[0]
		if others == 0 && v == s.nodes(set)[0] {
			return append(links, paths[v]...)
		}
		for part := others; part > 0; part = (part - 1) & others {
			if s.tree[part][v]+s.tree[set^part][v] == cost[v] {
				links = s.appendTree(append(links, paths[v]...), part, v)
				return s.appendTree(links, set^part, v)
			}
		}
		for _, a := range s.arcs[v] {
			_, seen := paths[int(a.To)]
			fitsTable := cost[a.To]+s.links[a.Link].Cost == cost[v]
			if fitsTable && !seen {
				paths[int(a.To)] = append(slices.Clip(paths[v]), int(a.Link))
				waiting = append(waiting, int(a.To))
			}
		}
	}
}

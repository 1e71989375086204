package steiner

import (
	"cmp"
	"math"
	"slices"

	"pliable/family"
	"pliable/internal/graph/disjoint"
	"pliable/internal/graph/forest"
)

// The directed cuts of a Steiner forest depend on the order and the direction of its pairs. Every choice is valid,
// but their bounds differ. This file makes the first choices, which strongest.go improves.

// Groups returns the sets of two or more nodes that the demands connect.
func Groups(n int, demands [][2]int) [][]int {
	joined := disjoint.New(n)
	for _, d := range demands {
		joined.Union(d[0], d[1])
	}
	members := make([][]int, n)
	for v := range n {
		members[joined.Find(v)] = append(members[joined.Find(v)], v)
	}
	return slices.DeleteFunc(members, func(group []int) bool { return len(group) < 2 })
}

// Pairs joins each member of a group with its first.
func Pairs(groups [][]int) (pairs [][2]int) {
	for _, group := range groups {
		for _, v := range group[1:] {
			pairs = append(pairs, [2]int{v, group[0]})
		}
	}
	return pairs
}

// towards orders and directs the groups so that they lead towards one node, as in a tree with that root, where the
// directed bound is strongest. Each group is led by its member nearest to the root, and the nearest groups come first.
func towards(root int, in *family.Instance, groups [][]int) [][]int {
	g := newGraph(in)
	distance := slices.Repeat([]int64{math.MaxInt64}, len(in.Nodes))
	distance[root] = 0
	g.dijkstra(distance, math.MaxInt64)
	nearer := func(u, v int) int { return cmp.Compare(distance[u], distance[v]) }
	ordered := make([][]int, len(groups))
	for i, group := range groups {
		ordered[i] = slices.SortedStableFunc(slices.Values(group), nearer)
	}
	slices.SortStableFunc(ordered, func(a, b []int) int { return nearer(a[0], b[0]) })
	return ordered
}

// farRoots returns up to count terminals, each as far as can be from those before it. The first is
// the farthest from a terminal of the first group.
func farRoots(in *family.Instance, groups [][]int, count int) (roots []int) {
	g, terminals := newGraph(in), slices.Concat(groups...)
	distance := slices.Repeat([]int64{math.MaxInt64}, len(in.Nodes))
	distance[terminals[0]] = 0
	for len(roots) < min(count, len(terminals)) {
		g.dijkstra(distance, math.MaxInt64)
		root := slices.MaxFunc(terminals, func(u, v int) int { return cmp.Compare(distance[u], distance[v]) })
		if roots == nil {
			distance = slices.Repeat([]int64{math.MaxInt64}, len(in.Nodes))
		}
		distance[root] = 0
		roots = append(roots, root)
	}
	return roots
}

// A graph finds shortest paths along the links.
type graph struct {
	links []family.Link
	arcs  [][]forest.Arc
	queue forest.Queue[int64]
}

func newGraph(in *family.Instance) *graph {
	g := &graph{links: in.Links, arcs: make([][]forest.Arc, len(in.Nodes))}
	for link, l := range in.Links {
		g.arcs[l.U] = append(g.arcs[l.U], forest.Arc{To: int32(l.V), Link: int32(link)})
		g.arcs[l.V] = append(g.arcs[l.V], forest.Arc{To: int32(l.U), Link: int32(link)})
	}
	return g
}

// dijkstra lowers each distance to that of a neighbour plus the link between them, until none can be lowered.
// It goes on only from the nodes below a ceiling.
func (g *graph) dijkstra(distance []int64, ceiling int64) {
	for v, d := range distance {
		if d < ceiling {
			g.queue.Push(int32(v), d)
		}
	}
	for len(g.queue) > 0 {
		v, d := g.queue.Pop()
		if d > distance[v] {
			continue
		}
		for _, a := range g.arcs[v] {
			if further := d + g.links[a.Link].Cost; further < distance[a.To] {
				distance[a.To] = further
				g.queue.Push(a.To, further)
			}
		}
	}
}

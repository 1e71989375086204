package generate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"pliable/datasets/internal/network"
	"pliable/internal/graph/flow"
)

// The generators of this file differ from each other, and from mesh, only in the shape of the graph. All have
// places, random capacities and a minimum cut of exactly lambda, so one design can be run on each.

// A shape returns the edges of a connected graph on the nodes of g, and may move the nodes.
// It may give capacities to begin with, but none to the edges of its last node.
type shape func(g *network.Network, random *rand.Rand) []flow.Edge

// mostShapeSteps limits n·(lambda+1), which is about the number of flows that the capacities take.
const mostShapeSteps = 100_000

func (s shape) build(p map[string]int, random *rand.Rand) (*network.Network, error) {
	const fewestNodes, spacing = 4, 250
	n, lambda := p["n"], int64(p["lambda"])
	if n < fewestNodes || int64(n)*(lambda+1) > mostShapeSteps {
		return nil, fmt.Errorf("n must be at least %d, and n·(lambda+1) within the limit of %d",
			fewestNodes, mostShapeSteps)
	}
	g, side := network.Numbered(n, 0), spacing*math.Sqrt(float64(n))
	for v := range n {
		g.Put(v, side*random.Float64(), side*random.Float64())
	}
	edges := s(g, random)
	drawCapacities(n, edges, lambda, random)
	for _, e := range edges {
		if e.Capacity > 0 {
			g.Join(e.U, e.V, int(e.Capacity))
		}
	}
	return g, nil
}

// drawCapacities follows mesh, but gives every edge at least 1 unless it crosses the minimum cut: an edge
// that the connectivity does not need still belongs to the shape.
func drawCapacities(n int, edges []flow.Edge, lambda int64, random *rand.Rand) {
	inLeastCut := raiseConnectivity(n, edges, lambda, random)
	for i := range edges {
		e := &edges[i]
		if inLeastCut[e.U] != inLeastCut[e.V] {
			e.Capacity = min(e.Capacity, lambda)
			continue
		}
		e.Capacity = max(1, e.Capacity)
		if random.IntN(2) == 0 {
			e.Capacity += 1 + random.Int64N(lambda+2)
		}
	}
}

// branches joins each node to the nearest earlier one, and every fourth also to the second nearest.
// As in an access network, an edge has more capacity the more nodes hang on it.
func branches(g *network.Network, _ *rand.Rand) (edges []flow.Edge) {
	const nodesPerCycle = 4
	places := g.Places()
	nearest := func(v, but int) (best int) {
		least := math.Inf(1)
		for u := range v {
			if d := network.Distance(places[u], places[v], false); u != but && d < least {
				best, least = u, d
			}
		}
		return best
	}
	below := make([]int64, len(places))
	for v := len(places) - 1; v > 0; v-- {
		parent := nearest(v, -1)
		below[parent] += below[v] + 1
		edges = append(edges, flow.Edge{U: parent, V: v, Capacity: below[v]})
		if v%nodesPerCycle == 0 {
			edges = append(edges, flow.Edge{U: nearest(v, parent), V: v})
		}
	}
	return edges
}

// lattice fills a square grid row by row. Each node is a little off its point, so that distances seldom tie.
func lattice(g *network.Network, random *rand.Rand) (edges []flow.Edge) {
	const spacing, play = 250, 100
	columns := int(math.Ceil(math.Sqrt(float64(len(g.Nodes)))))
	for v := range g.Nodes {
		row, column := v/columns, v%columns
		g.Put(v, float64(spacing*column+random.IntN(play)), float64(spacing*row+random.IntN(play)))
		if column > 0 {
			edges = append(edges, flow.Edge{U: v - 1, V: v})
		}
		if row > 0 {
			edges = append(edges, flow.Edge{U: v - columns, V: v})
		}
	}
	return edges
}

// expander is a cycle with a random matching, which has nothing to do with the places.
func expander(g *network.Network, random *rand.Rand) (edges []flow.Edge) {
	n := len(g.Nodes)
	order := random.Perm(n)
	for v := range n {
		edges = append(edges, flow.Edge{U: v, V: (v + 1) % n})
		if v%2 == 1 {
			edges = append(edges, flow.Edge{U: order[v-1], V: order[v]})
		}
	}
	return edges
}

// hubs joins each node to one or two earlier ones, which it draws in proportion to their degrees.
func hubs(g *network.Network, random *rand.Rand) []flow.Edge {
	edges, ends := []flow.Edge{{U: 0, V: 1}}, []int{0, 1}
	for v := 2; v < len(g.Nodes); v++ {
		chosen := []int{ends[random.IntN(len(ends))]}
		if second := ends[random.IntN(len(ends))]; second != chosen[0] {
			chosen = append(chosen, second)
		}
		for _, u := range chosen {
			edges, ends = append(edges, flow.Edge{U: u, V: v}), append(ends, u, v)
		}
	}
	return edges
}

// raiseConnectivity takes edges without capacity. Level by level, and in a random order, it adds a unit to each edge
// whose ends are not yet connected that well, up to lambda or at least 1. It marks one side of a minimum cut.
func raiseConnectivity(n int, edges []flow.Edge, lambda int64, random *rand.Rand) (inLeastCut []bool) {
	inLeastCut = make([]bool, n)
	soFar, last := flow.New(n, nil, 0), 0
	for level := int64(1); level <= max(1, lambda); level++ {
		for _, i := range random.Perm(len(edges)) {
			if !soFar.Carries(edges[i].U, edges[i].V, level) {
				edges[i].Capacity++
				soFar.Join(edges[i].U, edges[i].V, 1)
				last = i
			}
		}
	}
	// Before its last unit, the edge that was raised last crossed a cut just below the last level.
	_, side := soFar.Cut(edges[last].U, edges[last].V, max(1, lambda)+1)
	for _, v := range side {
		inLeastCut[v] = true
	}
	return inLeastCut
}

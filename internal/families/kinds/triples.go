package kinds

import "pliable/family"

// A certificate writes an edge or a demand as two nodes and a value.

func triples(edges []family.Edge) [][3]int64 {
	out := make([][3]int64, len(edges))
	for i, e := range edges {
		out[i] = [3]int64{int64(e.U), int64(e.V), e.Capacity}
	}
	return out
}

func edgesOf(triples [][3]int64) (edges []family.Edge) {
	for _, t := range triples {
		edges = append(edges, family.Edge{U: int(t[0]), V: int(t[1]), Capacity: t[2]})
	}
	return edges
}

func pairsOf(triples [][3]int64) (pairs [][2]int) {
	for _, t := range triples {
		pairs = append(pairs, [2]int{int(t[0]), int(t[1])})
	}
	return pairs
}

// unitEdges gives each pair the capacity 1.
func unitEdges(pairs [][2]int) []family.Edge {
	edges := make([]family.Edge, len(pairs))
	for i, p := range pairs {
		edges[i] = family.Edge{U: p[0], V: p[1], Capacity: 1}
	}
	return edges
}

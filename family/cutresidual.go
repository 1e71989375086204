package family

import (
	"context"
	"slices"

	"pliable/internal/graph/flow"
)

// cutResidual updates the cores of small cuts link by link. It numbers the nodes
// anew, so that neighbours in a large graph are neighbours in memory too.
type cutResidual struct {
	f      SmallCuts // by the new numbers, as are the links
	number []int     // the new number of each node
	node   []int     // the node of each new number
	cores  *flow.Cores
	added  []Link
	whole  *flow.Network // the graph with J, once dropping has begun
}

func (f SmallCuts) residual(ctx context.Context) (Residual, []Set) {
	const large = 50_000
	r := &cutResidual{f: f, node: allNodes(f.N), number: allNodes(f.N)}
	if f.N >= large {
		r.node = network(f.N, f.Edges, nil, 1).Clustered()
		for i, v := range r.node {
			r.number[v] = i
		}
		r.f.Edges = make([]Edge, len(f.Edges))
		for i, e := range f.Edges {
			r.f.Edges[i] = Edge{r.number[e.U], r.number[e.V], e.Capacity}
		}
		slices.SortFunc(r.f.Edges, func(a, b Edge) int { return a.U - b.U })
	}
	var cores [][]int
	r.cores, cores = flow.NewCores(ctx, f.N, flowEdges(r.f.Edges, nil), f.K)
	for _, core := range cores {
		r.restore(core)
	}
	return r, sortedSets(cores)
}

// restore gives the nodes of a set their old numbers, in place.
func (r *cutResidual) restore(set []int) Set {
	for i, v := range set {
		set[i] = r.node[v]
	}
	return set
}

func (r *cutResidual) Add(l Link) []Set {
	l.U, l.V = r.number[l.U], r.number[l.V]
	r.added = append(r.added, l)
	core := r.cores.Contract(l.U, l.V)
	if core != nil {
		return []Set{r.restore(core)}
	}
	return nil
}

func (r *cutResidual) Drop(i int) bool {
	if r.whole == nil {
		r.whole = network(r.f.N, r.f.Edges, r.added, r.f.K)
	}
	return r.whole.Remove(len(r.f.Edges)+i, r.f.K)
}

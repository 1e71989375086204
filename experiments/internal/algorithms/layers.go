package algorithms

import (
	"context"

	"pliable/family"
	"pliable/internal/families/kinds"
	"pliable/internal/graph/disjoint"
	"pliable/primaldual"
)

// Layers covers the minimum cuts with WGMV, contracts the links bought, and repeats until
// the minimum cut reaches k. Each layer is uncrossable, and so costs at most twice the optimum.
func Layers(ties primaldual.Ties) Func {
	ties.Order = nil // it belongs to one run on the whole family
	return func(ctx context.Context, in *family.Instance) (found Found, err error) {
		if kind := kinds.Of(in.Family).Kind; kind == nil || !kind.HasLambda {
			return found, ErrOtherFamily
		}
		f, _ := family.AsSmallCuts(in.Family)
		joined := disjoint.New(f.N)
		for ctx.Err() == nil {
			layer, least := contract(in, f, joined)
			least.K = least.Lambda(ctx) + 1
			if least.N == 1 || least.K > f.K {
				break
			}
			layer.Family = least
			solution, err := ties.Solve(ctx, layer)
			if err != nil {
				return found, err
			}
			for _, link := range solution.Cover {
				joined.Union(in.Links[link].U, in.Links[link].V)
			}
			found.Links = append(found.Links, solution.Cover...)
		}
		return found, nil
	}
}

// contract makes one node of each set. The links keep their numbers.
func contract(in *family.Instance, f family.SmallCuts, joined disjoint.Sets) (*family.Instance, family.SmallCuts) {
	number, small := make([]int, f.N), family.SmallCuts{}
	for v := range number {
		if joined.Find(v) == v {
			number[v], small.N = small.N, small.N+1
		}
	}
	out := &family.Instance{Nodes: make([]string, small.N)}
	for _, e := range f.Edges {
		e.U, e.V = number[joined.Find(e.U)], number[joined.Find(e.V)]
		small.Edges = append(small.Edges, e)
	}
	for _, l := range in.Links {
		out.Links = append(out.Links, family.Link{U: number[joined.Find(l.U)], V: number[joined.Find(l.V)], Cost: l.Cost})
	}
	return out, small
}

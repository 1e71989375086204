package kinds

import (
	"context"
	"errors"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/graph/forest"
)

var constrainedForest = Kind{
	Name:   certificate.ConstrainedForest,
	About:  "the sets of fewer than k nodes",
	UsesK:  true,
	Counts: true,
	Build: func(_ context.Context, from Source) (family.Family, error) {
		size, whole := from.WholeK()
		if !whole {
			return nil, errors.New("k must be a whole number of nodes")
		}
		if _, relative := from.K(); relative {
			size++ // every component has one node to start with
		}
		return family.ConstrainedForest{N: len(from.Nodes()), K: size}, nil
	},
	Restore: func(n int, stated *certificate.Family) family.Family {
		return family.ConstrainedForest{N: n, K: int(stated.K)}
	},
	Bound: uncrossable,
	view: viewOf(func(f *family.ConstrainedForest) View {
		return View{
			State:  func() certificate.Family { return certificate.Family{K: int64(f.K)} },
			Forest: func() forest.Rule { return forest.Rule{Nodes: f.N, LeastSize: f.K} },
		}
	}),
}

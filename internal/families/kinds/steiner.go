package kinds

import (
	"context"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/graph/forest"
)

var steinerForest = Kind{
	Name:      certificate.SteinerForest,
	About:     "the sets that separate one of the --pairs, or the terminals of a SteinLib or PACE file",
	UsesPairs: true,
	Build: func(_ context.Context, from Source) (family.Family, error) {
		pairs, err := from.Pairs()
		return family.SteinerForest{N: len(from.Nodes()), Pairs: pairs}, err
	},
	Restore: func(n int, stated *certificate.Family) family.Family {
		return family.SteinerForest{N: n, Pairs: pairsOf(stated.Demands)}
	},
	Bound: uncrossable,
	view: viewOf(func(f *family.SteinerForest) View {
		return View{
			State:  func() certificate.Family { return certificate.Family{Demands: triples(unitEdges(f.Pairs))} },
			Forest: func() forest.Rule { return forest.Rule{Nodes: f.N, Pairs: f.Pairs} },
		}
	}),
}

package kinds

import (
	"context"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/graph/forest"
)

var pointToPoint = Kind{
	Name:          certificate.PointToPoint,
	About:         "the sets with unequally many sources and destinations of the --pairs",
	UsesPairs:     true,
	DirectedPairs: true,
	Build: func(_ context.Context, from Source) (family.Family, error) {
		pairs, err := from.Pairs()
		return family.PointToPoint{N: len(from.Nodes()), Pairs: pairs}, err
	},
	Restore: func(n int, stated *certificate.Family) family.Family {
		return family.PointToPoint{N: n, Pairs: pairsOf(stated.Demands)}
	},
	Bound: uncrossable,
	view: viewOf(func(f *family.PointToPoint) View {
		return View{
			State: func() certificate.Family { return certificate.Family{Demands: triples(unitEdges(f.Pairs))} },
			Forest: func() forest.Rule {
				charges := make([]int, f.N)
				for _, p := range f.Pairs {
					charges[p[0]]++
					charges[p[1]]--
				}
				return forest.Rule{Nodes: f.N, Charges: charges}
			},
		}
	}),
}

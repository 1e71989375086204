package experiments

import (
	"cmp"
	"context"
	"math/big"

	"pliable/certificate"
	"pliable/family"
)

// Statement writes an instance as a certificate does. A researcher's own family
// becomes an explicit list; if it is too large for that, its kind is empty.
func Statement(ctx context.Context, in *family.Instance) certificate.Instance {
	one := big.NewRat(1, 1)
	out := certificate.Instance{
		Name: in.Name, Nodes: in.Nodes, CostUnit: cmp.Or(in.CostUnit, one), CapacityUnit: cmp.Or(in.CapacityUnit, one),
		Links: make([][3]int64, len(in.Links)),
	}
	for i, l := range in.Links {
		out.Links[i] = [3]int64{int64(l.U), int64(l.V), l.Cost}
	}
	for _, p := range in.Places {
		out.Places = append(out.Places, [2]float64{p.X, p.Y})
	}
	switch f := in.Family.(type) {
	case family.SmallCuts:
		out.Family = certificate.Family{Kind: certificate.SmallCuts, K: f.K, Edges: triples(f.Edges)}
	case family.SteinerForest:
		out.Family = certificate.Family{Kind: certificate.SteinerForest, Demands: unitDemands(f.Pairs)}
	case family.PointToPoint:
		out.Family = certificate.Family{Kind: certificate.PointToPoint, Demands: unitDemands(f.Pairs)}
	case family.ConstrainedForest:
		out.Family, out.CapacityUnit = certificate.Family{Kind: certificate.ConstrainedForest, K: int64(f.K)}, one
	case family.Flexible:
		out.Family, out.CapacityUnit = certificate.Family{Kind: certificate.Flexible, P: f.P, Q: f.Q, Edges: unitDemands(f.Unsafe), Safe: unitDemands(f.Safe)}, one
	case *family.Augmentation:
		out.Family = certificate.Family{Kind: certificate.Augmentation, Edges: triples(f.Edges), Demands: triples(f.Demands)}
	default:
		_, implicit := f.(family.Implicit)
		var sets [][]int
		for s := range f.Sets(ctx) {
			if sets = append(sets, append([]int{}, s...)); implicit && len(sets) > listingLimit(in) {
				return out
			}
		}
		out.Family = certificate.Family{Kind: certificate.Explicit, Sets: sets}
	}
	return out
}

func triples(edges []family.Edge) [][3]int64 {
	out := make([][3]int64, len(edges))
	for i, e := range edges {
		out[i] = [3]int64{int64(e.U), int64(e.V), e.Capacity}
	}
	return out
}

func unitDemands(pairs [][2]int) [][3]int64 {
	out := make([][3]int64, len(pairs))
	for i, p := range pairs {
		out[i] = [3]int64{int64(p[0]), int64(p[1]), 1}
	}
	return out
}

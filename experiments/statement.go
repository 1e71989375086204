package experiments

import (
	"cmp"
	"context"
	"math/big"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/families/kinds"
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
	view := kinds.Of(in.Family)
	if view.Kind == nil {
		out.Family = listOwn(ctx, in)
		return out
	}
	out.Family = view.State()
	out.Family.Kind = view.Name
	if view.Counts {
		out.CapacityUnit = one
	}
	return out
}

// listOwn states a researcher's own family as an explicit one, unless it is implicit and too large.
func listOwn(ctx context.Context, in *family.Instance) certificate.Family {
	var sets [][]int
	limit := listingLimit(in)
	for s := range in.Family.Sets(ctx) {
		if len(sets) == limit {
			return certificate.Family{}
		}
		sets = append(sets, append([]int{}, s...))
	}
	return certificate.Family{Kind: certificate.Explicit, Sets: sets}
}

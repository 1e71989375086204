package steiner

import (
	"context"
	"slices"

	"pliable/family"
	"pliable/lp/internal/relax"
)

// ascend returns the sets that a dual ascent in the manner of Wong (1984) raises in a directed problem.
// They are good first rows. Of the sets that no tight arc leaves, it raises those with the fewest arcs
// or up to half as many again.
func ascend(ctx context.Context, p *relax.Problem) (raised []family.Set) {
	const setsPerNode = 20
	slack := slices.Clone(p.Cost)
	var tight []family.Edge
	var leaving []int32
	arcsOut := func(set family.Set) []int32 {
		leaving = leaving[:0]
		p.Mark(set)
		for _, v := range set {
			for _, a := range p.AllLinks.At(int32(v)) {
				if p.PartOf(a.To) == relax.Outside && p.In.Links[a.Place].U == v {
					leaving = append(leaving, a.Place)
				}
			}
		}
		p.Unmark(set)
		return leaving
	}
	isTight := make([]bool, len(slack))
	for ctx.Err() == nil && len(raised) < setsPerNode*p.N {
		type option struct {
			set  family.Set
			arcs int
		}
		var options []option
		for set := range p.Oracle.Violated(ctx, tight, 1) {
			options = append(options, option{set, len(arcsOut(set))})
		}
		if options == nil {
			break
		}
		slices.SortStableFunc(options, func(a, b option) int { return a.arcs - b.arcs })
		for _, o := range options {
			hasTooManyArcs := 2*o.arcs > 3*options[0].arcs
			if hasTooManyArcs {
				break
			}
			arcs := arcsOut(o.set)
			raise := slack[arcs[0]]
			for _, arc := range arcs {
				raise = min(raise, slack[arc])
			}
			if raise > 0 || raised == nil {
				raised = append(raised, o.set)
			}
			for _, arc := range arcs {
				slack[arc] -= raise
				if l := p.In.Links[arc]; slack[arc] == 0 && !isTight[arc] {
					isTight[arc] = true
					tight = append(tight, family.Edge{U: l.U, V: l.V, Capacity: 1})
				}
			}
		}
	}
	return raised
}

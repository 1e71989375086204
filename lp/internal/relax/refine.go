package relax

import (
	"context"
	"slices"

	"pliable/internal/number/clp"
)

// A Residue is an exact point's distance from optimality, rounded afterwards.
type Residue struct {
	Reduced, Y         []float64 // of each column and each row
	Lower, Upper       []float64 // how far each column may move
	Slack              []float64 // of each row
	DualGap, PrimalGap float64   // the worst violations
}

// Refine improves the basis by iterative refinement (Gleixner, Steffy and Wolter):
// it moves the origin to an exact point, magnifies what is wrong there to about
// 1, and solves again. It returns the change in y.
func (lp *Relaxation) Refine(ctx context.Context, r Residue) []float64 {
	const huge = 1e9
	magnify := func(value, gap float64) float64 {
		if gap > 0 {
			return max(-huge, min(huge, value/gap))
		}
		return value
	}
	p := clp.Problem{}
	for j, d := range r.Reduced {
		p.AddColumn(magnify(d, r.DualGap), magnify(r.Lower[j], r.PrimalGap), magnify(r.Upper[j], r.PrimalGap))
	}
	tight := make([]byte, len(lp.Rows))
	for i, y := range r.Y { // a row's slack becomes a column, so that it can have a cost
		p.Entries = append(p.Entries, lp.RowEntries(i)...)
		p.Entries = append(p.Entries, clp.Entry{Column: int32(len(p.Cost)), Value: -1})
		p.EndRow(0, 0)
		p.AddColumn(magnify(y, r.DualGap), magnify(-r.Slack[i], r.PrimalGap), clp.Infinity)
		tight[i] = clp.AtLower
	}
	basis := slices.Concat(lp.ColumnBasis, lp.RowBasis)
	lp.Model.Load(&p)
	lp.Model.SetBasis(basis, tight)
	lp.Model.Solve(ctx, r.PrimalGap == 0)
	lp.Model.Basis(basis, tight)
	copy(lp.ColumnBasis, basis)
	copy(lp.RowBasis, basis[len(lp.ColumnBasis):])
	change := slices.Clone(lp.Model.Y())
	for i := range change {
		change[i] *= r.DualGap
		if tight[i] == clp.Basic {
			lp.RowBasis[i] = clp.Basic // the row and its slack have parallel columns
		}
	}
	return change
}

package lp

import (
	"context"
	"slices"

	"pliable/internal/clp"
)

// A relaxation is the part of the rows and columns that CLP works on, with a
// basis. CLP keeps nothing between solves, so a copy is all that a node needs.
type relaxation struct {
	rows        []*row
	columns     []int32 // links
	rowBasis    []byte
	columnBasis []byte

	set  *linkSet // the columns, as last loaded
	x, y []float64
}

func (lp *relaxation) addRow(r *row) {
	lp.rows, lp.rowBasis = append(lp.rows, r), append(lp.rowBasis, clp.Basic)
}

func (lp *relaxation) addColumn(e int32) {
	lp.columns, lp.columnBasis = append(lp.columns, e), append(lp.columnBasis, clp.AtLower)
}

// addRows adds those that are new, and reports whether there were any.
func (lp *relaxation) addRows(rows []*row) bool {
	before := len(lp.rows)
	for _, r := range lp.rows {
		r.loaded = true
	}
	for _, r := range rows {
		if !r.loaded {
			r.loaded = true
			lp.addRow(r)
		}
	}
	for _, r := range lp.rows {
		r.loaded = false
	}
	return len(lp.rows) > before
}

// dropRows removes the rows outside the basis's tight ones for which drop holds.
func (lp *relaxation) dropRows(drop func(i int) bool) {
	kept := 0
	for i, r := range lp.rows {
		if lp.rowBasis[i] != clp.Basic || !drop(i) {
			lp.rows[kept], lp.rowBasis[kept] = r, lp.rowBasis[i]
			kept++
		}
	}
	lp.rows, lp.rowBasis = lp.rows[:kept], lp.rowBasis[:kept]
}

// dropColumns removes the columns outside the basis for whose link drop holds.
func (lp *relaxation) dropColumns(drop func(e int32) bool) {
	kept := 0
	for j, e := range lp.columns {
		if lp.columnBasis[j] == clp.Basic || !drop(e) {
			lp.columns[kept], lp.columnBasis[kept] = e, lp.columnBasis[j]
			kept++
		}
	}
	lp.columns, lp.columnBasis = lp.columns[:kept], lp.columnBasis[:kept]
}

func (lp *relaxation) clone() *relaxation {
	return &relaxation{
		rows: slices.Clone(lp.rows), columns: slices.Clone(lp.columns),
		rowBasis: slices.Clone(lp.rowBasis), columnBasis: slices.Clone(lp.columnBasis),
	}
}

func (lp *relaxation) restore(from *relaxation) {
	lp.rows, lp.rowBasis = append(lp.rows[:0], from.rows...), append(lp.rowBasis[:0], from.rowBasis...)
	lp.columns, lp.columnBasis = append(lp.columns[:0], from.columns...), append(lp.columnBasis[:0], from.columnBasis...)
}

// build writes the relaxation into s.problem.
func (s *Solver) build(bounds func(e int32) (lower, upper float64)) {
	p, lp := &s.problem, &s.lp
	p.Reset()
	for _, e := range lp.columns {
		lower, upper := bounds(e)
		p.AddColumn(float64(s.cost[e])*s.scale, lower, upper)
	}
	if lp.set == nil {
		lp.set = &linkSet{}
	}
	s.refill(lp.set, lp.columns)
	for _, r := range lp.rows {
		p.Entries = s.entries(p.Entries, r, lp.set)
		p.EndRow(float64(r.rhs), clp.Infinity)
	}
}

// rowEntries returns row i of s.problem.
func (s *Solver) rowEntries(i int) []clp.Entry {
	from := 0
	if i > 0 {
		from = s.problem.RowEnd[i-1]
	}
	return s.problem.Entries[from:s.problem.RowEnd[i]]
}

// activity returns the left side of row i of s.problem at x.
func (s *Solver) activity(i int, x []float64) float64 {
	sum := 0.0
	for _, e := range s.rowEntries(i) {
		sum += float64(e.Value) * x[e.Column]
	}
	return sum
}

// simplex solves s.problem from the relaxation's basis, or from none if CLP
// fails with that. The exact checks judge its answer. y is in grains.
func (s *Solver) simplex(ctx context.Context, primal bool) {
	lp := &s.lp
	s.model.Load(&s.problem)
	s.model.SetBasis(lp.columnBasis, lp.rowBasis)
	if !s.model.Solve(ctx, primal) && ctx.Err() == nil {
		s.model.Load(&s.problem)
		s.model.Solve(ctx, !primal)
	}
	s.model.Basis(lp.columnBasis, lp.rowBasis)
	lp.x, lp.y = append(lp.x[:0], s.model.X()...), append(lp.y[:0], s.model.Y()...)
	for i := range lp.y {
		lp.y[i] /= s.scale
	}
}

// support returns the links with a positive x.
func (s *Solver) support() []share {
	var x []share
	for j, e := range s.lp.columns {
		if s.lp.x[j] > 1e-9 {
			x = append(x, share{s.in.Links[e], e, s.lp.x[j]})
		}
	}
	return x
}

// A residue is an exact point's distance from optimality, rounded afterwards.
type residue struct {
	reduced, y       []float64 // of each column and each row
	lower, upper     []float64 // how far each column may move
	slack            []float64 // of each row
	dualGap, primGap float64   // the worst violations
}

// refine improves the basis by iterative refinement (Gleixner, Steffy and Wolter):
// it moves the origin to an exact point, magnifies what is wrong there to about
// 1, and solves again. It returns the change in y.
func (s *Solver) refine(ctx context.Context, r residue) []float64 {
	const huge = 1e9
	zoom := func(value, gap float64) float64 {
		if gap > 0 {
			return max(-huge, min(huge, value/gap))
		}
		return value
	}
	lp, p := &s.lp, clp.Problem{}
	for j, d := range r.reduced {
		p.AddColumn(zoom(d, r.dualGap), zoom(r.lower[j], r.primGap), zoom(r.upper[j], r.primGap))
	}
	tight := make([]byte, len(lp.rows))
	for i, y := range r.y { // a row's slack becomes a column, so that it can have a cost
		p.Entries = append(append(p.Entries, s.rowEntries(i)...), clp.Entry{Column: int32(len(p.Cost)), Value: -1})
		p.EndRow(0, 0)
		p.AddColumn(zoom(y, r.dualGap), zoom(-r.slack[i], r.primGap), clp.Infinity)
		tight[i] = clp.AtLower
	}
	basis := slices.Concat(lp.columnBasis, lp.rowBasis)
	s.model.Load(&p)
	s.model.SetBasis(basis, tight)
	s.model.Solve(ctx, r.primGap == 0)
	s.model.Basis(basis, tight)
	copy(lp.rowBasis, basis[copy(lp.columnBasis, basis):])
	change := slices.Clone(s.model.Y())
	for i := range change {
		if change[i] *= r.dualGap; tight[i] == clp.Basic {
			lp.rowBasis[i] = clp.Basic // the row and its slack have parallel columns
		}
	}
	return change
}

package search

import (
	"cmp"
	"context"
	"slices"

	"pliable/lp/internal/relax"
	"pliable/lp/internal/separate"
)

type outcome int

const (
	pruned outcome = iota
	fractional
	interrupted
)

// tighten solves a node's relaxation and adds rows for as long as that pays.
func (t *search) tighten(ctx context.Context, at *node) outcome {
	rounds, patience, tail := nodeRounds, 1, nodeTail
	if at.parent == nil {
		rounds, patience, tail = rootRounds, rootPatience, rootTail
	}
	var past []int64 // the bound before each round of cuts
	for first, peak := true, int64(0); ; first = false {
		t.lp.DropColumns(func(e int32) bool { return t.state[e] == zero })
		if b := t.makeFeasible(ctx); b != nil {
			at.bound = b
			return pruned
		}
		t.lp.Simplex(ctx, false)
		if ctx.Err() != nil {
			return interrupted
		}
		if first && at.parent != nil {
			t.history.record(at.link, at.value, (t.lp.Model.Objective()-at.from)/at.moved)
		}
		b, value := t.certify(ctx)
		if value >= at.lower {
			at.bound, at.lower = b, value
		}
		links, x := t.underpricedLinks(), t.lp.Support()
		var rows []*relax.Row
		if t.gap(at.lower) >= 0 {
			rows = t.violatedCuts(ctx, x)
		}
		settled := len(rows)+len(links) == 0
		if settled && t.gap(at.lower) >= 0 {
			t.improve(ctx, x)

		}
		if t.gap(at.lower) < 0 {
			t.weights += len(b.y)
			return pruned
		}
		stalled := false
		if n := len(past); n >= patience {
			stalled = float64(value-past[n-patience]) < tail*float64(patience)*float64(t.gap(value))
		}
		if !stalled && len(past) < rounds {
			rows = append(rows, t.pool.Violated(ctx, &separate.Point{Problem: t.Problem, X: x, Rows: t.lp.Rows, Open: t.open, Reduced: t.reduced, Root: at.parent == nil}, settled)...)
			if settled {
				past = append(past, value)
				if at.parent == nil && t.report != nil {
					t.report(t.whole(at.lower)*t.Grain, t.upper*t.Grain)
				}
			}
		}
		if settled {
			t.fix(at, b, value)
		}
		if len(rows) > 0 && value > peak { // only on progress, so that nothing cycles
			peak = value
			t.dropSlackRows()
		}
		if !t.lp.AddRows(rows) && len(links) == 0 {
			if ctx.Err() != nil {
				return interrupted
			}
			return fractional
		}
		if settled {
			t.dropDearColumns(value)
		}
		slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(t.reduced[a], t.reduced[b]) })
		for _, e := range links[:min(len(links), 2*t.N)] {
			t.lp.AddColumn(e)
		}
	}
}

// dropSlackRows keeps only the rows that the basis holds tight. The pool still has the others.
func (t *search) dropSlackRows() { t.lp.DropRows(func(int) bool { return true }) }

func (t *search) dropDearColumns(value int64) {
	dear := int64(dearShare * float64(t.gap(value)))
	t.lp.DropColumns(func(e int32) bool { return t.state[e] == free && t.reduced[e] > dear })
}

// makeFeasible builds the relaxation, with more columns if a row needs them.
// If the open links are no cover, it returns a bound that shows it.
func (t *search) makeFeasible(ctx context.Context) *bound {
	if len(t.lp.Rows) == 0 {
		t.lp.AddRow(t.Known.Row(0))
	}
	if len(t.lp.Columns) == 0 {
		t.lp.AddColumn(0)
	}
	for t.lp.Build(t.bounds); ; t.lp.Build(t.bounds) {
		var short *relax.Row
		for i, r := range t.lp.Rows {
			if t.lp.Activity(i, t.lp.Matrix.Upper) < float64(r.RHS) {
				short = r
				break
			}
		}
		if short == nil {
			return nil
		}
		var links []int32
		for _, e := range t.Entries(nil, short, t.open) {
			links = append(links, t.open.Links[e.Column])
		}
		links = slices.DeleteFunc(links, func(e int32) bool { return slices.Contains(t.lp.Columns, e) })
		if len(links) == 0 {
			return t.uncoveredBound(ctx, short)
		}
		slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(t.Cost[a], t.Cost[b]) })
		for _, e := range links[:min(len(links), rescueLinks*int(short.RHS))] {
			t.lp.AddColumn(e)
		}
	}
}

// uncoveredBound puts a large weight on a row that the open links cannot meet.
// Every cover meets every row, so there is a row of (P) that they miss, and that
// one's weight loads no open link.
func (t *search) uncoveredBound(ctx context.Context, short *relax.Row) *bound {
	if len(short.Parts) != 1 {
		short = t.missedByOpenLinks(ctx)[0]
	}
	return &bound{rows: []*relax.Row{short}, y: []int64{t.upper}}
}

// missedByOpenLinks returns rows of (P) that no open link covers, if there are any.
// A proof rests on the answer, so it is completed even after ctx has ended.
func (t *search) missedByOpenLinks(ctx context.Context) []*relax.Row {
	x := make([]relax.Share, len(t.open.Links))
	for i, e := range t.open.Links {
		x[i] = relax.Share{Link: t.In.Links[e], Index: e, X: 1}
	}
	return t.ViolatedCuts(context.WithoutCancel(ctx), x, true)
}

// accept takes a cover as the best.
func (t *search) accept(cover []int32) { t.best, t.upper = cover, t.Total(cover) }

func isWhole(x []relax.Share) bool {
	return !slices.ContainsFunc(x, func(e relax.Share) bool { return relax.IsFractional(e.X) })
}

// violatedCuts asks the family only while that pays, or if x might pass for a cover.
// A bound is valid whatever rows it lacks.
func (t *search) violatedCuts(ctx context.Context, x []relax.Share) []*relax.Row {
	rows := t.ViolatedCuts(ctx, x, false)
	if len(rows) == 0 && !t.Known.Complete && (t.asking.due() || isWhole(x)) {
		rows = t.ViolatedCuts(ctx, x, true)
		t.asking.record(len(rows) > 0, t.asking.wait+2)
	}
	return rows
}

// improve looks for a better cover near x.
func (t *search) improve(ctx context.Context, x []relax.Share) {
	if !t.rounding.due() && !isWhole(x) {
		return
	}
	cover := t.rounder.Improve(ctx, x, t.lp.Columns, t.best)
	if t.rounding.record(cover != nil, 1); cover != nil {
		t.accept(cover)
	}
}

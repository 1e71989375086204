package lp

import (
	"cmp"
	"context"
	"math"
	"slices"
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
		rounds, patience, tail = rootRounds, 3, rootTail
	}
	var past []int64 // the bound before each round of partition inequalities
	for first, peak := true, int64(0); ; first = false {
		t.lp.dropColumns(func(e int32) bool { return t.state[e] == zero })
		if b := t.makeFeasible(ctx); b != nil {
			at.bound = b
			return pruned
		}
		t.simplex(ctx, false)
		if ctx.Err() != nil {
			return interrupted
		}
		if first && at.parent != nil {
			t.history.record(at.link, at.value, (t.model.Objective()-at.from)/at.moved)
		}
		b, value := t.certify(ctx)
		if value >= at.lower {
			at.bound, at.lower = b, value
		}
		links, x := t.underpricedLinks(), t.support()
		var rows []*row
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
			rows = append(rows, t.violatedPartitions(ctx, x, at.parent == nil, settled)...)
			if settled {
				past = append(past, value)
				if at.parent == nil && t.report != nil {
					t.report(t.whole(at.lower)*t.grain, t.upper*t.grain)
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
		if !t.lp.addRows(rows) && len(links) == 0 {
			if ctx.Err() != nil {
				return interrupted
			}
			return fractional
		}
		if settled {
			t.dropDearColumns(value)
		}
		slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(t.reduced[a], t.reduced[b]) })
		for _, e := range links[:min(len(links), 2*t.n)] {
			t.lp.addColumn(e)
		}
	}
}

func (t *search) dropSlackRows() {
	t.lp.dropRows(func(i int) bool { return t.activity(i, t.lp.x) > float64(t.lp.rows[i].rhs)+worthDropping })
}

func (t *search) dropDearColumns(value int64) {
	dear := int64(dearShare * float64(t.gap(value)))
	t.lp.dropColumns(func(e int32) bool { return t.state[e] == free && t.reduced[e] > dear })
}

// makeFeasible builds the relaxation, with more columns if a row needs them.
// If the open links are no cover, it returns a bound that shows it.
func (t *search) makeFeasible(ctx context.Context) *bound {
	if len(t.lp.rows) == 0 {
		t.lp.addRow(t.known.row(0))
	}
	if len(t.lp.columns) == 0 {
		t.lp.addColumn(0)
	}
	for t.build(t.bounds); ; t.build(t.bounds) {
		var short *row
		for i, r := range t.lp.rows {
			if t.activity(i, t.problem.Upper) < float64(r.rhs) {
				short = r
				break
			}
		}
		if short == nil {
			return nil
		}
		var links []int32
		for _, e := range t.entries(nil, short, t.open) {
			links = append(links, t.open.links[e.Column])
		}
		links = slices.DeleteFunc(links, func(e int32) bool { return slices.Contains(t.lp.columns, e) })
		if len(links) == 0 {
			return t.uncoveredBound(ctx, short)
		}
		slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(t.cost[a], t.cost[b]) })
		for _, e := range links[:min(len(links), startingLinks*int(short.rhs))] {
			t.lp.addColumn(e)
		}
	}
}

// uncoveredBound puts a large weight on a row that the open links cannot meet.
// Every cover meets every row, so there is a row of (P) that they miss, and that
// one's weight loads no open link.
func (t *search) uncoveredBound(ctx context.Context, short *row) *bound {
	if len(short.parts) > 1 {
		short = t.missedByOpenLinks(ctx)[0]
	}
	return &bound{rows: []*row{short}, y: []int64{t.upper}}
}

// missedByOpenLinks returns rows of (P) that no open link covers, if there are any.
// A proof rests on the answer, so it is completed even after ctx has ended.
func (t *search) missedByOpenLinks(ctx context.Context) []*row {
	x := make([]share, len(t.open.links))
	for i, e := range t.open.links {
		x[i] = share{t.in.Links[e], e, 1}
	}
	return t.violatedCuts(context.WithoutCancel(ctx), x)
}

// isFractional allows for CLP's noise. It guides the search and proves nothing.
func isFractional(x float64) bool { return math.Abs(x-math.Round(x)) > 1e-6 }

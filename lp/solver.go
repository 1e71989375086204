// Package lp solves the covering LP (P), its dual (D) and the ILP, and returns
// each optimum with its proof.
//
// CLP only makes suggestions. The LP optimum is recomputed as exact fractions
// from CLP's basis, and branch-and-cut prunes and fixes by bounds that it
// evaluates in integers. No result depends on a tolerance.
package lp

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"pliable/family"
	"pliable/internal/clp"
	"pliable/internal/exact"
)

// A Solver works on one feasible instance. It is not safe for concurrent use.
type Solver struct {
	in    *family.Instance
	n     int
	cover []int
	known *table
	every *linkSet

	// Costs are counted in grains, and lowered to just above the cost of the
	// given cover: no optimum uses a dearer link. CLP sees them times scale.
	cost  []int64
	grain int64
	scale float64

	model   *clp.Model
	problem clp.Problem
	lp      relaxation
	part    []uint8 // scratch for entries
	random  *rand.Rand
}

// NewSolver starts from a cover that is not empty, such as WGMV's. cuts is the
// result of in.Cuts, or nil if the family is [family.Implicit] and was not listed.
// The solver must be closed.
func NewSolver(ctx context.Context, in *family.Instance, cuts []family.Set, cover []int) *Solver {
	n := len(in.Nodes)
	s := &Solver{
		in: in, n: n, cover: cover, known: newTable(n, cuts), cost: make([]int64, len(in.Links)),
		model: clp.New(), part: make([]uint8, n), random: rand.New(rand.NewPCG(1, 2)),
	}
	all := make([]int32, len(in.Links))
	for e, l := range in.Links {
		all[e], s.grain = int32(e), exact.GCD(l.Cost, s.grain)
	}
	s.grain, s.every = max(s.grain, 1), s.linkSet(all)
	upper := in.Cost(cover) / s.grain
	for e, l := range in.Links {
		s.cost[e] = min(l.Cost/s.grain, upper+1)
	}
	// The optimum comes to about a million: far from both ends of CLP's range.
	s.scale = math.Ldexp(1, 20-bits.Len64(uint64(upper)))
	s.start(ctx)
	return s
}

// Close frees CLP's memory.
func (s *Solver) Close() { s.model.Close() }

// start opens the relaxation with the cores as rows, and with the cover and each
// node's cheapest links as columns.
func (s *Solver) start(ctx context.Context) {
	_, cores := s.in.Residual(ctx)
	for _, core := range cores {
		s.lp.addRow(s.known.row(s.known.add(core)))
	}
	var links []int32
	for _, e := range s.cover {
		links = append(links, int32(e))
	}
	for v := range s.n {
		var cheapest []int32
		for _, a := range s.every.at(int32(v)) {
			at := len(cheapest)
			for at > 0 && s.cost[a.place] < s.cost[cheapest[at-1]] {
				at--
			}
			if at < startingLinks {
				cheapest = slices.Insert(cheapest[:min(len(cheapest), startingLinks-1)], at, a.place)
			}
		}
		links = append(links, cheapest...)
	}
	slices.Sort(links)
	for _, e := range slices.Compact(links) {
		s.lp.addColumn(e)
	}
}

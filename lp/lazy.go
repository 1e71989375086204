package lp

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"pliable/certificate"
	"pliable/internal/clp"
	"pliable/lp/internal/relax"
)

// Lazy returns optimal solutions of (P) and (D). A row enters the model when it
// is violated, and a column when its reduced cost is negative.
func (s *Solver) Lazy(ctx context.Context) (*certificate.LP, error) {
	primal, best := false, 0.0
	for repairs := 0; repairs < maxRepairs; {
		s.lp.Build(unbounded)
		s.lp.Simplex(ctx, primal) // whatever CLP claims, the exact check decides
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		links, rows := s.underpriced(), s.lp.ViolatedCuts(ctx, s.lp.Support(), true)
		if value := s.lp.Model.Objective(); len(rows) > 0 && value > best+1 { // only on progress, so that nothing cycles
			best = value
			s.lp.DropRows(func(i int) bool { return s.lp.Activity(i, s.lp.X) > 1.1 })
		}
		for _, e := range links {
			s.lp.AddColumn(e)
		}
		if primal = !s.lp.AddRows(rows); !primal || len(links) > 0 {
			continue
		}
		for size := len(s.lp.Rows) + len(s.lp.Columns); repairs < maxRepairs; repairs++ {
			if pair, err := s.exactPair(ctx); pair != nil || err != nil {
				return pair, err
			}
			if s.lp.Build(unbounded); len(s.lp.Rows)+len(s.lp.Columns) > size {
				break
			}
		}
	}
	return nil, errors.New("CLP's solution of (P) failed the exact check and could not be repaired")
}

const maxRepairs = 100

func unbounded(int32) (lower, upper float64) { return 0, clp.Infinity }

// underpriced returns the links outside the model that y overloads most.
func (s *Solver) underpriced() []int32 {
	reduced := make([]float64, len(s.lp.Cost))
	var entries []clp.Entry
	for i, r := range s.lp.Rows {
		if y := s.lp.Y[i]; y > 0 {
			entries = s.lp.Entries(entries[:0], r, s.lp.Every)
			for _, e := range entries {
				reduced[e.Column] -= y
			}
		}
	}
	for _, e := range s.lp.Columns {
		reduced[e] = 0
	}
	var links []int32
	for e := range reduced {
		if reduced[e] += float64(s.lp.Cost[e]); reduced[e]*s.lp.Scale < -relax.Tolerance {
			links = append(links, int32(e))
		}
	}
	slices.SortStableFunc(links, func(a, b int32) int { return cmp.Compare(reduced[a], reduced[b]) })
	return links[:min(len(links), 2*s.lp.N)]
}

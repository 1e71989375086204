// Package heuristic finds good covers for branch-and-cut, guided by the relaxation.
package heuristic

import (
	"context"

	"pliable/internal/families/kinds"
	"pliable/lp/internal/relax"
)

// A Heuristic looks for better covers.
type Heuristic interface {
	// Improve returns a cover that is cheaper than the best, or nil. If x is whole, it does at least as well.
	Improve(ctx context.Context, at *Hint) []int
}

// A Hint is what the search knows.
type Hint struct {
	X       []relax.Share // it violates no known row of (P)
	Columns []int         // of the relaxation
	Best    []int
	Floor   int64 // no cover costs fewer grains
	Effort  int   // the steps that local search may take now

	// The links that a better cover may use, and their reduced costs at the root.
	Alive   []int
	Reduced []int64
}

// New returns the heuristic that suits a problem.
func New(p *relax.Problem) Heuristic {
	if p.Directed() {
		return newPaths(p, kinds.Of(p.In.Family).Rule())
	}
	return &general{Problem: p, rounder: newRounder(p)}
}

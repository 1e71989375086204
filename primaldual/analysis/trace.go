package analysis

import (
	"context"
	"math/big"
	"slices"

	"pliable/family"
	"pliable/internal/families/own"
	"pliable/primaldual"
)

// An Iteration is one of WGMV's, with the cores that it raised.
type Iteration struct {
	primaldual.Iteration
	Cores  []family.Set
	Degree int // Σ d_J(C) over the cores, where J is the final cover
}

// Quantity returns that of Lemma 6. WGMV's cost is at most the largest one times its dual.
func (it Iteration) Quantity() *big.Rat { return big.NewRat(int64(it.Degree), int64(len(it.Cores))) }

// Trace replays a solution of in.
func Trace(ctx context.Context, in *family.Instance, solution *primaldual.Solution) ([]Iteration, error) {
	in, err := own.Admit(ctx, in)
	if err != nil {
		return nil, err
	}
	around := make([][]int, len(in.Nodes))
	for _, i := range solution.Cover {
		l := in.Links[i]
		around[l.U], around[l.V] = append(around[l.U], l.V), append(around[l.V], l.U)
	}
	degree := func(core family.Set) (count int) {
		for _, v := range core {
			for _, w := range around[v] {
				if !core.Has(w) {
					count++
				}
			}
		}
		return count
	}
	var trace []Iteration
	var next Iteration
	residual, born := in.Residual(ctx)
	for _, step := range solution.Iterations {
		for _, core := range born {
			core = slices.Sorted(slices.Values(core))
			next.Cores, next.Degree = append(next.Cores, core), next.Degree+degree(core)
		}
		next.Iteration = step
		trace = append(trace, next)
		link := in.Links[step.Link]
		next.Cores = slices.DeleteFunc(slices.Clone(next.Cores), func(core family.Set) bool {
			if link.Covers(core) {
				next.Degree -= degree(core)
			}
			return link.Covers(core)
		})
		born = residual.Add(link)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return trace, nil
}

// Package inspect runs the paper's analysis on one instance, and writes it for
// people, as JSON, and as a picture.
package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"pliable/family"
	"pliable/internal/families/kinds"
	"pliable/primaldual"
	"pliable/primaldual/analysis"
)

// A Report is the analysis of an instance.
type Report struct {
	in       *family.Instance
	class    analysis.Class // as far as it was decided from the definitions
	assumed  analysis.Class // with what theorems add
	theory   string
	ratio    *big.Rat
	noCover  family.Set
	solution *primaldual.Solution
	trace    []analysis.Iteration
	worst    int // the iteration with the largest quantity

	chosen  int
	tree    *analysis.Tree // nil if the witness sets are not laminar
	checks  []analysis.Check
	checked int // iterations
}

// Analyze classifies the family, runs WGMV, builds the tree of an iteration, and
// checks the lemmas on every iteration, or on some of a large instance. Iterations count from 1;
// 0 chooses the one with the largest quantity.
func Analyze(ctx context.Context, in *family.Instance, ties primaldual.Ties, iteration int) (*Report, error) {
	r := &Report{in: in}
	r.classify(ctx)
	var err error
	r.solution, err = ties.Solve(ctx, in)
	if infeasible, ok := errors.AsType[*primaldual.InfeasibleError](err); ok {
		r.noCover = infeasible.Set
		return r, nil
	} else if err != nil {
		return nil, err
	}
	const mostIterations = 5000 // the trace lists every core of each
	if count := len(r.solution.Iterations); count > mostIterations {
		return nil, fmt.Errorf("WGMV takes %d iterations, more than the limit of %d for an analysis", count, mostIterations)
	} else if iteration < 0 || iteration > count {
		return nil, fmt.Errorf("there is no iteration %d; WGMV takes %d", iteration, count)
	}
	r.trace, err = analysis.Trace(ctx, in, r.solution)
	if err != nil || len(r.trace) == 0 {
		return r, err
	}
	for t, it := range r.trace {
		if it.Quantity().Cmp(r.trace[r.worst].Quantity()) > 0 {
			r.worst = t
		}
	}
	r.chosen = iteration - 1
	if iteration == 0 {
		r.chosen = r.worst
	}
	return r, r.check(ctx)
}

// Cover returns WGMV's cover, or nil if there is none.
func (r *Report) Cover() []int {
	if r.solution == nil {
		return nil
	}
	return r.solution.Cover
}

func (r *Report) classify(ctx context.Context) {
	if deadline, set := ctx.Deadline(); set { // leave time for the rest
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	r.class = analysis.Classify(ctx, r.in)
	r.assumed, r.ratio = r.class, r.class.Ratio()
	view := kinds.Of(r.in.Family)
	if view.Kind == nil || view.Bound == nil {
		return
	}
	var lambda *int64
	if cuts, _ := family.AsSmallCuts(r.in.Family); view.HasLambda {
		lambda = new(cuts.Lambda(context.WithoutCancel(ctx)))
	}
	bound := view.Bound(new(view.State()), lambda)
	beta, best := *cmp.Or(bound.Beta, new(int64(1))), bound.Best
	r.theory = bound.Theory
	r.assumed.GammaPliable.Answer, r.assumed.Sparse.Answer = analysis.Yes, analysis.Yes
	if r.assumed.Beta == 0 {
		r.assumed.Beta = max(1, beta)
	}
	if r.ratio == nil || r.ratio.Cmp(big.NewRat(best, 1)) > 0 {
		r.ratio = big.NewRat(best, 1)
	}
}

func (r *Report) check(ctx context.Context) error {
	const effort = 1_000_000 // a tree takes one search of the nodes for each link
	for step := range min(len(r.trace), 1+effort/len(r.solution.Cover)/len(r.in.Nodes)) {
		t := (r.chosen + step) % len(r.trace)
		tree, err := analysis.Build(ctx, r.in, r.solution, r.trace, t)
		switch {
		case errors.Is(err, analysis.ErrNotLaminar) && r.assumed.GammaPliable.Answer != analysis.Yes &&
			r.class.Pliable.Answer != analysis.Yes:
			continue
		case ctx.Err() != nil && step > 0:
			return nil
		case err != nil:
			return fmt.Errorf("iteration %d: %w", t+1, err)
		case step == 0:
			r.tree = tree
		}
		for i, c := range tree.Check(r.assumed) {
			if c.Breach != "" {
				c.Breach = fmt.Sprintf("in iteration %d, %s", t+1, c.Breach)
			}
			if r.checked == 0 {
				r.checks = append(r.checks, c)
			} else if r.checks[i].Breach == "" {
				r.checks[i] = c
			}
		}
		r.checked++
	}
	return nil
}

// Breach returns an error if a lemma fails although its hypotheses hold.
func (r *Report) Breach() error {
	if at := slices.IndexFunc(r.checks, func(c analysis.Check) bool { return c.Applies && c.Breach != "" }); at >= 0 {
		return fmt.Errorf("BREACH of Lemma %d: %s", r.checks[at].Lemma, r.checks[at].Breach)
	}
	return nil
}

type property struct {
	name, key string
	analysis.Verdict
}

func (r *Report) properties() []property {
	c := r.class
	return []property{
		{"proper", "proper", c.Proper}, {"uncrossable", "uncrossable", c.Uncrossable},
		{"semi-uncrossable", "semi_uncrossable", c.SemiUncrossable},
		{"pliable", "pliable", c.Pliable}, {"γ-pliable", "gamma_pliable", c.GammaPliable}, {"sparse", "sparse", c.Sparse},
		{"closed under complement", "symmetric", c.Symmetric},
		{"structurally submodular", "structurally_submodular", c.Submodular},
	}
}

func (r *Report) raise(it analysis.Iteration) *big.Rat {
	if r.in.CostUnit == nil {
		return it.Raise
	}
	return new(big.Rat).Mul(it.Raise, r.in.CostUnit)
}

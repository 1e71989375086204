// Package primaldual runs the primal-dual algorithm of Williamson, Goemans,
// Mihail and Vazirani (WGMV) on any set family, in exact arithmetic.
//
// The names follow Section 2 of Nutov, "Tight Analysis of the Primal-Dual Method
// for Edge-Covering Pliable Set Families" (MFCS 2025): J is the set of links
// bought so far, a core is a minimal set that J leaves uncovered, and y is the
// solution of (D).
package primaldual

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"pliable/family"
	"pliable/internal/exact"
)

// A Dual is one positive variable of (D), in the instance's cost unit.
type Dual struct {
	Set family.Set
	Y   *big.Rat
}

// An Iteration of phase 1 raises the y of every core and then adds a link.
type Iteration struct {
	Raise *big.Rat
	Link  int
}

// A Solution is what WGMV returns. Links are indices into the instance's links.
type Solution struct {
	Cover      []int // in the order of adding
	Duals      []Dual
	DualValue  *big.Rat // Σy, a lower bound on the optimum
	Iterations []Iteration
}

// An InfeasibleError names a set of the family that no link covers.
type InfeasibleError struct{ Set family.Set }

func (e *InfeasibleError) Error() string { return fmt.Sprintf("no link covers the set %v", e.Set) }

// Solve runs both phases. Ties go to the first link in input order.
//
// The cover costs at most 2Σy for an uncrossable family, 7Σy for a γ-pliable
// one and 5Σy for small cuts; it is a minimal cover for any family. There are
// fewer iterations than nodes, and each looks only at the links around the
// cores that change.
func Solve(ctx context.Context, in *family.Instance) (*Solution, error) { return Ties{}.Solve(ctx, in) }

// Solve is the package's [Solve] with this way of breaking ties.
func (t Ties) Solve(ctx context.Context, in *family.Instance) (*Solution, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	for count := 2 * len(in.Nodes); ; count *= 4 {
		if sol, err := t.solve(ctx, in, horizon(in, count)); !errors.Is(err, errHorizon) {
			return sol, err
		}
	}
}

var errHorizon = errors.New("a link that was left out might be tight")

// horizon returns a cost that about count links are below, or 0 for no limit. The cores of small
// cuts are disjoint, so a link is not tight before the raises add up to half its cost. On a large
// instance most links are too dear for that, and a run that leaves them out is the same run.
func horizon(in *family.Instance, count int) int64 {
	const worthIt, samples = 20_000, 4096
	if _, small := in.Family.(family.SmallCuts); !small || len(in.Links) < max(worthIt, 3*count) {
		return 0
	}
	costs := make([]int64, samples)
	for i := range costs {
		costs[i] = in.Links[i*len(in.Links)/samples].Cost
	}
	slices.Sort(costs)
	above, _ := slices.BinarySearch(costs, costs[count*samples/len(in.Links)]+1)
	return append(costs, 0)[above]
}

func (t Ties) solve(ctx context.Context, in *family.Instance, horizon int64) (*Solution, error) {
	residual, cores := in.Residual(ctx)
	y := newLoads(in, t, horizon)
	y.replace(nil, cores)
	sol := &Solution{}

	// Phase 1: raise the cores until a link is tight, and add that link.
	var reasons []reason
	for y.cores > 0 && ctx.Err() == nil {
		link, raise, ok := y.raiseUntilTight()
		if horizon > 0 && (!ok || y.now.Add(y.now).Cmp(exact.Int(horizon)) >= 0) {
			return nil, errHorizon
		} else if !ok {
			return nil, &InfeasibleError{y.anyCore()}
		}
		sol.Iterations = append(sol.Iterations, Iteration{new(big.Rat).Set(raise.Rat()), link})
		covered := y.coveredBy(in.Links[link])
		reasons = append(reasons, y.smallCores(covered))
		y.replace(covered, residual.Add(in.Links[link]))
		y.bought(in.Links[link])
	}

	// Phase 2: last to first, drop each link that the cover can spare.
	kept := make([][]int, len(in.Nodes))
	for i := len(sol.Iterations) - 1; i >= 0 && ctx.Err() == nil; i-- {
		link := sol.Iterations[i].Link
		if reasons[i].holds(kept) || !residual.Drop(i) {
			l := in.Links[link]
			kept[l.U], kept[l.V] = append(kept[l.U], l.V), append(kept[l.V], l.U)
			sol.Cover = append(sol.Cover, link)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.Reverse(sol.Cover)
	sol.Duals, sol.DualValue = y.duals, new(big.Rat).Set(y.total.Rat())
	return sol, nil
}

// A reason lists cores that a link was the first to cover. While no later link
// covers one of them the link must stay, and phase 2 need not ask the family.
type reason []family.Set

func (r reason) holds(kept [][]int) bool {
	return slices.ContainsFunc(r, func(core family.Set) bool {
		for _, v := range core {
			if slices.ContainsFunc(kept[v], func(w int) bool { return !core.Has(w) }) {
				return false
			}
		}
		return true
	})
}

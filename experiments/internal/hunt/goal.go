package hunt

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/solve"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/limits"
	"pliable/internal/number/exact"
)

// A Goal is the ratio that a cost search makes large: WGMV's, the integrality gap, or another algorithm's.
// The zero value is WGMV's.
type Goal struct {
	Gap   bool         `json:",omitempty"`
	Rival *rival.Rival `json:",omitempty"`
}

// ParseGoal reads the value of --maximize.
func ParseGoal(value string) (Goal, error) {
	switch {
	case value == "gap":
		return Goal{Gap: true}, nil
	case value == "wgmv":
		return Goal{}, nil
	case !strings.Contains(value, "=") && !slices.Contains(rival.Builtin(), value):
		return Goal{}, fmt.Errorf("cannot maximize %q; use gap, wgmv, %s, or NAME=COMMAND for your own algorithm",
			value, strings.Join(rival.Builtin(), ", "))
	}
	rivals, err := rival.Parse([]string{value})
	if err != nil {
		return Goal{}, err
	}
	return Goal{Rival: &rivals[0]}, nil
}

// IsWGMV reports whether the goal is WGMV's own ratio.
func (g Goal) IsWGMV() bool { return g == Goal{} }

// failed is the ratio of an algorithm that crashes or returns no cover. No find is worse, so it ends a search.
const failed = math.MaxFloat64

// A score is the goal's value at some costs, with the links that decide it.
type score struct {
	ratio   float64 // or 0 if it is not known in time
	matters []int   // as numbers among all the links
	optimum []int   // those of a cheapest cover
	bought  []int   // those of another algorithm's cover
	wgmv    int64   // what WGMV pays
}

// A judge scores costs by a goal.
type judge struct {
	Goal
	Seed uint64
}

// score solves the instance of a pricing's own links, which has the same optima as that of all the links.
func (g judge) score(ctx context.Context, all *family.Instance, q pricing) (score, error) {
	result, err := experiments.Compare(ctx, q.alone(all), experiments.Options{})
	if err != nil || result.Row.Status != results.Optimal {
		return score{}, err
	}
	proof := result.Certificate
	own := slices.Clone(proof.ILP.Cover)
	if g.IsWGMV() {
		own = slices.Concat(proof.WGMV.Cover, own)
	} else {
		for _, x := range proof.LP.X {
			own = append(own, x.Link)
		}
	}
	s := score{wgmv: proof.WGMV.Cost}
	for _, i := range proof.ILP.Cover {
		s.optimum = append(s.optimum, q.Links[i])
	}
	for _, i := range own {
		s.matters = append(s.matters, q.Links[i])
	}
	switch {
	case g.IsWGMV():
		s.ratio = result.Row.Ratio.Float()
	case g.Gap:
		s.ratio = result.Row.IntegralityGap.Float()
	default:
		// Another algorithm may well be swayed by the expensive links, so it is shown them too.
		answer, err := g.answer(ctx, q.onAll(all))
		if err != nil {
			return score{}, err
		}
		s.ratio = ratioOf(answer.Row, proof.Values().Opt)
		s.bought = answer.Links
		s.matters = append(s.matters, answer.Links...)
	}
	return s, nil
}

func (g judge) answer(ctx context.Context, in *family.Instance) (solve.Answer, error) {
	order := solve.Order{Rival: *g.Rival, Seed: g.Seed, Memory: int64(limits.DefaultMemory)}
	return order.On(ctx, &datasets.Loaded{Instance: in})
}

func ratioOf(row results.AlgorithmRow, optimum *big.Rat) float64 {
	switch row.Status {
	case results.Covered:
		cost, _ := new(big.Rat).SetString(string(row.Cost))
		ratio, _ := exact.Quotient(cost, optimum).Float64() // these costs are positive
		return ratio
	case results.TimeLimit, results.MemoryLimit:
		return 0
	}
	return failed
}

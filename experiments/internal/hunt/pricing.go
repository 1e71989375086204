package hunt

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/optimize"

	"pliable/datasets"
	"pliable/experiments/internal/worker"
	"pliable/family"
	"pliable/primaldual"
)

// This file is one round of the search for the worst costs on a fixed network. A round guesses costs (starts.go),
// and then moves those that matter with gonum's Nelder-Mead or CMA-ES. Each evaluation is an exact solve.

// A pricing gives costs to a few links, in increasing order. The others cost more
// than those together, so they never matter and each evaluation is a small ILP.
type pricing struct {
	Links []int
	Costs []int64
	Ratio float64
}

// alone returns the instance of the priced links.
func (p pricing) alone(in *family.Instance) *family.Instance {
	few := *in
	few.Links, few.CostUnit = nil, nil
	for i, link := range p.Links {
		few.Links = append(few.Links, family.Link{U: in.Links[link].U, V: in.Links[link].V, Cost: p.Costs[i]})
	}
	return &few
}

// onAll returns the instance with every link.
func (p pricing) onAll(in *family.Instance) *family.Instance {
	all, expensive := *in, int64(1)
	for _, cost := range p.Costs {
		expensive += cost
	}
	all.Links, all.CostUnit = slices.Clone(in.Links), nil
	for i := range all.Links {
		all.Links[i].Cost = expensive
	}
	for i, link := range p.Links {
		all.Links[link].Cost = p.Costs[i]
	}
	return &all
}

type costRound struct {
	Source      string
	Options     datasets.Options
	Method      string
	Goal        Goal
	Number      int
	Time        time.Duration
	Evaluations int
	From        pricing // the best so far, if the round is to go on from it
}

var costTask = worker.Task[costRound, CostEffort]{Name: "costs", Do: costRound.inWorker}

// inWorker spends no evaluations on a network that has nothing to cover, or no cover.
func (r costRound) inWorker(func(CostEffort)) (CostEffort, error) {
	loaded, err := datasets.Load(context.Background(), r.Source, r.Options)
	if err != nil {
		return CostEffort{}, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), r.Time)
	defer cancel()
	first, err := primaldual.Solve(context.Background(), loaded.Instance)
	if _, infeasible := errors.AsType[*primaldual.InfeasibleError](err); infeasible {
		return CostEffort{}, nil
	}
	if err != nil || len(first.Cover) == 0 {
		return CostEffort{}, err
	}
	p := &pricer{
		Rand: rand.New(rand.NewPCG(r.Options.Seed, uint64(r.Number))), judge: judge{r.Goal, r.Options.Seed},
		in: loaded.Instance, anyCover: first.Cover, budget: r.Evaluations, patience: max(r.Time/4, time.Second),
	}
	p.run(ctx, r.Method, r.From)
	return p.CostEffort, p.err
}

// A pricer runs a round, and keeps the best pricing that it has evaluated.
type pricer struct {
	CostEffort
	*rand.Rand
	judge    judge
	in       *family.Instance
	anyCover []int         // links that make an instance feasible
	orders   int           // of the links, in which a find must hold besides the given one
	budget   int           // of evaluations
	patience time.Duration // for one evaluation, so that a hard one does not take the whole round
	best     score         // of the best pricing
	err      error
}

// otherOrders are the reverse order of the links, and three random ones.
const otherOrders = 4

func (p *pricer) run(ctx context.Context, method string, from pricing) {
	if method == Random {
		for p.going(ctx) {
			p.evaluate(ctx, p.drawn())
		}
		return
	}
	starts := []func() pricing{func() pricing { return p.fromCores(ctx) }}
	if p.judge.IsWGMV() {
		p.orders = otherOrders // random draws are spared this, since their many ties would rule most of them out
	} else {
		// Costs that follow from the cores are made for WGMV. What troubles another algorithm is not known.
		starts = append(starts, func() pricing { return p.fromCuts(ctx) }, p.drawn)
	}
	if from.Links != nil {
		p.evaluate(ctx, from)
	} else if !p.judge.IsWGMV() {
		p.evaluate(ctx, p.given())
	}
	if method == Vertices {
		p.walkVertices(ctx, from)
	}
	// The round has three stages, each up to a number of evaluations: guessing, widening, and optimising.
	guessUntil, widenUntil := p.budget/3, 0
	if p.judge.Rival != nil {
		guessUntil, widenUntil = p.budget/6, p.budget*5/6
	}
	for p.going(ctx) && (p.best.matters == nil || p.Evaluations < guessUntil) {
		p.evaluate(ctx, starts[p.Evaluations%len(starts)]())
	}
	for p.going(ctx) && p.Evaluations < widenUntil {
		p.evaluate(ctx, p.widened())
	}
	for p.going(ctx) {
		p.optimise(ctx, method)
	}
}

func (p *pricer) going(ctx context.Context) bool {
	return ctx.Err() == nil && p.err == nil && p.Evaluations < p.budget && p.Best.Ratio != failed
}

// evaluate returns a score with the proved ratio, or with 1 if there is none in time.
// A new best for WGMV must not depend on the order of the links.
func (p *pricer) evaluate(ctx context.Context, q pricing) score {
	none := score{ratio: 1}
	if !p.going(ctx) {
		return none
	}
	p.Evaluations++
	limited, cancel := context.WithTimeout(ctx, p.patience)
	defer cancel()
	var s score
	s, p.err = p.judge.score(limited, p.in, q)
	if s.ratio == 0 {
		return none
	}
	if s.ratio <= p.Best.Ratio {
		return s
	}
	holds := p.paysInOtherOrders(ctx, q, s.wgmv)
	if !holds {
		return none
	}
	q.Ratio = s.ratio
	p.Best, p.best = q, s
	return s
}

// paysInOtherOrders reports whether WGMV pays the given cost with the links reversed, and then shuffled.
func (p *pricer) paysInOtherOrders(ctx context.Context, q pricing, cost int64) bool {
	in := q.alone(p.in)
	slices.Reverse(in.Links)
	for range p.orders {
		again, err := primaldual.Solve(ctx, in)
		if err != nil || in.Cost(again.Cover) != cost {
			return false
		}
		p.Shuffle(len(in.Links), func(i, j int) { in.Links[i], in.Links[j] = in.Links[j], in.Links[i] })
	}
	return true
}

// pricingOf sorts the links, drops repeats, and asks for their costs in that order.
func pricingOf(links []int, cost func(link int) int64) pricing {
	q := pricing{Links: slices.Compact(slices.Sorted(slices.Values(links)))}
	for _, link := range q.Links {
		q.Costs = append(q.Costs, cost(link))
	}
	return q
}

// optimise moves the logarithms of the costs that matter, and of a few new links.
func (p *pricer) optimise(ctx context.Context, method string) {
	const (
		mostNew     = 3
		mostOrders  = 3 // of magnitude, by which the step may be below 1
		highestCost = 100 * costScale
	)
	links := slices.Clone(p.best.matters)
	for range p.IntN(mostNew + 1) {
		links = append(links, p.IntN(len(p.in.Links)))
	}
	start := pricingOf(links, func(link int) int64 {
		if at, found := slices.BinarySearch(p.Best.Links, link); found {
			return p.Best.Costs[at]
		}
		return p.Best.Costs[p.IntN(len(p.Best.Costs))]
	})
	// The methods work in units of the step. gonum's CMA-ES does not scale its samples by its InitStepSize.
	step := math.Pow(10, -mostOrders*p.Float64())
	problem := optimize.Problem{Func: func(x []float64) float64 {
		q := pricing{Links: start.Links}
		for i, cost := range start.Costs {
			q.Costs = append(q.Costs, int64(max(1, min(highestCost, float64(cost)*math.Exp(step*x[i])))))
		}
		return -p.evaluate(ctx, q).ratio
	}, Status: func() (optimize.Status, error) {
		if !p.going(ctx) {
			return optimize.FunctionEvaluationLimit, nil
		}
		return optimize.NotTerminated, nil
	}}
	var how optimize.Method = &optimize.CmaEsChol{InitStepSize: 1, StopLogDet: math.NaN(), Src: p.Rand}
	if method == NelderMead {
		how = &optimize.NelderMead{SimplexSize: 1}
	}
	// The best point is recorded as it is evaluated, and a failure only ends this attempt.
	_, _ = optimize.Minimize(problem, make([]float64, len(start.Costs)),
		&optimize.Settings{FuncEvaluations: roundEvaluations / 3, Converger: optimize.NeverTerminate{}}, how)
}

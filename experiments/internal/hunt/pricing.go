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
	all, dear := *in, int64(1)
	for _, cost := range p.Costs {
		dear += cost
	}
	all.Links, all.CostUnit = slices.Clone(in.Links), nil
	for i := range all.Links {
		all.Links[i].Cost = dear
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

type pricer struct {
	CostEffort
	*rand.Rand
	judge    judge
	in       *family.Instance
	anyCover []int
	orders   int // in which a find must hold, besides the given one
	budget   int
	patience time.Duration // for one evaluation, so that a hard one does not take the whole round
	best     score         // of the best pricing
	err      error
}

func (p *pricer) run(ctx context.Context, method string, from pricing) {
	if method == Random {
		for p.going(ctx) {
			p.evaluate(ctx, p.drawn())
		}
		return
	}
	starts := []func() pricing{func() pricing { return p.fromCores(ctx) }}
	if p.judge.IsWGMV() {
		p.orders = 4 // random draws are spared this, since their many ties would rule most of them out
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
	starting, widening := p.budget/3, 0
	if p.judge.Rival != nil {
		starting, widening = p.budget/6, p.budget*5/6
	}
	for p.going(ctx) && (p.best.matters == nil || p.Evaluations < starting) {
		p.evaluate(ctx, starts[p.Evaluations%len(starts)]())
	}
	for p.going(ctx) && p.Evaluations < widening {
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
	in := q.alone(p.in)
	slices.Reverse(in.Links)
	for range p.orders {
		if again, err := primaldual.Solve(ctx, in); err != nil || in.Cost(again.Cover) != s.wgmv {
			return none
		}
		p.Shuffle(len(in.Links), func(i, j int) { in.Links[i], in.Links[j] = in.Links[j], in.Links[i] })
	}
	q.Ratio = s.ratio
	p.Best, p.best = q, s
	return s
}

func pricingOf(links []int, cost func(link int) int64) pricing {
	q := pricing{Links: slices.Compact(slices.Sorted(slices.Values(links)))}
	for _, link := range q.Links {
		q.Costs = append(q.Costs, cost(link))
	}
	return q
}

// optimise moves the logarithms of the costs that matter, and of a few new links.
func (p *pricer) optimise(ctx context.Context, method string) {
	links := slices.Clone(p.best.matters)
	for range p.IntN(4) {
		links = append(links, p.IntN(len(p.in.Links)))
	}
	start := pricingOf(links, func(link int) int64 {
		if at, found := slices.BinarySearch(p.Best.Links, link); found {
			return p.Best.Costs[at]
		}
		return p.Best.Costs[p.IntN(len(p.Best.Costs))]
	})
	// The methods work in units of the step. gonum's CMA-ES does not scale its samples by its InitStepSize.
	step := math.Pow(10, -3*p.Float64())
	problem := optimize.Problem{Func: func(x []float64) float64 {
		q := pricing{Links: start.Links}
		for i, cost := range start.Costs {
			q.Costs = append(q.Costs, int64(max(1, min(100*grain, float64(cost)*math.Exp(step*x[i])))))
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

package hunt

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"pliable/experiments/internal/worker"
	"pliable/internal/number/clp"
)

// This file searches one cell for the pattern of the highest ratio, by simulated annealing. A pattern
// counts only if it is realizable: an ILP finds capacities for it, or in the zero Cell a SAT solver
// finds a γ-pliable family around it.

// A round is a piece of search in one cell. Unless its time runs out, its
// outcome follows from its other fields.
type round struct {
	Cell
	Seed   uint64
	Number int
	Time   time.Duration
	Best   gadget
	Donors []pattern // the constructions, and the finds of other cells
}

type outcome struct {
	Best      gadget
	Patterns  int // how many went to the ILP, or to the SAT solver
	Undecided int // how many of those the SAT solver gave up on
	Largest   int // the most nodes of a realizable one
}

var searchTask = worker.Task[round, outcome]{Name: "patterns", Do: func(r round, _ func(outcome)) (outcome, error) {
	ctx, cancel := context.WithTimeout(context.Background(), r.Time)
	defer cancel()
	return r.run(ctx), nil
}}

// The size of a round.
const (
	roundSolves      = 4000    // of LPs
	roundSteps       = 400_000 // of one walk
	solvesPerClosure = 10      // what a call of the SAT solver counts as
)

// Most rounds keep the ILP small, by allowing only edges that cross few witness sets.
const usualReach, roundsPerFullReach = 3, 4

type searcher struct {
	outcome
	solver     *capacitySolver
	realizable map[uint64]bool // by the keys of the layouts that were tried
}

func (r *round) run(ctx context.Context) outcome {
	stream := uint64(r.K)<<48 ^ uint64(r.Lambda)<<32 ^ uint64(r.Number)
	random := rand.New(rand.NewPCG(r.Seed, stream))
	s := &searcher{
		outcome:    outcome{Best: r.Best},
		solver:     &capacitySolver{Cell: r.Cell, model: clp.New(), reach: usualReach},
		realizable: map[uint64]bool{},
	}
	defer s.solver.model.Close()
	if (r.Number+1)%roundsPerFullReach == 0 {
		s.solver.reach = math.MaxInt
	}
	s.try(ctx, star())
	for _, p := range r.Donors {
		if p.beats(s.Best.Pattern) {
			s.try(ctx, p)
		}
	}
	for s.solver.solves < roundSolves && ctx.Err() == nil {
		start := s.pickStart(ctx, random, r.Donors)
		s.anneal(ctx, random, start, r.Donors)
	}
	s.shrink(ctx)
	return s.outcome
}

// pickStart returns the best pattern, a donor or the star, with equal chances. The star
// also stands in for one that cannot be used.
func (s *searcher) pickStart(ctx context.Context, random *rand.Rand, donors []pattern) pattern {
	const fromBest, fromDonor, choices = 0, 1, 3
	choice := random.IntN(choices)
	switch {
	case choice == fromBest && s.Best.Pattern.workable():
		return s.Best.Pattern
	case choice == fromDonor && len(donors) > 0:
		donor := donors[random.IntN(len(donors))]
		realizable := s.try(ctx, donor)
		if realizable {
			return donor
		}
	}
	return star()
}

// try reports whether a pattern is realizable, and keeps it if it is the best so far.
func (s *searcher) try(ctx context.Context, p pattern) bool {
	l := p.lay()
	if l == nil || s.solver.isSmallCuts() && !l.sparse() {
		return false
	}
	key := l.key()
	if realizable, known := s.realizable[key]; known {
		return realizable
	}
	g := gadget{Pattern: p}
	if s.solver.isSmallCuts() {
		g.Edges = s.solver.solve(ctx, l)
	} else {
		s.solver.solves += solvesPerClosure
		g.Sets = s.close(ctx, l)
	}
	realizable := g.Edges != nil || g.Sets != nil
	if realizable {
		s.Largest = max(s.Largest, l.n)
		if p.beats(s.Best.Pattern) {
			s.Best = g
		}
	}
	s.Patterns++
	s.realizable[key] = realizable
	return realizable
}

// anneal walks through realizable patterns, seeking weight - price·cores. A price below
// the best ratio favours large patterns, and one above it small ones. Each walk draws its price,
// its temperature and its largest size once, and takes a step by the Metropolis rule.
func (s *searcher) anneal(ctx context.Context, random *rand.Rand, p pattern, donors []pattern) {
	const (
		lowestPrice, priceRange             = 0.6, 0.45 // as shares of the best ratio
		lowestTemperature, temperatureRange = 0.25, 0.75
		leastGrowth, growthRange            = 3, 20 // in nodes
		nodePenalty                         = 0.15
	)
	price := s.Best.Pattern.ratio() * (lowestPrice + priceRange*random.Float64())
	temperature := lowestTemperature + temperatureRange*random.Float64()
	mostNodes := min(maskBits-1, p.nodes()+leastGrowth+int(growthRange*math.Pow(random.Float64(), 2)))
	worth := func(p pattern) float64 {
		return float64(p.weight()) - price*float64(p.cores()) - nodePenalty*float64(p.nodes())
	}
	stop := s.solver.solves + roundSolves/2
	for step := 0; step < roundSteps && s.solver.solves < stop && ctx.Err() == nil; step++ {
		q := p.mutate(random, donors)
		if q.nodes() > mostNodes {
			continue
		}
		allowedLoss := temperature * random.ExpFloat64()
		accepted := worth(q)-worth(p) >= -allowedLoss && s.try(ctx, q)
		if accepted {
			p = q
		}
	}
	s.solver.solves = max(s.solver.solves, stop)
}

// shrink removes subtrees, witness sets and nodes for as long as the ratio holds.
func (s *searcher) shrink(ctx context.Context) {
	for before := (pattern{}); !slices.Equal(before, s.Best.Pattern) && s.Best.Pattern.workable(); {
		before = s.Best.Pattern
		for _, p := range before.smaller() {
			if p.beats(s.Best.Pattern) {
				s.try(ctx, p)
			}
		}
	}
}

// workable reports whether the search can change a pattern. A spider may be too large.
func (p pattern) workable() bool { return p.cores() <= mostCores && p.lay() != nil }

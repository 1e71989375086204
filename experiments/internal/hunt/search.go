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
	Largest   int // the most nodes of a real one
}

var searchTask = worker.Task[round, outcome]{Name: "patterns", Do: func(r round, _ func(outcome)) (outcome, error) {
	ctx, cancel := context.WithTimeout(context.Background(), r.Time)
	defer cancel()
	return r.run(ctx), nil
}}

// The size of a round.
const (
	roundSolves      = 4000
	roundSteps       = 400_000
	solvesPerClosure = 10
)

type searcher struct {
	outcome
	sizer *sizer
	real  map[uint64]bool
}

func (r *round) run(ctx context.Context) outcome {
	random := rand.New(rand.NewPCG(r.Seed, uint64(r.K)<<48^uint64(r.Lambda)<<32^uint64(r.Number)))
	s := &searcher{outcome{Best: r.Best}, &sizer{Cell: r.Cell, model: clp.New(), reach: 3}, map[uint64]bool{}}
	defer s.sizer.model.Close()
	if r.Number%4 == 3 {
		s.sizer.reach = math.MaxInt
	}
	s.try(ctx, star())
	for _, p := range r.Donors {
		if p.beats(s.Best.Pattern) {
			s.try(ctx, p)
		}
	}
	for s.sizer.solves < roundSolves && ctx.Err() == nil {
		start := star()
		switch pick := random.IntN(3); {
		case pick == 0 && s.Best.Pattern.workable():
			start = s.Best.Pattern
		case pick == 1 && len(r.Donors) > 0:
			if p := r.Donors[random.IntN(len(r.Donors))]; s.try(ctx, p) {
				start = p
			}
		}
		s.anneal(ctx, random, start, r.Donors)
	}
	s.shrink(ctx)
	return s.outcome
}

// try reports whether a pattern is real, and keeps it if it is the best so far.
func (s *searcher) try(ctx context.Context, p pattern) bool {
	l := p.lay()
	if l == nil || s.sizer.Cell != (Cell{}) && !l.sparse() {
		return false
	}
	key := l.key()
	if real, known := s.real[key]; known {
		return real
	}
	g := gadget{Pattern: p}
	if s.sizer.Cell != (Cell{}) {
		g.Edges = s.sizer.size(ctx, l)
	} else {
		s.sizer.solves += solvesPerClosure
		g.Sets = s.close(ctx, l)
	}
	real := g.Edges != nil || g.Sets != nil
	if real {
		if s.Largest = max(s.Largest, l.n); p.beats(s.Best.Pattern) {
			s.Best = g
		}
	}
	s.Patterns++
	s.real[key] = real
	return real
}

// anneal walks through real patterns, seeking weight - price·cores. A price below
// the best ratio favours large patterns, and one above it small ones.
func (s *searcher) anneal(ctx context.Context, random *rand.Rand, p pattern, donors []pattern) {
	price := s.Best.Pattern.ratio() * (0.6 + 0.45*random.Float64())
	heat := 0.25 + 0.75*random.Float64()
	most := min(63, p.nodes()+3+int(20*math.Pow(random.Float64(), 2)))
	worth := func(p pattern) float64 {
		return float64(p.weight()) - price*float64(p.cores()) - 0.15*float64(p.nodes())
	}
	stop := s.sizer.solves + roundSolves/2
	for step := 0; step < roundSteps && s.sizer.solves < stop && ctx.Err() == nil; step++ {
		q := p.mutate(random, donors)
		if q.nodes() <= most && worth(q)-worth(p) >= -heat*random.ExpFloat64() && s.try(ctx, q) {
			p = q
		}
	}
	s.sizer.solves = max(s.sizer.solves, stop)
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

package lp

import (
	"container/heap"
	"context"
	"slices"
	"time"

	"pliable/certificate"
	"pliable/internal/clp"
)

// search is the state of branch-and-cut. Costs and bounds are in grains.
type search struct {
	*Solver
	best    []int
	upper   int64
	shift   int
	queue   nodeQueue
	weights int // how many numbers the proof holds
	report  func(lower, upper int64)

	state    []int8
	survived []int32  // the links that the root did not fix to zero
	open     *linkSet // the links that are not fixed to zero
	reduced  []int64
	pool     pool
	history  history

	load    []int64
	loaded  []bool
	scratch []clp.Entry
}

const free, zero, one = 0, 1, 2

// A node is a subproblem: its parent's, with link fixed to value.
type node struct {
	parent   *node
	link     int32
	value    int8
	depth    int
	fixings  []fixing
	children []*node

	bound *bound // the best known, which may be an ancestor's
	lower int64  // its value, in 2^-shift grains
	start *relaxation
	moved float64 // how far the branch moved x
	from  float64 // the parent's objective
}

// Integer returns a cheapest cover and the proof that it is one, by best-first
// branch-and-cut with partition inequalities. If ctx ends, it returns the best
// cover and the best lower bound so far, also with their proof. It tells report,
// if that is not nil, of better bounds. Call it once, after Lazy or Full.
func (s *Solver) Integer(ctx context.Context, report func(lower, upper int64)) *certificate.ILP {
	m := len(s.cost)
	t := &search{
		Solver: s, best: s.cover, upper: s.in.Cost(s.cover) / s.grain, report: report,
		state: make([]int8, m), survived: s.every.links, open: &linkSet{}, reduced: make([]int64, m),
		loaded: make([]bool, m), history: history{links: map[int32]*[2]mean{}},
	}
	t.shift = shiftFor(t.upper)
	root := &node{bound: &bound{shift: t.shift}, start: s.lp.clone()}
	heap.Push(&t.queue, root)
	for t.lower() < t.upper && ctx.Err() == nil && t.timeToGoOn(ctx) {
		at := heap.Pop(&t.queue).(*node)
		t.enter(at)
		switch t.tighten(ctx, at) {
		case interrupted:
			heap.Push(&t.queue, at)
		case fractional:
			t.branch(ctx, at)
		}
		at.start = nil
		if at == root {
			t.survived = slices.Clone(t.open.links)
		}
		if report != nil {
			report(t.lower()*t.grain, t.upper*t.grain)
		}
	}
	p := &certificate.ILP{Lower: t.lower() * t.grain, Upper: t.upper * t.grain, Cover: slices.Sorted(slices.Values(t.best))}
	t.proof(root, p)
	return p
}

// lower returns the least bound of any open node.
func (t *search) lower() int64 {
	if len(t.queue) == 0 {
		return t.upper
	}
	return min(t.upper, t.whole(t.queue[0].lower))
}

// timeToGoOn keeps back from the deadline what it takes to write the proof.
func (t *search) timeToGoOn(ctx context.Context) bool {
	deadline, set := ctx.Deadline()
	return !set || time.Until(deadline) > time.Duration(t.weights)*400*time.Nanosecond
}

// enter sets the fixings and the relaxation to those of a node.
func (t *search) enter(at *node) {
	for _, e := range t.survived {
		t.state[e] = free
	}
	for up := at; up != nil; up = up.parent {
		for _, f := range up.fixings {
			for _, e := range f.one {
				t.state[e] = one
			}
			for i := 0; i < len(f.zero) && up.parent != nil; i++ {
				t.state[f.zero[i]] = zero
			}
		}
		if up.parent != nil {
			t.state[up.link] = up.value
		}
	}
	t.lp.restore(at.start)
	t.reopen(t.survived)
}

// reopen keeps those of links that are not fixed to zero, and drops the other columns.
func (t *search) reopen(links []int32) {
	open := t.open.links[:0]
	for _, e := range links {
		if t.state[e] != zero {
			open = append(open, e)
		}
	}
	t.refill(t.open, open)
}

// nodeQueue is a heap with the least bound first, and the deepest among equals.
type nodeQueue []*node

func (q nodeQueue) Len() int { return len(q) }

func (q nodeQueue) Less(i, j int) bool {
	return q[i].lower < q[j].lower || q[i].lower == q[j].lower && q[i].depth > q[j].depth
}

func (q nodeQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q *nodeQueue) Push(x any) { *q = append(*q, x.(*node)) }

func (q *nodeQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

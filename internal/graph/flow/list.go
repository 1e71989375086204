package flow

import (
	"context"
	"iter"
	"math/rand/v2"
)

// scattered is a fixed pseudo-random order of the nodes. The first i of them
// leave gaps of about n/i, so searches that end at one cost n log n in all.
func scattered(n int) []int {
	return rand.New(rand.NewPCG(1, 1)).Perm(n)
}

// Sweep yields, for each node in turn, the minimum cut between it and the nodes
// before it, if that is below limit. A minimum cut of the graph is among them.
func (g *Network) Sweep(ctx context.Context, limit func() int64) iter.Seq2[int64, []int] {
	return func(yield func(int64, []int) bool) {
		defer clear(g.side)
		for i, v := range scattered(len(g.side)) {
			if i > 0 {
				below := limit()
				value := g.augment(int32(v), source, below)
				g.undo(0)
				if ctx.Err() != nil || value < below && !yield(value, ints(g.queue)) {
					return
				}
			}
			g.side[v] = sink
		}
	}
}

// CutsBetween yields the s side, sorted, of every s-t cut below limit.
//
// It is Vazirani and Yannakakis's scheme: take a minimum cut under the sides fixed
// so far; then, node by node, try the other side and fix the node where it was.
func (g *Network) CutsBetween(ctx context.Context, s, t int, limit int64) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		defer clear(g.side)
		l := lister{g, ctx, nil, yield}
		for _, v := range g.breadthFirst() {
			if int(v) != s && int(v) != t {
				l.order = append(l.order, v)
			}
		}
		g.side[t] = sink
		l.try(int32(s), source, 0, limit)
	}
}

type lister struct {
	g     *Network
	ctx   context.Context
	order []int32
	yield func([]int) bool
}

// try lists the cuts that put v on side s, leave order[next:] open, and need
// less than room more flow. It reports whether to go on.
func (l *lister) try(v int32, s side, next int, room int64) bool {
	g := l.g
	defer g.undo(len(g.log))
	room -= g.augment(v, s, room)
	if room == 0 {
		return true
	}
	g.side[v] = s
	inside, set := g.sourceSide()
	going := l.ctx.Err() == nil && l.yield(set)
	for i := next; going && i < len(l.order); i++ {
		w, stay := l.order[i], sink
		if inside[w] {
			stay = source
		}
		going = l.try(w, -stay, i+1, room)
		g.side[w] = stay
	}
	for _, w := range l.order[next:] {
		g.side[w] = free
	}
	g.side[v] = free
	return going
}

// sourceSide returns the nodes that the sources reach, as marks and as a list.
func (g *Network) sourceSide() ([]bool, []int) {
	inside := make([]bool, len(g.side))
	g.queue = g.queue[:0]
	for v, s := range g.side {
		if s == source {
			inside[v] = true
			g.queue = append(g.queue, int32(v))
		}
	}
	g.spread(inside, 0)
	set := make([]int, 0, len(g.queue))
	for v, in := range inside {
		if in {
			set = append(set, v)
		}
	}
	return inside, set
}

// spread extends g.queue, from position from, by all that it reaches.
func (g *Network) spread(reached []bool, from int) {
	for i := from; i < len(g.queue); i++ {
		for _, a := range g.out[g.queue[i]] {
			if w := g.head[a]; !reached[w] && g.spare[a] > 0 {
				reached[w] = true
				g.queue = append(g.queue, w)
			}
		}
	}
}

// breadthFirst orders the nodes so that each has a fixed neighbour when it is
// tried, which keeps the failing flows short.
func (g *Network) breadthFirst() []int32 {
	reached := make([]bool, len(g.side))
	g.queue = g.queue[:0]
	for v := range reached {
		if !reached[v] {
			reached[v] = true
			g.queue = append(g.queue, int32(v))
			g.spread(reached, len(g.queue)-1)
		}
	}
	return append([]int32(nil), g.queue...)
}

// Clustered orders the nodes in small balls, each grown from the border of an earlier one.
func (g *Network) Clustered() []int {
	const ball = 256
	order, placed := make([]int, 0, len(g.side)), make([]bool, len(g.side))
	var seeds []int32
	for first := range placed {
		for seeds = append(seeds, int32(first)); len(seeds) > 0; {
			g.queue, seeds = append(g.queue[:0], seeds[len(seeds)-1]), seeds[:len(seeds)-1]
			for i, size := 0, 0; i < len(g.queue); i++ {
				if v := g.queue[i]; !placed[v] && size == ball {
					seeds = append(seeds, v)
				} else if !placed[v] {
					placed[v], order, size = true, append(order, int(v)), size+1
					for _, a := range g.out[v] {
						g.queue = append(g.queue, g.head[a])
					}
				}
			}
		}
	}
	return order
}

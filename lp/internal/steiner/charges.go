package steiner

import (
	"context"
	"iter"

	"pliable/family"
	"pliable/internal/graph/flow"
)

// Charges is the oracle of a directed point-to-point connection: a set with a positive charge needs
// an arc out of it. It has no exact way to find the lightest such set, and may miss some. But if x is
// whole and it finds none, the links of x are a cover.
type Charges []int

// Violated grows a set from each terminal. If that finds nothing, it tries the minimum cuts from each
// source to each destination.
func (c Charges) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	return func(yield func(family.Set) bool) {
		at := make([][]family.Edge, len(c))
		for _, e := range x {
			at[e.U] = append(at[e.U], e)
			at[e.V] = append(at[e.V], e)
		}
		var sets []family.Set
		for v := 0; v < len(c) && ctx.Err() == nil; v++ {
			if c[v] != 0 {
				sets = append(sets, c.grow(v, at, one)...)
			}
		}
		if sets == nil {
			sets = c.minimumCuts(ctx, x, one)
		}
		for _, set := range sets {
			if !yield(set) {
				return
			}
		}
	}
}

// grow starts from a terminal and adds, again and again, the node with the most x to the set.
// It returns the first few violated sets on the way, or their complements.
func (c Charges) grow(start int, at [][]family.Edge, one int64) (sets []family.Set) {
	const few = 3
	inside, attachment := make([]bool, len(c)), map[int]int64{start: 0}
	var out, in int64 // x on the arcs that leave the set, and on those that enter it
	for charge := 0; len(attachment) > 0 && len(sets) < few; {
		next := mostAttached(attachment)
		delete(attachment, next)
		inside[next] = true
		charge += c[next]
		for _, e := range at[next] {
			switch other := e.U + e.V - next; {
			case other == next: // a loop
			case inside[other] && e.U == other:
				out -= e.Capacity
			case inside[other]:
				in -= e.Capacity
			case e.V == other:
				out += e.Capacity
				attachment[other] += e.Capacity
			default:
				in += e.Capacity
				attachment[other] += e.Capacity
			}
		}
		if charge > 0 && out < one {
			sets = append(sets, setOf(inside, true))
		}
		if charge < 0 && in < one {
			sets = append(sets, setOf(inside, true).Complement(len(c)))
		}
	}
	return sets
}

// mostAttached takes the lowest node in a tie, so that the map's order does not matter.
func mostAttached(attachment map[int]int64) int {
	best := -1
	for v, weight := range attachment {
		if best < 0 || weight > attachment[best] || weight == attachment[best] && v < best {
			best = v
		}
	}
	return best
}

func (c Charges) minimumCuts(ctx context.Context, x []family.Edge, one int64) (sets []family.Set) {
	keep := func(inside []bool) bool {
		charge := 0
		for v, in := range inside {
			if in {
				charge += c[v]
			}
		}
		if charge > 0 {
			sets = append(sets, setOf(inside, true))
		}
		return false // the nested cuts are not wanted
	}
	g := flow.NewDirected(len(c), arcsOf(x, true), one)
	for s := 0; s < len(c) && ctx.Err() == nil; s++ {
		for t := range c {
			if c[s] > 0 && c[t] < 0 {
				g.NestedCuts(s, t, one, false, keep)
				g.NestedCuts(s, t, one, true, keep)
			}
		}
	}
	return sets
}

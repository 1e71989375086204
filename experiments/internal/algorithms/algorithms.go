// Package algorithms holds the built-in rivals of WGMV, one to a file.
package algorithms

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"

	"pliable/family"
)

// Found is an algorithm's answer.
type Found struct {
	Links        []int
	LeastRounded *big.Rat // the least x that was rounded up, if any was
}

// A Func finds a cover of an instance that has one. Once ctx has ended, its answer is ignored.
type Func func(ctx context.Context, in *family.Instance) (Found, error)

// ErrOtherFamily is the error of an algorithm that is not for the instance's family.
var ErrOtherFamily = errors.New("it is for small cuts only")

var errInfeasible = errors.New("the instance has no cover")

// An Oracle returns some of the sets that the links leave uncovered, if there are any.
type Oracle func(links []int) []family.Set

// NewOracle gives the cores of an implicit family, and all the uncovered sets of a listed one.
func NewOracle(ctx context.Context, in *family.Instance) Oracle {
	if f, implicit := in.Reduced().Family.(family.Implicit); implicit {
		return func(links []int) []family.Set { return f.Cores(ctx, pick(in, links)) }
	}
	sets, _ := in.Cuts(ctx, math.MaxInt)
	t := newTable(len(in.Nodes), sets)
	return func(links []int) (missed []family.Set) {
		open := t.all()
		for _, link := range links {
			t.clearCovered(open, in.Links[link])
		}
		for i, s := range sets {
			if open[i/64]>>(i%64)&1 == 1 {
				missed = append(missed, s)
			}
		}
		return missed
	}
}

func pick(in *family.Instance, links []int) []family.Link {
	picked := make([]family.Link, len(links))
	for i, link := range links {
		picked[i] = in.Links[link]
	}
	return picked
}

// reverseDelete drops, last to first, each link that a cover can spare.
func reverseDelete(ctx context.Context, in *family.Instance, cover []int) (kept []int) {
	residual, _ := in.Residual(ctx)
	for i := 0; i < len(cover) && ctx.Err() == nil; i++ {
		residual.Add(in.Links[cover[i]])
	}
	for i := len(cover) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if !residual.Drop(i) {
			kept = append(kept, cover[i])
		}
	}
	return kept
}

// A table has a bit for each node and set.
type table struct {
	holding [][]uint64
	sets    int
}

func newTable(n int, sets []family.Set) table {
	t := table{make([][]uint64, n), len(sets)}
	for v := range t.holding {
		t.holding[v] = make([]uint64, (len(sets)+63)/64)
	}
	for i, s := range sets {
		for _, v := range s {
			t.holding[v][i/64] |= 1 << (i % 64)
		}
	}
	return t
}

func (t table) all() (words []uint64) {
	for left := t.sets; left > 0; left -= 64 {
		words = append(words, math.MaxUint64>>max(0, 64-left))
	}
	return words
}

func (t table) countCovered(open []uint64, l family.Link) (count int) {
	u, v := t.holding[l.U][:len(open)], t.holding[l.V][:len(open)]
	for w, word := range open {
		count += bits.OnesCount64(word & (u[w] ^ v[w]))
	}
	return count
}

func (t table) clearCovered(open []uint64, l family.Link) {
	for w := range open {
		open[w] &^= t.holding[l.U][w] ^ t.holding[l.V][w]
	}
}

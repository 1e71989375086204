// Package bittable keeps a bit for each node and set, so that a link is tried against 64 sets at once.
package bittable

import (
	"math"
	"math/bits"
)

// A Table says which sets hold which nodes. Sets are numbered in the order of adding.
// A selection of sets is a slice of words in which bit i%64 of word i/64 stands for set i.
type Table struct {
	holding [][]uint64 // of each node, the sets that hold it
	sets    int
	inward  uint64 // all ones if a pair also covers the sets that it enters
}

// New returns a table in which the pair (u, v) covers the sets that hold exactly one of u and v.
func New[Set ~[]int](nodes int, sets []Set) *Table {
	t := &Table{holding: make([][]uint64, nodes), inward: math.MaxUint64}
	words := (len(sets) + 63) / 64
	all := make([]uint64, nodes*words)
	for v := range t.holding {
		t.holding[v] = all[v*words : v*words : (v+1)*words]
	}
	for _, s := range sets {
		t.Add(s)
	}
	return t
}

// NewDirected returns an empty table in which the pair (u, v) covers the sets that hold u and not v.
func NewDirected(nodes int) *Table { return &Table{holding: make([][]uint64, nodes)} }

// Add enters a set.
func (t *Table) Add(set []int) {
	if t.sets%64 == 0 {
		for v := range t.holding {
			t.holding[v] = append(t.holding[v], 0)
		}
	}
	for _, v := range set {
		t.holding[v][t.sets/64] |= 1 << (t.sets % 64)
	}
	t.sets++
}

// All returns the selection of every set, in the memory of words.
func (t *Table) All(words []uint64) []uint64 {
	words = words[:0]
	for left := t.sets; left > 0; left -= 64 {
		words = append(words, math.MaxUint64>>max(0, 64-left))
	}
	return words
}

// Holding returns the selection of the sets that hold v. The caller must not change it.
func (t *Table) Holding(v int) []uint64 { return t.holding[v] }

// covered combines a word of the sets that hold u with the same word for v.
func (t *Table) covered(u, v uint64) uint64 { return (u ^ v) & (u | t.inward) }

// Covers reports whether (u, v) covers set i.
func (t *Table) Covers(u, v, i int) bool {
	return t.covered(t.holding[u][i/64], t.holding[v][i/64])>>(i%64)&1 == 1
}

// ClearCovered takes the sets that (u, v) covers out of a selection.
func (t *Table) ClearCovered(selection []uint64, u, v int) {
	from, to := t.holding[u][:len(selection)], t.holding[v][:len(selection)]
	for w := range selection {
		selection[w] &^= t.covered(from[w], to[w])
	}
}

// CountCovered returns how many sets of a selection (u, v) covers.
func (t *Table) CountCovered(selection []uint64, u, v int) (count int) {
	from, to := t.holding[u][:len(selection)], t.holding[v][:len(selection)]
	for w, word := range selection {
		count += bits.OnesCount64(word & t.covered(from[w], to[w]))
	}
	return count
}

// AddToCovered adds amount to the load of each set of a selection that (u, v) covers.
// There must be 64 loads for each word.
func (t *Table) AddToCovered(load []float64, selection []uint64, u, v int, amount float64) {
	from, to := t.holding[u][:len(selection)], t.holding[v][:len(selection)]
	for w, selected := range selection {
		block := (*[64]float64)(load[64*w:])
		for word := selected & t.covered(from[w], to[w]); word != 0; word &= word - 1 {
			block[bits.TrailingZeros64(word)&63] += amount
		}
	}
}

// AppendCovered appends the numbers, from first on, of the sets that (u, v) covers.
func (t *Table) AppendCovered(sets []int32, u, v, first int) []int32 {
	from, to := t.holding[u], t.holding[v]
	for w := first / 64; w < len(from); w++ {
		for word := t.covered(from[w], to[w]); word != 0; word &= word - 1 {
			if i := 64*w + bits.TrailingZeros64(word); i >= first {
				sets = append(sets, int32(i))
			}
		}
	}
	return sets
}

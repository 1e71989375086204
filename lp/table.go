package lp

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"pliable/family"
)

// A table holds the sets of F that are known: all of them if F was listed, and
// otherwise those that separation has found. It stores a bit for each node and
// set, so the sets that a link covers are the XOR of two rows of words.
type table struct {
	complete bool
	sets     []family.Set
	rows     map[int]*row
	bits     [][]uint64
	byHash   map[uint64][]int
	load     []float64
	open     []uint64
}

func newTable(n int, cuts []family.Set) *table {
	t := &table{complete: cuts != nil, rows: map[int]*row{}, bits: make([][]uint64, n), byHash: map[uint64][]int{}}
	for _, s := range cuts {
		t.add(s)
	}
	return t
}

// add returns the number of s, entering it if it is new.
func (t *table) add(s family.Set) int {
	hash := uint64(len(s))
	for _, v := range s {
		hash = (hash ^ uint64(v)) * 0x9e3779b97f4a7c15
	}
	for _, i := range t.byHash[hash] {
		if slices.Equal(t.sets[i], s) {
			return i
		}
	}
	i := len(t.sets)
	t.sets, t.byHash[hash] = append(t.sets, s), append(t.byHash[hash], i)
	if i%64 == 0 {
		for v := range t.bits {
			t.bits[v] = append(t.bits[v], 0)
		}
	}
	for _, v := range s {
		t.bits[v][i/64] |= 1 << (i % 64)
	}
	return i
}

func (t *table) row(i int) *row {
	if t.rows[i] == nil {
		t.rows[i] = &row{parts: t.sets[i : i+1 : i+1], rhs: 1}
	}
	return t.rows[i]
}

// all fills words with a bit for every set.
func (t *table) all(words []uint64) []uint64 {
	words = words[:0]
	for left := len(t.sets); left > 0; left -= 64 {
		words = append(words, math.MaxUint64>>max(0, 64-left))
	}
	return words
}

// covers reports whether l covers set i.
func (t *table) covers(l family.Link, i int) bool {
	return (t.bits[l.U][i/64]^t.bits[l.V][i/64])>>(i%64)&1 == 1
}

// strike clears the bits of the sets that l covers.
func (t *table) strike(words []uint64, l family.Link) {
	u, v := t.bits[l.U][:len(words)], t.bits[l.V][:len(words)]
	for w := range words {
		words[w] &^= u[w] ^ v[w]
	}
}

// A share is a link with a positive x.
type share struct {
	family.Link
	index int32
	x     float64
}

// lighter returns the sets with x(δ(S)) below limit, and leaves that sum in t.load.
func (t *table) lighter(x []share, limit float64) []int {
	t.open = t.all(t.open)
	t.load = append(t.load[:0], make([]float64, 64*len(t.open))...)
	for _, e := range x {
		if e.x >= limit {
			t.strike(t.open, e.Link)
		}
	}
	for _, e := range x {
		u, v := t.bits[e.U], t.bits[e.V]
		for w, open := range t.open {
			load := (*[64]float64)(t.load[64*w:])
			for word := open & (u[w] ^ v[w]); word != 0; word &= word - 1 {
				load[bits.TrailingZeros64(word)&63] += e.x
			}
		}
	}
	var found []int
	for w, word := range t.open {
		for ; word != 0; word &= word - 1 {
			if i := 64*w + bits.TrailingZeros64(word); t.load[i] < limit {
				found = append(found, i)
			}
		}
	}
	return found
}

// violation is the least by which a row must fail in floating point to be added.
const violation = 1e-6

// violatedCuts returns some rows of (P) that x violates, the worst first.
func (s *Solver) violatedCuts(ctx context.Context, x []share) []*row {
	t := s.known
	found := t.lighter(x, 1-violation)
	if len(found) == 0 && !t.complete {
		const one = 1 << 30
		var edges []family.Edge
		for _, e := range x {
			edges = append(edges, family.Edge{U: e.U, V: e.V, Capacity: int64(math.Ceil(e.x * one))})
		}
		if s.discover(ctx, edges, one-one>>18) {
			found = t.lighter(x, 1-violation)
		}
	}
	slices.SortFunc(found, func(a, b int) int {
		return cmp.Or(cmp.Compare(t.load[a], t.load[b]), len(t.sets[a])-len(t.sets[b]), a-b)
	})
	var rows []*row
	for _, i := range found[:min(len(found), max(20, s.n/2))] {
		rows = append(rows, t.row(i))
	}
	return rows
}

// discover asks an implicit family for sets lighter than one, enters them, and
// reports whether there were any.
func (s *Solver) discover(ctx context.Context, x []family.Edge, one int64) bool {
	count := 0
	for set := range s.in.Family.(family.Implicit).Violated(ctx, x, one) {
		s.known.add(set)
		if count++; count > 2*s.n {
			break
		}
	}
	return count > 0
}

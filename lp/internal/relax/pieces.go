package relax

import (
	"context"
	"iter"
	"slices"

	"pliable/family"
	"pliable/internal/graph/flow"
)

// A side of a small cut falls into connected pieces, which are small cuts too, and whose cuts add up.
// So where k is at most twice the minimum cut, the pieces are the whole family. Where it is at most
// three times that, the other sets are unions of two pieces.

// listPieces enters the pieces if they are few. If k is small enough, it then marks the table as complete, or
// installs the oracle of unions.
func (p *Problem) listPieces(ctx context.Context, f family.SmallCuts) {
	const mostNodes, setsPerNode, tableBits = 1 << 21, 10, 1 << 28
	edges := make([]flow.Edge, len(f.Edges))
	for i, e := range f.Edges {
		edges[i] = flow.Edge(e)
	}
	var sets []family.Set
	var cuts []int64
	room := mostNodes
	for s, cut := range flow.New(f.N, edges, f.K).Pieces(ctx, f.K) {
		room -= len(s)
		if room < 0 || len(sets) > min(setsPerNode*p.N, tableBits/p.N) {
			return
		}
		set := family.Set(s)
		if 2*len(s) > p.N {
			set = set.Complement(p.N)
		}
		sets = append(sets, set)
		cuts = append(cuts, cut)
	}
	if ctx.Err() != nil || sets == nil {
		return
	}
	minCut := slices.Min(cuts)
	p.Known = NewTable(p.N, sets)
	p.Known.Complete = 2*minCut >= f.K
	if 3*minCut >= f.K {
		p.Oracle = &unions{general: p.Oracle, table: p.Known, cuts: cuts, minCut: minCut, k: f.K}
	}
}

// unions is the oracle of the unions of two pieces. It leaves the pieces themselves to the table.
type unions struct {
	general   Oracle
	table     *Table
	cuts      []int64 // of the pieces, which are the table's first sets
	minCut, k int64
}

// Violated uses that two pieces that x covers make a violated union only if links of x cover both.
// It takes their symmetric difference, which is a small cut also if they overlap.
func (u *unions) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	const finestScale = 1 << 40 // on a finer scale, the loads might overflow
	if one > finestScale {
		return u.general.Violated(ctx, x, one)
	}
	return func(yield func(family.Set) bool) {
		count := len(u.cuts)
		covered, linksOf := make([][]int32, len(x)), make([][]int32, count)
		load, shared := make([]int64, count), make([]int64, count)
		var scratch []int32
		for i, e := range x {
			scratch = u.table.bits.AppendCovered(scratch[:0], e.U, e.V, 0)
			for _, piece := range scratch {
				if e.Capacity > 0 && u.canPair(int(piece)) {
					covered[i] = append(covered[i], piece)
					linksOf[piece] = append(linksOf[piece], int32(i))
					load[piece] += min(e.Capacity, one)
				}
			}
		}
		for a := 0; a < count && ctx.Err() == nil; a++ {
			partners := scratch[:0]
			for _, i := range linksOf[a] {
				for _, b := range covered[i] {
					if int(b) >= a {
						break
					}
					if shared[b] == 0 {
						partners = append(partners, b)
					}
					shared[b] += min(x[i].Capacity, one)
				}
			}
			for _, b := range partners {
				isSmall := u.cuts[a]+u.cuts[b] < u.k
				violated := isSmall && load[a]+load[b]-2*shared[b] < one
				shared[b] = 0
				if violated && !yield(symmetricDifference(u.table.Sets[a], u.table.Sets[b])) {
					return
				}
			}
			scratch = partners
		}
	}
}

// canPair reports whether a set of the table is a piece that leaves room below k for a second one.
func (u *unions) canPair(set int) bool { return set < len(u.cuts) && u.cuts[set]+u.minCut < u.k }

// symmetricDifference returns the nodes that are in exactly one of two sets.
func symmetricDifference(a, b family.Set) (set family.Set) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			set = append(set, a[0])
			a = a[1:]
		case b[0] < a[0]:
			set = append(set, b[0])
			b = b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(set, a...), b...)
}

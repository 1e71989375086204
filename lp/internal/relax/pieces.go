package relax

import (
	"context"
	"iter"
	"slices"

	"pliable/family"
	"pliable/internal/graph/flow"
)

// A side of a small cut falls into connected pieces, which are small cuts too, and whose cuts add up.
// So where k is at most twice the least cut, the pieces are the whole family. Where it is at most three
// times that, the other sets are unions of two pieces.

// seed enters the pieces if they are few, and makes use of that if it can.
func (p *Problem) seed(ctx context.Context, f family.SmallCuts) {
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
	least := slices.Min(cuts)
	p.Known = NewTable(p.N, sets)
	p.Known.Complete = 2*least >= f.K
	if 3*least >= f.K {
		p.Oracle = &unions{general: p.Oracle, table: p.Known, cuts: cuts, least: least, k: f.K}
	}
}

// unions is the oracle of the unions of two pieces. It leaves the pieces themselves to the table.
type unions struct {
	general  Oracle
	table    *Table
	cuts     []int64 // of the pieces, which are the table's first sets
	least, k int64
}

// Violated uses that two pieces that x covers make a violated union only if links of x cover both.
// It takes their symmetric difference, which is a small cut also if they overlap.
func (u *unions) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	const finest = 1 << 40 // on a finer scale, the loads might overflow
	if one > finest {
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
				if int(piece) < count && u.cuts[piece]+u.least < u.k && e.Capacity > 0 {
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
				violated := u.cuts[a]+u.cuts[b] < u.k && load[a]+load[b]-2*shared[b] < one
				shared[b] = 0
				if violated && !yield(u.difference(u.table.Sets[a], u.table.Sets[b])) {
					return
				}
			}
			scratch = partners
		}
	}
}

// difference returns the nodes that are in exactly one of two sets.
func (u *unions) difference(a, b family.Set) (set family.Set) {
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

package relax

import (
	"context"
	"iter"
	"slices"

	"pliable/family"
	"pliable/internal/graph/bittable"
	"pliable/internal/graph/flow"
)

// A side of a small cut falls into connected pieces, which are small cuts too, and whose cuts add up.
// So where k is at most twice the minimum cut, the pieces are the whole family. Where it is at most
// three times that, the other sets are unions of two pieces.

// A Listing is the sets of a family that are known from the start: all of them, the pieces of small cuts, or none.
type Listing struct {
	Sets     []family.Set
	Complete bool

	unions *unions // if the other sets are unions of two of these
}

// List takes the result of in.Cuts. If that is nil, it lists the pieces of small cuts, provided that they are few.
func List(ctx context.Context, in *family.Instance, cuts []family.Set) Listing {
	f, small := family.AsSmallCuts(in.Family)
	if cuts != nil || !small {
		return Listing{Sets: cuts, Complete: cuts != nil}
	}
	const mostNodes, setsPerNode, tableBits = 1 << 21, 10, 1 << 28
	var sets []family.Set
	var values []int64
	room := mostNodes
	for s, cut := range Network(f).Pieces(ctx, f.K) {
		room -= len(s)
		if room < 0 || len(sets) > min(setsPerNode*f.N, tableBits/f.N) {
			return Listing{}
		}
		sets = append(sets, SmallerSide(s, f.N))
		values = append(values, cut)
	}
	if ctx.Err() != nil || sets == nil {
		return Listing{}
	}
	minCut := slices.Min(values)
	known := Listing{Sets: sets, Complete: 2*minCut >= f.K}
	if !known.Complete && 3*minCut >= f.K {
		known.unions = &unions{general: f, k: f.K}
		for i, cut := range values {
			if cut+minCut < f.K {
				known.unions.pieces = append(known.unions.pieces, sets[i])
				known.unions.cuts = append(known.unions.cuts, cut)
			}
		}
		known.unions.bits = bittable.New(f.N, known.unions.pieces)
	}
	return known
}

// Network returns the graph of small cuts, for flows of up to k.
func Network(f family.SmallCuts) *flow.Network {
	edges := make([]flow.Edge, len(f.Edges))
	for i, e := range f.Edges {
		edges[i] = flow.Edge(e)
	}
	return flow.New(f.N, edges, f.K)
}

// SmallerSide returns a subset of n nodes, or its complement if that is smaller.
func SmallerSide(s family.Set, n int) family.Set {
	if 2*len(s) > n {
		return s.Complement(n)
	}
	return s
}

// Deciding returns sets such that an x on the instance's links which covers these covers the whole
// family. It returns nil if it knows no short list of that kind.
func (l Listing) Deciding(ctx context.Context, in *family.Instance) []family.Set {
	const unionsPerPiece, pairsPerLink = 4, 50
	if l.Complete {
		return l.Sets
	}
	if l.unions == nil {
		return nil
	}
	x, pairs, all := make([]family.Edge, len(in.Links)), 0, l.unions.bits.All(nil)
	for i, link := range in.Links {
		x[i] = family.Edge{U: link.U, V: link.V, Capacity: 1}
		covered := l.unions.bits.CountCovered(all, link.U, link.V)
		pairs += covered * (covered - 1) / 2
	}
	if pairs > pairsPerLink*len(x) {
		return nil
	}
	sets := slices.Clone(l.Sets)
	for u := range l.unions.shared(ctx, x, 1) {
		sets = append(sets, SmallerSide(u.nodes(), len(in.Nodes)))
		if len(sets) > (1+unionsPerPiece)*len(l.Sets) {
			return nil
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	return sets
}

// unions is the oracle of the unions of two pieces. It leaves the pieces themselves to the table.
type unions struct {
	general Oracle
	pieces  []family.Set // those that leave room below k for a second one
	cuts    []int64      // of each
	bits    *bittable.Table
	k       int64
}

// A union is two pieces whose cuts add up to less than k.
type union struct {
	a, b family.Set
	load int64 // of x on their symmetric difference
}

// Violated uses that two pieces that x covers make a violated union only if links of x cover both.
func (u *unions) Violated(ctx context.Context, x []family.Edge, one int64) iter.Seq[family.Set] {
	const finestScale = 1 << 40 // on a finer scale, the loads might overflow
	if one > finestScale {
		return u.general.Violated(ctx, x, one)
	}
	return func(yield func(family.Set) bool) {
		for found := range u.shared(ctx, x, one) {
			if found.load < one && !yield(found.nodes()) {
				return
			}
		}
	}
}

// shared yields the unions whose pieces are both covered by one link of x. No link weighs more than one.
func (u *unions) shared(ctx context.Context, x []family.Edge, one int64) iter.Seq[union] {
	return func(yield func(union) bool) {
		count := len(u.cuts)
		covered, linksOf := make([][]int32, len(x)), make([][]int32, count)
		load, shared := make([]int64, count), make([]int64, count)
		for i, e := range x {
			if e.Capacity > 0 {
				covered[i] = u.bits.AppendCovered(nil, e.U, e.V, 0)
			}
			for _, piece := range covered[i] {
				linksOf[piece] = append(linksOf[piece], int32(i))
				load[piece] += min(e.Capacity, one)
			}
		}
		var partners []int32
		for a := 0; a < count && ctx.Err() == nil; a++ {
			partners = partners[:0]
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
				found := union{a: u.pieces[a], b: u.pieces[b], load: load[a] + load[b] - 2*shared[b]}
				shared[b] = 0
				if u.cuts[a]+u.cuts[b] < u.k && !yield(found) {
					return
				}
			}
		}
	}
}

// nodes returns those in exactly one of the two pieces, which are a small cut also if the pieces overlap.
func (u union) nodes() (set family.Set) {
	a, b := u.a, u.b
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

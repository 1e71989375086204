package algorithms

import (
	"container/heap"
	"context"

	"pliable/family"
	"pliable/internal/graph/bittable"
)

// Greedy takes, again and again, the link of least cost for each cut that it newly covers,
// and then runs reverse delete. Where the cuts are too many to list it counts the cores:
// it covers those, asks for the next, and so on.
func Greedy(ctx context.Context, in *family.Instance) (Found, error) {
	n, missed := len(in.Nodes), NewOracle(ctx, in)
	var cover []int
	// A cut takes n words of memory, a step for each link to price, and up to n² steps to list.
	const cuts, words, pricing, listing = 1 << 16, 1 << 26, 1 << 35, 1 << 36
	sets, listed := in.Cuts(ctx, min(cuts, words/n, pricing/(len(in.Links)+1), listing/n/n))
	if !listed {
		sets = missed(nil)
	}
	for ; len(sets) > 0 && ctx.Err() == nil; sets = missed(cover) {
		more := coverGreedily(ctx, in, sets)
		if more == nil {
			return Found{}, errInfeasible
		}
		cover = append(cover, more...)
	}
	return Found{Links: reverseDelete(ctx, in, cover)}, nil
}

// coverGreedily looks at a link's price again only when it comes first, since prices only rise.
func coverGreedily(ctx context.Context, in *family.Instance, sets []family.Set) (cover []int) {
	count, take := counters(len(in.Nodes), sets)
	price := func(link int) (offer, bool) {
		covered := count(in.Links[link])
		return offer{float64(in.Links[link].Cost) / float64(covered), link}, covered > 0
	}
	var queue offers
	for link := range in.Links {
		if o, useful := price(link); useful {
			queue = append(queue, o)
		}
	}
	heap.Init(&queue)
	for left := len(sets); left > 0 && len(queue) > 0 && ctx.Err() == nil; {
		switch now, useful := price(queue[0].link); {
		case !useful:
			heap.Pop(&queue)
		case now == queue[0]:
			left -= count(in.Links[now.link])
			cover = append(cover, now.link)
			take(in.Links[now.link])
		default:
			queue[0] = now
			heap.Fix(&queue, 0)
		}
	}
	return cover
}

// counters return how many open sets a link covers, and close those. They keep bits for
// large sets, and lists for small ones such as cores.
func counters(n int, sets []family.Set) (count func(family.Link) int, take func(family.Link)) {
	size := 0
	for _, s := range sets {
		size += len(s)
	}
	if 64*size > n*len(sets) {
		t := bittable.New(n, sets)
		open := t.All(nil)
		count = func(l family.Link) int { return t.CountCovered(open, l.U, l.V) }
		take = func(l family.Link) { t.ClearCovered(open, l.U, l.V) }
		return count, take
	}
	at, closed := make([][]int, n), make([]bool, len(sets))
	for i, s := range sets {
		for _, v := range s {
			at[v] = append(at[v], i)
		}
	}
	visit := func(l family.Link, closing bool) (covered int) {
		for _, ends := range [2][2]int{{l.U, l.V}, {l.V, l.U}} {
			for _, i := range at[ends[0]] {
				if !closed[i] && !sets[i].Has(ends[1]) {
					covered++
					closed[i] = closing
				}
			}
		}
		return covered
	}
	return func(l family.Link) int { return visit(l, false) }, func(l family.Link) { visit(l, true) }
}

type offer struct {
	price float64
	link  int
}

type offers []offer

func (q offers) Len() int { return len(q) }
func (q offers) Less(i, j int) bool {
	return q[i].price < q[j].price || q[i].price == q[j].price && q[i].link < q[j].link
}
func (q offers) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *offers) Push(x any)   { *q = append(*q, x.(offer)) }
func (q *offers) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

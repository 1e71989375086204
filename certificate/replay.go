package certificate

import (
	"cmp"
	"container/heap"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// A core is a minimal uncovered set, whose y has been rising since a time.
type core struct {
	nodes []int
	since *big.Rat
}

// A run is phase 1 of WGMV. Time is the sum of the raises so far. A link's load
// grows at a rate that is the number of cores that it covers, and its slack at
// time t is rest - rate·t.
type run struct {
	*checker
	now          *big.Rat
	coresAt      [][]*core
	tightAt      [][]int32 // the links at each node that are not left out
	rank         []int     // of each link, in a tie
	rest         []*big.Rat
	rate, change []int64
	latest       []*deadline // of each link that covers a core
	deadlines    deadlines
	y            map[string]*big.Rat
}

// replay runs both phases of WGMV, and accepts only their cover and their dual.
// It leaves out the links that the claimed y does not make tight. If it then arrives at
// that y, they were never tight on the way, and so a run with them is the same run.
func (k *checker) replay(w *WGMV) error {
	m := len(k.links)
	r := &run{checker: k, now: new(big.Rat), coresAt: make([][]*core, k.n), rank: make([]int, m), rest: make([]*big.Rat, m),
		rate: make([]int64, m), change: make([]int64, m), latest: make([]*deadline, m), y: map[string]*big.Rat{}}
	for link := range r.rank {
		r.rank[link] = link
	}
	for _, links := range k.linksAt {
		r.tightAt = append(r.tightAt, slices.DeleteFunc(slices.Clone(links), func(link int32) bool { return !k.tight[link] }))
	}
	for i, link := range w.Order {
		if link < 0 || link >= m || r.rank[link] < 0 {
			return fmt.Errorf("link %d of the order is unknown or is repeated", link)
		}
		r.rank[link] = i - len(w.Order)
	}

	// Phase 1: raise the cores until a link that covers one is tight, and buy it.
	family, cores := k.residual()
	r.replace(nil, cores)
	var bought []int
	var reasons [][]*core
	for len(r.deadlines) > 0 {
		if first := heap.Pop(&r.deadlines).(*deadline); first == r.latest[first.link] {
			covered := r.coveredBy(first.link)
			r.now, bought = first.time, append(bought, first.link)
			r.replace(covered, family.buy(first.link, covered))
			reasons = append(reasons, slices.DeleteFunc(covered, func(c *core) bool { return len(c.nodes) > 100 }))
		}
	}

	// Phase 2: last to first, drop each link that the cover can spare. A link that
	// is alone on a core that it once covered plainly stays.
	kept := make([]bool, m)
	for i, link := range slices.Backward(bought) {
		alone := func(c *core) bool {
			others := 0
			k.crossing(c.nodes, k.links, r.tightAt, func(e int32) {
				if kept[e] {
					others++
				}
			})
			return others == 0
		}
		kept[link] = slices.ContainsFunc(reasons[i], alone) || !family.drop(i, link)
	}

	for _, d := range w.Y {
		if value := r.y[key(d.Set)]; value == nil || value.Cmp(d.Value) != 0 {
			return fmt.Errorf("this is not WGMV's dual: a replay gives the set %s another value", brief(d.Set))
		}
		delete(r.y, key(d.Set))
	}
	if len(r.y) > 0 {
		return errors.New("this is not WGMV's dual: a replay raises more sets")
	}
	cover := slices.DeleteFunc(bought, func(link int) bool { return !kept[link] })
	if len(cover) != len(w.Cover) || slices.ContainsFunc(w.Cover, func(link int) bool { return !kept[link] }) {
		return fmt.Errorf("this is not WGMV's cover: in a replay, the algorithm keeps the links %s", brief(cover))
	}
	return nil
}

func (r *run) coveredBy(link int) []*core {
	u, v := r.coresAt[r.links[link][0]], r.coresAt[r.links[link][1]]
	r.spend(len(u) * len(v))
	return slices.DeleteFunc(slices.Concat(u, v), func(c *core) bool { return slices.Contains(u, c) && slices.Contains(v, c) })
}

// replace ends some cores and starts others, at the present time.
func (r *run) replace(ended []*core, born [][]int) {
	var touched []int32
	count := func(s []int, change int64) {
		r.crossing(s, r.links, r.tightAt, func(link int32) { r.change[link] += change; touched = append(touched, link) })
	}
	for _, c := range ended {
		if value := new(big.Rat).Sub(r.now, c.since); value.Sign() > 0 {
			r.y[key(slices.Sorted(slices.Values(c.nodes)))] = value
		}
		for _, v := range c.nodes {
			r.coresAt[v] = slices.DeleteFunc(r.coresAt[v], func(d *core) bool { return d == c })
		}
		count(c.nodes, -1)
	}
	for _, s := range born {
		c := &core{s, r.now}
		for _, v := range s {
			r.coresAt[v] = append(r.coresAt[v], c)
		}
		count(s, 1)
	}
	for _, link := range touched {
		if r.change[link] != 0 {
			r.reschedule(int(link))
		}
	}
}

func (r *run) reschedule(link int) {
	if r.rest[link] == nil {
		r.rest[link] = big.NewRat(r.links[link][2], 1)
	}
	r.spend(200)
	r.add(r.rest[link], new(big.Rat).Mul(r.now, new(big.Rat).SetInt64(r.change[link])))
	r.rate[link], r.change[link], r.latest[link] = r.rate[link]+r.change[link], 0, nil
	if r.rate[link] > 0 {
		d := &deadline{link: link, rank: r.rank[link], time: new(big.Rat).Quo(r.rest[link], new(big.Rat).SetInt64(r.rate[link]))}
		d.rounded, d.exact = d.time.Float64()
		r.latest[link] = d
		heap.Push(&r.deadlines, d)
	}
}

// A deadline is the time at which a link becomes tight if its rate stays.
type deadline struct {
	link, rank int
	time       *big.Rat
	rounded    float64 // rounding to the nearest keeps the order, so this decides where it differs
	exact      bool
}

type deadlines []*deadline

func (q deadlines) Len() int      { return len(q) }
func (q deadlines) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *deadlines) Push(x any)   { *q = append(*q, x.(*deadline)) }

func (q deadlines) Less(i, j int) bool {
	a, b := q[i], q[j]
	order := cmp.Compare(a.rounded, b.rounded)
	if order == 0 && (!a.exact || !b.exact) {
		order = a.time.Cmp(b.time)
	}
	return order < 0 || order == 0 && a.rank < b.rank
}

func (q *deadlines) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

package certificate

import (
	"math/big"
	"slices"
)

// cutsBelow is the family of the proper sets whose cut is below k.
type cutsBelow struct {
	*checker
	network *edgeList
	k       int64
}

// A cutFamily may be all the cuts below some k in some graph.
type cutFamily interface {
	// asCuts returns those, or nil.
	asCuts() *cutsBelow
}

// cutsOf returns a family as the cuts below some k, or nil.
func cutsOf(family kind) *cutsBelow {
	if f, ok := family.(cutFamily); ok {
		return f.asCuts()
	}
	return nil
}

// smallCuts is the kind of that name, which also has a λ.
type smallCuts struct{ *cutsBelow }

func newSmallCuts(k *checker, f *Family) kind {
	if f.K < 1 || f.K > limit/2 {
		refuse("k is out of range")
	}
	return smallCuts{&cutsBelow{checker: k, network: k.index(k.capacities(f.Edges)), k: f.K}}
}

// lambda is the least flow from a node to those before it. No cut is above the degree of node 0.
func (f smallCuts) lambda() int64 {
	least := f.cut([]int{0}, f.network)
	g := f.graph(f.network.all, min(least, limit-1))
	g.sweep(func(v int32) bool {
		least = g.flow(v, least)
		return true
	})
	return least
}

func (f *cutsBelow) asCuts() *cutsBelow { return f }

func (f *cutsBelow) contains(s []int) bool { return f.proper(s) && f.cut(s, f.network) < f.k }

func (f *cutsBelow) count(most int) (count int) {
	f.graph(f.network.all, f.k).everyCut(func() bool {
		count++
		return count <= most
	})
	return count
}

// lightSet weighs each pair by capacity/k + x, and a whole link by 2. A light
// set of F then weighs less than 2 - 1/k. If x is feasible, every cut weighs
// at least 1, and so there are only polynomially many to look at. One of the
// connected pieces of a light set of F is light and in F too, so those are enough.
func (f *cutsBelow) lightSet(x []X) ([]int, bool) {
	w := f.weigh(x, finestScale)
	shares := map[int64]int64{}
	share := func(capacity int64) int64 {
		if _, known := shares[capacity]; !known {
			shares[capacity] = scaled(big.NewRat(min(capacity, f.k), f.k), big.NewInt(w.one)).Int64()
		}
		return shares[capacity]
	}
	mixed, allWhole := slices.Clone(w.edges.all), true
	for i := range mixed {
		if mixed[i].value == w.one {
			mixed[i].value *= 2
		} else {
			allWhole = false
		}
	}
	for _, e := range f.network.all {
		mixed = append(mixed, edge{u: e.u, v: e.v, value: share(e.value)})
	}
	g := f.graph(mixed, share(f.k-1)+w.one)
	if allWhole {
		g.room = share(f.k-1) + 1 // x is 0 on a light set
	} else {
		g.and(f.graph(f.network.all, f.k).and(w.support()))
	}
	found := !g.everyConnected(w.covered)
	return w.light, found
}

// cutResidual holds the network with an edge of capacity k for each link bought. The cores
// of small cuts are disjoint, and their nodes are on the far side. A new core holds
// the link just bought, since it holds a core that the link has ended.
type cutResidual struct {
	*cutsBelow
	g     *graph
	cores int
}

// residual frees one node after another. A core that then avoids the far side holds that node.
func (f *cutsBelow) residual() (residual, [][]int) {
	r := &cutResidual{cutsBelow: f, g: f.graph(f.network.all, f.k)}
	for v := range r.g.side {
		r.g.side[v] = far
	}
	var cores [][]int
	for i, v := range scattered(f.n) {
		r.g.side[v] = unfixed
		if i < f.n-1 || r.cores > 0 { // else nothing is far, and the set of all nodes would pass for a core
			cores = append(cores, r.core(int32(v))...)
		}
	}
	return r, cores
}

// core returns a minimal set that holds v, avoids the far side and has a cut below k, if
// there is one. It starts from a minimum cut, and gives up each node that the cut can do without.
func (r *cutResidual) core(v int32) [][]int {
	g := r.g
	defer g.undo(0)
	room := g.push(v, near, r.k)
	if room == 0 {
		return nil
	}
	s := []int{int(v)}
	var outside []int
	g.side[v] = near
	for _, w := range slices.Clone(g.queue[1:]) {
		if g.side[w] != unfixed {
			continue
		}
		before := len(g.pushed)
		left := g.push(w, far, room)
		if left == 0 { // without w the cut would reach k
			g.undo(before)
			g.side[w] = near
			s = append(s, int(w))
			continue
		}
		room = left
		with := g.reached() // these can go with w at no further cost
		g.put(with, far)
		outside = append(outside, with...)
	}
	g.put(outside, unfixed)
	g.put(s, far)
	r.cores++
	return [][]int{s}
}

func (r *cutResidual) buy(link edge, ended []*core) [][]int {
	r.g.join(link.u, link.v, r.k)
	for _, old := range ended {
		r.g.put(old.nodes, unfixed)
	}
	r.cores -= len(ended)
	if r.cores == 0 { // the other side of an uncovered cut would hold a core too
		return nil
	}
	return r.core(link.u)
}

// drop uses that a set which only this link covers separates its ends.
func (r *cutResidual) drop(i int, link edge) bool {
	return r.g.removeIf(len(r.network.all)+i, func() bool { return r.g.carries(link.u, link.v, r.k) })
}

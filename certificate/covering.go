package certificate

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// weights is x on a whole-number scale on which 1 is one. Values are rounded
// down if they must be, so that the searches meet every set that x leaves light.
type weights struct {
	*checker
	x     []X
	edges [][3]int64
	at    [][]int32
	one   int64
	light []int // the last light cut found
}

func (k *checker) weigh(x []X, largest int64) *weights {
	one := big.NewInt(1)
	for _, e := range x {
		k.lcm(one, e.Value.Denom())
	}
	if ceiling := big.NewInt(largest); one.Cmp(ceiling) > 0 {
		one = ceiling
	}
	w := &weights{checker: k, x: x, one: largest / one.Int64() * one.Int64()}
	for _, e := range x {
		weight := w.one
		if e.Value.Num().Cmp(e.Value.Denom()) < 0 {
			weight = scaled(e.Value, big.NewInt(w.one)).Int64()
		}
		w.edges = append(w.edges, [3]int64{k.links[e.Link][0], k.links[e.Link][1], weight})
	}
	w.at, _ = incidence(k.n, "link", w.edges) // the links are in range
	return w
}

// heavy reports whether x(δ(S)) ≥ 1, exactly.
func (w *weights) heavy(s []int) bool {
	room, sum := w.one, new(big.Rat)
	if w.crossing(s, w.edges, w.at, func(i int32) { room = max(0, room-w.edges[i][2]) }); room == 0 {
		return true
	}
	if w.crossing(s, w.edges, w.at, func(i int32) { w.add(sum, w.x[i].Value) }); sum.Cmp(big.NewRat(1, 1)) >= 0 {
		return true
	}
	w.light = slices.Sorted(slices.Values(s))
	return false
}

// covered reports whether s is heavy or is not in F.
func (w *weights) covered(s []int) bool { return w.heavy(s) || !w.contains(s) }

// coversAll checks x(δ(S)) ≥ 1 for every S in F.
func (k *checker) coversAll(x []X) error {
	largest := int64(1 << 59)
	for _, d := range k.lacking {
		largest = min(largest, max(1, 1<<59/(d[2]+1)))
	}
	w := k.weigh(x, largest)
	check := map[string]func() bool{
		SmallCuts: w.smallCuts, Explicit: w.explicit, Flexible: w.smallCuts, SteinerForest: w.steiner,
		ConstrainedForest: w.constrained, PointToPoint: w.pointToPoint, Augmentation: w.augmentation,
	}[k.Kind]
	if !check() {
		return fmt.Errorf("the links do not cover the family: they fall short at the set %s", brief(w.light))
	}
	return nil
}

// smallCuts weighs each pair by capacity/k + x, and a whole link by 2. A light
// set of F then weighs less than 2 - 1/k. If x is feasible, every cut weighs
// at least 1, and so there are only polynomially many to look at. One of the
// connected pieces of a light set of F is light and in F too, so those are enough.
// All this holds too for a flexible family, which lies among the cuts below its k.
func (w *weights) smallCuts() bool {
	share := func(capacity int64) int64 {
		return scaled(big.NewRat(min(capacity, w.K), w.K), big.NewInt(w.one)).Int64()
	}
	mixed, shares := slices.Clone(w.edges), map[int64]int64{}
	for i := range mixed {
		if mixed[i][2] == w.one {
			mixed[i][2] *= 2
		}
	}
	for _, e := range w.Edges {
		if _, known := shares[e[2]]; !known {
			shares[e[2]] = share(e[2])
		}
		mixed = append(mixed, [3]int64{e[0], e[1], shares[e[2]]})
	}
	g := w.graph(mixed, share(w.K-1)+w.one)
	if slices.ContainsFunc(w.edges, func(e [3]int64) bool { return e[2] < w.one }) {
		g.and(w.graph(w.Edges, w.K).and(w.graph(w.edges, w.one)))
	} else {
		g.room = share(w.K-1) + 1 // with whole links only, x is 0 on a light set
	}
	return g.everyConnected(w.covered)
}

func (w *weights) explicit() bool {
	return !slices.ContainsFunc(w.Sets, func(s []int) bool { return !w.heavy(s) })
}

// joined reports whether every cut of g, the graph of x, between s and t is heavy.
func (w *weights) joined(g *graph, s, t int64) bool {
	return g.everyCutBetween(s, t, func() bool { return w.heavy(g.nearSide()) })
}

func (w *weights) steiner() bool {
	g := w.graph(w.edges, w.one)
	return !slices.ContainsFunc(w.Demands, func(d [3]int64) bool { return !w.joined(g, d[0], d[1]) })
}

// augmentation uses that a light least cut of a demand of connectivity h weighs
// less than h + 1 under capacity + x.
func (w *weights) augmentation() bool {
	var g *graph
	demands := slices.SortedStableFunc(slices.Values(w.lacking), func(a, b [3]int64) int { return cmp.Compare(a[2], b[2]) })
	for i, d := range demands {
		if i == 0 || d[2] != demands[i-1][2] {
			mixed := slices.Clone(w.edges)
			for _, e := range w.Edges {
				mixed = append(mixed, [3]int64{e[0], e[1], min(e[2], d[2]+1) * w.one})
			}
			g = w.graph(mixed, (d[2]+1)*w.one)
		}
		if !g.everyCutBetween(d[0], d[1], func() bool { return w.covered(g.nearSide()) }) {
			return false
		}
	}
	return true
}

// pointToPoint groups the terminals that no light cut separates. Every light cut is
// a union of groups, so it is enough that each group is in balance.
func (w *weights) pointToPoint() bool {
	g := w.graph(w.edges, w.one)
	type group struct {
		nodes   []int
		balance int
	}
	var groups []*group
	component, within := slices.Repeat([]int64{-1}, w.n), map[int64][]*group{} // a group lies in one component of x
	for _, d := range w.Demands {
		for end, sign := range []int{1, -1} {
			v := d[end]
			if component[v] < 0 {
				g.flow(int32(v), 1) // no node is far, so this reaches the component
				for _, u := range g.queue {
					component[u] = v
				}
			}
			others := within[component[v]]
			at := slices.IndexFunc(others, func(o *group) bool { return w.joined(g, int64(o.nodes[0]), v) })
			if at < 0 {
				at, others = len(others), append(others, &group{})
				within[component[v]], groups = others, append(groups, others[at])
			}
			others[at].nodes, others[at].balance = append(others[at].nodes, int(v)), others[at].balance+sign
		}
	}
	at := slices.IndexFunc(groups, func(o *group) bool { return o.balance != 0 })
	if at >= 0 {
		w.light = groups[at].nodes
	}
	return at < 0
}

// constrained tries the sets of fewer than k nodes that are connected in x: a
// light set has a light component. It takes or refuses one neighbour at a time.
func (w *weights) constrained() bool {
	g := w.graph(w.edges, w.one)
	var grow func(s []int32) bool
	grow = func(s []int32) bool {
		next, room := int32(-1), w.one
		for _, v := range s {
			w.spend(1 + len(g.arcsAt[v]))
			for _, arc := range g.arcsAt[v] {
				switch u := g.head[arc]; {
				case g.side[u] == near:
				case g.side[u] == 0 && int64(len(s)) < w.K-1:
					next = u
				default:
					if room -= g.spare[arc]; room <= 0 {
						return true
					}
				}
			}
		}
		if next < 0 {
			return w.heavy(g.nearSide())
		}
		defer func() { g.side[next] = 0 }()
		if g.side[next] = far; !grow(s) {
			return false
		}
		g.side[next] = near
		return grow(append(s, next))
	}
	for v := 0; v < w.n && w.K > 1; v++ {
		if g.side[v] = near; !grow([]int32{int32(v)}) {
			return false
		}
		g.side[v] = far
	}
	return true
}

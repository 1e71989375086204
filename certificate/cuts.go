package certificate

import (
	"math/rand/v2"
	"slices"
)

// graph enumerates the cuts below a limit. It fixes one node after another on
// the near or the far side, and turns back when limit units flow between the sides.
type graph struct {
	*budget
	arcsAt [][]int32 // edge i has the arcs 2i and 2i+1
	head   []int32
	spare  []int64
	room   int64  // the limit, less the flow so far
	side   []int8 // near, far, or 0 for a node not yet fixed
	pushed [][2]int64
	also   *graph // another on the same sides, in which the cuts must be below the limit too

	via     []int32
	visited []int
	search  int
	queue   []int32 // after a search that failed, the nodes that it reached
}

const near, far = 1, -1

func (k *checker) graph(edges [][3]int64, limit int64) *graph {
	k.spend(10 * (k.n + len(edges)))
	g := &graph{budget: k.budget, arcsAt: make([][]int32, k.n), room: limit, side: make([]int8, k.n), via: make([]int32, k.n), visited: make([]int, k.n)}
	for _, e := range edges {
		g.join(e[0], e[1], min(e[2], limit))
	}
	return g
}

func (g *graph) join(u, v, capacity int64) {
	arc := int32(len(g.head))
	g.head, g.spare = append(g.head, int32(v), int32(u)), append(g.spare, capacity, capacity)
	g.arcsAt[u] = append(g.arcsAt[u], arc)
	g.arcsAt[v] = append(g.arcsAt[v], arc+1)
}

// and leaves g only the cuts that other has too.
func (g *graph) and(other *graph) *graph {
	g.also, g.side = other, other.side
	return g
}

// push routes up to room units between v, as a node of the given side, and the
// other side. It returns the room that is left.
func (g *graph) push(v int32, side int8, room int64) int64 {
	back := int32(0) // flow runs from near to far, so a far node searches against it
	if side == far {
		back = 1
	}
	for room > 0 {
		end := g.path(v, -side, back)
		if end < 0 {
			break
		}
		amount := room
		for w := end; w != v; w = g.head[g.via[w]^1] {
			amount = min(amount, g.spare[g.via[w]^back])
		}
		for w := end; w != v; w = g.head[g.via[w]^1] {
			g.move(g.via[w]^back, amount)
			g.pushed = append(g.pushed, [2]int64{int64(g.via[w] ^ back), amount})
		}
		room -= amount
	}
	return room
}

func (g *graph) move(arc int32, amount int64) {
	g.spare[arc] -= amount
	g.spare[arc^1] += amount
}

// path searches from v through unfixed nodes and returns a node of the target side, or -1.
func (g *graph) path(v int32, target int8, back int32) int32 {
	g.search++
	g.visited[v], g.queue = g.search, append(g.queue[:0], v)
	for i := 0; i < len(g.queue); i++ {
		g.spend(2 + len(g.arcsAt[g.queue[i]]))
		for _, arc := range g.arcsAt[g.queue[i]] {
			w := g.head[arc]
			if g.visited[w] == g.search || g.spare[arc^back] == 0 || g.side[w] == -target {
				continue
			}
			if g.visited[w], g.via[w] = g.search, arc; g.side[w] == target {
				return w
			}
			g.queue = append(g.queue, w)
		}
	}
	return -1
}

// undo takes back the flow that was pushed since g.pushed had the given length.
func (g *graph) undo(length int) {
	for _, p := range g.pushed[length:] {
		g.move(int32(p[0]), -p[1])
	}
	g.pushed = g.pushed[:length]
}

// flow returns how much can flow from v to the far side, up to most.
func (g *graph) flow(v int32, most int64) int64 {
	defer g.undo(len(g.pushed))
	return most - g.push(v, near, most)
}

// between is flow from s to t. If it is below most, g.queue is the smallest s side of a least cut.
func (g *graph) between(s, t, most int64) int64 {
	if s == t {
		return most
	}
	g.side[t] = far
	defer func() { g.side[t] = 0 }()
	return g.flow(int32(s), most)
}

// fix returns then() with v on a side, or true if that leaves no cut below the limit.
func (g *graph) fix(v int32, side int8, then func() bool) bool {
	g.spend(6)
	before, room, going := len(g.pushed), g.room, true
	switch g.room = g.push(v, side, room); {
	case g.room > 0 && g.also != nil:
		going = g.also.fix(v, side, then)
	case g.room > 0:
		g.side[v] = side
		going = then()
		g.side[v] = 0
	}
	g.undo(before)
	g.room = room
	return going
}

// everyWay reports whether holds is true of each way to fix the rest below the limit.
func (g *graph) everyWay(rest []int32, holds func() bool) bool {
	if len(rest) == 0 {
		return holds()
	}
	then := func() bool { return g.everyWay(rest[1:], holds) }
	return g.fix(rest[0], far, then) && g.fix(rest[0], near, then)
}

// order lists the nodes other than those skipped, each after a neighbour where
// it can, which keeps the paths short.
func (g *graph) order(skip ...int64) []int32 {
	g.spend(len(g.side) + len(g.head))
	var order []int32
	seen := make([]bool, len(g.side))
	for _, v := range skip {
		seen[v] = true
	}
	for v := range seen {
		if seen[v] {
			continue
		}
		seen[v], order = true, append(order, int32(v))
		for i := len(order) - 1; i < len(order); i++ {
			for _, arc := range g.arcsAt[order[i]] {
				if w := g.head[arc]; !seen[w] {
					seen[w], order = true, append(order, w)
				}
			}
		}
	}
	return order
}

// scattered is a fixed order of the nodes in which the first few are soon close to all others.
func scattered(n int) []int { return rand.New(rand.NewPCG(1, 1)).Perm(n) }

// sweep takes each node in turn as the first on the near side, with those before it far.
func (g *graph) sweep(holds func(first int32) bool) bool {
	defer clear(g.side)
	for i, v := range scattered(len(g.side)) {
		if i > 0 && !holds(int32(v)) {
			return false
		}
		g.side[v] = far
	}
	return true
}

// everyCut visits each cut below the limit, which is then in g.side, until visit returns false.
func (g *graph) everyCut(visit func() bool) {
	order := g.order()
	g.sweep(func(first int32) bool {
		return g.fix(first, near, func() bool {
			g.spend(len(order))
			return g.everyWay(slices.DeleteFunc(slices.Clone(order), func(v int32) bool { return g.side[v] != 0 }), visit)
		})
	})
}

// everyConnected reports whether holds is true of each near side that is connected in g. It fixes
// only the neighbours of the near side, so small sets cost little in a large graph.
func (g *graph) everyConnected(holds func(s []int) bool) bool {
	var take func(v int32, s []int, border []int32) bool
	var grow func(s []int, border []int32) bool
	take = func(v int32, s []int, border []int32) bool {
		return g.fix(v, near, func() bool {
			for _, arc := range g.arcsAt[v] {
				border = append(border, g.head[arc])
			}
			return grow(append(s, int(v)), border)
		})
	}
	grow = func(s []int, border []int32) bool {
		for ; len(border) > 0 && g.side[border[0]] != 0; border = border[1:] {
			g.spend(1)
		}
		if len(border) == 0 {
			return holds(s)
		}
		return g.fix(border[0], far, func() bool { return grow(s, border[1:]) }) && take(border[0], s, border[1:])
	}
	return g.sweep(func(first int32) bool { return take(first, nil, nil) })
}

// everyCutBetween reports whether holds is true of each cut that separates s from t.
func (g *graph) everyCutBetween(s, t int64, holds func() bool) bool {
	defer clear(g.side)
	g.side[t] = far
	return s == t || g.fix(int32(s), near, func() bool { return g.everyWay(g.order(s, t), holds) })
}

// nearSide returns the near nodes of a cut.
func (g *graph) nearSide() []int {
	g.spend(len(g.side))
	s := []int{}
	for v, at := range g.side {
		if at == near {
			s = append(s, v)
		}
	}
	return s
}

package certificate

import (
	"math/rand/v2"
	"slices"
)

// graph enumerates the cuts below a limit. It fixes one node after another on
// the near or the far side, and turns back when limit units flow between the sides.
type graph struct {
	arcsAt [][]int32 // edge i has the arcs 2i and 2i+1
	head   []int32
	spare  []int64
	limit  int64
	side   []int8 // near, far, or 0 for a node not yet fixed
	pushed [][2]int64

	via     []int32
	visited []int
	search  int
	queue   []int32
}

const near, far = 1, -1

func newGraph(n int, edges [][3]int64, limit int64) *graph {
	g := &graph{arcsAt: make([][]int32, n), limit: limit, side: make([]int8, n), via: make([]int32, n), visited: make([]int, n)}
	for i, e := range edges {
		g.head = append(g.head, int32(e[1]), int32(e[0]))
		g.spare = append(g.spare, min(e[2], limit), min(e[2], limit))
		g.arcsAt[e[0]] = append(g.arcsAt[e[0]], int32(2*i))
		g.arcsAt[e[1]] = append(g.arcsAt[e[1]], int32(2*i+1))
	}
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

// fix puts v on a side, and calls visit for each way to fix the rest that gives
// a cut below the limit. It returns false as soon as visit does.
func (g *graph) fix(v int32, side int8, rest []int32, room int64, visit func() bool) bool {
	before, going := len(g.pushed), true
	if room = g.push(v, side, room); room > 0 {
		g.side[v] = side
		if len(rest) == 0 {
			going = visit()
		} else {
			going = g.fix(rest[0], far, rest[1:], room, visit) && g.fix(rest[0], near, rest[1:], room, visit)
		}
		g.side[v] = 0
	}
	for _, p := range g.pushed[before:] {
		g.move(int32(p[0]), -p[1])
	}
	g.pushed = g.pushed[:before]
	return going
}

// order lists the nodes other than those skipped, each after a neighbour where
// it can, which keeps the paths short.
func (g *graph) order(skip ...int64) []int32 {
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

// everyCut reports whether holds is true of each cut below the limit, which it
// finds in g.side; nil is true of none. It takes each node in turn as the first on the near side. Any
// sequence would do; a scattered one soon has a far node close to every other.
func (g *graph) everyCut(holds func() bool) bool {
	defer clear(g.side)
	order := g.order()
	for i, first := range rand.New(rand.NewPCG(1, 1)).Perm(len(order)) {
		v := int32(first)
		if none := i == 0 || g.fix(v, near, nil, g.limit, func() bool { return false }); !none {
			rest := slices.DeleteFunc(slices.Clone(order), func(w int32) bool { return w == v || g.side[w] == far })
			if holds == nil || !g.fix(v, near, rest, g.limit, holds) {
				return false
			}
		}
		g.side[v] = far
	}
	return true
}

// everyCutBetween is everyCut for the cuts that part s from t.
func (g *graph) everyCutBetween(s, t int64, holds func() bool) bool {
	defer clear(g.side)
	g.side[t] = far
	return s == t || g.fix(int32(s), near, g.order(s, t), g.limit, holds)
}

// nearSide returns the near nodes of a cut.
func nearSide(side []int8) []int {
	s := []int{}
	for v, at := range side {
		if at == near {
			s = append(s, v)
		}
	}
	return s
}

package certificate

// A graph has a flow from its near nodes to its far ones.
type graph struct {
	*budget
	arcsAt [][]int32 // edge i has the arcs 2i and 2i+1
	head   []int32
	spare  []int64
	room   int64  // the limit, less the flow so far
	side   []int8 // of each node
	pushed []push // what it takes to undo the flow
	also   *graph // another on the same sides, in which the cuts must be below the limit too
	depth  int    // of the search for cuts

	via         []int32 // the arc by which a search has reached each node
	visited     []int   // the last search that did
	search      int
	queue       []int32 // after a search that failed, the nodes that it reached
	other, arcs []int32 // scratch
}

type push struct {
	arc    int32
	amount int64
}

const unfixed, near, far = 0, 1, -1

// Flow runs from near to far. A search from a near node goes along it, and one from a far node
// against it. The number of an arc XOR one of these is the arc that would carry the flow.
const along, against int32 = 0, 1

// graph lowers the capacities to limit, which changes no cut below it.
func (k *checker) graph(edges []edge, limit int64) *graph {
	k.spendMemory(k.n + len(edges))
	g := &graph{
		budget:  k.budget,
		arcsAt:  make([][]int32, k.n),
		room:    limit,
		side:    make([]int8, k.n),
		via:     make([]int32, k.n),
		visited: make([]int, k.n),
	}
	for _, e := range edges {
		g.join(e.u, e.v, min(e.value, limit))
	}
	return g
}

func (g *graph) join(u, v int32, capacity int64) {
	arc := int32(len(g.head))
	g.head = append(g.head, v, u)
	g.spare = append(g.spare, capacity, capacity)
	g.arcsAt[u] = append(g.arcsAt[u], arc)
	g.arcsAt[v] = append(g.arcsAt[v], arc+1)
}

// removeIf removes edge i of a graph without flow if spared holds without it, and reports whether it did.
func (g *graph) removeIf(i int, spared func() bool) bool {
	arcs := g.spare[2*i:][:2]
	capacity := arcs[0]
	clear(arcs)
	if spared() {
		return true
	}
	arcs[0], arcs[1] = capacity, capacity
	return false
}

// put sets the side of the nodes, and moves no flow.
func (g *graph) put(nodes []int, side int8) {
	for _, v := range nodes {
		g.side[v] = side
	}
}

// reached returns the nodes that the last search reached before it failed.
func (g *graph) reached() []int {
	s := make([]int, len(g.queue))
	for i, v := range g.queue {
		s[i] = int(v)
	}
	return s
}

// component returns the nodes that are connected to v, in a graph with no node fixed.
func (g *graph) component(v int32) []int {
	g.path(v, far, along)
	return g.reached()
}

// push routes up to room units between v, as a node of the given side, and the
// other side. It returns the room that is left.
func (g *graph) push(v int32, side int8, room int64) int64 {
	way := along
	if side == far {
		way = against
	}
	for room > 0 {
		end := g.path(v, -side, way)
		if end < 0 {
			break
		}
		g.arcs = g.trace(g.arcs[:0], end, v, way)
		room -= g.send(g.arcs, room)
	}
	return room
}

// trace appends the arcs that would carry flow on the path by which a search from start reached end.
func (g *graph) trace(arcs []int32, end, start, way int32) []int32 {
	for w := end; w != start; w = g.head[g.via[w]^1] {
		arcs = append(arcs, g.via[w]^way)
	}
	return arcs
}

// send moves as much as it can along the arcs, up to amount, and returns that.
func (g *graph) send(arcs []int32, amount int64) int64 {
	for _, arc := range arcs {
		amount = min(amount, g.spare[arc])
	}
	for _, arc := range arcs {
		g.move(arc, amount)
		g.pushed = append(g.pushed, push{arc: arc, amount: amount})
	}
	return amount
}

func (g *graph) move(arc int32, amount int64) {
	g.spare[arc] -= amount
	g.spare[arc^1] += amount
}

// path searches from v through unfixed nodes and returns a node of the target side, or -1.
func (g *graph) path(v int32, target int8, way int32) int32 {
	g.search++
	g.visited[v] = g.search
	g.queue = append(g.queue[:0], v)
	for i := 0; i < len(g.queue); i++ {
		g.spend(2 + len(g.arcsAt[g.queue[i]]))
		for _, arc := range g.arcsAt[g.queue[i]] {
			w := g.head[arc]
			if g.visited[w] == g.search || g.spare[arc^way] == 0 || g.side[w] == -target {
				continue
			}
			g.visited[w] = g.search
			g.via[w] = arc
			if g.side[w] == target {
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
		g.move(p.arc, -p.amount)
	}
	g.pushed = g.pushed[:length]
}

// flow returns how much can flow from v to the far side, up to most.
func (g *graph) flow(v int32, most int64) int64 {
	defer g.undo(len(g.pushed))
	return most - g.push(v, near, most)
}

// between is flow from s to t and the far side. If it is below most, g.queue is the smallest s side of a minimum cut.
func (g *graph) between(s, t int32, most int64) int64 {
	if s == t {
		return most
	}
	defer func(before int8) { g.side[t] = before }(g.side[t])
	g.side[t] = far
	return g.flow(s, most)
}

// carries reports whether so many units can flow between s and t, with no node fixed.
func (g *graph) carries(s, t int32, units int64) bool {
	defer g.undo(len(g.pushed))
	return g.route(s, t, units)
}

// route is carries, but leaves the flow in place.
func (g *graph) route(s, t int32, units int64) bool {
	for s != t && units > 0 {
		arcs := g.meeting(s, t)
		if arcs == nil {
			return false
		}
		units -= g.send(arcs, units)
	}
	return true
}

// meeting returns the arcs of a path from s to t with room on it, or nil. It searches from
// both ends, so it stops after a small part of a large graph, whether there is a path or not.
func (g *graph) meeting(s, t int32) []int32 {
	g.search += 2
	stamp := [2]int{along: g.search - 1, against: g.search}
	queues := [2][]int32{along: append(g.queue[:0], s), against: append(g.other[:0], t)}
	defer func() { g.queue, g.other = queues[along], queues[against] }()
	g.visited[s], g.visited[t] = stamp[along], stamp[against]
	for i := 0; i < len(queues[along]) && i < len(queues[against]); i++ {
		for _, way := range [2]int32{along, against} {
			v, opposite := queues[way][i], way^1
			g.spend(2 + len(g.arcsAt[v]))
			for _, arc := range g.arcsAt[v] {
				w := g.head[arc]
				if g.spare[arc^way] == 0 || g.visited[w] == stamp[way] {
					continue
				}
				if g.visited[w] == stamp[opposite] {
					arcs := g.trace([]int32{arc ^ way}, v, queues[way][0], way)
					return g.trace(arcs, w, queues[opposite][0], opposite)
				}
				g.visited[w] = stamp[way]
				g.via[w] = arc
				queues[way] = append(queues[way], w)
			}
		}
	}
	return nil
}

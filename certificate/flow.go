package certificate

// A graph has a flow from its near nodes to its far ones.
type graph struct {
	*budget
	arcsAt [][]int32 // edge i has the arcs 2i and 2i+1
	head   []int32
	spare  []int64
	room   int64  // the limit, less the flow so far
	side   []int8 // near, far, or 0 for a node not yet fixed
	pushed [][2]int64
	also   *graph // another on the same sides, in which the cuts must be below the limit too

	via         []int32
	visited     []int
	search      int
	queue       []int32 // after a search that failed, the nodes that it reached
	other, arcs []int32 // scratch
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

// put sets the side of the nodes, and moves no flow.
func (g *graph) put(nodes []int, side int8) {
	for _, v := range nodes {
		g.side[v] = side
	}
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
		g.arcs = g.trace(g.arcs[:0], end, v, back)
		room -= g.send(g.arcs, room)
	}
	return room
}

// trace appends the arcs by which a search from start reached end, reversed if back is 1.
func (g *graph) trace(arcs []int32, end, start, back int32) []int32 {
	for w := end; w != start; w = g.head[g.via[w]^1] {
		arcs = append(arcs, g.via[w]^back)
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
		g.pushed = append(g.pushed, [2]int64{int64(arc), amount})
	}
	return amount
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

// between is flow from s to t and the far side. If it is below most, g.queue is the smallest s side of a least cut.
func (g *graph) between(s, t, most int64) int64 {
	if s == t {
		return most
	}
	defer func(before int8) { g.side[t] = before }(g.side[t])
	g.side[t] = far
	return g.flow(int32(s), most)
}

// carries reports whether so many units can flow between s and t, with no node fixed.
func (g *graph) carries(s, t, units int64) bool {
	defer g.undo(len(g.pushed))
	return g.route(s, t, units)
}

// route is carries, but leaves the flow in place.
func (g *graph) route(s, t, units int64) bool {
	for s != t && units > 0 {
		arcs := g.meeting(int32(s), int32(t))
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
	stamp, queues := [2]int{g.search - 1, g.search}, [2][]int32{append(g.queue[:0], s), append(g.other[:0], t)}
	defer func() { g.queue, g.other = queues[0], queues[1] }()
	g.visited[s], g.visited[t] = stamp[0], stamp[1]
	for i := 0; i < len(queues[0]) && i < len(queues[1]); i++ {
		for back := range int32(2) { // 1 for the search from t, which runs against the flow
			v := queues[back][i]
			g.spend(2 + len(g.arcsAt[v]))
			for _, arc := range g.arcsAt[v] {
				switch w := g.head[arc]; {
				case g.spare[arc^back] == 0 || g.visited[w] == stamp[back]:
				case g.visited[w] == stamp[1-back]:
					return g.trace(g.trace([]int32{arc ^ back}, v, queues[back][0], back), w, queues[1-back][0], 1-back)
				default:
					g.visited[w], g.via[w], queues[back] = stamp[back], arc, append(queues[back], w)
				}
			}
		}
	}
	return nil
}

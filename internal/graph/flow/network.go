// Package flow finds small cuts in undirected graphs by augmenting paths.
//
// Every search starts at one node and stops at the first terminal that it
// meets, so its cost depends on a neighbourhood and not on the whole graph.
// Flow is pushed only up to a limit and is undone from a log.
package flow

// Edge joins U and V with a capacity.
type Edge struct {
	U, V     int
	Capacity int64
}

type side int8

const (
	free   side = 0
	source side = 1
	sink   side = -1
)

type push struct {
	arc    int32
	amount int64
}

// Network is a graph with a flow. Edge i has the arcs 2i and 2i+1.
type Network struct {
	out   [][]int32 // the arcs that leave each node
	head  []int32
	spare []int64 // residual capacity of each arc
	side  []side
	log   []push

	seen  []uint64 // the search that last reached each node
	via   []int32  // the arc by which it did
	clock uint64
	queue []int32 // after a failed search, the nodes that it reached
	other []int32
}

// New returns the network of edges on n nodes. Capacities are lowered to
// limit, which changes no cut below limit and keeps sums from overflowing.
func New(n int, edges []Edge, limit int64) *Network {
	g := &Network{
		out: make([][]int32, n), side: make([]side, n), seen: make([]uint64, n), via: make([]int32, n),
		head: make([]int32, 2*len(edges)), spare: make([]int64, 2*len(edges)),
	}
	for _, e := range edges {
		g.via[e.U]++
		g.via[e.V]++
	}
	arcs := make([]int32, 2*len(edges))
	for v, degree := range g.via {
		g.out[v], arcs = arcs[:0:degree], arcs[degree:]
	}
	for i, e := range edges {
		a := int32(2 * i)
		g.head[a], g.head[a+1] = int32(e.V), int32(e.U)
		if e.U != e.V && e.Capacity > 0 {
			g.spare[a], g.spare[a+1] = min(e.Capacity, limit), min(e.Capacity, limit)
			g.out[e.U] = append(g.out[e.U], a)
			g.out[e.V] = append(g.out[e.V], a+1)
		}
	}
	return g
}

// augment treats v as a terminal of side s and routes up to limit units between
// it and the opposite side. If it returns less, g.queue is v's side of a minimum cut.
func (g *Network) augment(v int32, s side, limit int64) int64 {
	var reverse int32
	if s == sink {
		reverse = 1
	}
	var total int64
	for total < limit {
		end := g.search(v, -s, reverse)
		if end < 0 {
			break
		}
		amount := g.bottleneck(end, v, reverse, limit-total)
		g.send(end, v, reverse, amount)
		total += amount
	}
	return total
}

// search looks breadth first, through free nodes, for a node of the target side.
func (g *Network) search(start int32, target side, reverse int32) int32 {
	g.clock++
	g.seen[start] = g.clock
	g.queue = append(g.queue[:0], start)
	for i := 0; i < len(g.queue); i++ {
		v := g.queue[i]
		arcs := g.out[v]
		for j := 0; j < len(arcs); j++ {
			a := arcs[j]
			w := g.head[a]
			if w == v { // a loop left by merge
				arcs[j] = arcs[len(arcs)-1]
				arcs = arcs[:len(arcs)-1]
				g.out[v] = arcs
				j--
				continue
			}
			if g.seen[w] == g.clock || g.spare[a^reverse] == 0 {
				continue
			}
			switch g.side[w] {
			case target:
				g.via[w] = a
				return w
			case free:
				g.seen[w], g.via[w] = g.clock, a
				g.queue = append(g.queue, w)
			}
		}
	}
	return -1
}

func (g *Network) bottleneck(end, start, reverse int32, amount int64) int64 {
	for w := end; w != start; w = g.head[g.via[w]^1] {
		amount = min(amount, g.spare[g.via[w]^reverse])
	}
	return amount
}

func (g *Network) send(end, start, reverse int32, amount int64) {
	for w := end; w != start; w = g.head[g.via[w]^1] {
		g.pushOn(g.via[w]^reverse, amount)
	}
}

func (g *Network) pushOn(a int32, amount int64) {
	g.spare[a] -= amount
	g.spare[a^1] += amount
	g.log = append(g.log, push{a, amount})
}

// undo takes back the flow pushed since the log had length mark.
func (g *Network) undo(mark int) {
	for _, p := range g.log[mark:] {
		g.spare[p.arc] += p.amount
		g.spare[p.arc^1] -= p.amount
	}
	g.log = g.log[:mark]
}

// Join adds an edge, which carries flow either way.
func (g *Network) Join(u, v int, capacity int64) {
	a := int32(len(g.head))
	g.head = append(g.head, int32(v), int32(u))
	g.spare = append(g.spare, capacity, capacity)
	if u != v {
		g.out[u], g.out[v] = append(g.out[u], a), append(g.out[v], a+1)
	}
}

// merge contracts node v into node u.
func (g *Network) merge(u, v int32) {
	for _, a := range g.out[v] {
		g.head[a^1] = u
	}
	g.out[u], g.out[v] = append(g.out[u], g.out[v]...), nil
}

// Cut returns the value of a least s-t cut and its smallest s side, or limit
// and nil if no cut is below limit. Any sinks stay on the side of t.
func (g *Network) Cut(s, t int, limit int64) (int64, []int) {
	before := g.side[t]
	g.side[t] = sink
	value := g.augment(int32(s), source, limit)
	g.side[t] = before
	g.undo(0)
	if value == limit {
		return limit, nil
	}
	return value, ints(g.queue)
}

func ints(nodes []int32) []int {
	out := make([]int, len(nodes))
	for i, v := range nodes {
		out[i] = int(v)
	}
	return out
}

// Lighter reports whether a set's cut is below limit, in a network without flow.
// Its scratch has a false for each node.
func (g *Network) Lighter(set []int, scratch []bool, limit int64) bool {
	for _, v := range set {
		scratch[v] = true
	}
	for _, v := range set {
		for _, a := range g.out[v] {
			if limit > 0 && !scratch[g.head[a]] {
				limit -= g.spare[a]
			}
		}
	}
	for _, v := range set {
		scratch[v] = false
	}
	return limit > 0
}

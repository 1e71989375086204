package flow

// NewDirected returns the network in which each edge carries flow only from U to V.
// Unlike [New], it keeps the edges without capacity, which a cut is made of too.
func NewDirected(n int, arcs []Edge, limit int64) *Network {
	kept := make([]Edge, len(arcs))
	for i, e := range arcs {
		kept[i] = Edge{U: e.U, V: e.V, Capacity: 1}
	}
	g := New(n, kept, 1)
	for i, e := range arcs {
		g.spare[2*i], g.spare[2*i+1] = min(e.Capacity, limit), 0
	}
	return g
}

// NestedCuts yields the s sides of s-t cuts below limit in a directed network, which share no arc. After each
// minimum cut it raises that cut's arcs to the limit and lets the flow go on (Koch and Martin 1998).
// It takes the minimum cut next to s, or with fromSink the one next to t. The network is left as it was.
func (g *Network) NestedCuts(s, t int, limit int64, fromSink bool, yield func(inside []bool) bool) {
	start, end, side, against := int32(s), t, source, int32(0)
	if fromSink {
		start, end, side, against = int32(t), s, sink, 1
	}
	g.side[end] = -side
	var raised []int32
	inside := make([]bool, len(g.side))
	for room := limit; ; {
		room -= g.augment(start, side, room)
		if room == 0 {
			break
		}
		for v := range inside {
			inside[v] = (g.seen[v] == g.clock) != fromSink
		}
		before := len(raised)
		for _, v := range g.queue {
			for _, a := range g.out[v] {
				if arc := a ^ against; arc%2 == 0 && g.seen[g.head[a]] != g.clock {
					g.spare[arc] += limit
					raised = append(raised, arc)
				}
			}
		}
		if !yield(inside) || len(raised) == before {
			break
		}
	}
	g.undo(0)
	for _, arc := range raised {
		g.spare[arc] -= limit
	}
	g.side[end] = free
}

// Surplus routes as much as it can from the nodes with a positive supply to those with a negative one,
// and marks the nodes that what is left can reach. They are the smallest set that has the most supply,
// less the capacity that leaves it. It uses up supply and the network.
func (g *Network) Surplus(supply []int64) []bool {
	for v, amount := range supply {
		if amount < 0 {
			g.side[v] = sink
		}
	}
	stuck := make([]bool, len(supply))
	for v := range supply {
		for supply[v] > 0 && !stuck[v] {
			end := g.search(int32(v), sink, 0)
			if end < 0 {
				for _, w := range g.queue {
					stuck[w] = true
					g.side[w] = source // no later path can pass through here
				}
				break
			}
			amount := g.bottleneck(end, int32(v), 0, min(supply[v], -supply[end]))
			g.send(end, int32(v), 0, amount)
			supply[v] -= amount
			supply[end] += amount
			if supply[end] == 0 {
				g.side[end] = free
			}
		}
	}
	return stuck
}

// SetCapacities gives the arcs from number first up to end of a directed network without flow one capacity.
func (g *Network) SetCapacities(first, end int, capacity int64) {
	for i := first; i < end; i++ {
		g.spare[2*i] = capacity
	}
}

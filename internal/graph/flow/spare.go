package flow

// Remove deletes edge i if limit units can flow between its ends without it,
// and reports whether it did.
func (g *Network) Remove(i int, limit int64) bool {
	return g.removeIf(i, func() bool { return g.Carries(int(g.head[2*i+1]), int(g.head[2*i]), limit) })
}

// Carries reports whether limit units can flow between two nodes.
func (g *Network) Carries(s, t int, limit int64) bool {
	defer g.undo(0)
	return g.route(int32(s), int32(t), limit)
}

// removeIf deletes edge i if spared holds without it.
func (g *Network) removeIf(i int, spared func() bool) bool {
	arcs := g.spare[2*i:][:2]
	capacity := arcs[0]
	clear(arcs)
	if spared() {
		return true
	}
	arcs[0], arcs[1] = capacity, capacity
	return false
}

// route sends limit units from s to t if it can. They may be far apart, so each
// path is sought from both at once.
func (g *Network) route(s, t int32, limit int64) bool {
	for s != t && limit > 0 {
		bridge := g.meet(s, t)
		if bridge < 0 {
			return false
		}
		from, to := g.head[bridge^1], g.head[bridge]
		amount := g.bottleneck(to, t, 1, g.bottleneck(from, s, 0, min(limit, g.spare[bridge])))
		g.send(from, s, 0, amount)
		g.send(to, t, 1, amount)
		g.pushOn(bridge, amount)
		limit -= amount
	}
	return true
}

// meet grows a search tree from s and one into t, in turns, and returns an arc
// from the first to the second, or -1 as soon as either can grow no more.
func (g *Network) meet(s, t int32) int32 {
	stamp := [2]uint64{g.clock + 1, g.clock + 2}
	g.clock += 2
	g.seen[s], g.seen[t] = stamp[0], stamp[1]
	queue := [2][]int32{append(g.queue[:0], s), append(g.other[:0], t)}
	defer func() { g.queue, g.other = queue[0], queue[1] }()
	for i := 0; ; i++ {
		for turn := range int32(2) {
			if i == len(queue[turn]) {
				return -1
			}
			for _, a := range g.out[queue[turn][i]] {
				switch w := g.head[a]; {
				case g.spare[a^turn] == 0 || g.seen[w] == stamp[turn]:
				case g.seen[w] == stamp[1-turn]:
					return a ^ turn
				default:
					g.seen[w], g.via[w] = stamp[turn], a
					queue[turn] = append(queue[turn], w)
				}
			}
		}
	}
}

package flow

import (
	"cmp"
	"context"
	"iter"
	"slices"
)

// Below is a network with the limit that its cuts must stay below.
type Below struct {
	*Network
	Limit int64
}

// Connected yields, sorted, each set that is connected in the first network, lacks
// one fixed node, and has a cut below the limit in every network. It decides only the
// neighbours of the set, so a small set costs little in a large graph. With one
// network, every step leads to a set.
func Connected(ctx context.Context, networks ...Below) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for s := range connected(ctx, networks) {
			if !yield(s) {
				return
			}
		}
	}
}

// connected also yields the cut in the first network. All neighbours of the set are sinks, so that is the flow.
func connected(ctx context.Context, networks []Below) iter.Seq2[[]int, int64] {
	return func(yield func([]int, int64) bool) {
		c := grower{ctx: ctx, networks: slices.Clone(networks), side: networks[0].side, limit: networks[0].Limit, yield: yield}
		for _, g := range networks {
			g.side = c.side
		}
		defer clear(c.side)
		for i, v := range scattered(len(c.side)) {
			if i > 0 && !c.fix(0, int32(v), source, nil, nil) {
				return
			}
			c.side[v] = sink
		}
	}
}

type grower struct {
	ctx      context.Context
	networks []Below // each limit is lowered by the flow so far
	side     []side
	limit    int64 // of the first network, without flow
	yield    func([]int, int64) bool
	steps    int
}

// fix puts v on a side in the networks from the i-th on, and grows the set from
// there unless a flow reaches its limit. It reports whether to go on.
func (c *grower) fix(i int, v int32, s side, set []int, border []int32) bool {
	if i < len(c.networks) {
		g := &c.networks[i]
		mark := len(g.log)
		pushed := g.extend(v, s, set, g.Limit)
		g.Limit -= pushed
		going := g.Limit == 0 || c.fix(i+1, v, s, set, border)
		g.Limit += pushed
		g.undo(mark)
		return going
	}
	c.steps++
	if c.steps%1024 == 0 && c.ctx.Err() != nil {
		return false
	}
	c.side[v] = s
	if s == source {
		set = append(set, int(v))
		for _, a := range c.networks[0].out[v] {
			border = append(border, c.networks[0].head[a])
		}
	}
	for len(border) > 0 && c.side[border[0]] != free {
		border = border[1:]
	}
	var going bool
	if len(border) == 0 {
		going = c.yield(c.sorted(set), c.limit-c.networks[0].Limit)
	} else {
		going = c.fix(0, border[0], sink, set, border[1:]) && c.fix(0, border[0], source, set, border[1:])
	}
	c.side[v] = free
	return going
}

// sorted returns a sorted copy of the sources.
func (c *grower) sorted(sources []int) []int {
	const stepsPerSorted = 20 // where a node that is passed takes one
	if stepsPerSorted*len(sources) < len(c.side) {
		set := slices.Clone(sources)
		slices.Sort(set)
		return set
	}
	set := make([]int, 0, len(sources))
	for v, s := range c.side {
		if s == source {
			set = append(set, v)
		}
	}
	return set
}

// extend is augment in a network whose flow is a maximum one from the given sources.
// It spares the searches that would cross a large graph only to fail.
func (g *Network) extend(v int32, s side, sources []int, limit int64) (total int64) {
	if g.attached(v, s) {
		return 0
	}
	if s == source {
		return g.augment(v, s, limit)
	}
	for total < limit && g.mayReach(sources, v) {
		end := g.search(v, source, 1)
		if end < 0 {
			break
		}
		amount := g.bottleneck(end, v, 1, limit-total)
		g.send(end, v, 1, amount)
		total += amount
	}
	return total
}

// mayReach reports false if a short search shows that no more flow can get from the sources to v.
func (g *Network) mayReach(sources []int, v int32) bool {
	const mostNodes = 64
	if len(sources) > mostNodes || g.attached(v, source) {
		return true
	}
	g.clock++
	g.queue = g.queue[:0]
	for _, u := range sources {
		g.queue = append(g.queue, int32(u))
	}
	for i := 0; i < len(g.queue); i++ {
		for _, a := range g.out[g.queue[i]] {
			w := g.head[a]
			if g.side[w] != free || g.seen[w] == g.clock || g.spare[a] == 0 {
				continue
			}
			if w == v || len(g.queue) > 2*mostNodes {
				return true
			}
			g.seen[w] = g.clock
			g.queue = append(g.queue, w)
		}
	}
	return false
}

// attached reports whether an arc with room leads from a source to v, or from v to a sink. If the flow
// is a maximum one, putting v on that side then opens no path, and the search for one can be spared.
func (g *Network) attached(v int32, s side) bool {
	var reverse int32
	if s == source {
		reverse = 1
	}
	for _, a := range g.out[v] {
		if g.side[g.head[a]] == s && g.spare[a^reverse] > 0 {
			return true
		}
	}
	return false
}

// Pieces is [Connected] on one network, and gives the cut of each set too.
func (g *Network) Pieces(ctx context.Context, limit int64) iter.Seq2[[]int, int64] {
	return connected(ctx, []Below{{g, limit}})
}

// Cuts yields one side, sorted, of every cut below limit. That side falls into
// connected pieces whose cuts add up, so the pieces come first and then their unions.
func (g *Network) Cuts(ctx context.Context, limit int64) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		type piece struct {
			nodes []int
			cut   int64
		}
		var pieces []piece
		blocked, least := make([]int32, len(g.side)), limit
		for s, cut := range g.Pieces(ctx, limit) {
			if !yield(slices.Clone(s)) {
				return
			}
			least = min(least, cut)
			pieces = append(pieces, piece{nodes: s, cut: cut})
		}
		pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.cut >= limit-least })
		slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(a.cut, b.cut) })
		block := func(nodes []int, change int32) {
			for _, v := range nodes {
				blocked[v] += change
				for _, a := range g.out[v] {
					blocked[g.head[a]] += change
				}
			}
		}
		var extend func(union []int, rest []piece, room int64) bool
		extend = func(union []int, rest []piece, room int64) bool {
			for i := 0; i < len(rest) && rest[i].cut < room; i++ {
				p := rest[i]
				if slices.ContainsFunc(p.nodes, func(v int) bool { return blocked[v] > 0 }) {
					continue
				}
				if ctx.Err() != nil || union != nil && !yield(merged(union, p.nodes)) {
					return false
				}
				if i+1 < len(rest) && rest[i+1].cut < room-p.cut {
					block(p.nodes, 1)
					going := extend(merged(union, p.nodes), rest[i+1:], room-p.cut)
					block(p.nodes, -1)
					if !going {
						return false
					}
				}
			}
			return true
		}
		extend(nil, pieces, limit)
	}
}

// merged returns the union of two disjoint, sorted sets as a new one.
func merged(a, b []int) []int {
	union := make([]int, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			a, b = b, a
		}
		union = append(union, a[0])
		a = a[1:]
	}
	return append(append(union, a...), b...)
}

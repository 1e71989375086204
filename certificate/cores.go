package certificate

import "slices"

// A residual follows the sets of F that the links bought leave uncovered.
type residual interface {
	// buy returns the new cores, given those that the link covers. The others stay cores.
	buy(link int, ended []*core) [][]int
	// drop removes the i-th link bought if the rest are a cover, and reports whether it did.
	drop(i, link int) bool
}

// residual starts with no link bought, and returns the cores.
func (k *checker) residual() (residual, [][]int) {
	switch k.Kind {
	case SmallCuts:
		return k.cutResidual()
	case Explicit:
		return k.listResidual(slices.Clone(k.Sets))
	case Flexible:
		return k.flexibleResidual()
	case Augmentation:
		return k.demandResidual()
	}
	f := &forest{k, k.graph(nil, 1)}
	var cores [][]int
	for v := range k.n {
		cores = append(cores, f.core(int64(v))...)
	}
	return f, cores
}

// without removes the i-th link, which came after the first edges, if spare then holds.
func (g *graph) without(first, i int, spare func() bool) bool {
	arcs := g.spare[2*(first+i):][:2]
	capacity := arcs[0]
	if clear(arcs); spare() {
		return true
	}
	arcs[0], arcs[1] = capacity, capacity
	return false
}

func (g *graph) reached() []int {
	s := make([]int, len(g.queue))
	for i, v := range g.queue {
		s[i] = int(v)
	}
	return s
}

// In a forest family, each uncovered set holds a component of the links bought that
// is in F. So those components are the cores.
type forest struct {
	*checker
	bought *graph
}

// core returns v's component if that is in F.
func (f *forest) core(v int64) [][]int {
	f.bought.flow(int32(v), 1) // no node is far, so this reaches the component
	if s := f.bought.reached(); f.contains(s) {
		return [][]int{s}
	}
	return nil
}

func (f *forest) buy(link int, _ []*core) [][]int {
	f.bought.join(f.links[link][0], f.links[link][1], 1)
	return f.core(f.links[link][0])
}

func (f *forest) drop(i, link int) bool {
	return f.bought.without(0, i, func() bool { return f.core(f.links[link][0]) == nil && f.core(f.links[link][1]) == nil })
}

// cuts holds the network with an edge of capacity k for each link bought. The cores
// of small cuts are disjoint, and their nodes are on the far side. A new core holds
// the link just bought, since it holds a core that the link has ended.
type cuts struct {
	*checker
	g     *graph
	cores int
}

// cutResidual frees one node after another. A core that then avoids the far side holds that node.
func (k *checker) cutResidual() (residual, [][]int) {
	c := &cuts{checker: k, g: k.graph(k.Edges, k.K)}
	for v := range c.g.side {
		c.g.side[v] = far
	}
	var cores [][]int
	for i, v := range scattered(k.n) {
		if c.g.side[v] = 0; i < k.n-1 || c.cores > 0 {
			cores = append(cores, c.core(int32(v))...)
		}
	}
	return c, cores
}

// core returns a minimal set that holds v, avoids the far side and has a cut below k, if
// there is one. It starts from a least cut, and gives up each node that the cut can do without.
func (c *cuts) core(v int32) [][]int {
	g := c.g
	defer g.undo(0)
	room := g.push(v, near, c.K)
	if room == 0 {
		return nil
	}
	s, outside := []int{int(v)}, []int32{}
	g.side[v] = near
	for _, w := range slices.Clone(g.queue[1:]) {
		if g.side[w] != 0 {
			continue
		}
		before := len(g.pushed)
		if left := g.push(w, far, room); left == 0 {
			g.undo(before)
			g.side[w], s = near, append(s, int(w))
		} else {
			room, outside = left, append(outside, g.queue...) // those can go with w at no further cost
			for _, u := range g.queue {
				g.side[u] = far
			}
		}
	}
	for _, w := range outside {
		g.side[w] = 0
	}
	g.put(s, far)
	c.cores++
	return [][]int{s}
}

func (c *cuts) buy(link int, ended []*core) [][]int {
	c.g.join(c.links[link][0], c.links[link][1], c.K)
	for _, old := range ended {
		c.g.put(old.nodes, 0)
	}
	if c.cores -= len(ended); c.cores == 0 {
		return nil
	} // the other side of an uncovered cut would hold a core too
	return c.core(int32(c.links[link][0]))
}

func (c *cuts) drop(i, link int) bool {
	return c.g.without(len(c.Edges), i, func() bool { return c.g.carries(c.links[link][0], c.links[link][1], c.K) })
}

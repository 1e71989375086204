package certificate

import (
	"cmp"
	"slices"
)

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
	for _, w := range s {
		g.side[w] = far
	}
	c.cores++
	return [][]int{s}
}

func (c *cuts) buy(link int, ended []*core) [][]int {
	c.g.join(c.links[link][0], c.links[link][1], c.K)
	for _, old := range ended {
		for _, v := range old.nodes {
			c.g.side[v] = 0
		}
	}
	if c.cores -= len(ended); c.cores == 0 {
		return nil
	} // the other side of an uncovered cut would hold a core too
	return c.core(int32(c.links[link][0]))
}

func (c *cuts) drop(i, link int) bool {
	return c.g.without(len(c.Edges), i, func() bool { return c.g.carries(c.links[link][0], c.links[link][1], c.K) })
}

// candidates are uncovered sets, among them all the cores. Nil stands for no set.
type candidates struct {
	*checker
	sets   [][]int // each in increasing order
	isCore []bool
}

func (k *checker) covers(link int, s []int) bool {
	k.spend(10)
	_, u := slices.BinarySearch(s, int(k.links[link][0]))
	_, v := slices.BinarySearch(s, int(k.links[link][1]))
	return u != v
}

// newCores returns the minimal sets that were not known as cores.
func (c *candidates) newCores() (born [][]int) {
	var order []int
	for i, s := range c.sets {
		if s != nil {
			order = append(order, i)
		}
	}
	c.spend(c.n + 30*len(c.sets))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(len(c.sets[a])-len(c.sets[b]), c.byCore(a, b)) })
	byFirst := make([][][]int, c.n)
	for _, i := range order {
		s := c.sets[i]
		if !c.isCore[i] && !c.holdsOne(s, byFirst) {
			c.isCore[i], born = true, append(born, s)
		}
		if c.isCore[i] {
			byFirst[s[0]] = append(byFirst[s[0]], s)
		}
	}
	return born
}

// byCore puts a core before a copy of it.
func (c *candidates) byCore(a, b int) int {
	if c.isCore[a] == c.isCore[b] {
		return 0
	} else if c.isCore[a] {
		return -1
	}
	return 1
}

func (c *candidates) holdsOne(s []int, byFirst [][][]int) bool {
	c.spend(len(s))
	c.mark(s, 1)
	defer c.mark(s, 0)
	return slices.ContainsFunc(s, func(first int) bool {
		return slices.ContainsFunc(byFirst[first], func(core []int) bool {
			c.spend(len(core))
			return !slices.ContainsFunc(core, func(v int) bool { return c.part[v] == 0 })
		})
	})
}

// demands is the residual of network augmentation. Its candidates are the two
// smallest sides of each lacking demand's least cuts, with no link bought across.
type demands struct {
	candidates
	g *graph
}

func (k *checker) demandResidual() (residual, [][]int) {
	d := &demands{candidates{k, make([][]int, 2*len(k.lacking)), make([]bool, 2*len(k.lacking))}, k.graph(k.Edges, limit/4)}
	for i := range d.sets {
		d.sets[i] = d.smallestSide(i)
	}
	return d, d.newCores()
}

func (d *demands) smallestSide(i int) []int {
	demand := d.lacking[i/2]
	if d.g.between(demand[i%2], demand[1-i%2], demand[2]+1) > demand[2] {
		return nil
	}
	return slices.Sorted(slices.Values(d.g.reached()))
}

func (d *demands) buy(link int, _ []*core) [][]int {
	d.g.join(d.links[link][0], d.links[link][1], 1)
	for i, s := range d.sets {
		if d.covers(link, s) {
			d.sets[i], d.isCore[i] = d.smallestSide(i), false
		}
	}
	return d.newCores()
}

func (d *demands) drop(i, _ int) bool {
	return d.g.without(len(d.Edges), i, func() bool {
		return !slices.ContainsFunc(d.lacking, func(e [3]int64) bool { return !d.g.carries(e[0], e[1], e[2]+1) })
	})
}

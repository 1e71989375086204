package flow

import (
	"context"
	"slices"
)

// Cores maintains the minimal sets with a cut below k while pairs of nodes are
// contracted. Such sets are pairwise disjoint, and their nodes are the sinks.
type Cores struct {
	g       *Network
	k       int64
	group   []int32   // the contracted node that holds each node
	members [][]int   // the nodes in each contracted node
	core    [][]int32 // the core of each contracted node, or nil
	count   int
}

// NewCores returns the cores of the graph and a structure that maintains them.
//
// It starts with every node a sink and releases them one at a time. Each release
// can reveal only a core through that node, just as a contraction does.
func NewCores(ctx context.Context, n int, edges []Edge, k int64) (*Cores, [][]int) {
	c := &Cores{g: New(n, edges, k), k: k, group: make([]int32, n), members: make([][]int, n), core: make([][]int32, n)}
	nodes := make([]int, n)
	for v := range n {
		nodes[v] = v
		c.group[v], c.members[v], c.g.side[v] = int32(v), nodes[v:v+1:v+1], sink
	}
	var cores [][]int
	for i, v := range scattered(n) {
		if ctx.Err() != nil || i == n-1 && c.count == 0 {
			break
		}
		c.g.side[v] = free
		if core := c.through(int32(v)); core != nil {
			cores = append(cores, core)
		}
	}
	return c, cores
}

// Contract joins u and v, which ends the cores that separate them. It returns the
// one core that this can create, or nil.
func (c *Cores) Contract(u, v int) []int {
	a, b := c.group[u], c.group[v]
	if a == b {
		return nil
	}
	shared := c.core[a] != nil && c.core[b] != nil && &c.core[a][0] == &c.core[b][0]
	if !shared {
		c.release(a)
		c.release(b)
	}
	if len(c.members[a]) < len(c.members[b]) {
		a, b = b, a
	}
	c.g.merge(a, b)
	for _, w := range c.members[b] {
		c.group[w] = a
	}
	c.members[a], c.members[b] = append(c.members[a], c.members[b]...), nil
	if shared || c.count == 0 {
		return nil
	}
	return c.through(a)
}

func (c *Cores) release(v int32) {
	if core := c.core[v]; core != nil {
		c.count--
		for _, w := range core {
			c.core[w], c.g.side[w] = nil, free
		}
	}
}

// through finds and records the core that holds v and avoids the sinks, given
// that no other does. It lies in the smallest v side of the minimum cut to the
// sinks, and a node there belongs to it if making it a sink raises the flow to k.
func (c *Cores) through(v int32) []int {
	g := c.g
	defer g.undo(0)
	room := c.k - g.augment(v, source, c.k)
	if room == 0 {
		return nil
	}
	region := slices.Clone(g.queue)
	// Fence the region in, so that the searches below stay inside it.
	for _, w := range region {
		g.side[w] = source
	}
	var fence []int32
	for _, w := range region {
		for _, a := range g.out[w] {
			if x := g.head[a]; g.side[x] == free {
				g.side[x], fence = sink, append(fence, x)
			}
		}
	}
	for _, w := range region[1:] {
		g.side[w] = free
	}
	core := []int32{v}
	for _, w := range region[1:] {
		if g.side[w] != free {
			continue
		}
		more := g.augment(w, sink, room)
		if more == room {
			g.side[w], core = source, append(core, w)
			continue
		}
		room -= more
		for _, x := range g.queue {
			g.side[x], fence = sink, append(fence, x)
		}
	}
	for _, w := range fence {
		g.side[w] = free
	}
	var set []int
	for _, w := range core {
		c.core[w], g.side[w] = core, sink
		set = append(set, c.members[w]...)
	}
	c.count++
	return set
}

package hunt

import (
	"context"
	"fmt"
	"strconv"

	"pliable/family"
	"pliable/internal/files"
	"pliable/internal/number/bounds"
	"pliable/internal/text/words"
)

// A gadget is a pattern with capacities, or with a γ-pliable family around it.
type gadget struct {
	Pattern     pattern
	Edges       []family.Edge
	Sets        []family.Set `json:",omitempty"`
	Constructed bool         `json:",omitempty"`
}

// leaf is one node on the hub, the smallest gadget there is.
func leaf(lambda int64) gadget {
	return gadget{Pattern: star(), Edges: []family.Edge{{U: 0, V: 1, Capacity: lambda}}}
}

// construction returns the known spider of a cell, or the star if no leg fits.
func construction(c Cell) gadget {
	const mostLegs = 60 // each has a core, and all must fit a coreSet
	legs := int(min(bounds.Legs(c.K, c.Lambda), mostLegs))
	if legs == 0 {
		return gadget{Pattern: star(), Edges: leaf(c.Lambda).Edges, Constructed: true}
	}
	const b, z = 0, 1
	g := gadget{Pattern: spider(legs), Constructed: true}
	join := func(u, v int, capacity int64) { g.Edges = append(g.Edges, family.Edge{U: u, V: v, Capacity: capacity}) }
	join(z, b, c.Lambda)
	for y := z + 1; y < z+4*legs; y += 4 {
		a, x, t := y+1, y+2, y+3
		join(t, a, c.K-1)
		join(a, x, c.Lambda)
		join(x, y, c.K-1)
		join(y, z, c.K-1)
	}
	return g
}

// A link of the cover costs costPerCore for each core that it covers. The link from a
// core to b costs epsilon more than that, so that no tie decides.
const costPerCore, epsilon = 1000, 1

// All copies of a gadget share two nodes: b takes the edges of their hub, and r its links.
const nodeB, nodeR = 0, 1

// instance joins copies of the gadget at b and r. The edge between those two has
// k-1, so r is a core and no other small cut separates them. WGMV buys the pattern's
// links, while one link from each core to b would do.
func (g gadget) instance(ctx context.Context, c Cell, copies int) *family.Instance {
	a := assembly{
		in:   &family.Instance{Name: "gadget", Nodes: []string{"b", "r"}},
		cuts: family.SmallCuts{K: c.K, Edges: []family.Edge{{U: nodeB, V: nodeR, Capacity: c.K - 1}}},
		sets: []family.Set{{nodeR}},
	}
	a.linkToB(nodeR)
	for i := range copies {
		if copies == 1 {
			a.add(g, "")
		} else {
			a.add(g, "_"+strconv.Itoa(i+1))
		}
	}
	if g.Sets != nil {
		a.in.Family = family.NewExplicit(a.sets)
		return a.in
	}
	if !a.coversR || a.cuts.Lambda(ctx) != c.Lambda { // one leaf of a star sets both right
		a.add(leaf(c.Lambda), "_0")
	}
	a.in.Family = a.cuts
	return a.in
}

// An assembly is an instance to which copies of gadgets are being added.
type assembly struct {
	in      *family.Instance
	cuts    family.SmallCuts // the family, if the gadgets have edges
	sets    []family.Set     // the family, if they have sets
	coversR bool             // some link of a pattern ends at r
}

func (a *assembly) linkToB(v int) {
	a.in.Links = append(a.in.Links, family.Link{U: v, V: nodeB, Cost: costPerCore + epsilon})
}

// add appends a copy of a gadget, whose nodes have names that end in the suffix.
func (a *assembly) add(g gadget, suffix string) {
	in, base := a.in, len(a.in.Nodes)-1
	node := func(v, hub int) int {
		if v == 0 {
			return hub
		}
		return base + v
	}
	var linkedToB coreSet
	for i, l := range g.Pattern {
		for core := range l.Cores.all {
			if isHub := i == 0 && core == noCore; !isHub {
				in.Nodes = append(in.Nodes, coreName(core)+strconv.Itoa(i)+suffix)
			}
			if core != noCore && !linkedToB.has(core) {
				linkedToB = linkedToB.with(core)
				a.linkToB(len(in.Nodes) - 1)
			}
		}
		if i > 0 {
			low, high := base+g.Pattern.node(i, l.Low), node(g.Pattern.node(l.Parent, l.High), nodeR)
			in.Links = append(in.Links, family.Link{U: low, V: high, Cost: costPerCore * int64(l.weight())})
			a.coversR = a.coversR || high == nodeR
		}
	}
	a.cuts.N = len(in.Nodes)
	for _, e := range g.Edges {
		a.cuts.Edges = append(a.cuts.Edges, family.Edge{U: node(e.U, nodeB), V: node(e.V, nodeB), Capacity: e.Capacity})
	}
	for _, s := range g.Sets {
		var shifted family.Set
		for _, v := range s {
			shifted = append(shifted, base+v)
		}
		a.sets = append(a.sets, shifted)
	}
}

// coreName gives A, B, … for the cores, and v for no core.
func coreName(core int) (name string) {
	if core == noCore {
		return "v"
	}
	const letters = 26
	for ; core > 0; core = (core - 1) / letters {
		name = string(rune('A'+(core-1)%letters)) + name
	}
	return name
}

// writePairs writes a table of two nodes and a value.
func writePairs(path, column string, count int, pair func(i int) (u, v string, value int64)) error {
	table := []byte("source,target," + column + "\n")
	for i := range count {
		u, v, value := pair(i)
		table = fmt.Appendf(table, "%s,%s,%d\n", words.NameCell(u), words.NameCell(v), value)
	}
	return files.WriteBytes(path, table)
}

func writeLinks(path string, in *family.Instance) error {
	return writePairs(path, "cost", len(in.Links), func(i int) (string, string, int64) {
		return in.Nodes[in.Links[i].U], in.Nodes[in.Links[i].V], in.Links[i].Cost
	})
}

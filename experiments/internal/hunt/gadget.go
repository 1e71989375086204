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
	legs := int(min(bounds.Legs(c.K, c.Lambda), 60)) // as many as a coreSet holds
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

// A link of the cover costs unit for each core that it covers. The link from a
// core to b costs a hair more than unit, so that no tie decides.
const unit, hair = 1000, 1

// instance joins copies of the gadget at b and r. The edge between those two has
// k-1, so r is a core and no other small cut parts them. WGMV buys the pattern's
// links, while one link from each core to b would do.
func (g gadget) instance(ctx context.Context, c Cell, copies int) *family.Instance {
	const b, r = 0, 1
	in := &family.Instance{
		Name: "gadget", Nodes: []string{"b", "r"}, Links: []family.Link{{U: r, V: b, Cost: unit + hair}},
	}
	f := family.SmallCuts{K: c.K, Edges: []family.Edge{{U: b, V: r, Capacity: c.K - 1}}}
	reachesR, sets := false, []family.Set{{r}}
	add := func(g gadget, suffix string) {
		base, served := len(in.Nodes)-1, map[int]bool{0: true}
		node := func(v, hub int) int {
			if v == 0 {
				return hub
			}
			return base + v
		}
		for i, l := range g.Pattern {
			for core := range l.Cores.all {
				if i > 0 || core > 0 {
					in.Nodes = append(in.Nodes, coreName(core)+strconv.Itoa(i)+suffix)
				}
				if !served[core] {
					served[core], in.Links = true, append(in.Links, family.Link{U: len(in.Nodes) - 1, V: b, Cost: unit + hair})
				}
			}
			if i > 0 {
				high := node(g.Pattern.node(l.Parent, l.High), r)
				in.Links = append(in.Links,
					family.Link{U: base + g.Pattern.node(i, l.Low), V: high, Cost: unit * int64(l.weight())})
				reachesR = reachesR || high == r
			}
		}
		for _, e := range g.Edges {
			f.Edges = append(f.Edges, family.Edge{U: node(e.U, b), V: node(e.V, b), Capacity: e.Capacity})
		}
		for _, s := range g.Sets {
			sets = append(sets, nil)
			for _, v := range s {
				sets[len(sets)-1] = append(sets[len(sets)-1], base+v)
			}
		}
		f.N = len(in.Nodes)
	}
	for i := range copies {
		if copies == 1 {
			add(g, "")
		} else {
			add(g, "_"+strconv.Itoa(i+1))
		}
	}
	if g.Sets != nil {
		in.Family = family.NewExplicit(sets)
		return in
	}
	if !reachesR || f.Lambda(ctx) != c.Lambda { // one leaf of a star sets both right
		add(leaf(c.Lambda), "_0")
	}
	in.Family = f
	return in
}

// coreName gives A, B, … for the cores, and v for no core.
func coreName(core int) (name string) {
	if core == 0 {
		return "v"
	}
	for ; core > 0; core = (core - 1) / 26 {
		name = string(rune('A'+(core-1)%26)) + name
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

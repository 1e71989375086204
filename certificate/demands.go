package certificate

import "slices"

// demands is the residual of network augmentation: the network, with an edge of capacity 1 for each link
// bought. F is uncrossable, so a core is inside or outside of each uncovered set. The cores are on the far side.
type demands struct {
	*checker
	g     *graph
	cores int
	open  [][3]int64 // the lacking demands in both directions, less those that have been inside a core
	uses  [][]int64  // the edges of a flow that meets each lacking demand, or nil
}

// demandResidual finds the cores among the smallest sides of the demands' least cuts.
func (k *checker) demandResidual() (residual, [][]int) {
	d := &demands{checker: k, g: k.graph(k.Edges, limit/4), uses: make([][]int64, len(k.lacking))}
	var sides, cores [][]int
	for _, e := range k.lacking {
		d.open = append(d.open, e, [3]int64{e[1], e[0], e[2]})
	}
	for _, e := range d.open {
		sides = append(sides, d.smallestSide(e))
	}
	slices.SortStableFunc(sides, func(a, b []int) int { return len(a) - len(b) })
	for _, s := range sides {
		if !slices.ContainsFunc(s, func(v int) bool { return d.g.side[v] == far }) {
			cores = append(cores, d.start(s))
		}
	}
	return d, cores
}

// smallestSide returns that of the demand's least cuts that no link covers and that avoid the far side, or nil.
func (d *demands) smallestSide(e [3]int64) []int {
	if d.g.between(e[0], e[1], e[2]+1) > e[2] {
		return nil
	}
	d.spend(10 * len(d.g.queue)) // for the memory
	return d.g.reached()
}

func (d *demands) start(core []int) []int {
	d.g.put(core, far)
	d.cores++
	return core
}

func (d *demands) buy(link int, ended []*core) [][]int {
	d.g.join(d.links[link][0], d.links[link][1], 1)
	d.spend(10 * len(d.open))
	for _, old := range ended {
		d.mark(old.nodes, 1)
		d.open = slices.DeleteFunc(d.open, func(e [3]int64) bool { return d.part[e[0]] == 1 && d.part[e[1]] == 1 })
		d.mark(old.nodes, 0)
		d.g.put(old.nodes, 0)
	}
	if d.cores -= len(ended); d.cores > 0 { // else the other side of an uncovered cut would hold no core
		if core := d.core(int32(d.links[link][0])); core != nil {
			return [][]int{d.start(core)}
		}
	}
	return nil
}

// core returns the smallest uncovered set that avoids the far side. Each such set holds v, the end of the
// link just bought. So its cut is no lighter than the least cut around v, and if as light, it holds that one's smallest side.
func (d *demands) core(v int32) (best []int) {
	most := int64(0)
	for _, e := range d.open {
		most = max(most, e[2])
	}
	least := d.g.flow(v, most+1)
	if least > most {
		return nil
	}
	around := d.g.reached()
	d.mark(around, 1)
	defer d.mark(around, 0)
	uncovered := slices.ContainsFunc(d.open, func(e [3]int64) bool { return e[2] == least && d.part[e[0]] > d.part[e[1]] })
	if uncovered {
		best = around
	}
	for _, e := range d.open {
		if inside := d.part[e[0]] == 1; d.g.side[e[0]] == far || e[2] < least || e[2] == least && inside || uncovered && !inside {
			continue
		}
		if s := d.smallestSide(e); s != nil && (best == nil || len(s) < len(best)) {
			best = s
		}
	}
	return best
}

// drop looks for a new flow only where the last one used the link.
func (d *demands) drop(i, _ int) bool {
	return d.g.without(len(d.Edges), i, func() bool {
		for j, e := range d.lacking {
			if d.spend(2 + len(d.uses[j])); d.uses[j] != nil && !slices.Contains(d.uses[j], int64(len(d.Edges)+i)) {
				continue
			}
			met, uses := d.g.route(e[0], e[1], e[2]+1), []int64{}
			for _, p := range d.g.pushed {
				if edge := p[0] / 2; edge >= int64(len(d.Edges)) {
					uses = append(uses, edge)
				}
			}
			if d.g.undo(0); !met {
				return false
			}
			d.spend(10 * len(uses)) // for the memory
			d.uses[j] = uses
		}
		return true
	})
}

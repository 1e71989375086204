package primaldual

import (
	"context"
	"slices"

	"pliable/family"
	"pliable/internal/number/exact"
)

// residualCores follows the cores of any family, as its [family.Residual] reports them.
type residualCores struct {
	*clock
	*duals
	residual family.Residual
	coresAt  [][]*core
	count    int
	reasons  []reason // of each link bought
	added    []family.Link

	change  []int32 // of each link's rate, in this step
	touched []int32 // the links with a change, some more than once
	member  []uint8 // of each node during move: inOld, inNew, both or neither
}

type core struct {
	nodes family.Set // unsorted
	since exact.Num
}

func newResidualCores(ctx context.Context, in *family.Instance, time *clock, y *duals) *residualCores {
	n := len(in.Nodes)
	r := &residualCores{
		clock:   time,
		duals:   y,
		coresAt: make([][]*core, n),
		change:  make([]int32, len(in.Links)),
		member:  make([]uint8, n),
	}
	var first []family.Set
	r.residual, first = in.Residual(ctx)
	r.replace(nil, first)
	return r
}

func (r *residualCores) remain() bool { return r.count > 0 }

func (r *residualCores) anyCore() family.Set {
	for _, cores := range r.coresAt {
		if len(cores) > 0 {
			return sorted(cores[0].nodes)
		}
	}
	return family.Set{} // the empty set is in the family
}

func (r *residualCores) add(l family.Link) {
	var covered []*core
	for _, c := range slices.Concat(r.coresAt[l.U], r.coresAt[l.V]) {
		if slices.Contains(r.coresAt[l.U], c) != slices.Contains(r.coresAt[l.V], c) {
			covered = append(covered, c)
		}
	}
	r.added = append(r.added, l)
	r.reasons = append(r.reasons, reasonOf(covered))
	r.replace(covered, r.residual.Add(l))
}

// replace ends the covered cores and starts the new ones. A new core takes over
// the largest old one, so that only the nodes in which they differ are visited.
func (r *residualCores) replace(covered []*core, born []family.Set) {
	slices.SortStableFunc(covered, func(a, b *core) int { return len(b.nodes) - len(a.nodes) })
	for i := range max(len(covered), len(born)) {
		c := &core{}
		if i < len(covered) {
			c = covered[i]
			if value := r.now.Sub(c.since); value.Sign() > 0 {
				r.record(sorted(c.nodes), nil, value)
			}
		}
		var nodes family.Set
		if i < len(born) {
			nodes = born[i]
		}
		r.move(c, nodes)
	}
	r.count += len(born) - len(covered)
	for _, link := range r.touched {
		r.setRate(link, r.rate[link]+r.change[link])
		r.change[link] = 0
	}
	r.touched = r.touched[:0]
}

const inOld, inNew = 1, 2

// move gives c new nodes and notes how that changes the rates.
func (r *residualCores) move(c *core, nodes family.Set) {
	for _, v := range c.nodes {
		r.member[v] = inOld
	}
	for _, v := range nodes {
		r.member[v] |= inNew
	}
	for _, v := range c.nodes {
		if r.member[v] == inOld {
			r.coresAt[v] = slices.DeleteFunc(r.coresAt[v], func(d *core) bool { return d == c })
			r.noteChanges(v)
		}
	}
	for _, v := range nodes {
		if r.member[v] == inNew {
			r.coresAt[v] = append(r.coresAt[v], c)
			r.noteChanges(v)
		}
	}
	for _, set := range [2]family.Set{c.nodes, nodes} {
		for _, v := range set {
			r.member[v] = 0
		}
	}
	c.nodes = nodes
	c.since = r.now
}

// noteChanges looks at the links of a node that enters or leaves a core. If both ends
// of a link do so, it covers both sets or neither, and so no link is counted twice.
func (r *residualCores) noteChanges(v int) {
	for _, link := range r.incident[v] {
		switch covers := r.member[r.links[link].U] ^ r.member[r.links[link].V]; covers {
		case inOld:
			r.change[link]--
			r.touched = append(r.touched, link)
		case inNew:
			r.change[link]++
			r.touched = append(r.touched, link)
		}
	}
}

func (r *residualCores) reverseDelete(ctx context.Context) []bool {
	kept := make([]bool, len(r.added))
	neighbours := make([][]int, len(r.coresAt)) // by the links kept so far
	for i := len(r.added) - 1; i >= 0 && ctx.Err() == nil; i-- {
		kept[i] = r.reasons[i].holds(neighbours) || !r.residual.Drop(i)
		if l := r.added[i]; kept[i] {
			neighbours[l.U] = append(neighbours[l.U], l.V)
			neighbours[l.V] = append(neighbours[l.V], l.U)
		}
	}
	return kept
}

// A reason lists cores that a link was the first to cover. While no later link
// covers one of them the link must stay, and phase 2 need not ask the family.
type reason []family.Set

// reasonOf copies those cores that are cheap to keep until phase 2.
func reasonOf(covered []*core) (r reason) {
	const mostNodes = 64
	for _, c := range covered {
		if len(c.nodes) <= mostNodes {
			r = append(r, sorted(c.nodes))
		}
	}
	return r
}

func (r reason) holds(neighbours [][]int) bool {
	return slices.ContainsFunc(r, func(core family.Set) bool {
		for _, v := range core {
			if slices.ContainsFunc(neighbours[v], func(w int) bool { return !core.Has(w) }) {
				return false
			}
		}
		return true
	})
}

func sorted(s family.Set) family.Set {
	s = slices.Clone(s)
	slices.Sort(s)
	return s
}

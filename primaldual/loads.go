package primaldual

import (
	"math/big"
	"slices"

	"pliable/family"
	"pliable/internal/exact"
)

// loads keeps y and the load that it puts on each link. Time is the sum of the
// raises so far. A link's load grows at a rate equal to the number of cores that
// it covers, so it needs attention only when that number changes.
type loads struct {
	links    []family.Link
	incident [][]int32
	now      exact.Num
	queue    dueQueue
	rest     []exact.Num // cost - load(t) = rest - rate·t
	rate     []int32

	change  []int32 // of each rate, in this step
	touched []int32
	degree  []int32 // of each node in J, if ties depend on it
	member  []uint8 // during move: 1 in the old set, 2 in the new

	coresAt [][]*core
	cores   int
	duals   []Dual
	total   exact.Num
}

type core struct {
	nodes family.Set // unsorted
	since exact.Num
}

func newLoads(in *family.Instance, ties Ties, horizon int64) *loads {
	n, m := len(in.Nodes), len(in.Links)
	y := &loads{
		links: in.Links, incident: make([][]int32, n), coresAt: make([][]*core, n), member: make([]uint8, n),
		rest: make([]exact.Num, m), rate: make([]int32, m), change: make([]int32, m),
	}
	y.queue = dueQueue{place: make([]int32, m), rank: ties.ranks(in), exactly: y.due}
	if ties.Rule == Spread && ties.Order == nil {
		y.degree = make([]int32, n)
	}
	var used []int32
	ends := make([]int32, n)
	for i, l := range in.Links {
		if horizon == 0 || l.Cost < horizon {
			used = append(used, int32(i))
			ends[l.U]++
			ends[l.V]++
		}
	}
	all := make([]int32, 2*len(used))
	for v, count := range ends {
		y.incident[v], all = all[:0:count], all[count:]
	}
	for _, i := range used {
		l := in.Links[i]
		y.rest[i] = exact.Int(l.Cost)
		y.incident[l.U] = append(y.incident[l.U], i)
		y.incident[l.V] = append(y.incident[l.V], i)
	}
	return y
}

// raiseUntilTight moves time on to the first tight link that covers a core.
func (y *loads) raiseUntilTight() (link int, raise exact.Num, ok bool) {
	if len(y.queue.entries) == 0 {
		return 0, raise, false
	}
	link = int(y.queue.entries[0].link)
	due := y.due(int32(link))
	raise, y.now = due.Sub(y.now), due
	return link, raise, true
}

func (y *loads) coveredBy(l family.Link) []*core {
	var covered []*core
	for _, c := range slices.Concat(y.coresAt[l.U], y.coresAt[l.V]) {
		if slices.Contains(y.coresAt[l.U], c) != slices.Contains(y.coresAt[l.V], c) {
			covered = append(covered, c)
		}
	}
	return covered
}

func (y *loads) anyCore() family.Set {
	for _, cores := range y.coresAt {
		if len(cores) > 0 {
			return sorted(cores[0].nodes)
		}
	}
	return family.Set{} // the empty set is in the family
}

// smallCores copies those cores that are cheap to keep until phase 2.
func (y *loads) smallCores(cores []*core) []family.Set {
	var sets []family.Set
	for _, c := range cores {
		if len(c.nodes) <= 64 {
			sets = append(sets, sorted(c.nodes))
		}
	}
	return sets
}

func sorted(s family.Set) family.Set {
	s = slices.Clone(s)
	slices.Sort(s)
	return s
}

// replace ends the covered cores and starts the new ones. A new core takes over
// the largest old one, so that only the nodes in which they differ are visited.
func (y *loads) replace(covered []*core, born []family.Set) {
	slices.SortStableFunc(covered, func(a, b *core) int { return len(b.nodes) - len(a.nodes) })
	for i := range max(len(covered), len(born)) {
		c, nodes := &core{}, family.Set(nil)
		if i < len(covered) {
			c = covered[i]
			if value := y.now.Sub(c.since); value.Sign() > 0 {
				y.duals = append(y.duals, Dual{sorted(c.nodes), new(big.Rat).Set(value.Rat())})
				y.total = y.total.Add(value)
			}
		}
		if i < len(born) {
			nodes = born[i]
		}
		y.move(c, nodes)
	}
	y.cores += len(born) - len(covered)
	for _, link := range y.touched {
		if y.change[link] != 0 {
			y.reschedule(link)
		}
	}
	y.touched = y.touched[:0]
}

// move gives c new nodes and notes how that changes the rates.
func (y *loads) move(c *core, nodes family.Set) {
	const old, fresh, both = 1, 2, 3
	for _, v := range c.nodes {
		y.member[v] = old
	}
	for _, v := range nodes {
		y.member[v] |= fresh
	}
	sets := [2]family.Set{c.nodes, nodes}
	for _, set := range sets {
		for _, v := range set {
			switch y.member[v] {
			case both:
				continue
			case old:
				y.coresAt[v] = slices.DeleteFunc(y.coresAt[v], func(d *core) bool { return d == c })
			case fresh:
				y.coresAt[v] = append(y.coresAt[v], c)
			}
			// If both ends of a link move, it covers both sets or neither.
			for _, link := range y.incident[v] {
				covers := y.member[y.links[link].U] ^ y.member[y.links[link].V]
				if covers == old || covers == fresh {
					y.change[link] += 2*int32(covers) - 3
					y.touched = append(y.touched, link)
				}
			}
		}
	}
	for _, set := range sets {
		for _, v := range set {
			y.member[v] = 0
		}
	}
	c.nodes, c.since = nodes, y.now
}

// due is the time at which a link becomes tight, if its rate stays.
func (y *loads) due(link int32) exact.Num { return y.rest[link].Quo(exact.Int(int64(y.rate[link]))) }

func (y *loads) reschedule(link int32) {
	y.rest[link] = y.rest[link].Add(y.now.Mul(exact.Int(int64(y.change[link]))))
	if y.rate[link], y.change[link] = y.rate[link]+y.change[link], 0; y.rate[link] == 0 {
		y.queue.remove(link)
		return
	}
	e := entry{link: link}
	if e.due, e.exact = y.due(link).Nearest(); y.degree != nil {
		e.crowd = int16(min(y.degree[y.links[link].U]+y.degree[y.links[link].V], 1023) - 1024*min(y.rate[link], 16))
	}
	y.queue.set(e)
}

// bought moves the links at the ends of a new one back in their ties.
func (y *loads) bought(l family.Link) {
	if y.degree == nil {
		return
	}
	y.degree[l.U]++
	y.degree[l.V]++
	for _, link := range slices.Concat(y.incident[l.U], y.incident[l.V]) {
		if y.rate[link] > 0 {
			y.reschedule(link)
		}
	}
}

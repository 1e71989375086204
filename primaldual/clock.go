package primaldual

import (
	"slices"

	"pliable/family"
	"pliable/internal/number/exact"
)

// A clock knows when each link becomes tight. Time is the sum of the raises so far. A link's load grows
// at a rate equal to the number of cores that it covers, so it needs attention only when that number changes.
type clock struct {
	links    []family.Link
	incident [][]int32 // the links at each node, but for those beyond the horizon
	now      exact.Num
	queue    dueQueue
	rest     []exact.Num // of each link: its slack at time t is rest - rate·t
	rate     []int32
	degree   []int32 // of each node in J, if ties depend on it
}

func newClock(in *family.Instance, ties Ties, horizon int64) *clock {
	n, m := len(in.Nodes), len(in.Links)
	c := &clock{links: in.Links, incident: make([][]int32, n), rest: make([]exact.Num, m), rate: make([]int32, m)}
	c.queue = dueQueue{place: make([]int32, m), rank: ties.ranks(in), exactly: c.due}
	if ties.Rule == Spread && ties.Order == nil {
		c.degree = make([]int32, n)
	}
	var used []int32
	ends := make([]int32, n)
	for i, l := range in.Links {
		if horizon == noHorizon || l.Cost < horizon {
			used = append(used, int32(i))
			ends[l.U]++
			ends[l.V]++
		}
	}
	all := make([]int32, 2*len(used)) // one block of memory for all the lists
	for v, count := range ends {
		c.incident[v] = all[:0:count]
		all = all[count:]
	}
	for _, i := range used {
		l := in.Links[i]
		c.rest[i] = exact.Int(l.Cost)
		c.incident[l.U] = append(c.incident[l.U], i)
		c.incident[l.V] = append(c.incident[l.V], i)
	}
	return c
}

// raiseUntilTight moves time on to the first tight link that covers a core, if any link covers one.
func (c *clock) raiseUntilTight() (link int, raise exact.Num, ok bool) {
	if len(c.queue.entries) == 0 {
		return 0, raise, false
	}
	first := c.queue.entries[0].link
	due := c.due(first)
	raise = due.Sub(c.now)
	c.now = due
	return int(first), raise, true
}

// due is the time at which a link becomes tight, if its rate stays.
func (c *clock) due(link int32) exact.Num { return c.rest[link].Quo(exact.Int(int64(c.rate[link]))) }

// setRate says how many cores a link covers from now on. Its present slack stays as it is.
func (c *clock) setRate(link, rate int32) {
	change := rate - c.rate[link]
	if change == 0 {
		return
	}
	c.rest[link] = c.rest[link].Add(c.now.Mul(exact.Int(int64(change))))
	c.rate[link] = rate
	if rate == 0 {
		c.queue.remove(link)
		return
	}
	c.enqueue(link)
}

func (c *clock) enqueue(link int32) {
	e := entry{link: link}
	e.due, e.exact = c.due(link).Nearest()
	if c.degree != nil {
		// Both criteria of Spread share 16 bits: more cores first, and then fewer links at the ends.
		const degrees, rates = 1024, 16
		l := c.links[link]
		e.crowd = int16(min(c.degree[l.U]+c.degree[l.V], degrees-1) - degrees*min(c.rate[link], rates))
	}
	c.queue.set(e)
}

// bought moves the links at the ends of a new one back in their ties.
func (c *clock) bought(l family.Link) {
	if c.degree == nil {
		return
	}
	c.degree[l.U]++
	c.degree[l.V]++
	for _, link := range slices.Concat(c.incident[l.U], c.incident[l.V]) {
		if c.rate[link] > 0 {
			c.enqueue(link)
		}
	}
}

package primaldual

import "pliable/internal/number/exact"

// An entry is a link that covers a core.
type entry struct {
	due   float64 // when it becomes tight, to the nearest; rounding keeps the order of those that differ
	link  int32
	crowd int16 // decides a tie first, under the rule Spread
	exact bool  // due is not rounded
}

// dueQueue is a heap of links by the time at which they become tight. It has four children
// to a node and holds its keys in place, since on large instances memory is what takes time.
type dueQueue struct {
	entries []entry
	place   []int32 // of each link, 1 + its index, or 0
	rank    []int64
	exactly func(link int32) exact.Num
}

const arity = 4

// byTime compares when two links become tight.
func (q *dueQueue) byTime(a, b *entry) int {
	switch {
	case a.due < b.due:
		return -1
	case a.due > b.due:
		return 1
	case a.exact && b.exact:
		return 0
	}
	return q.exactly(a.link).Cmp(q.exactly(b.link))
}

// firstIsTied reports whether another link becomes tight together with the first.
func (q *dueQueue) firstIsTied() bool {
	for child := 1; child < min(1+arity, len(q.entries)); child++ {
		if q.byTime(&q.entries[0], &q.entries[child]) == 0 {
			return true
		}
	}
	return false
}

func (q *dueQueue) before(a, b *entry) bool {
	if a.due != b.due { // the usual case, without a call
		return a.due < b.due
	}
	if order := q.byTime(a, b); order != 0 {
		return order < 0
	}
	if a.crowd != b.crowd {
		return a.crowd < b.crowd
	}
	if q.rank != nil && q.rank[a.link] != q.rank[b.link] {
		return q.rank[a.link] < q.rank[b.link]
	}
	return a.link < b.link
}

// set enters a link, or moves it.
func (q *dueQueue) set(e entry) {
	if q.place[e.link] == 0 {
		q.entries = append(q.entries, e)
		q.place[e.link] = int32(len(q.entries))
	}
	q.settle(int(q.place[e.link]-1), e)
}

func (q *dueQueue) remove(link int32) {
	at, last := int(q.place[link]-1), q.entries[len(q.entries)-1]
	q.entries = q.entries[:len(q.entries)-1]
	q.place[link] = 0
	if last.link != link {
		q.settle(at, last)
	}
}

// settle puts e into the hole at an index, or where it belongs above or below that.
func (q *dueQueue) settle(at int, e entry) {
	move := func(from int) {
		q.entries[at] = q.entries[from]
		q.place[q.entries[at].link] = int32(at + 1)
		at = from
	}
	for at > 0 && q.before(&e, &q.entries[(at-1)/arity]) {
		move((at - 1) / arity)
	}
	for first := arity*at + 1; first < len(q.entries); first = arity*at + 1 {
		least := first
		for child := first + 1; child < min(first+arity, len(q.entries)); child++ {
			if q.before(&q.entries[child], &q.entries[least]) {
				least = child
			}
		}
		if !q.before(&q.entries[least], &e) {
			break
		}
		move(least)
	}
	q.entries[at] = e
	q.place[e.link] = int32(at + 1)
}

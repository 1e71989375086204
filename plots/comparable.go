package plots

import (
	"slices"
)

// setApart marks the records about instances that some algorithm did not cover, so that an algorithm cannot
// look better for having failed on the hard ones. Algorithms are compared within the groups of the given
// columns. One that covered nothing in its group has no statistics there, and so sets nothing apart.
func setApart(records []record, by ...string) (marked []record, instances int) {
	apart := map[int]bool{}
	for _, g := range groupBy(records, by...) {
		covered := filter(once(g.records), func(r record) bool { return r.cell("cost") != "" })
		algorithms, covers := len(levels(covered, "algorithm")), map[int]int{}
		for _, r := range covered {
			covers[r.about]++
		}
		for _, r := range g.records {
			if covers[r.about] < algorithms {
				apart[r.about] = true
			}
		}
	}
	marked = slices.Clone(records)
	for i := range marked {
		marked[i].apart = apart[marked[i].about]
	}
	return marked, len(apart)
}

func (r record) comparable() bool { return !r.apart }

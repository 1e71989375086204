package certificate

import "fmt"

// checkSplit checks a lower bound that is a sum of independent ones.
//
// Merging nodes keeps the sets of F that split no group, and forgets the others. So the links of a cover that join
// different groups are a cover of the minor, also after each is replaced by the cheapest between the same two groups.
// They cost at least the minor's bound. Likewise the links of a cover that leave a forced set cost at least the
// cheapest such link. No link is counted twice, so the bounds add up. This holds for any groups and sets of F: the
// checker need not know how a presolve has found them.
func (k *checker) checkSplit(p *ILP) {
	counted, missing := make([]bool, len(k.links.all)), p.Lower
	count := func(link int32) {
		if counted[link] {
			refuse("link %d serves an earlier forced set or minor too", link)
		}
		counted[link] = true
	}
	for i, s := range p.Forced {
		about(func() string { return fmt.Sprintf("forced set %d", i) }, func() {
			k.checkMember(s)
			cheapest := int64(limit)
			k.crossing(s, k.links, func(link int32) {
				count(link)
				cheapest = min(cheapest, k.links.all[link].value)
			})
			missing = max(0, missing-cheapest)
		})
	}
	for i := range p.Minors {
		about(func() string { return fmt.Sprintf("minor %d", i) }, func() {
			m := &p.Minors[i]
			if m.Lower < 0 || m.Lower > limit {
				refuse("the lower bound is not from 0 to 2^62")
			}
			bound := &ILP{Lower: m.Lower, Inequalities: m.Inequalities, Tree: m.Tree, Method: m.Method}
			k.minor(m.Groups, count).checkLowerBound(bound)
			missing = max(0, missing-m.Lower)
		})
	}
	if missing > 0 {
		refuse("the forced sets and the minors fall short of the lower bound by %d", missing)
	}
}

// minor returns a checker of the instance with its groups merged. It visits each link that joins two groups.
func (k *checker) minor(groups []int, visit func(link int32)) *checker {
	cuts := cutsOf(k.family)
	if cuts == nil || len(groups) != k.n {
		refuse("a minor needs a family of small cuts, and a group for each node")
	}
	k.spend(20 * (k.n + len(k.links.all) + len(cuts.network.all)))
	m := &checker{budget: k.budget}
	for v, group := range groups {
		if group < 0 || group > m.n {
			refuse("the group of node %d is neither an earlier one nor the next", v)
		}
		m.n = max(m.n, group+1)
	}
	m.part = make([]int32, m.n)
	merged := func(e edge) edge { return edge{u: int32(groups[e.u]), v: int32(groups[e.v]), value: e.value} }
	ends := func(e edge) [2]int32 { return [2]int32{min(e.u, e.v), max(e.u, e.v)} }

	cheapest := map[[2]int32]int{}
	for i, link := range k.links.all {
		e := merged(link)
		if e.u == e.v {
			continue
		}
		visit(int32(i))
		if best, seen := cheapest[ends(e)]; !seen || e.value < k.links.all[best].value {
			cheapest[ends(e)] = i
		}
	}
	var links, edges []edge
	for i, link := range k.links.all {
		if e := merged(link); e.u != e.v && cheapest[ends(e)] == i {
			links = append(links, e)
		}
	}
	for _, e := range cuts.network.all {
		edges = append(edges, merged(e))
	}
	m.links = m.index(links)
	m.family = &cutsBelow{checker: m, network: m.index(edges), k: cuts.k}
	return m
}

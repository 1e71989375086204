package certificate

import "slices"

// checkByUnions finds the optimum of a Steiner forest, or that it is at least the lower bound. The demands join the
// nodes into groups, where a node without a demand is a group by itself. Each component of a cover is a union of
// groups, and costs at least a minimum spanning tree of that union. Unions are bit masks, in which the groups
// with demands come first. No cost is kept above the bound, so sums fit.
func (k *checker) checkByUnions(lower int64) {
	const mostGroups = 30
	f, ok := k.family.(*steiner)
	if !ok {
		refuse("the method %q is for a Steiner forest", ByUnions)
	}
	groupOf, groups, demanding := f.numberedGroups()
	if groups > mostGroups {
		exceeded("the groups of a bound by unions")
	}
	all, ceiling := 1<<demanding-1, uint64(lower)
	k.spendMemory(2 * (all + 1))
	whole := slices.Repeat([]uint64{ceiling}, all+1) // the cheapest tree on these groups and any nodes without a demand
	nodes := apart(k.n)
	for union := 1; union < 1<<groups; union++ {
		has := func(v int32) bool { return union>>groupOf[v]&1 == 1 }
		whole[union&all] = k.spanningCost(has, nodes, whole[union&all])
	}
	k.checkCheapestForest(whole, ceiling) // two trees may share a node without a demand, which can only lower the bound
}

// numberedGroups returns the group of each node, the number of groups, and how many of them have demands.
func (f *steiner) numberedGroups() (groupOf []int, groups, demanding int) {
	sets, size := f.groups(), make([]int, f.n)
	for v := range int32(f.n) {
		size[sets.find(v)]++
	}
	groupOf = make([]int, f.n)
	for leader, nodes := range size {
		if nodes > 1 {
			groupOf[leader] = demanding
			demanding++
		}
	}
	groups = demanding
	for v := range int32(f.n) {
		groupOf[v] = groupOf[sets.find(v)]
		if size[v] == 1 {
			groupOf[v] = groups
			groups++
		}
	}
	return groupOf, groups, demanding
}

// spanningCost returns the cost of a minimum spanning tree on some nodes, or the ceiling if there is none
// that costs less. It uses Kruskal's method, with sets as scratch.
func (k *checker) spanningCost(has func(v int32) bool, sets joined, ceiling uint64) (cost uint64) {
	k.spend(k.n + len(k.links.all))
	sets.reset()
	components := 0
	for v := range int32(k.n) {
		if has(v) {
			components++
		}
	}
	for _, e := range k.linksByCost() {
		if components == 1 || cost >= ceiling {
			break
		}
		if !has(e.u) || !has(e.v) {
			continue
		}
		merged := sets.join(e.u, e.v)
		if merged {
			components--
			cost += uint64(e.value)
		}
	}
	if components > 1 {
		return ceiling
	}
	return min(cost, ceiling)
}

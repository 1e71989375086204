package certificate

import "slices"

// steiner is the family of the sets that separate a demand.
type steiner struct {
	*checker
	demands *edgeList
}

func newSteiner(k *checker, f *Family) kind {
	return &steiner{checker: k, demands: k.index(k.units("demand", f.Demands))}
}

func (f *steiner) contains(s []int) bool { return f.cut(s, f.demands) > 0 }

// containsEach counts the ends of demands in each set, less those of the demands within it.
func (f *steiner) containsEach(sets *nesting) []bool {
	within := map[int]int{}
	for _, d := range f.demands.all {
		within[sets.lowestCommon(d)] -= 2
	}
	return sets.judge(func(v int) int { return len(f.demands.at[v]) }, within, func(ends int) bool { return ends > 0 })
}

func (f *steiner) lightSet(x []X) ([]int, bool) {
	if isWhole(x) {
		return f.lightComponent(x)
	}
	w := f.weigh(x, finestScale)
	support := w.support()
	found := slices.ContainsFunc(f.demands.all, func(d edge) bool { return !w.joined(support, d.u, d.v) })
	return w.light, found
}

func (f *steiner) count(most int) int { return f.countByDemand(nil, f.demands.all, most) }

func (f *steiner) residual() (residual, [][]int) { return f.forestResidual() }

func (f *steiner) terminals() []int { return f.aloneInFamily() }

// groups returns the sets of nodes that the demands connect.
func (f *steiner) groups() joined {
	groups := apart(f.n)
	for _, d := range f.demands.all {
		groups.join(d.u, d.v)
	}
	return groups
}

// direct sends a flow along each pair through a forest that is a cover, each flow far smaller than the
// one before, and directs each link with its net flow. If the first pair that a set separates starts
// in it, the net flow out of the set is positive, and so some link is directed out of it.
func (f *steiner) direct(d *Directions) func(s []int) bool {
	group := f.groups()
	all := make([]edge, len(d.Pairs))
	for i, p := range d.Pairs {
		if min(p[0], p[1]) < 0 || max(p[0], p[1]) >= f.n || group.find(int32(p[0])) != group.find(int32(p[1])) {
			refuse("the demands do not connect the nodes of pair %d", i)
		}
		all[i] = edge{u: int32(p[0]), v: int32(p[1])}
	}
	pairs := f.index(all)
	return func(s []int) bool {
		first, startsInside := int32(len(all)), false
		f.crossing(s, pairs, func(i int32) {
			if i < first {
				first, startsInside = i, f.part[all[i].u] == 1
			}
		})
		return startsInside
	}
}

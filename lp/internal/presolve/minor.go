package presolve

import (
	"slices"

	"pliable/family"
	"pliable/lp/internal/relax"
)

// A Minor is an instance with groups of nodes merged, just as [certificate.Minor] defines it.
type Minor struct {
	*family.Instance
	Groups []int        // of each node of the whole
	Cuts   []family.Set // enough of its sets to decide what a cover is; nil if they are not listed

	whole   *family.Instance
	members []family.Set // of each group
	between map[pair]int // its link between two groups
	standIn []int        // for each of its links, the link of the whole that is bought
}

// A pair is two groups, the lower first.
type pair [2]int32

// source is the instance that minors are made of.
type source struct {
	in   *family.Instance
	cuts family.SmallCuts
}

// minor merges groups. standIn names, for a link of the whole, one that costs no more and serves as well.
func (s source) minor(groups []int, standIn func(link int) int) *Minor {
	n := slices.Max(groups) + 1
	m := &Minor{Groups: groups, whole: s.in, members: make([]family.Set, n), between: map[pair]int{}}
	for v, group := range groups {
		m.members[group] = append(m.members[group], v)
	}
	for i, l := range s.in.Links {
		ends, joins := m.ends(l)
		if !joins {
			continue
		}
		if best, seen := m.between[ends]; !seen || l.Cost < s.in.Links[best].Cost {
			m.between[ends] = i
		}
	}
	kept := make([]int, 0, len(m.between))
	for _, i := range m.between {
		kept = append(kept, i)
	}
	slices.Sort(kept)

	m.Instance = &family.Instance{Nodes: make([]string, n)}
	for place, i := range kept {
		l := s.in.Links[i]
		ends, _ := m.ends(l)
		m.between[ends] = place
		m.Links = append(m.Links, family.Link{U: groups[l.U], V: groups[l.V], Cost: l.Cost})
		m.standIn = append(m.standIn, standIn(i))
	}
	cuts := family.SmallCuts{N: n, K: s.cuts.K}
	for _, e := range s.cuts.Edges {
		if u, v := groups[e.U], groups[e.V]; u != v {
			cuts.Edges = append(cuts.Edges, family.Edge{U: u, V: v, Capacity: e.Capacity})
		}
	}
	m.Family = cuts
	return m
}

// ends returns the groups of a link of the whole, and whether they differ.
func (m *Minor) ends(l family.Link) (ends pair, joins bool) {
	u, v := int32(m.Groups[l.U]), int32(m.Groups[l.V])
	return pair{min(u, v), max(u, v)}, u != v
}

// list takes sets of the whole that split no group.
func (m *Minor) list(sets []family.Set) {
	for _, set := range sets {
		var groups family.Set // in increasing order, since they are numbered by their first nodes
		for _, v := range set {
			if group := m.Groups[v]; m.members[group][0] == v {
				groups = append(groups, group)
			}
		}
		m.Cuts = append(m.Cuts, relax.SmallerSide(groups, len(m.members)))
	}
}

// Cover turns a cover of the whole into one of the minor, which costs no more.
func (m *Minor) Cover(links []int) (own []int) {
	for _, link := range links {
		if ends, joins := m.ends(m.whole.Links[link]); joins {
			own = append(own, m.between[ends])
		}
	}
	slices.Sort(own)
	return slices.Compact(own)
}

// Bought returns the link of the whole that is bought for a link of the minor. It costs no more. With the
// forced links, the links that are bought for a cover of each minor are a cover of the whole.
func (m *Minor) Bought(link int) int { return m.standIn[link] }

// Set returns the smaller side of a cut of the minor, as nodes of the whole.
func (m *Minor) Set(groups family.Set) (nodes family.Set) {
	size := 0
	for _, group := range groups {
		size += len(m.members[group])
	}
	if 2*size > len(m.Groups) {
		groups = groups.Complement(len(m.members))
	}
	for _, group := range groups {
		nodes = append(nodes, m.members[group]...)
	}
	slices.Sort(nodes)
	return nodes
}

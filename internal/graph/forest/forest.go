// Package forest serves the families whose cores are components of the links bought: Steiner
// forests, point-to-point connection and constrained forests. One [Rule] describes all three.
package forest

import "pliable/internal/graph/disjoint"

// A Rule says which sets of nodes are in the family. Only one of its three demands may be set.
type Rule struct {
	Nodes     int
	Pairs     [][2]int // a set that separates one of these is in the family,
	Charges   []int    // or one whose charges do not add up to 0,
	LeastSize int      // or one with fewer nodes than this
}

// ConnectsTerminals reports whether the rule is about some nodes only, which paths through the others may join.
func (r Rule) ConnectsTerminals() bool { return r.Pairs != nil || r.Charges != nil }

// Components follows the components of a growing set of links. A component is named by
// one of its nodes, and is active if it is in the family. All joins take O(n log n) together.
type Components struct {
	rule      Rule
	sets      disjoint.Sets
	size      []int
	charge    []int
	partners  [][]int // the other end of each pair with an end in the component; some are inside it
	separated []int   // how many of those are outside
}

// NewComponents starts with every node alone.
func NewComponents(rule Rule) *Components {
	n := rule.Nodes
	c := &Components{
		rule:      rule,
		sets:      disjoint.New(n),
		size:      make([]int, n),
		charge:    make([]int, n),
		partners:  make([][]int, n),
		separated: make([]int, n),
	}
	c.Reset()
	return c
}

// Reset leaves every node alone again.
func (c *Components) Reset() {
	clear(c.charge)
	copy(c.charge, c.rule.Charges)
	for v := range c.sets {
		c.sets[v] = v
		c.size[v] = 1
		c.partners[v] = c.partners[v][:0]
	}
	for _, p := range c.rule.Pairs {
		if p[0] != p[1] {
			c.partners[p[0]] = append(c.partners[p[0]], p[1])
			c.partners[p[1]] = append(c.partners[p[1]], p[0])
		}
	}
	for v, partners := range c.partners {
		c.separated[v] = len(partners)
	}
}

// Find returns the name of v's component.
func (c *Components) Find(v int) int { return c.sets.Find(v) }

// Size returns the number of nodes in a component.
func (c *Components) Size(component int) int { return c.size[component] }

// Active reports whether a component is in the family.
func (c *Components) Active(component int) bool {
	return c.separated[component] > 0 || c.charge[component] != 0 || c.size[component] < c.rule.LeastSize
}

// Join merges the components of u and v. It returns the name that stays and the name that goes,
// which are the same if u and v were joined already. The larger component keeps its name.
func (c *Components) Join(u, v int) (kept, gone int) {
	kept, gone = c.Find(u), c.Find(v)
	if kept == gone {
		return kept, gone
	}
	if c.size[kept] < c.size[gone] {
		kept, gone = gone, kept
	}
	c.separated[kept] += c.separated[gone]
	for _, partner := range c.partners[gone] {
		switch c.Find(partner) {
		case kept:
			c.separated[kept] -= 2 // the pair was counted at both ends
		case gone:
		default:
			c.partners[kept] = append(c.partners[kept], partner)
		}
	}
	c.sets[gone] = kept
	c.size[kept] += c.size[gone]
	c.charge[kept] += c.charge[gone]
	return kept, gone
}

// Serving returns a test for the other components that an active one may gain by joining. Those that
// hold a partner or an opposite charge always pass. Unless choosy is set, all active ones do.
// The test lasts until the next join, and keeps its marks in scratch, which has a place for each node.
func (c *Components) Serving(component int, choosy bool, scratch []bool) func(other int) bool {
	switch {
	case !choosy:
		return c.Active
	case c.charge[component] != 0:
		return func(other int) bool { return c.charge[other]*c.charge[component] < 0 }
	}
	clear(scratch)
	for _, partner := range c.partners[component] {
		scratch[c.Find(partner)] = true
	}
	return func(other int) bool { return scratch[other] }
}

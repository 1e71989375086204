// Package disjoint is a union-find structure on the numbers below n.
package disjoint

// Sets holds each element's parent.
type Sets []int

// New returns n sets of one element.
func New(n int) Sets {
	s := make(Sets, n)
	for v := range s {
		s[v] = v
	}
	return s
}

// Find returns the element that stands for v's set.
func (s Sets) Find(v int) int {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Union joins two sets and reports whether they were different.
func (s Sets) Union(u, v int) bool {
	u, v = s.Find(u), s.Find(v)
	s[u] = v
	return u != v
}

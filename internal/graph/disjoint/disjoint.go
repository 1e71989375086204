// Package disjoint is a union-find structure on the numbers below n.
package disjoint

import "slices"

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

// Numbered returns the set of each element, numbered from 0 in the order of their first elements, and how many there are.
func (s Sets) Numbered() (numbers []int, count int) {
	numbers = make([]int, len(s))
	for v := range s {
		numbers[v] = s.Find(v)
	}
	return numbers, Renumber(numbers)
}

// Renumber numbers the labels from 0 in the order of their first use, and returns how many there are.
func Renumber(labels []int) (count int) {
	number := make([]int, slices.Max(labels)+1) // from 1
	for v, old := range labels {
		if number[old] == 0 {
			count++
			number[old] = count
		}
		labels[v] = number[old] - 1
	}
	return count
}

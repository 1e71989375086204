package relax

import "slices"

// A LinkSet is a list of links that can be walked by node.
type LinkSet struct {
	Links []int
	place []int32 // of each link, 1 + its index in Links, or 0
	start []int32
	arcs  []Arc
}

// An Arc leads to the other end of Links[Place].
type Arc struct{ To, Place int32 }

// Refill makes set hold a copy of links, reusing its memory.
func (p *Problem) Refill(set *LinkSet, links []int) {
	if set.place == nil {
		set.place = make([]int32, len(p.In.Links))
	}
	for _, e := range set.Links {
		set.place[e] = 0
	}
	set.Links = append(set.Links[:0], links...)
	set.start = append(set.start[:0], make([]int32, p.N+2)...)
	set.arcs = slices.Grow(set.arcs[:0], 2*len(links))[:2*len(links)]
	// A counting sort. Node v counts at v+2, fills from v+1 on, and so ends with its start at v.
	for _, e := range links {
		set.start[p.In.Links[e].U+2]++
		set.start[p.In.Links[e].V+2]++
	}
	for v := 2; v < len(set.start); v++ {
		set.start[v] += set.start[v-1]
	}
	for place, e := range links {
		l := p.In.Links[e]
		set.place[e] = int32(place + 1)
		set.arcs[set.start[l.U+1]] = Arc{int32(l.V), int32(place)}
		set.start[l.U+1]++
		set.arcs[set.start[l.V+1]] = Arc{int32(l.U), int32(place)}
		set.start[l.V+1]++
	}
}

// At returns the arcs that leave a node.
func (set *LinkSet) At(v int32) []Arc { return set.arcs[set.start[v]:set.start[v+1]] }

// Has reports whether a link is in the set.
func (set *LinkSet) Has(link int) bool { return set.place[link] != 0 }

// Place returns the index of a link in Links, or -1.
func (set *LinkSet) Place(link int) int32 { return set.place[link] - 1 }

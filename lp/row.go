package lp

import (
	"math/bits"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/clp"
)

// A row is a partition inequality, as [certificate.Inequality] defines it.
// With one part it is a row of (P).
type row struct {
	parts  []family.Set
	near   []uint64 // of each part, the parts to which a link counts 1 and not 2
	rhs    int32
	loaded bool // scratch: it is in the relaxation
	number int  // 1 + its place in the certificate, or 0
}

func (r *row) inequality() certificate.Inequality {
	q := certificate.Inequality{RHS: int64(r.rhs)}
	for _, part := range r.parts {
		q.Parts = append(q.Parts, part)
	}
	for i, near := range r.near {
		earlier := []int{}
		for near &= 1<<i - 1; near != 0; near &= near - 1 {
			earlier = append(earlier, bits.TrailingZeros64(near))
		}
		q.Near = append(q.Near, earlier)
	}
	return q
}

// A linkSet is a list of links that can be walked by node.
type linkSet struct {
	links []int32
	start []int32
	arcs  []arc
}

// An arc leads to the other end of links[place].
type arc struct{ to, place int32 }

func (s *Solver) linkSet(links []int32) *linkSet {
	set := &linkSet{}
	s.refill(set, links)
	return set
}

// refill makes set hold links, reusing its memory.
func (s *Solver) refill(set *linkSet, links []int32) {
	set.links = links
	set.start = append(set.start[:0], make([]int32, s.n+2)...)
	set.arcs = append(set.arcs[:0], make([]arc, 2*len(links))...)
	for _, e := range links {
		set.start[s.in.Links[e].U+2]++
		set.start[s.in.Links[e].V+2]++
	}
	for v := 2; v < len(set.start); v++ {
		set.start[v] += set.start[v-1]
	}
	for place, e := range links {
		l := s.in.Links[e]
		set.arcs[set.start[l.U+1]] = arc{int32(l.V), int32(place)}
		set.start[l.U+1]++
		set.arcs[set.start[l.V+1]] = arc{int32(l.U), int32(place)}
		set.start[l.V+1]++
	}
}

func (set *linkSet) at(v int32) []arc { return set.arcs[set.start[v]:set.start[v+1]] }

// entries appends r's coefficients on the links of set, by their place in it.
func (s *Solver) entries(out []clp.Entry, r *row, set *linkSet) []clp.Entry {
	for i, part := range r.parts {
		for _, v := range part {
			s.part[v] = uint8(i + 1)
		}
	}
	double := min(2, r.rhs)
	for i, part := range r.parts {
		for _, v := range part {
			for _, a := range set.at(int32(v)) {
				switch other := int(s.part[a.to]); {
				case other > i:
				case other == 0 || r.near[i]>>(other-1)&1 == 1:
					out = append(out, clp.Entry{Column: a.place, Value: 1})
				default:
					out = append(out, clp.Entry{Column: a.place, Value: double})
				}
			}
		}
	}
	for _, part := range r.parts {
		for _, v := range part {
			s.part[v] = 0
		}
	}
	return out
}

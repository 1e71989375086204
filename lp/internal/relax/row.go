package relax

import (
	"math/bits"
	"slices"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/clp"
)

// A Row is a partition inequality or a rounded sum of rows, as
// [certificate.Inequality] defines them. With one part it is a row of (P).
type Row struct {
	Parts []family.Set
	Near  []uint64 // of each part, the parts to which a link counts 1 and not 2

	Sum     []*Row
	Weights []int64
	Divisor int32

	RHS int32

	terms  []clp.Entry // by link, if they are kept
	epoch  int         // that of the links in terms
	loaded bool        // scratch: it is in the relaxation
	number int         // 1 + its place in the certificate, or 0
}

// Number returns the row's place in a proof, entering it after the rows that it rests on.
func (r *Row) Number(proof *certificate.ILP) int {
	if r.number > 0 {
		return r.number - 1
	}
	q := certificate.Inequality{RHS: int64(r.RHS), Weights: r.Weights, Divisor: int64(r.Divisor)}
	for _, earlier := range r.Sum {
		q.Sum = append(q.Sum, earlier.Number(proof))
	}
	for _, part := range r.Parts {
		q.Parts = append(q.Parts, part)
	}
	for i, near := range r.Near {
		earlier := []int{}
		for near &= 1<<i - 1; near != 0; near &= near - 1 {
			earlier = append(earlier, bits.TrailingZeros64(near))
		}
		q.Near = append(q.Near, earlier)
	}
	proof.Inequalities = append(proof.Inequalities, q)
	r.number = len(proof.Inequalities)
	return r.number - 1
}

// Entries appends r's coefficients on the links of set, by their place in it. It
// walks the row's nodes or its stored terms, whichever is shorter.
func (p *Problem) Entries(out []clp.Entry, r *Row, set *LinkSet) []clp.Entry {
	if r.Sum == nil && len(p.alive.Links) > 2*len(set.Links)+12*p.N {
		return p.walk(out, r, set)
	}
	for _, e := range p.Terms(r) {
		if place := set.place[e.Column]; place > 0 {
			out = append(out, clp.Entry{Column: place - 1, Value: e.Value})
		}
	}
	return out
}

// Terms returns r's coefficients on the links that a better cover may still use.
func (p *Problem) Terms(r *Row) []clp.Entry {
	switch {
	case r.terms != nil && r.epoch != p.epoch:
		r.terms = slices.DeleteFunc(r.terms, func(e clp.Entry) bool { return !p.alive.Has(e.Column) })
	case r.terms != nil:
	case r.Sum == nil:
		p.terms = p.walk(p.terms[:0], r, p.alive)
		r.terms = append(make([]clp.Entry, 0, len(p.terms)), p.terms...)
		for i, e := range r.terms {
			r.terms[i].Column = p.alive.Links[e.Column]
		}
	default:
		longest := 0
		for _, earlier := range r.Sum {
			longest = max(longest, len(p.Terms(earlier)))
		}
		r.terms = make([]clp.Entry, 0, 2*longest)
		for i, earlier := range r.Sum {
			for _, e := range earlier.terms {
				if p.sum[e.Column] == 0 {
					r.terms = append(r.terms, e)
				}
				p.sum[e.Column] += int32(r.Weights[i]) * e.Value
			}
		}
		for i, e := range r.terms {
			r.terms[i].Value, p.sum[e.Column] = min(r.RHS, (p.sum[e.Column]+r.Divisor-1)/r.Divisor), 0
		}
	}
	r.epoch = p.epoch
	return r.terms
}

// walk is Entries for a partition inequality.
func (p *Problem) walk(out []clp.Entry, r *Row, set *LinkSet) []clp.Entry {
	for i, part := range r.Parts {
		for _, v := range part {
			p.part[v] = uint8(i + 1)
		}
	}
	double := min(2, r.RHS)
	for i, part := range r.Parts {
		for _, v := range part {
			for _, a := range set.At(int32(v)) {
				switch other := int(p.part[a.To]); {
				case other > i:
				case other == 0 || r.Near[i]>>(other-1)&1 == 1:
					out = append(out, clp.Entry{Column: a.Place, Value: 1})
				default:
					out = append(out, clp.Entry{Column: a.Place, Value: double})
				}
			}
		}
	}
	for _, part := range r.Parts {
		for _, v := range part {
			p.part[v] = 0
		}
	}
	return out
}

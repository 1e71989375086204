package certificate

import (
	"math/big"
	"slices"
)

// A deficiency inequality counts, in a unit t, the capacity that parts lack to a cut of k. With
// K = ⌈k/t⌉, part i lacks w_i = K - ⌈d(P_i)/t⌉ > 0. A link from part i to the outside counts w_i. One
// between parts with the capacity c between them counts K - ⌊2c/t⌋, but at least max(w_i, w_j) and at
// most w_i + w_j. Every cover counts at least Σ w_i.
//
// Shrink the parts, and take a spanning tree of each component that the cover's links between parts form.
// If a link leads from it to the outside, or a tree link counts w_i + w_j, root the tree there: each part
// is paid for by its link towards the root. Otherwise no link covers the component, which is not all nodes.
// So it is not in F, and k ≤ Σ d(P_i) - 2 Σ c over the tree's links. In the unit t, K ≤ Σ ⌈d(P_i)/t⌉ - Σ ⌊2c/t⌋.
// The tree has one link fewer than parts, so its links count at least Σ w_i.
//
// The parts may hold all nodes if connecting them all costs at least the lower bound. Only cheaper
// covers matter to the proof, and in those no component then holds all the parts.
//
// A constrained forest is the case in which d(S) is the number of nodes of S, and c is 0. Its parts
// may always hold all nodes, since those are at least k.
type deficiency struct {
	network   *edgeList
	perNode   int64   // what each node of S adds to d(S), besides the edges of the network that leave S
	unit, per int64   // t is unit/per
	full      int64   // K
	lacks     []int64 // w
}

func (k *checker) deficiency(q *Inequality) *deficiency {
	cuts, perNode := cutsOf(k.family), int64(0)
	if f, ok := k.family.(*constrained); ok {
		cuts, perNode = f.noEdges, 1
	}
	if cuts == nil {
		refuse("a deficiency inequality needs small cuts or a constrained forest")
	}
	// Twice a capacity below k, times the denominator, must fit.
	largest := big.NewInt(limit / 2 / cuts.k)
	if !positive(q.Unit) || !q.Unit.Num().IsInt64() || q.Unit.Denom().Cmp(largest) > 0 {
		refuse("the unit must be a positive fraction, whose numerator is below 2^63 and whose denominator at most 2^61/k")
	}
	d := &deficiency{network: cuts.network, perNode: perNode, unit: q.Unit.Num().Int64(), per: q.Unit.Denom().Int64()}
	d.full = roundedUp(cuts.k*d.per, d.unit)
	if d.full > mostRHS {
		refuse("k must be at most 2^20 units")
	}
	for _, s := range q.Parts {
		cut := min(k.cut(s, cuts.network)+perNode*int64(len(s)), cuts.k) // from k on it lacks nothing
		d.lacks = append(d.lacks, d.full-roundedUp(cut*d.per, d.unit))
	}
	return d
}

func checkDeficiency(t *tree, q *Inequality, _ int) {
	t.checkParts(q.Parts)
	d := t.deficiency(q)
	if at := slices.IndexFunc(d.lacks, func(w int64) bool { return w < 1 }); at >= 0 {
		refuse("part %d lacks no whole unit", at)
	}
	nodes, total := 0, int64(0)
	for i, s := range q.Parts {
		nodes += len(s)
		total += d.lacks[i]
	}
	if nodes == t.n && d.perNode == 0 && t.connectsBelow(q.Parts, t.Lower) {
		refuse("the parts leave no node outside, and connecting them costs less than the lower bound")
	}
	if q.RHS > total {
		refuse("the right-hand side %d is above what the parts lack", q.RHS)
	}
}

func deficiencyTerms(t *tree, q *Inequality) (terms []term) {
	d := t.deficiency(q)
	network := d.network
	between := make([]int64, len(q.Parts)) // the capacity from the present part to each earlier one
	t.markParts(q.Parts)
	for i := range q.Parts {
		t.leavingPart(q.Parts, i, network, func(e int32, j int) {
			if j != outside {
				between[j] += network.all[e].value
			}
		})
		t.leavingPart(q.Parts, i, t.variables, func(link int32, j int) {
			count := d.lacks[i]
			if j != outside {
				count = d.full - 2*between[j]*d.per/d.unit
				count = min(max(count, d.lacks[i], d.lacks[j]), d.lacks[i]+d.lacks[j])
			}
			terms = append(terms, term{variable: link, count: int32(count)})
		})
		t.leavingPart(q.Parts, i, network, func(_ int32, j int) {
			if j != outside {
				between[j] = 0
			}
		})
	}
	t.unmarkParts(q.Parts)
	return terms
}

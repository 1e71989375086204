package certificate

import "slices"

// Some parts of the nodes must all be connected by every cover, because each proper union of them is in F.
// This file has the two bounds that follow: an inequality, and the cost of a minimum spanning tree.

// checkSpanning checks a spanning inequality. Its p sets and the rest of the nodes are p+1 parts with less than k
// between them in all. So every proper union of them is a small cut, and a cover needs p links to connect them.
func checkSpanning(t *tree, q *Inequality, _ int) {
	cuts := cutsOf(t.family)
	if cuts == nil {
		refuse("a spanning inequality needs a family of small cuts")
	}
	t.checkParts(q.Spans)
	nodes, between := 0, int64(0)
	t.markParts(q.Spans)
	for i, s := range q.Spans {
		nodes += len(s)
		t.leavingPart(q.Spans, i, cuts.network, func(e int32, _ int) { between += cuts.network.all[e].value })
	}
	t.unmarkParts(q.Spans)
	if nodes == t.n || between >= cuts.k {
		refuse("the sets leave no node outside, or the capacity that leaves them is not below k in all")
	}
	if q.RHS > int64(len(q.Spans)) {
		refuse("the right-hand side %d is above the number of sets", q.RHS)
	}
}

func spanningTerms(t *tree, q *Inequality) (terms []term) {
	t.markParts(q.Spans)
	for i := range q.Spans {
		t.leavingPart(q.Spans, i, t.variables, func(link int32, _ int) {
			terms = append(terms, term{variable: link, count: 1})
		})
	}
	t.unmarkParts(q.Spans)
	return terms
}

// checkByKruskal checks a bound by the minimum spanning tree.
func (k *checker) checkByKruskal(lower int64) {
	if !k.needsSpanningTree() {
		refuse("the method %q is for small cuts whose edges add up to less than k, "+
			"and for a constrained forest of fewer than 2k nodes", ByKruskal)
	}
	if k.connectsBelow(nil, lower) {
		refuse("there is a spanning tree that costs less than the lower bound")
	}
}

// needsSpanningTree reports whether F is known to have a side of every cut.
func (k *checker) needsSpanningTree() bool {
	if f, ok := k.family.(*constrained); ok {
		return f.n < 2*f.k
	}
	cuts, total := cutsOf(k.family), int64(0)
	if cuts == nil {
		return false
	}
	for _, e := range cuts.network.all {
		if e.u != e.v {
			total += e.value
		}
	}
	return total < cuts.k
}

// connectsBelow reports whether links that cost less than a bound connect all nodes, once each
// of the disjoint parts is shrunk. It uses Kruskal's method.
func (k *checker) connectsBelow(parts [][]int, bound int64) bool {
	nodes, components := apart(k.n), k.n
	for _, s := range parts {
		for _, v := range s[1:] {
			nodes.join(int32(v), int32(s[0]))
			components--
		}
	}
	for _, e := range k.linksByCost() {
		if components == 1 || bound <= 0 {
			break
		}
		k.spend(4)
		merged := nodes.join(e.u, e.v)
		if merged {
			components--
			bound -= e.value
		}
	}
	return components == 1 && bound > 0
}

func (k *checker) linksByCost() []edge {
	if k.byCost == nil {
		k.spend(100 * len(k.links.all))
		k.byCost = slices.SortedFunc(slices.Values(k.links.all), byValue)
	}
	return k.byCost
}

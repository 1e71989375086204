package certificate

import (
	"errors"
	"slices"
)

// prepareFlexible weighs an unsafe edge by p and a safe one by p+q, and sets k just above the heaviest
// cut that F can have. F is then among the cuts below k, and is all of them if p or q is 1.
func (k *checker) prepareFlexible() error {
	edges := slices.Concat(k.Safe, k.Edges)
	if min(k.P, k.Q) < 1 || max(k.P, k.Q) > 1<<20 || slices.ContainsFunc(edges, notOne) {
		return errors.New("p and q must be from 1 to 2^20, and each edge must have the capacity 1")
	}
	for i := range edges {
		if edges[i][2] = k.P; i < len(k.Safe) {
			edges[i][2] += k.Q
		}
	}
	k.Edges, k.K = edges, (k.P-1)*(k.P+k.Q)+k.P*k.Q+1
	k.edgesAt, _ = incidence(k.n, "edge", edges) // they are in range
	return nil
}

// across counts the safe edges that leave s, and all that do.
func (k *checker) across(s []int) (safe, all int64) {
	k.crossing(s, k.Edges, k.edgesAt, func(i int32) {
		if all++; int(i) < len(k.Safe) {
			safe++
		}
	})
	return safe, all
}

// flexibleCuts returns one side of each cut of F. The connected pieces of a set of F are in F. If each
// has p+q-1 edges, as it does once the phase before is done, no two together are, and they are all of F.
func (k *checker) flexibleCuts() (sides [][]int) {
	keep := func(s []int) bool {
		if k.contains(s) {
			k.spend(10 * (len(s) + 20)) // for the memory
			sides = append(sides, slices.Sorted(slices.Values(s)))
		}
		return true
	}
	g := k.graph(k.Edges, k.K)
	g.everyConnected(keep)
	if slices.ContainsFunc(sides, func(s []int) bool { _, all := k.across(s); return all < k.P+k.Q-1 }) {
		sides = nil
		g.everyCut(func() bool { return keep(g.nearSide()) })
	}
	return sides
}

func (k *checker) flexibleResidual() (residual, [][]int) {
	if min(k.P, k.Q) == 1 {
		return k.cutResidual()
	}
	sets := k.flexibleCuts()
	for _, s := range sets {
		k.spend(10 * (k.n - len(s)))
		sets = append(sets, k.complement(s))
	}
	return k.listResidual(sets)
}

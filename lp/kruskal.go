package lp

import (
	"slices"

	"pliable/certificate"
	"pliable/family"
	"pliable/internal/families/improve"
	"pliable/internal/families/kinds"
	"pliable/internal/graph/disjoint"
)

// needsSpanningTree reports whether a family is seen at once to have a side of every cut. The checker has the same test.
func needsSpanningTree(f family.Family) bool {
	if rule := kinds.Of(f).Rule(); rule.LeastSize > 0 {
		return rule.Nodes < 2*rule.LeastSize
	}
	cuts, small := family.AsSmallCuts(f)
	room := cuts.K
	for _, e := range cuts.Edges {
		if e.U != e.V {
			room -= e.Capacity
		}
	}
	return small && room > 0
}

// byKruskal returns a minimum spanning tree as the optimum.
func byKruskal(in *family.Instance) *certificate.ILP {
	var tree []int
	joined := disjoint.New(len(in.Nodes))
	for _, link := range improve.ByCost(in.Links) {
		merged := joined.Union(in.Links[link].U, in.Links[link].V)
		if merged {
			tree = append(tree, link)
		}
	}
	return byMethod(certificate.ByKruskal, in, tree)
}

// byMethod states an optimum that the checker finds again by a method of its own.
func byMethod(method string, in *family.Instance, cover []int) *certificate.ILP {
	cost := in.Cost(cover)
	return &certificate.ILP{Lower: cost, Upper: cost, Cover: slices.Sorted(slices.Values(cover)), Method: method}
}

package certificate_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/family"
	"pliable/internal/families/brute"
)

// These proofs are drawn at random, with no solver that knows what is valid. None may pass for a bound above the
// optimum by brute force. That enough of them pass for some bound shows that they reach the checker's arithmetic.

// accepts reports whether a proof passes for a lower bound. Its cover is all the links.
func accepts(t *rapid.T, c brute.Case, ilp certificate.ILP, lower int64) bool {
	ilp.Lower, ilp.Cover, ilp.Upper = lower, c.InOrder(), c.Cost(c.InOrder())
	p := &proof{Instance: experiments.Statement(t.Context(), c.Instance), ILP: &ilp}
	p.Seal()
	return certificate.VerifyAsMarked(p, math.MaxInt32) == nil
}

// provesSomething fails the test if a proof passes for a false bound, and reports whether it passes for a positive one.
func provesSomething(t *rapid.T, c brute.Case, ilp certificate.ILP) bool {
	if optimum := c.Optimum(); accepts(t, c, ilp, optimum+1) {
		t.Fatalf("%+v passes for a bound above the optimum %d", ilp, optimum)
	}
	return accepts(t, c, ilp, 1)
}

// feasible draws a case with small costs, and with a path of expensive links.
func feasible(t *rapid.T, kind int) brute.Case {
	c := brute.Draw(t, kind, 7)
	c.Links = c.Links[:len(c.Links)/2]
	for i := range c.Links {
		c.Links[i].Cost %= 4
	}
	for v := 1; v < len(c.Nodes); v++ {
		c.Links = append(c.Links, family.Link{U: v - 1, V: v, Cost: 4})
	}
	return c
}

// drawParts returns disjoint sets, and the groups that they and the rest of the nodes are.
func drawParts(t *rapid.T, n int) (parts [][]int, groups []int) {
	labels := rapid.SliceOfN(rapid.IntRange(0, n), n, n).Draw(t, "labels")
	var seen []int
	for v, label := range labels {
		if !slices.Contains(seen, label) {
			seen, parts = append(seen, label), append(parts, nil)
		}
		group := slices.Index(seen, label)
		parts[group], groups = append(parts[group], v), append(groups, group)
	}
	return parts[rapid.IntRange(0, 1).Draw(t, "left out"):], groups
}

func TestMethodsAcceptTheOptimumAndNoMore(t *testing.T) {
	accepted := map[int]int{}
	brute.Check(t, 600, func(t *rapid.T) {
		kind := rapid.SampledFrom([]int{brute.SmallCuts, brute.Constrained, brute.Steiner}).Draw(t, "kind")
		c, method := feasible(t, kind), certificate.ByKruskal
		if kind == brute.Steiner {
			method = certificate.ByUnions
		}
		ilp := certificate.ILP{Method: method}
		if provesSomething(t, c, ilp) {
			if !accepts(t, c, ilp, c.Optimum()) {
				t.Fatalf("%s does not prove the optimum %d", method, c.Optimum())
			}
			accepted[kind]++
		}
	})
	if len(accepted) < 3 || min(accepted[brute.SmallCuts], accepted[brute.Constrained], accepted[brute.Steiner]) < 10 {
		t.Errorf("too few were accepted: %v", accepted)
	}
}

func TestAcceptedSplitsAreTrue(t *testing.T) {
	accepted := 0
	brute.Check(t, 1500, func(t *rapid.T) {
		c := feasible(t, brute.SmallCuts)
		n := len(c.Nodes)
		c = c.With(family.SmallCuts{N: n, Edges: brute.Edges(t, n, 0, n, 3), K: 4})
		forced, _ := drawParts(t, n)
		forced = forced[:min(len(forced), rapid.IntRange(0, 2).Draw(t, "forced sets"))]
		_, groups := drawParts(t, n)
		own := rapid.Int64Range(0, 6).Draw(t, "the minor's bound")
		minors := []certificate.Minor{{Groups: groups, Lower: own, Method: certificate.ByKruskal}}
		minors = minors[:rapid.IntRange(0, 1).Draw(t, "minors")]
		if provesSomething(t, c, certificate.ILP{Forced: forced, Minors: minors}) {
			accepted++
		}
	})
	if accepted < 100 {
		t.Errorf("only %d were accepted", accepted)
	}
}

// A row is used by a tree of one leaf, with a random weight.
func TestAcceptedRowsGiveTrueBounds(t *testing.T) {
	accepted := map[int]int{}
	brute.Check(t, 2000, func(t *rapid.T) {
		kind := rapid.SampledFrom([]int{brute.SmallCuts, brute.Constrained}).Draw(t, "kind")
		c := feasible(t, kind)
		n := len(c.Nodes)
		for i := range c.Links {
			c.Links[i].Cost = 3 + c.Links[i].Cost%2
		}
		parts, _ := drawParts(t, n)
		row := inequality{Parts: parts, Unit: rat(rapid.Int64Range(2, 5).Draw(t, "halves"), 2)}
		if kind == brute.SmallCuts {
			c = c.With(family.SmallCuts{N: n, Edges: brute.Edges(t, n, 0, n, 3), K: 4})
			row = inequality{Spans: parts}
		}
		row.RHS = rapid.Int64Range(1, int64(2*n)).Draw(t, "right side")
		leaf := step{Rows: []int{0}, Y: []int64{rapid.Int64Range(2, 12).Draw(t, "quarters")}, Shift: 2}
		if provesSomething(t, c, certificate.ILP{Inequalities: []inequality{row}, Tree: []step{leaf}}) {
			accepted[kind]++
		}
	})
	if accepted[brute.SmallCuts] < 50 || accepted[brute.Constrained] < 50 {
		t.Errorf("too few were accepted: %v", accepted)
	}
}

package certificate_test

import (
	"testing"

	"pliable/certificate"
)

// As in refusals_test.go, for the proofs of version 4.

// byMethod returns a certificate's bounds with no other proof than a method.
func byMethod(c *proof, method string) certificate.ILP {
	return certificate.ILP{Lower: c.ILP.Lower, Upper: c.ILP.Upper, Cover: c.ILP.Cover, Method: method}
}

// claiming returns the change that claims a cover to be optimal.
func claiming(cost int64, cover ...int) func(c *proof) {
	return func(c *proof) { c.ILP.Cover, c.ILP.Lower, c.ILP.Upper = cover, cost, cost }
}

// counted is cycle3 with the costs 10, 11 and 12. Its lemma rounds the bound of 3/2 links up to 2.
func counted() *proof {
	c := cycle3()
	c.WGMV, c.LP = nil, nil
	c.Instance.Links = [][3]int64{{0, 1, 10}, {0, 2, 11}, {1, 2, 12}}
	lemma := &certificate.Lemma{
		Coefficients: []int64{1, 1, 1}, Inequalities: c.ILP.Inequalities[:3],
		Tree: []step{{Rows: []int{0, 1, 2}, Y: []int64{1, 1, 1}, Shift: 1}},
	}
	c.ILP = &certificate.ILP{
		Lower: 21, Upper: 21, Cover: []int{0, 1},
		Inequalities: []inequality{{Lemma: lemma, RHS: 2}}, Tree: []step{{Rows: []int{0}, Y: []int64{11}}},
	}
	return c
}

// spanned has three nodes and one edge at k = 2, so its covers are the spanning trees.
func spanned() *proof {
	f := certificate.Family{Kind: certificate.SmallCuts, K: 2, Edges: [][3]int64{{0, 1, 1}, {2, 2, 5}}}
	c := instance(3, [][3]int64{{0, 1, 1}, {0, 2, 1}, {1, 2, 1}}, f)
	c.ILP = &certificate.ILP{
		Lower: 2, Upper: 2, Cover: []int{0, 1},
		Inequalities: []inequality{{Spans: [][]int{{0}, {1}}, RHS: 2}}, Tree: []step{{Rows: []int{0}, Y: []int64{1}}},
	}
	return c
}

func byKruskal() *proof {
	c := spanned()
	*c.ILP = byMethod(c, certificate.ByKruskal)
	return c
}

// split is the path 0, 1, 2, 3 with a heavy edge in the middle. The set {0} is forced, and the minor has {3}.
func split() *proof {
	f := certificate.Family{Kind: certificate.SmallCuts, K: 2, Edges: [][3]int64{{0, 1, 1}, {1, 2, 2}, {2, 3, 1}}}
	c := instance(4, [][3]int64{{0, 1, 5}, {0, 2, 4}, {3, 1, 9}, {2, 3, 7}, {1, 2, 0}}, f)
	c.ILP = &certificate.ILP{
		Lower: 11, Upper: 11, Cover: []int{1, 3},
		Forced: [][]int{{0}},
		Minors: []certificate.Minor{{
			Groups: []int{0, 0, 0, 1}, Lower: 7,
			Inequalities: []inequality{{Parts: [][]int{{1}}, RHS: 1}}, Tree: []step{{Rows: []int{0}, Y: []int64{1}}},
		}},
	}
	return c
}

func byUnions() *proof {
	c := bySubsets()
	c.ILP.Method = certificate.ByUnions
	return c
}

// forestOfPairs asks for components of two nodes among four, on a path. The parts of its inequality hold all nodes.
func forestOfPairs() *proof {
	c := instance(4, [][3]int64{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}}, certificate.Family{Kind: certificate.ConstrainedForest, K: 2})
	c.ILP = &certificate.ILP{
		Lower: 2, Upper: 2, Cover: []int{0, 2},
		Inequalities: []inequality{{Parts: [][]int{{0}, {1}, {2}, {3}}, Unit: rat(1, 1), RHS: 4}},
		Tree:         []step{{Rows: []int{0}, Y: []int64{1}, Shift: 1}},
	}
	return c
}

func TestProofsOfVersion4AreTrueAndSaySo(t *testing.T) {
	for _, base := range []func() *proof{counted, spanned, byKruskal, split, byUnions, forestOfPairs} {
		refuses(t, map[string]forgery{
			"as it is":     {base, func(*proof) {}, ""},
			"as version 3": {base, func(c *proof) { c.Version = 3 }, "in a version from 4"},
		})
	}
}

func TestRefusesAFalseLemma(t *testing.T) {
	row := func(c *proof) *inequality { return &c.ILP.Inequalities[0] }
	refuses(t, map[string]forgery{
		"one link more":   {counted, func(c *proof) { row(c).RHS++ }, "its lemma: tree step 0: the bound does not reach"},
		"a link for free": {counted, func(c *proof) { row(c).Lemma.Coefficients[2] = 0 }, "its lemma: tree step 0"},
		"a link twice":    {counted, func(c *proof) { row(c).Lemma.Coefficients[0] = 2 }, "ilp: tree step 0"},
		"too few":         {counted, func(c *proof) { row(c).Lemma.Coefficients = []int64{1, 1} }, "for each link"},
		"negative":        {counted, func(c *proof) { row(c).Lemma.Coefficients[0] = -1 }, "from 0 to 2^20"},
		"huge":            {counted, func(c *proof) { row(c).Lemma.Coefficients[0] = 1 << 32 }, "from 0 to 2^20"},
		"with parts":      {counted, func(c *proof) { row(c).Parts = [][]int{{0}} }, "has no parts"},
		"in a sum":        {counted, func(c *proof) { row(c).Divisor = 1 }, "a sum has no lemma"},
		"in a lemma":      {counted, func(c *proof) { row(c).Lemma.Inequalities[0] = *row(counted()) }, "in another lemma"},
		"directed": {path3, func(c *proof) {
			*row(c) = inequality{Lemma: &certificate.Lemma{Coefficients: []int64{1, 1}}, RHS: 1}
		}, "in a directed proof"},
	})
}

func TestRefusesWhatNeedNotBeConnected(t *testing.T) {
	row := func(c *proof) *inequality { return &c.ILP.Inequalities[0] }
	heavier := func(c *proof) { c.Instance.Family.Edges[0][2] = 2 }
	allLinks := claiming(3, 0, 1, 2)
	refuses(t, map[string]forgery{
		"a link more":    {spanned, func(c *proof) { row(c).RHS++ }, "above the number of sets"},
		"no rest":        {spanned, func(c *proof) { row(c).Spans = [][]int{{0}, {1}, {2}} }, "no node outside"},
		"an edge of k":   {spanned, heavier, "not below k"},
		"sets that meet": {spanned, func(c *proof) { row(c).Spans = [][]int{{2}, {2}} }, "meets an earlier"},
		"with a unit":    {spanned, func(c *proof) { row(c).Unit = rat(1, 1) }, "has no spans"},
		"not small cuts": {path3, func(c *proof) {
			*row(c) = inequality{Spans: [][]int{{0}}, RHS: 1}
		}, "needs a family of small cuts"},

		"a cheaper tree":     {byKruskal, allLinks, "a spanning tree that costs less"},
		"edges that reach k": {byKruskal, heavier, "add up to less than k"},
		"a Steiner forest":   {bySubsets, func(c *proof) { c.ILP.Method = certificate.ByKruskal }, "add up to less than k"},
		"room for two trees": {forestOfPairs, func(c *proof) {
			allLinks(c)
			*c.ILP = byMethod(c, certificate.ByKruskal)
		}, "fewer than 2k"},
		"room for one": {forestOfPairs, func(c *proof) {
			allLinks(c)
			c.Instance.Family.K, *c.ILP = 3, byMethod(c, certificate.ByKruskal)
		}, ""},

		"more than the nodes lack": {forestOfPairs, func(c *proof) { row(c).RHS++ }, "above what the parts lack"},
		"a part of k nodes":        {forestOfPairs, func(c *proof) { row(c).Parts = [][]int{{0, 1}} }, "no whole unit"},

		"a false optimum by unions": {byUnions, claiming(9, 2), "a cover that costs 4"},
		"unions of charges": {byUnions, func(c *proof) {
			c.Instance.Family.Kind = certificate.PointToPoint
		}, "is for a Steiner forest"},
	})
}

func TestRefusesAFalseSplit(t *testing.T) {
	minor := func(c *proof) *certificate.Minor { return &c.ILP.Minors[0] }
	refuses(t, map[string]forgery{
		"one more":             {split, claiming(12, 0, 3), "of the lower bound by 1"},
		"a set twice":          {split, func(c *proof) { c.ILP.Forced = [][]int{{0}, {0}} }, "forced set 1: link 0 serves"},
		"a link in both":       {split, func(c *proof) { c.Instance.Links[2][1] = 0 }, "minor 0: link 2 serves"},
		"a set outside F":      {split, func(c *proof) { c.ILP.Forced = [][]int{{0, 1}} }, "not in the family"},
		"a cheaper twin":       {split, func(c *proof) { c.Instance.Links[2][2] = 6 }, "minor 0: tree step 0"},
		"a twin has no number": {split, func(c *proof) { minor(c).Tree = []step{{Branch: new(1)}} }, "link 1 is unknown"},
		"a negative bound":     {split, func(c *proof) { minor(c).Lower = -1 }, "not from 0 to 2^62"},
		"a huge bound":         {split, func(c *proof) { minor(c).Lower = 1<<62 + 1 }, "not from 0 to 2^62"},
		"a node left out":      {split, func(c *proof) { minor(c).Groups = []int{0, 0, 1} }, "a group for each node"},
		"a group left out":     {split, func(c *proof) { minor(c).Groups[3] = 2 }, "nor the next"},
		"a negative group":     {split, func(c *proof) { minor(c).Groups[0] = -1 }, "nor the next"},
		"a heavy cut": {split, func(c *proof) {
			c.ILP.Forced, minor(c).Groups = nil, []int{0, 0, 1, 1}
		}, "too many unions of its parts are not in the family"},
		"and a tree":   {split, func(c *proof) { c.ILP.Tree = []step{{}} }, "no keys of the other two"},
		"and a method": {split, func(c *proof) { c.ILP.Method = certificate.ByKruskal }, "no keys of the other two"},
		"not small cuts": {bySubsets, func(c *proof) {
			c.ILP.Method, c.ILP.Minors = "", []certificate.Minor{{Groups: []int{0, 1, 2}}}
		}, "needs a family of small cuts"},
	})
}

package results_test

import (
	"math/big"
	"slices"
	"testing"

	"pliable/certificate"
	"pliable/experiments/results"
)

func path() *certificate.Instance {
	return &certificate.Instance{
		Nodes: []string{"a", "b", "c"}, CostUnit: big.NewRat(1, 1), CapacityUnit: big.NewRat(1, 1),
		Links:  [][3]int64{{0, 2, 5}, {0, 1, 9}},
		Family: certificate.Family{Kind: certificate.SmallCuts, K: 2, Edges: [][3]int64{{0, 1, 1}, {1, 2, 1}}},
	}
}

func TestAnInstanceIsItsContent(t *testing.T) {
	var base results.Row
	base.Identify(path())
	for name, c := range map[string]struct {
		change          func(*certificate.Instance)
		graph, instance bool // stays the same
	}{
		"names and order": {func(in *certificate.Instance) {
			in.Name, in.Nodes = "other", []string{"1", "2", "3"}
			in.Links, in.Family.Edges = [][3]int64{{1, 0, 9}, {2, 1, 5}}, [][3]int64{{2, 0, 1}, {0, 1, 1}}
		}, true, true},
		"the unit of costs": {func(in *certificate.Instance) {
			in.Links, in.CostUnit = [][3]int64{{0, 2, 50}, {0, 1, 90}}, big.NewRat(1, 10)
		}, true, true},
		"a cost":     {func(in *certificate.Instance) { in.Links[1][2] = 8 }, true, false},
		"all costs":  {func(in *certificate.Instance) { in.CostUnit = big.NewRat(2, 1) }, true, false},
		"k":          {func(in *certificate.Instance) { in.Family.K = 3 }, true, false},
		"a capacity": {func(in *certificate.Instance) { in.Family.Edges[0][2] = 2 }, false, false},
	} {
		var row results.Row
		in := path()
		c.change(in)
		row.Identify(in)
		if c.graph != (row.GraphHash == base.GraphHash) || c.instance != (row.InstanceHash == base.InstanceHash) {
			t.Errorf("changing %s gives %s and %s", name, row.GraphHash, row.InstanceHash)
		}
	}
	// Folders store these, so they must never change.
	if base.GraphHash != "hf3deca2af7753b81" || base.InstanceHash != "h9cdd2037b292459f" {
		t.Error(base.GraphHash, base.InstanceHash)
	}
}

func TestAnInstanceCountsOnceButEachDrawCounts(t *testing.T) {
	solved := results.Row{Dataset: "a", InstanceHash: "h1", Status: results.Optimal, ILPOpt: "1", Ratio: "2"}
	unsolved := results.Row{Dataset: "b", InstanceHash: "h1", Status: results.TimeLimit, Seed: "2"}
	drawn := results.Row{Dataset: "b", InstanceHash: "h2", Status: results.Optimal, Ratio: "1", CostModel: "uniform:1-2"}
	again := drawn
	again.Seed = "2"
	all := results.Summarise([]results.Row{unsolved, solved, drawn, again},
		func(*results.Row) results.Number { return "" })
	b, total := all[0], all[2]
	if b.Count != 3 || b.Repeats != 0 || total.Count != 3 || total.Repeats != 1 || total.Unsolved != 0 {
		t.Errorf("%+v", all)
	}
}

func TestOneRuleSaysWhichRowGotFurther(t *testing.T) {
	bounded := func(lp, lower, upper results.Number, status results.Status) results.Row {
		return results.Row{Certificate: "c", WGMVCost: "20", LPOpt: lp, ILPLower: lower, ILPUpper: upper, Status: status}
	}
	optimal := bounded("9", "12", "12", results.Optimal)
	optimal.ILPOpt = "12"
	rising := []results.Row{
		{Status: results.Error},
		{Status: results.TimeLimit, WGMVCost: "20", ILPLower: "11"}, // version 1 has such values without a proof
		{Certificate: "c", Status: results.TimeLimit},
		bounded("", "9", "20", results.Approximate),
		bounded("9", "9", "20", results.TimeLimit),
		bounded("9", "9", "20", results.Approximate),
		bounded("9", "10", "20", results.TimeLimit),
		bounded("9", "10", "13", results.MemoryLimit),
		bounded("9", "10.000000000000000001", "14", results.MemoryLimit),
		optimal,
	}
	for i := range rising {
		for j := range rising {
			if rising[i].IsFurther(&rising[j]) != (i > j) {
				t.Errorf("row %d against row %d", i, j)
			}
		}
	}
}

func TestTheOrderOfLinksCountsWhereItDecidesATie(t *testing.T) {
	identified := func(tied results.Text, change func(*certificate.Instance)) results.Row {
		row, in := results.Row{Tied: tied}, path()
		change(in)
		row.Identify(in)
		return row
	}
	same := func(*certificate.Instance) {}
	turned := func(in *certificate.Instance) { slices.Reverse(in.Links) }
	renumbered := func(in *certificate.Instance) {
		in.Links, in.Family.Edges = [][3]int64{{1, 2, 5}, {0, 1, 9}}, [][3]int64{{2, 0, 1}, {0, 1, 1}}
	}
	for tied, counts := range map[results.Text]bool{"yes": true, "no": false, "": true} {
		base, other, alike := identified(tied, same), identified(tied, turned), identified(tied, renumbered)
		if counts == (base.Identity() == other.Identity()) || base.Identity() != alike.Identity() {
			t.Errorf("tied %q gives %s, %s and %s", tied, base.Identity(), other.Identity(), alike.Identity())
		}
	}
	if base := identified("", same); base.OrderHash != "h012da2eb4927485d" { // folders store it
		t.Error(base.OrderHash)
	}
	// Rows of an earlier version do not say their order.
	good, bad := results.Row{InstanceHash: "h", WGMVCost: "2"}, results.Row{InstanceHash: "h", WGMVCost: "3"}
	if good.Identity() == bad.Identity() {
		t.Error("rows with different costs are one")
	}
}

func TestClusters(t *testing.T) {
	for _, c := range []struct {
		row         results.Row
		graph, draw string
	}{
		{results.Row{GraphHash: "h", Drawn: "none", Instance: "geometric:", LinkModel: "random:3"}, "h", "h"},
		{results.Row{GraphHash: "h", Drawn: "costs"}, "h", "seed 7"},
		{results.Row{GraphHash: "h", Drawn: "graph"}, "seed 7", "seed 7"},
		{results.Row{GraphHash: "h", Drawn: "graph ties"}, "seed 7", "seed 7"},
		{results.Row{InstanceHash: "h", Drawn: "none", N: "4", Links: "6"}, "4 nodes and 6 links", "4 nodes and 6 links"},
		// Without the column drawn, the labels tell.
		{results.Row{Instance: "a", LinkModel: "random-links.csv"}, "a", "a"},
		{results.Row{Instance: "a", LinkModel: "random:3"}, "a", "seed 7"},
		{results.Row{Instance: "a", CostModel: "uniform:1-4"}, "a", "seed 7"},
		{results.Row{Instance: "a", Pairs: "random:3"}, "a", "seed 7"},
		{results.Row{Instance: "a", Safe: "0.5"}, "a", "seed 7"},
		{results.Row{Instance: "a", Ties: "random"}, "a", "seed 7"},
		{results.Row{Instance: "geometric:n=5"}, "seed 7", "seed 7"},
	} {
		c.row.Seed = "7"
		if graph, draw := c.row.Clusters(); graph != c.graph || draw != c.draw {
			t.Errorf("%+v has the clusters %q and %q", c.row, graph, draw)
		}
	}
}

func TestWithoutEdgesThePlacesOrTheGivenLinksAreTheGraph(t *testing.T) {
	graphOf := func(costs results.Text, cost int64, places ...[2]float64) results.Text {
		in, row := path(), results.Row{CostModel: costs}
		in.Family.Edges, in.Links[0][2], in.Places = nil, cost, places
		row.Identify(in)
		return row.GraphHash
	}
	if given := graphOf("given", 5); given == "" || given == graphOf("given", 6) {
		t.Errorf("two networks of given links have the graph %q", given)
	}
	if drawn := graphOf("uniform:1-9", 5); drawn != "" {
		t.Errorf("drawn costs make the graph %q", drawn)
	}
	a, b, c := [2]float64{0, 0}, [2]float64{1, 0}, [2]float64{0, 2}
	if placed := graphOf("unit", 5, a, b, c); placed != graphOf("given", 6, c, a, b) || placed == graphOf("unit", 5, a, b, b) {
		t.Error("the places do not decide the graph")
	}
}

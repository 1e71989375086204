package results

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments/internal/shape"
	"pliable/internal/families/kinds"
	"pliable/internal/files"
	"pliable/internal/number/exact"
)

// Identify sets the hashes that say what the row's instance and its graph hold, whatever they are called
// and in whatever order a file lists them. It needs the row's CostModel, and an instance that is valid.
func (r *Row) Identify(in *certificate.Instance) {
	f, n := &in.Family, len(in.Nodes)
	links, costUnit := relation(in.Links, in.CostUnit)
	edges, edgeUnit := relation(f.Edges, in.CapacityUnit)
	demands, demandUnit := relation(f.Demands, in.CapacityUnit)
	safe := shape.Relation{Pairs: f.Safe, Additive: true}
	edges.Additive = true
	if kind := kinds.Named(f.Kind); kind != nil {
		demands.Directed = kind.DirectedPairs
	}
	k := new(big.Rat).Mul(big.NewRat(f.K, 1), in.CapacityUnit)
	whole := shape.Structure{Nodes: n, Relations: []shape.Relation{links, edges, demands, safe}, Sets: f.Sets}
	r.InstanceHash = hash(whole.Hash(), f.Kind, k, f.P, f.Q, costUnit, edgeUnit, demandUnit)

	// A certificate has the network's edges only if the family is defined by them.
	// Otherwise the places of the nodes stand for the network, or the links that came with it.
	edges.Pairs = slices.Concat(f.Edges, f.Safe)
	switch {
	case len(edges.Pairs) > 0 || len(f.Sets) > 0:
		r.GraphHash = hash(shape.Structure{Nodes: n, Relations: []shape.Relation{edges}, Sets: f.Sets}.Hash())
	case len(in.Places) > 0:
		byPlace := func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) }
		r.GraphHash = hash(slices.SortedFunc(slices.Values(in.Places), byPlace))
	case r.CostModel == "given":
		r.GraphHash = hash(shape.Structure{Nodes: n, Relations: []shape.Relation{links}}.Hash())
	default:
		r.GraphHash = ""
	}
}

// relation puts values in the largest unit that keeps them whole, so that the unit they came in does not matter.
func relation(triples [][3]int64, unit *big.Rat) (shape.Relation, *big.Rat) {
	var divisor int64
	for i := 0; i < len(triples) && divisor != 1; i++ {
		divisor = exact.GCD(triples[i][2], divisor)
	}
	return shape.Relation{Pairs: triples, Divisor: divisor}, new(big.Rat).Mul(unit, big.NewRat(divisor, 1))
}

// hash begins with a letter, so that no spreadsheet takes it for a number.
func hash(values ...any) Text { return Text("h" + files.Hash(values...)[:16]) }

// Clusters names the row's graph and its draw of costs, links and ties. Rows that share either
// are not independent. Random graphs of one seed count as one graph, since they share a stream.
func (r *Row) Clusters() (graph, draw string) {
	graph, draw = string(cmp.Or(r.GraphHash, r.Instance)), "seed "+string(r.Seed)
	if datasets.IsRandom(string(r.Instance)) {
		graph = draw
	}
	if !r.isDrawn() {
		draw = graph
	}
	return graph, draw
}

// isDrawn reports whether anything but the graph depends on the seed.
func (r *Row) isDrawn() bool {
	begins := func(model Text, word string) bool { return strings.HasPrefix(string(model), word) }
	return begins(r.CostModel, "uniform") || begins(r.LinkModel, "random") || begins(r.Pairs, "random:") ||
		r.Safe != "" || r.Ties == "random"
}

// Identity is the same for rows that are about one instance under one rule for ties. Independent draws
// that happen to give the same instance stay apart, since how often it is drawn is part of the sample.
// A row that [Row.Identify] has not seen is known only by its labels and its values.
func (r *Row) Identity() string {
	if r.InstanceHash == "" {
		return files.Hash(r.Instance, r.Family, r.CostModel, r.LinkModel, r.Seed, r.K, r.P, r.Q, r.Ties,
			r.N, r.Edges, r.Links, r.Lambda, r.WGMVCost, r.WGMVDual)
	}
	identity := string(r.InstanceHash + " " + r.Ties)
	if r.isDrawn() || datasets.IsRandom(string(r.Instance)) {
		identity += " " + string(r.Seed)
	}
	return identity
}

package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"pliable/datasets/internal/models"
	"pliable/datasets/internal/network"
	"pliable/datasets/internal/read"
	"pliable/family"
	"pliable/internal/exact"
	"pliable/internal/flow"
)

func parseK(text string) (k network.Decimal, relative bool, err error) {
	text, relative = strings.CutPrefix(cmp.Or(text, "+1"), "+")
	if k, err = network.ParseDecimal(text); err != nil || k.Digits == 0 && !relative {
		return k, false, fmt.Errorf("k is %q; it must be one positive number such as 5, or +2 for λ+2", text)
	}
	return k, relative, nil
}

func hasK(kind string) bool {
	return kind != Explicit && kind != SteinerForest && kind != PointToPoint && kind != Flexible
}

func (l *Loaded) addFamily(ctx context.Context, g *network.Network, o Options) error {
	n, kind := len(g.Nodes), cmp.Or(o.Family, g.Implied, SmallCuts)
	k, relative, err := parseK(cmp.Or(o.K, g.K))
	if err != nil {
		return err
	}
	if o.K != "" && !hasK(kind) {
		g.Note("k has no meaning for the family %s", kind)
	}
	if o.Pairs != "" && (kind == Explicit || kind == SmallCuts || kind == ConstrainedForest || kind == Flexible) {
		g.Note("pairs have no meaning for the family %s", kind)
	}
	if o.P+o.Q+o.Safe != "" && kind != Flexible {
		return errors.New("p, q and safe need --family flexible")
	}
	switch kind {
	case Flexible:
		return l.addFlexible(ctx, g, o)
	case SmallCuts:
		edges, values, err := l.capacities(g, []network.Pair{{Value: k}})
		if err != nil {
			return err
		}
		f := family.SmallCuts{N: n, Edges: edges, K: values[0]}
		if relative {
			f.K = max(1, f.K+f.Lambda(ctx))
		}
		if l.Family = f; !relative && f.K == 1 && f.Lambda(ctx) > 0 {
			g.Note("k = %s asks for the cuts below %[1]s, and there are none; for those below λ+%[1]s, write --k +%[1]s", cmp.Or(o.K, g.K))
		}
	case Explicit:
		if g.Implied != Explicit {
			return errors.New(`an explicit family needs a JSON file with "nodes" and "sets"`)
		}
		l.Family = family.NewExplicit(g.Sets)
	case ConstrainedForest:
		size, moved := k.In(0)
		if moved != 0 || k.Top() > 9 {
			return errors.New("k must be a whole number of nodes")
		}
		if relative {
			size++ // every component has one node to start with
		}
		l.Family = family.ConstrainedForest{N: n, K: int(size)}
	case Augmentation:
		return l.addAugmentation(g, o, k, relative)
	default:
		demands, _, err := demandsOf(g, o, read.ValueColumn{})
		pairs := make([][2]int, len(demands))
		for i, d := range demands {
			pairs[i] = [2]int{int(d.U), int(d.V)}
		}
		if l.Family = (family.SteinerForest{N: n, Pairs: pairs}); kind == PointToPoint {
			l.Family = family.PointToPoint{N: n, Pairs: pairs}
		}
		return err
	}
	return nil
}

// capacities scales the edges and the targets by the least factor that makes
// them all whole. It leaves out loops.
func (l *Loaded) capacities(g *network.Network, targets []network.Pair) (edges []family.Edge, scaled []int64, err error) {
	all := append(targets[:len(targets):len(targets)], g.Edges...)
	values, unit, err := g.Integers("capacities and k", all, 1<<60/int64(len(all)))
	if err != nil {
		return nil, nil, err
	}
	var common int64
	for _, v := range values {
		common = exact.GCD(v, common)
	}
	common = new(big.Int).GCD(nil, nil, big.NewInt(common), unit.Denom()).Int64()
	if unit.Cmp(big.NewRat(1, 1)) > 0 {
		return nil, nil, errors.New("the capacities and k add up to more than the limit of 2^60")
	}
	for i := range values {
		values[i] /= common
	}
	for i, e := range g.Edges {
		if e.U != e.V {
			edges = append(edges, family.Edge{U: int(e.U), V: int(e.V), Capacity: values[len(targets)+i]})
		}
	}
	l.CapacityUnit = unit.Mul(unit, big.NewRat(common, 1))
	return edges, values[:len(targets)], nil
}

// addAugmentation gives each pair the demand in its file, or k, or with "+k"
// that much more than its present connectivity.
func (l *Loaded) addAugmentation(g *network.Network, o Options, k network.Decimal, relative bool) error {
	demands, valued, err := demandsOf(g, o, read.ValueColumn{What: "connectivity", Names: []string{"connectivity", "demand", "k"}})
	if err != nil {
		return err
	}
	for i := 0; i < len(demands) && !valued; i++ {
		demands[i].Value = k
	}
	edges, values, err := l.capacities(g, demands)
	if err != nil {
		return err
	}
	f := &family.Augmentation{N: len(g.Nodes), Edges: edges}
	arcs := make([]flow.Edge, len(edges))
	for i, e := range edges {
		arcs[i] = flow.Edge(e)
	}
	network := flow.New(f.N, arcs, 1<<61)
	for i, d := range demands {
		if relative && !valued && d.U != d.V {
			have, _ := network.Cut(int(d.U), int(d.V), 1<<61)
			values[i] += have
		}
		f.Demands = append(f.Demands, family.Edge{U: int(d.U), V: int(d.V), Capacity: values[i]})
	}
	l.Family = f
	return nil
}

// demandsOf returns the pairs of the options, or else the file's first terminal
// with each other one. Random pairs share no node.
func demandsOf(g *network.Network, o Options, value read.ValueColumn) (pairs []network.Pair, valued bool, err error) {
	kind, size, _ := models.LinkModel(o.Pairs)
	switch {
	case o.Pairs == "" && g.Terminals != nil:
		for i := 1; i < len(g.Terminals); i++ {
			pairs = append(pairs, network.Pair{U: int32(g.Terminals[0]), V: int32(g.Terminals[i])})
		}
		return pairs, false, nil
	case o.Pairs == "":
		size = max(1, len(g.Nodes)/4)
		g.Note("no --pairs were given, so they are random:%d", size)
	case kind == "":
		pairs, valued, err = read.Pairs(g, o.Pairs, value, o.Names)
		return pairs, valued, inFile(o.Pairs, err)
	case kind != "random":
		return nil, false, fmt.Errorf("unknown pairs %q; use random:N or a file", o.Pairs)
	}
	if size > len(g.Nodes)/2 {
		return nil, false, fmt.Errorf("%d nodes are too few for %d random pairs", len(g.Nodes), size)
	}
	order := o.stream(forPairs).Perm(len(g.Nodes))
	for i := range size {
		pairs = append(pairs, network.Pair{U: int32(order[2*i]), V: int32(order[2*i+1])})
	}
	return pairs, false, nil
}

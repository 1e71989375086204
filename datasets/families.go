package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"pliable/family"
	"pliable/internal/exact"
	"pliable/internal/flow"
)

func parseK(text string) (k decimal, relative bool, err error) {
	text, relative = strings.CutPrefix(cmp.Or(text, "+1"), "+")
	if k, err = parseDecimal(text); err != nil || k.digits == 0 && !relative {
		return k, false, fmt.Errorf("k is %q; it must be one positive number such as 5, or +2 for λ+2", text)
	}
	return k, relative, nil
}

func hasK(kind string) bool { return kind != Explicit && kind != SteinerForest && kind != PointToPoint }

func (l *Loaded) addFamily(ctx context.Context, g *network, o Options) error {
	n, kind := len(g.nodes), cmp.Or(o.Family, g.implied, SmallCuts)
	k, relative, err := parseK(cmp.Or(o.K, g.k))
	if err != nil {
		return err
	}
	if o.K != "" && !hasK(kind) {
		g.note("k has no meaning for the family %s", kind)
	}
	if o.Pairs != "" && (kind == Explicit || kind == SmallCuts || kind == ConstrainedForest) {
		g.note("pairs have no meaning for the family %s", kind)
	}
	switch kind {
	case SmallCuts:
		edges, values, err := l.capacities(g, []pair{{value: k}})
		if err != nil {
			return err
		}
		f := family.SmallCuts{N: n, Edges: edges, K: values[0]}
		if relative {
			f.K = max(1, f.K+f.Lambda(ctx))
		}
		l.Family = f
	case Explicit:
		if g.implied != Explicit {
			return errors.New(`an explicit family needs a JSON file with "nodes" and "sets"`)
		}
		l.Family = family.NewExplicit(g.sets)
	case ConstrainedForest:
		size, moved := k.in(0)
		if moved != 0 || k.top() > 9 {
			return errors.New("k must be a whole number of nodes")
		}
		if relative {
			size++ // every component has one node to start with
		}
		l.Family = family.ConstrainedForest{N: n, K: int(size)}
	case Augmentation:
		return l.addAugmentation(g, o, k, relative)
	default:
		demands, _, err := g.demands(o)
		pairs := make([][2]int, len(demands))
		for i, d := range demands {
			pairs[i] = [2]int{int(d.u), int(d.v)}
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
func (l *Loaded) capacities(g *network, targets []pair) (edges []family.Edge, scaled []int64, err error) {
	all := append(targets[:len(targets):len(targets)], g.edges...)
	values, unit, err := g.integers("capacities and k", all, 1<<60/int64(len(all)))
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
	for i, e := range g.edges {
		if e.u != e.v {
			edges = append(edges, family.Edge{U: int(e.u), V: int(e.v), Capacity: values[len(targets)+i]})
		}
	}
	l.CapacityUnit = unit.Mul(unit, big.NewRat(common, 1))
	return edges, values[:len(targets)], nil
}

// addAugmentation gives each pair the demand in its file, or k, or with "+k"
// that much more than its present connectivity.
func (l *Loaded) addAugmentation(g *network, o Options, k decimal, relative bool) error {
	demands, valued, err := g.demands(o)
	if err != nil {
		return err
	}
	for i := 0; i < len(demands) && !valued; i++ {
		demands[i].value = k
	}
	edges, values, err := l.capacities(g, demands)
	if err != nil {
		return err
	}
	f := &family.Augmentation{N: len(g.nodes), Edges: edges}
	arcs := make([]flow.Edge, len(edges))
	for i, e := range edges {
		arcs[i] = flow.Edge(e)
	}
	network := flow.New(f.N, arcs, 1<<61)
	for i, d := range demands {
		if relative && !valued && d.u != d.v {
			have, _ := network.Cut(int(d.u), int(d.v), 1<<61)
			values[i] += have
		}
		f.Demands = append(f.Demands, family.Edge{U: int(d.u), V: int(d.v), Capacity: values[i]})
	}
	l.Family = f
	return nil
}

// demands returns the pairs of the options, or else the file's first terminal
// with each other one. Random pairs share no node.
func (g *network) demands(o Options) (pairs []pair, valued bool, err error) {
	kind, size, _ := linkModel(o.Pairs)
	switch {
	case o.Pairs == "" && g.terminals != nil:
		for i := 1; i < len(g.terminals); i++ {
			pairs = append(pairs, pair{u: int32(g.terminals[0]), v: int32(g.terminals[i])})
		}
		return pairs, false, nil
	case o.Pairs == "":
		size = max(1, len(g.nodes)/4)
		g.note("no --pairs were given, so they are random:%d", size)
	case kind == "":
		pairs, valued, err = g.readPairs(o.Pairs, valueColumn{what: "connectivity", names: []string{"connectivity", "demand", "k"}})
		return pairs, valued, inFile(o.Pairs, err)
	case kind != "random":
		return nil, false, fmt.Errorf("unknown pairs %q; use random:N or a file", o.Pairs)
	}
	if size > len(g.nodes)/2 {
		return nil, false, fmt.Errorf("%d nodes are too few for %d random pairs", len(g.nodes), size)
	}
	order := o.stream(forPairs).Perm(len(g.nodes))
	for i := range size {
		pairs = append(pairs, pair{u: int32(order[2*i]), v: int32(order[2*i+1])})
	}
	return pairs, false, nil
}

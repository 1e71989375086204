package datasets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"pliable/datasets/internal/network"
	"pliable/family"
	"pliable/internal/words"
)

// flexible reads the options of that family. Those that are not given are 0.
func (o Options) flexible() (p, q int64, share float64, err error) {
	p, badP := strconv.ParseInt(cmp.Or(o.P, "0"), 10, 20)
	q, badQ := strconv.ParseInt(cmp.Or(o.Q, "0"), 10, 20)
	share, badShare := strconv.ParseFloat(cmp.Or(o.Safe, "0"), 64)
	switch {
	case badP != nil || o.P != "" && p < 1:
		err = fmt.Errorf("p is %q; it must be a whole number from 1 to 500000", o.P)
	case badQ != nil || o.Q != "" && q < 1:
		err = fmt.Errorf("q is %q; it must be a whole number from 1 to 500000", o.Q)
	case badShare != nil || !(share >= 0 && share <= 1):
		err = fmt.Errorf("safe is %q; it must be a share from 0 to 1, such as 0.5", o.Safe)
	}
	return p, q, share, err
}

// addFlexible takes p as the edge connectivity and q as the first phase that has
// something to cover, unless they are given.
func (l *Loaded) addFlexible(ctx context.Context, g *network.Network, o Options) error {
	p, q, share, _ := o.flexible() // checked by Load
	if o.Safe != "" {
		g.Safe = make([]bool, len(g.Edges))
		for _, i := range o.stream(forSafe).Perm(len(g.Edges))[:int(math.Round(share*float64(len(g.Edges))))] {
			g.Safe[i] = true
		}
	} else if g.Safe == nil && len(g.Edges) > 0 {
		return errors.New(`no edge has an attribute or a column "safe"; --safe 0.5 draws half of the edges as safe`)
	}
	f := family.Flexible{N: len(g.Nodes), P: p}
	for i, e := range g.Edges {
		if e.Value != network.One {
			g.Note("capacities have no meaning for the family flexible: each edge counts once")
		}
		if edge := [2]int{int(e.U), int(e.V)}; e.U != e.V && g.Safe[i] {
			f.Safe = append(f.Safe, edge)
		} else if e.U != e.V {
			f.Unsafe = append(f.Unsafe, edge)
		}
	}
	if p == 0 {
		f.P = max(1, connectivity(ctx, f.N, slices.Concat(f.Safe, f.Unsafe)))
		g.Note("no --p was given, so it is %d, which the edges reach", f.P)
	}
	if f.N == 1 || connectivity(ctx, f.N, f.Safe) >= f.P { // then every phase is empty
		f.Q = max(1, q)
		l.Family = f
		return nil
	}
	for ; (q == 0 || f.Q < q) && ctx.Err() == nil; f.Q++ {
		for cut := range f.Sets(ctx) {
			if q == 0 && f.Q > 0 {
				l.Family = f
				return nil
			}
			return fmt.Errorf("the network is not (%d,%d)-connected, as a phase to (%[1]d,%[3]d) needs: the cut %[4]s has fewer than %[1]d safe edges and fewer than %[5]d edges",
				f.P, max(0, q-1), max(1, q), words.Set(l.Nodes, cut), f.P+f.Q)
		}
	}
	l.Family = f
	return nil
}

func connectivity(ctx context.Context, n int, pairs [][2]int) int64 {
	f := family.SmallCuts{N: n}
	for _, e := range pairs {
		f.Edges = append(f.Edges, family.Edge{U: e[0], V: e[1], Capacity: 1})
	}
	return f.Lambda(ctx)
}

package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/limits"
	"pliable/internal/text/words"
	"pliable/primaldual"
)

// A Phase covers the minimum cuts of the network with the links of the earlier phases.
type Phase struct {
	Lambda int64 // before the phase, in the instance's unit of capacity
	Links  []int
	Proved bool // no cover of those cuts is cheaper
}

// A Connection makes a network k-edge-connected, unless it has an Obstacle.
type Connection struct {
	K        int64
	Phases   []Phase
	Links    []int  // those of the phases, less the ones that later phases made needless
	Obstacle string // why even all the links are too few
}

// Optimal reports whether the plan is proved to be a cheapest one. Any plan covers the minimum cuts of
// the network as it was, so that is so if the first phase is proved and was enough.
func (p *Connection) Optimal() bool {
	return p.Obstacle == "" && (len(p.Phases) == 0 || len(p.Phases) == 1 && p.Phases[0].Proved)
}

// A network is an instance of small cuts whose links can be made edges.
type network struct {
	*family.Instance
	cuts    family.SmallCuts
	oneLink int64 // a capacity of 1, in the instance's unit
}

// Connect buys links of capacity 1 until the network of an instance of small cuts is k-edge-connected.
//
// A cover of the cuts below k does not do that, since one link covers a cut whatever the cut lacks. A cover
// of the minimum cuts does raise λ. So each phase buys a cheapest cover of the minimum cuts, from the links
// that are left, and adds it to the network. Each phase is exact, but the whole need not be optimal.
// A phase that is not proved within the time limit takes the best cover found.
func Connect(ctx context.Context, in *family.Instance, limit time.Duration) (*Connection, error) {
	g, err := networkOf(in)
	if err != nil {
		return nil, err
	}
	plan, left := &Connection{K: g.cuts.K}, family.Set{}.Complement(len(in.Links))
	// If all the links are enough, every cut below k has an unused link, so no phase can get stuck.
	if lacking := g.with(left).Cores(ctx, nil); len(lacking) > 0 {
		plan.Obstacle = "even with all the links, the cut " + words.Set(in.Nodes, lacking[0]) + " stays below k"
		return plan, ctx.Err()
	}
	for !g.connectedBy(ctx, plan.Links) {
		phase, err := g.phase(ctx, plan.Links, left, limit)
		if err != nil {
			return nil, err
		}
		plan.Phases = append(plan.Phases, phase)
		plan.Links = append(plan.Links, phase.Links...)
		left = slices.DeleteFunc(left, family.Set(phase.Links).Has)
	}
	if len(plan.Phases) > 1 {
		plan.Links = g.prune(ctx, plan.Links)
	}
	slices.Sort(plan.Links)
	return plan, ctx.Err()
}

func networkOf(in *family.Instance) (*network, error) {
	cuts, isSmallCuts := in.Family.(family.SmallCuts)
	if !isSmallCuts {
		return nil, errors.New("only a network with the family small-cuts can be made k-edge-connected")
	}
	const mostAdded = 1 << 61 // to the sum of the capacities, so that it cannot overflow
	one := new(big.Rat).Inv(cmp.Or(in.CapacityUnit, big.NewRat(1, 1)))
	if !one.IsInt() || one.Cmp(big.NewRat(mostAdded/int64(len(in.Links)+1), 1)) > 0 {
		return nil, errors.New("links of capacity 1 do not fit the scale of the capacities; give those fewer digits")
	}
	return &network{Instance: in, cuts: cuts, oneLink: one.Num().Int64()}, nil
}

// with returns the cuts that are below k once some links are edges.
func (g *network) with(links []int) family.SmallCuts {
	cuts := g.cuts
	cuts.Edges = slices.Clone(cuts.Edges)
	for _, link := range links {
		if l := g.Links[link]; l.U != l.V {
			cuts.Edges = append(cuts.Edges, family.Edge{U: l.U, V: l.V, Capacity: g.oneLink})
		}
	}
	return cuts
}

func (g *network) connectedBy(ctx context.Context, links []int) bool {
	return len(g.with(links).Cores(ctx, nil)) == 0
}

// phase returns its links in increasing order.
func (g *network) phase(ctx context.Context, bought, left []int, limit time.Duration) (Phase, error) {
	least := g.with(bought)
	phase := Phase{Lambda: least.Lambda(ctx)}
	least.K = phase.Lambda + 1
	in := *g.Instance
	in.Family, in.Links = least, nil
	for _, link := range left {
		in.Links = append(in.Links, g.Links[link])
	}
	limited, cancel := limits.WithTime(ctx, limit)
	defer cancel()
	// Spread gives the search the best start where many links cost the same.
	options := Options{Ties: primaldual.Ties{Rule: primaldual.Spread}}
	result, err := Compare(limited, &in, options)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return phase, err
	}
	proof := result.Certificate
	if proof.WGMV == nil || result.Row.Status == results.Error {
		return phase, fmt.Errorf("a phase has found no cover (%s: %s)", result.Row.Status, result.Row.Detail)
	}
	cover := proof.WGMV.Cover
	if proof.ILP != nil {
		cover = proof.ILP.Cover
	}
	for _, i := range cover {
		phase.Links = append(phase.Links, left[i])
	}
	slices.Sort(phase.Links)
	phase.Proved = result.Row.Status == results.Optimal
	return phase, nil
}

// prune drops, most expensive first, each link without which the network is still k-edge-connected.
func (g *network) prune(ctx context.Context, links []int) []int {
	slices.SortStableFunc(links, func(a, b int) int { return cmp.Compare(g.Links[a].Cost, g.Links[b].Cost) })
	for i := len(links) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if others := slices.Concat(links[:i], links[i+1:]); g.connectedBy(ctx, others) {
			links = others
		}
	}
	return links
}

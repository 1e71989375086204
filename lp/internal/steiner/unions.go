package steiner

import (
	"context"
	"math"
	"slices"

	"pliable/family"
	"pliable/internal/families/improve"
	"pliable/internal/graph/disjoint"
	"pliable/lp/internal/relax"
)

// Where most nodes are terminals, the table of subsets.go is too large, but there are few ways to choose a component
// of a Steiner forest: it is a union of groups, where a node without a demand is a group by itself. The cheapest tree
// on given nodes is a minimum spanning tree. Unions are bit masks, in which the groups with demands come first.
type unions struct {
	in        *family.Instance
	groupOf   []int // of each node
	groups    int
	demanding int
	byCost    []int
	joined    disjoint.Sets // scratch
}

// StepsByUnions estimates the work of [ByUnions] as the checker counts it.
func StepsByUnions(in *family.Instance, demands [][2]int) float64 {
	u := newUnions(in, demands)
	return math.Pow(2, float64(u.groups))*float64(len(in.Nodes)+len(in.Links)) + math.Pow(3, float64(u.demanding))
}

func newUnions(in *family.Instance, demands [][2]int) *unions {
	n := len(in.Nodes)
	u := &unions{in: in, groupOf: slices.Repeat([]int{-1}, n), joined: disjoint.New(n)}
	for _, group := range Groups(n, demands) {
		for _, v := range group {
			u.groupOf[v] = u.demanding
		}
		u.demanding++
	}
	u.groups = u.demanding
	for v, group := range u.groupOf {
		if group < 0 {
			u.groupOf[v] = u.groups
			u.groups++
		}
	}
	return u
}

// ByUnions returns a cheapest cover of a Steiner forest, given a cover. It returns nil if ctx ends first.
func ByUnions(ctx context.Context, in *family.Instance, demands [][2]int, cover []int) []int {
	const unionsBetweenPolls = 1 << 10
	u, ceiling := newUnions(in, demands), min(in.Cost(cover), relax.MaxCost)
	u.byCost = improve.ByCost(in.Links)

	// For each set of groups with demands: the cheapest tree on them, and the union that it spans.
	all := 1<<u.demanding - 1
	cost, spanned := slices.Repeat([]int64{ceiling}, all+1), make([]int, all+1)
	var tree []int
	for union := 1; union < 1<<u.groups; union++ {
		if union%unionsBetweenPolls == 0 && ctx.Err() != nil {
			return nil
		}
		var spans bool
		tree, spans = u.span(tree[:0], union, cost[union&all])
		if spans {
			cost[union&all], spanned[union&all] = in.Cost(tree), union
		}
	}
	sets := cheapestSplit(cost, ceiling)
	if sets == nil {
		return cover
	}
	var links []int
	for _, set := range sets {
		links, _ = u.span(links, spanned[set], ceiling)
	}
	slices.Sort(links)
	return slices.Compact(links) // only links that cost nothing can come twice
}

// span appends a minimum spanning tree of a union, and reports whether there is one that costs less than the ceiling.
func (u *unions) span(links []int, union int, ceiling int64) ([]int, bool) {
	has := func(v int) bool { return union>>u.groupOf[v]&1 == 1 }
	components := 0
	for v := range u.joined {
		u.joined[v] = v
		if has(v) {
			components++
		}
	}
	for i := 0; i < len(u.byCost) && components > 1 && ceiling > 0; i++ {
		l := u.in.Links[u.byCost[i]]
		if !has(l.U) || !has(l.V) {
			continue
		}
		merged := u.joined.Union(l.U, l.V)
		if merged {
			links = append(links, u.byCost[i])
			components--
			ceiling -= l.Cost
		}
	}
	return links, components == 1 && ceiling > 0
}

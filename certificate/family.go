package certificate

import (
	"errors"
	"fmt"
	"slices"
)

// parameters names the keys that each kind of family has.
var parameters = map[string][]string{
	SmallCuts: {"k", "edges"}, Explicit: {"sets"}, SteinerForest: {"demands"}, ConstrainedForest: {"k"},
	PointToPoint: {"demands"}, Augmentation: {"edges", "demands"}, Flexible: {"p", "q", "edges", "safe"},
}

func (k *checker) prepareFamily() error {
	own, known := parameters[k.Kind]
	if !known {
		return fmt.Errorf("unknown kind of family %.40q", k.Kind)
	}
	for name, given := range map[string]bool{"k": k.K != 0, "p": k.P != 0, "q": k.Q != 0,
		"edges": len(k.Edges) > 0, "safe": len(k.Safe) > 0, "demands": len(k.Demands) > 0, "sets": len(k.Sets) > 0} {
		if given && !slices.Contains(own, name) {
			return fmt.Errorf("a family of the kind %s has no %s", k.Kind, name)
		}
	}
	room := int64(limit)
	for _, e := range k.Edges {
		if room -= e[2]; room < 0 {
			return errors.New("the capacities add up to more than 2^62")
		}
	}
	switch k.Kind {
	case SmallCuts, ConstrainedForest:
		if k.K < 1 || k.K > limit/2 || k.Kind == ConstrainedForest && k.K > int64(k.n) {
			return errors.New("k is out of range")
		}
	case SteinerForest, PointToPoint:
		if slices.ContainsFunc(k.Demands, notOne) {
			return errors.New("each demand must be 1")
		}
	case Augmentation:
		return k.findLacking()
	case Flexible:
		return k.prepareFlexible()
	}
	k.listed = map[string]bool{}
	for _, s := range k.Sets {
		if err := k.wellFormed(s); err != nil {
			return err
		}
		k.listed[key(s)] = true
	}
	return nil
}

func notOne(t [3]int64) bool { return t[2] != 1 }

func (k *checker) findLacking() error {
	g, most := k.graph(k.Edges, limit/4), int64(1)
	for _, d := range k.Demands {
		if d[2] > limit/4 {
			return errors.New("a demand is above 2^60")
		}
		if lack := d[2] - g.between(d[0], d[1], d[2]); lack >= most {
			if lack > most {
				most, k.lacking = lack, nil
			}
			k.lacking = append(k.lacking, [3]int64{d[0], d[1], d[2] - lack})
		}
	}
	return nil
}

func key(s []int) string {
	b := make([]byte, 0, 4*len(s))
	for _, v := range s {
		b = append(b, byte(v), byte(v>>8), byte(v>>16), byte(v>>24))
	}
	return string(b)
}

// contains is the definition of F. The nodes of s may be in any order.
func (k *checker) contains(s []int) bool {
	switch k.Kind {
	case Explicit:
		k.spend(20 + 10*len(s))
		return k.listed[key(slices.Sorted(slices.Values(s)))]
	case Flexible:
		safe, all := k.across(s)
		return len(s) > 0 && len(s) < k.n && safe < k.P && all < k.P+k.Q
	}
	var cut, separated, balance int64
	k.crossing(s, k.Edges, k.edgesAt, func(i int32) { cut += k.Edges[i][2] })
	if len(k.Demands) > 0 {
		k.crossing(s, k.Demands, k.demandsAt, func(i int32) { separated, balance = separated+1, balance+int64(2*k.part[k.Demands[i][0]]-1) })
	}
	switch k.Kind {
	case SmallCuts:
		return len(s) > 0 && len(s) < k.n && cut < k.K
	case ConstrainedForest:
		return len(s) > 0 && int64(len(s)) < k.K
	case SteinerForest:
		return separated > 0
	case PointToPoint:
		return balance != 0
	}
	k.spend(len(k.lacking))
	k.mark(s, 1)
	defer k.mark(s, 0)
	return slices.ContainsFunc(k.lacking, func(d [3]int64) bool { return k.part[d[0]] != k.part[d[1]] && cut == d[2] })
}

// lambda finds the least cut, and checks the claim or else makes it.
func (k *checker) lambda(claim **int64) error {
	if k.Kind != SmallCuts {
		return errors.New("the family is not small cuts")
	}
	var degree int64
	k.crossing([]int{0}, k.Edges, k.edgesAt, func(i int32) { degree += k.Edges[i][2] })
	g, least := k.graph(k.Edges, min(degree, limit-1)), degree
	g.sweep(func(v int32) bool { least = g.flow(v, least); return true })
	switch {
	case *claim == nil:
		*claim = &least
	case **claim > least:
		return fmt.Errorf("the graph has a cut below %d", **claim)
	case **claim < least:
		return fmt.Errorf("the graph has no cut of value %d", **claim)
	}
	return nil
}

// familySize counts the cuts of F, and stops once there are more than claimed.
func (k *checker) familySize(claimed int) error {
	count := 0
	switch k.Kind {
	case SmallCuts:
		k.graph(k.Edges, k.K).everyCut(func() bool { count++; return count <= claimed })
	case Flexible:
		count = len(k.flexibleCuts())
	case Explicit:
		seen := map[string]bool{}
		for _, s := range k.Sets {
			if k.spend(5 * k.n); len(s) > 0 && s[0] == 0 {
				s = k.complement(s)
			}
			seen[key(s)] = true
		}
		count = len(seen)
	case ConstrainedForest: // the sets of up to half the nodes, by size
		for size, ways := 1, 1; int64(size) < k.K && 2*size <= k.n && count <= min(claimed, 1<<30); size++ {
			if ways = ways * (k.n - size + 1) / size; 2*size == k.n {
				ways /= 2
			}
			count += ways
		}
	default:
		count = k.countByDemand(claimed)
	}
	if count != claimed || count > 1<<30 {
		return fmt.Errorf("the family does not have %d cuts", claimed)
	}
	return nil
}

// countByDemand counts the cuts of a family in which each set separates a demand.
func (k *checker) countByDemand(claimed int) int {
	demands := k.lacking
	if k.Kind != Augmentation {
		demands = k.Demands
	}
	seen := map[string]bool{}
	for _, d := range demands {
		g := k.graph(k.Edges, d[2]+1)
		g.everyCutBetween(d[0], d[1], func() bool {
			k.spend(200 + 20*k.n) // for the memory
			var s []int           // the side without node 0
			for v, at := range g.side {
				if at != g.side[0] {
					s = append(s, v)
				}
			}
			if k.contains(s) {
				seen[key(s)] = true
			}
			return len(seen) <= claimed
		})
	}
	return len(seen)
}

package certificate

import (
	"errors"
	"fmt"
	"slices"
)

func (k *checker) prepareFamily() error {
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
	case Explicit:
		k.listed = map[string]bool{}
		for _, s := range k.Sets {
			if err := k.wellFormed(s); err != nil {
				return err
			}
			k.listed[key(s)] = true
		}
	case Augmentation:
		most := int64(1)
		for _, d := range k.Demands {
			if d[2] > limit/4 {
				return errors.New("a demand is above 2^60")
			}
			g := newGraph(k.n, k.Edges, d[2])
			g.side[d[1]] = far
			if lack := g.push(int32(d[0]), near, d[2]); d[0] != d[1] && lack >= most {
				if lack > most {
					most, k.lacking = lack, nil
				}
				k.lacking = append(k.lacking, [3]int64{d[0], d[1], d[2] - lack})
			}
		}
	case SteinerForest, PointToPoint:
	default:
		return fmt.Errorf("unknown kind of family %q", k.Kind)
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
	var cut int64
	k.crossing(s, k.Edges, k.edgesAt, func(i int32) { cut += k.Edges[i][2] })
	k.mark(s, 1)
	defer k.mark(s, 0)
	parts := func(d [3]int64) bool { return k.part[d[0]] != k.part[d[1]] }
	switch k.Kind {
	case SmallCuts:
		return len(s) > 0 && len(s) < k.n && cut < k.K
	case ConstrainedForest:
		return len(s) > 0 && int64(len(s)) < k.K
	case SteinerForest:
		return slices.ContainsFunc(k.Demands, parts)
	case Augmentation:
		return slices.ContainsFunc(k.lacking, func(d [3]int64) bool { return parts(d) && cut == d[2] })
	case PointToPoint:
		var balance int32
		for _, d := range k.Demands {
			balance += k.part[d[0]] - k.part[d[1]]
		}
		return balance != 0
	default:
		return k.listed[key(slices.Sorted(slices.Values(s)))]
	}
}

func (k *checker) leastCut(lambda int64) error {
	none := func(below int64) bool { return newGraph(k.n, k.Edges, below).everyCut(nil) }
	switch {
	case k.Kind != SmallCuts || lambda < 0 || lambda >= limit-1:
		return errors.New("the value is out of range, or the family is not small cuts")
	case !none(lambda):
		return fmt.Errorf("the graph has a cut below %d", lambda)
	case none(lambda+1) && (k.n > 1 || lambda > 0):
		return fmt.Errorf("the graph has no cut of value %d", lambda)
	}
	return nil
}

// familySize counts the cuts of F, and stops once there are more than claimed.
func (k *checker) familySize() error {
	count := 0
	switch k.Kind {
	case SmallCuts:
		newGraph(k.n, k.Edges, k.K).everyCut(func() bool { count++; return count <= *k.size })
	case Explicit:
		seen := map[string]bool{}
		for _, s := range k.Sets {
			k.mark(s, 1)
			var flipped []int // the side without node 0
			for v, p := range k.part {
				if p != k.part[0] {
					flipped = append(flipped, v)
				}
			}
			k.mark(s, 0)
			seen[key(flipped)] = true
		}
		count = len(seen)
	case ConstrainedForest: // the sets of up to half the nodes, by size
		for size, ways := 1, 1; int64(size) < k.K && 2*size <= k.n && count <= min(*k.size, 1<<30); size++ {
			if ways = ways * (k.n - size + 1) / size; 2*size == k.n {
				ways /= 2
			}
			count += ways
		}
	default:
		count = k.countByDemand()
	}
	if count != *k.size || count > 1<<30 {
		return fmt.Errorf("the family does not have %d cuts", *k.size)
	}
	return nil
}

// countByDemand counts the cuts of a family in which each set parts a demand.
func (k *checker) countByDemand() int {
	demands, edges := k.lacking, k.Edges
	if k.Kind != Augmentation {
		demands, edges = k.Demands, nil
	}
	seen := map[string]bool{}
	for _, d := range demands {
		g := newGraph(k.n, edges, min(d[2], limit/4)+1)
		g.everyCutBetween(d[0], d[1], func() bool {
			side := slices.Clone(g.side)
			for v := range side {
				side[v] *= g.side[0]
			}
			if s := nearSide(side); k.contains(s) {
				seen[key(s)] = true
			}
			return len(seen) <= *k.size
		})
	}
	return len(seen)
}

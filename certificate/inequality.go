package certificate

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// A term is a link's coefficient in an inequality.
type term struct {
	link  int32
	count int32
}

// mostRHS bounds the right-hand side, the weights and the divisor of a sum.
const mostRHS = 1 << 20

// rounded checks a Chvátal–Gomory cut. A cover is whole and not negative, so it
// meets the sum over the divisor also with the coefficients and the right side rounded up.
func rounded(q Inequality, earlier []Inequality) error {
	if len(q.Parts)+len(q.Near) > 0 || len(q.Sum) != len(q.Weights) || len(q.Sum) > mostRHS || min(q.Divisor, q.RHS) < 1 || max(q.Divisor, q.RHS) > mostRHS {
		return errors.New("a sum needs no parts, a weight for each row, and a divisor and a right-hand side from 1 to 2^20")
	}
	var sum int64
	for i, row := range q.Sum {
		if row < 0 || row >= len(earlier) || q.Weights[i] < 1 || q.Weights[i] > mostRHS {
			return errors.New("a row of the sum is not an earlier one, or its weight is not from 1 to 2^20")
		}
		sum += q.Weights[i] * earlier[row].RHS
	}
	if q.RHS > (sum+q.Divisor-1)/q.Divisor {
		return fmt.Errorf("the right-hand side %d is above the rounded sum", q.RHS)
	}
	return nil
}

// partition checks that every cover satisfies a partition inequality.
//
// Call a union of parts a block if it is connected through near parts and is not
// in F, and let ν be the most disjoint blocks. Take a cover, and shrink each of
// the p parts, and the rest, to a point. Its s links that count 1 leave at least
// p - s components away from the rest. Its t links that count 2 touch at most 2t
// of them; no link covers any other, so those are blocks. Hence s + 2t ≥ p - ν.
func (k *checker) partition(q Inequality) error {
	p := len(q.Parts)
	if p > 64 || len(q.Near) > p || q.RHS < 1 {
		return errors.New("it needs at most 64 parts, a list of near parts for no more than those, and a positive right-hand side")
	}
	for i, list := range q.Near {
		if slices.ContainsFunc(list, func(j int) bool { return j < 0 || j >= i }) {
			return fmt.Errorf("a part that is near part %d is not before it", i)
		}
	}
	if err := k.disjoint(q.Parts); err != nil {
		return err
	}
	tries := k.raised(inequalityWork)
	try := func(steps int) {
		if tries--; tries < 0 {
			exceeded("the work for one inequality")
		}
		k.spend(10 + steps)
	}
	if q.RHS > int64(p) || packs(k.blocks(q.Parts, q.nearby(), try), p-int(q.RHS)+1, try) {
		return fmt.Errorf("the right-hand side %d is above p - ν: too many unions of its parts are not in the family", q.RHS)
	}
	return nil
}

func (k *checker) disjoint(parts [][]int) error {
	for i, s := range parts {
		if err := k.wellFormed(s); err != nil {
			return err
		}
		if len(s) == 0 || slices.ContainsFunc(s, func(v int) bool { return k.part[v] != 0 }) {
			return fmt.Errorf("part %d is empty or meets an earlier part", i)
		}
		k.mark(s, 1)
		defer k.mark(s, 0)
	}
	return nil
}

// nearby returns, for each part, the near parts as a bit mask.
func (q Inequality) nearby() []uint64 {
	nearby := make([]uint64, len(q.Parts))
	for i, list := range q.Near {
		for _, j := range list {
			nearby[i], nearby[j] = nearby[i]|1<<j, nearby[j]|1<<i
		}
	}
	return nearby
}

// partitionTerms returns the coefficients of a partition inequality on the links at each node.
func (k *checker) partitionTerms(q Inequality, linksAt [][]int32) (terms []term) {
	nearby := q.nearby()
	for i, s := range q.Parts {
		k.mark(s, i+1)
	}
	for i, s := range q.Parts {
		for _, v := range s {
			k.spend(1 + len(linksAt[v]))
			for _, link := range linksAt[v] {
				switch j := int(k.part[k.links[link][0]+k.links[link][1]-int64(v)]) - 1; {
				case j >= i: // inside the part, or to be met again from part j
				case j < 0 || nearby[i]>>j&1 == 1:
					terms = append(terms, term{link, 1})
				default:
					terms = append(terms, term{link, int32(min(2, q.RHS))}) // no link is worth more than the right-hand side
				}
			}
		}
	}
	for _, s := range q.Parts {
		k.mark(s, 0)
	}
	return terms
}

// blocks returns blocks as bit masks, among them all the minimal ones. It grows
// each connected union once, from its first part, until it leaves F.
func (k *checker) blocks(parts [][]int, nearby []uint64, try func(steps int)) []uint64 {
	var blocks []uint64
	var grow func(union, border, refused uint64, nodes []int)
	grow = func(union, border, refused uint64, nodes []int) {
		if try(0); !k.contains(nodes) {
			blocks = append(blocks, union)
			return
		}
		for open := border &^ union &^ refused; open != 0; open &= open - 1 {
			i := bits.TrailingZeros64(open)
			grow(union|1<<i, border|nearby[i], refused, append(nodes, parts[i]...))
			refused |= 1 << i
		}
	}
	for i, s := range parts {
		grow(1<<i, nearby[i], 1<<i-1, append(make([]int, 0, len(s)+64), s...))
	}
	slices.SortFunc(blocks, func(a, b uint64) int { return bits.OnesCount64(a) - bits.OnesCount64(b) })
	var minimal []uint64
	for _, b := range blocks {
		if k.spend(len(minimal)); !slices.ContainsFunc(minimal, func(a uint64) bool { return a&b == a }) {
			minimal = append(minimal, b)
		}
	}
	return minimal
}

// packs reports whether count of the blocks, which come smallest first, are
// pairwise disjoint. The first part that is in any block is in one of those or in none.
func packs(blocks []uint64, count int, try func(steps int)) bool {
	failed := map[uint64]int{} // for a set of parts, a count that its blocks do not reach
	var within func(blocks []uint64, open uint64, count int) bool
	within = func(blocks []uint64, open uint64, count int) bool {
		try(len(blocks))
		var left []uint64
		var used uint64
		for _, b := range blocks {
			if b&^open == 0 {
				if count == 1 {
					return true
				}
				left, used = append(left, b), used|b
			}
		}
		if known, ok := failed[used]; ok && known <= count || len(left) < count || bits.OnesCount64(used) < count*bits.OnesCount64(left[0]) {
			return false
		}
		first := used & -used
		for _, b := range left {
			if b&first != 0 && within(left, used&^b, count-1) {
				return true
			}
		}
		failed[used] = count
		return within(left, used&^first, count)
	}
	return within(blocks, 1<<64-1, count)
}

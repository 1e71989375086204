package family

import (
	"math/bits"
	"slices"

	"pliable/internal/graph/bittable"
)

// listed is the residual of a family that is a list.
type listed struct {
	sets      []Set // the smallest first
	table     *bittable.Table
	uncovered []uint64 // a bit for each set
	isCore    []bool
	count     []int32 // of each set, the links that cover it
	added     []Link

	covered []int32 // scratch
}

func newListed(n int, sets []Set) (Residual, []Set) {
	slices.SortStableFunc(sets, func(a, b Set) int { return len(a) - len(b) })
	r := &listed{
		sets:   sets,
		table:  bittable.New(n, sets),
		isCore: make([]bool, len(sets)),
		count:  make([]int32, len(sets)),
	}
	r.uncovered = r.table.All(nil)
	return r, r.newCores()
}

// newCores takes the smallest uncovered set, which is a core, strikes out the sets that contain it, and repeats.
func (r *listed) newCores() (cores []Set) {
	left := slices.Clone(r.uncovered)
	for w := range left {
		for left[w] != 0 {
			i := 64*w + bits.TrailingZeros64(left[w])
			if !r.isCore[i] {
				r.isCore[i] = true
				cores = append(cores, r.sets[i])
			}
			for x := w; x < len(left); x++ {
				containing := left[x]
				for at := 0; at < len(r.sets[i]) && containing != 0; at++ {
					containing &= r.table.Holding(r.sets[i][at])[x]
				}
				left[x] &^= containing
			}
		}
	}
	return cores
}

// coveredBy returns the sets that a link covers. They last until the next call.
func (r *listed) coveredBy(l Link) []int32 {
	r.covered = r.table.AppendCovered(r.covered[:0], l.U, l.V, 0)
	return r.covered
}

func (r *listed) Add(l Link) []Set {
	r.added = append(r.added, l)
	for _, s := range r.coveredBy(l) {
		r.count[s]++
	}
	r.table.ClearCovered(r.uncovered, l.U, l.V)
	return r.newCores()
}

func (r *listed) Drop(i int) bool {
	covered := r.coveredBy(r.added[i])
	if slices.ContainsFunc(covered, func(s int32) bool { return r.count[s] == 1 }) {
		return false
	}
	for _, s := range covered {
		r.count[s]--
	}
	return true
}

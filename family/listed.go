package family

import (
	"iter"
	"math/bits"
	"slices"
)

// listed is the residual of a family that is a list. It keeps a bit for each node
// and set, so that a link or a core is tried against 64 sets at once.
type listed struct {
	sets    []Set      // the smallest first
	holding [][]uint64 // of each node, the sets that hold it
	open    []uint64   // the uncovered sets
	isCore  []bool
	count   []int32 // of each set, the links that cover it
	added   []Link
}

func newListed(n int, sets []Set) (Residual, []Set) {
	slices.SortStableFunc(sets, func(a, b Set) int { return len(a) - len(b) })
	words := (len(sets) + 63) / 64
	r := &listed{sets: sets, holding: make([][]uint64, n), open: make([]uint64, words), isCore: make([]bool, len(sets)), count: make([]int32, len(sets))}
	for v := range r.holding {
		r.holding[v] = make([]uint64, words)
	}
	for i, s := range sets {
		r.open[i/64] |= 1 << (i % 64)
		for _, v := range s {
			r.holding[v][i/64] |= 1 << (i % 64)
		}
	}
	return r, r.newCores()
}

// newCores takes the smallest uncovered set, strikes out those that contain it, and repeats.
func (r *listed) newCores() (born []Set) {
	left := slices.Clone(r.open)
	for w := range left {
		for left[w] != 0 {
			i := 64*w + bits.TrailingZeros64(left[w])
			if !r.isCore[i] {
				r.isCore[i], born = true, append(born, r.sets[i])
			}
			for x := w; x < len(left); x++ {
				above := left[x]
				for at := 0; at < len(r.sets[i]) && above != 0; at++ {
					above &= r.holding[r.sets[i][at]][x]
				}
				left[x] &^= above
			}
		}
	}
	return born
}

// coveredBy yields the sets that a link covers.
func (r *listed) coveredBy(l Link) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := range r.open {
			for word := r.holding[l.U][w] ^ r.holding[l.V][w]; word != 0; word &= word - 1 {
				if !yield(64*w + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func (r *listed) Add(l Link) []Set {
	r.added = append(r.added, l)
	for i := range r.coveredBy(l) {
		r.count[i]++
		r.open[i/64] &^= 1 << (i % 64)
	}
	return r.newCores()
}

func (r *listed) Drop(i int) bool {
	for s := range r.coveredBy(r.added[i]) {
		if r.count[s] == 1 {
			return false
		}
	}
	for s := range r.coveredBy(r.added[i]) {
		r.count[s]--
	}
	return true
}

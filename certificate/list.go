package certificate

import (
	"math/bits"
	"slices"
)

// list is the residual of a listed family. Sets are numbered from the smallest, and a row of bits has one for each.
type list struct {
	*checker
	sets    [][]int
	holding [][]uint64 // of each node, the sets that hold it
	open    []uint64   // the uncovered sets
	isCore  []bool
	count   []int // of the links bought that cover each set
}

func (k *checker) listResidual(sets [][]int) (residual, [][]int) {
	words := (len(sets) + 63) / 64
	k.spend(40*len(sets) + 16*k.n*words)
	l := &list{checker: k, sets: sets, open: make([]uint64, words), isCore: make([]bool, len(sets)), count: make([]int, len(sets))}
	slices.SortStableFunc(l.sets, func(a, b []int) int { return len(a) - len(b) })
	for range k.n {
		l.holding = append(l.holding, make([]uint64, words))
	}
	for i, s := range l.sets {
		l.open[i/64] |= 1 << (i % 64)
		for _, v := range s {
			l.holding[v][i/64] |= 1 << (i % 64)
		}
	}
	return l, l.newCores()
}

// newCores takes the smallest uncovered set, which is a core, strikes out the sets that contain it, and repeats.
func (l *list) newCores() (born [][]int) {
	left := slices.Clone(l.open)
	for at := 0; at < len(left); {
		if l.spend(1); left[at] == 0 {
			at++
			continue
		}
		i := 64*at + bits.TrailingZeros64(left[at])
		if !l.isCore[i] {
			l.isCore[i], born = true, append(born, l.sets[i])
		}
		for w := at; w < len(left); w++ {
			containing, tried := left[w], 0
			for ; tried < len(l.sets[i]) && containing != 0; tried++ {
				containing &= l.holding[l.sets[i][tried]][w]
			}
			left[w] &^= containing
			l.spend(1 + tried)
		}
	}
	return born
}

// covered returns the sets that a link covers.
func (l *list) covered(link int) (sets []int) {
	for w := range l.open {
		for word := l.holding[l.links[link][0]][w] ^ l.holding[l.links[link][1]][w]; word != 0; word &= word - 1 {
			sets = append(sets, 64*w+bits.TrailingZeros64(word))
		}
	}
	l.spend(len(l.open) + 2*len(sets))
	return sets
}

func (l *list) buy(link int, _ []*core) [][]int {
	for _, i := range l.covered(link) {
		l.count[i]++
		l.open[i/64] &^= 1 << (i % 64)
	}
	return l.newCores()
}

func (l *list) drop(_, link int) bool {
	sets := l.covered(link)
	if slices.ContainsFunc(sets, func(i int) bool { return l.count[i] == 1 }) {
		return false
	}
	for _, i := range sets {
		l.count[i]--
	}
	return true
}

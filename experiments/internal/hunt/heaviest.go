package hunt

import (
	"iter"
	"maps"
	"math/big"
	"sort"
)

// Rules say which witness trees [Heaviest] allows. In all of them each witness set holds a
// core, and property γ holds between a set and its only child, which is what the paper's
// lemmas on white chains rest on.
type Rules struct {
	// Cores is how many may meet at one witness set: those that cross it or a child, or have one of its own nodes.
	Cores       int
	Sparse      bool // at most one core crosses a witness set
	Obstruction bool // as in layout.obstructed, for any number of children
}

// A stump is all that a subtree shows to its parent. Cores are numbered from 1 at each set.
type stump struct {
	open palette // the cores that cross its witness set
	low  int     // the core of its link's lower end: 0 for none, or inside for one that is not open
}

const inside, endless = 63, 1 << 40

// Heaviest returns the greatest weight for each core that witness trees of any size approach,
// rounded up to a twelfth. At a price for each core, the best surplus of a subtree settles
// exactly when no tree weighs more than that price.
func Heaviest(r Rules) *big.Rat {
	const twelfths = 12
	return big.NewRat(int64(sort.Search(8*twelfths, func(price int) bool { return r.settles(price, twelfths) })), twelfths)
}

func (r Rules) settles(price, unit int) bool {
	const rounds = 60
	surplus := map[stump]int{}
	for range rounds {
		changed := false
		for own := palette(1); own < 2<<r.Cores; own++ {
			for b, value := range r.broods(surplus, own, unit) {
				for s, closed := range r.stumps(own, b) {
					if value >= endless {
						return false
					}
					if old, known := surplus[s]; !known || value-price*closed > old {
						surplus[s], changed = value-price*closed, true
					}
				}
			}
		}
		if !changed {
			return true
		}
	}
	return false
}

// A brood sums up the children of a witness set.
type brood struct {
	count           int     // 0, 1, or 2 for more
	any, all, twice palette // the cores that cross one, each, or two of them
}

// broods returns the best surplus of each kind of children, with their links into the own nodes.
// It is endless if a child with a surplus can be repeated.
func (r Rules) broods(surplus map[stump]int, own palette, unit int) map[brood]int {
	best := map[palette]int{}
	for s, value := range surplus {
		for high := range own.all {
			if old, known := best[s.open]; high != s.low {
				if value := value + unit*(min(s.low, 1)+min(high, 1)); !known || value > old {
					best[s.open] = value
				}
			}
		}
	}
	found := map[brood]int{{all: 2<<r.Cores - 2}: 0}
	for changed := true; changed; {
		changed = false
		for b, value := range maps.Clone(found) {
			for open, more := range best {
				next := brood{min(2, b.count+1), b.any | open, b.all & open, b.twice | b.any&open}
				sum := min(value+more, endless)
				if value == endless || next == b && more > 0 {
					sum = endless
				}
				if old, known := found[next]; !known || sum > old {
					found[next], changed = sum, true
				}
			}
		}
	}
	return found
}

// stumps yields each way to end a witness set, with the number of cores that it is the smallest around.
func (r Rules) stumps(own palette, b brood) iter.Seq2[stump, int] {
	return func(yield func(stump, int) bool) {
		met := (own | b.any) &^ 1
		for open := palette(0); open <= met; open += 2 {
			closed := met &^ open
			holdsCore := closed&^b.any != 0
			through := open & b.all
			switch {
			case open&^met != 0, r.Sparse && open.size() > 1, closed&^own&^b.twice != 0, b.count == 0 && !holdsCore:
				continue
			case !holdsCore && through != 0 && (b.count == 1 || r.Obstruction) && (own != through || own.size() > 1):
				continue
			}
			for low := range own.all {
				if closed.has(low) {
					low = inside
				}
				if !yield(stump{open, low}, closed.size()) {
					return
				}
			}
		}
	}
}

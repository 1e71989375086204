package certificate

// constrained is the family of the non-empty sets of fewer than k nodes.
type constrained struct {
	*checker
	k       int
	noEdges *cutsBelow // an empty network with the same k, for deficiency inequalities
}

func newConstrained(k *checker, f *Family) kind {
	if f.K < 1 || f.K > int64(k.n) {
		refuse("k is out of range")
	}
	return &constrained{checker: k, k: int(f.K), noEdges: &cutsBelow{checker: k, network: k.index(nil), k: f.K}}
}

func (f *constrained) contains(s []int) bool { return len(s) > 0 && len(s) < f.k }

func (f *constrained) containsEach(sets *nesting) []bool {
	return sets.judge(func(int) int { return 1 }, nil, func(size int) bool { return size > 0 && size < f.k })
}

// count adds up the binomials of the sizes up to half the nodes.
func (f *constrained) count(most int) (count int) {
	ways := 1
	for size := 1; size < f.k && 2*size <= f.n && count <= most; size++ {
		ways = ways * (f.n - size + 1) / size
		if 2*size == f.n { // a set and its complement are both of this size
			ways /= 2
		}
		count += ways
	}
	return count
}

func (f *constrained) residual() (residual, [][]int) { return f.forestResidual() }

// lightSet tries the sets of fewer than k nodes that are connected in x, since a light set has a light
// component. It grows each from its first node, and takes or refuses one neighbour at a time.
func (f *constrained) lightSet(x []X) ([]int, bool) {
	if isWhole(x) {
		return f.lightComponent(x)
	}
	w := f.weigh(x, finestScale)
	g := w.support()
	var allHeavy func(s []int) bool // of the sets that hold s, which is the near side, and avoid the far side
	allHeavy = func(s []int) bool {
		next, certain := f.undecidedNeighbour(g, s)
		if certain >= w.one {
			return true
		}
		if next < 0 {
			return w.heavy(s)
		}
		g.descend()
		g.side[next] = far
		heavy := allHeavy(s)
		g.side[next] = near
		heavy = heavy && allHeavy(append(s, int(next)))
		g.side[next] = unfixed
		g.depth--
		return heavy
	}
	for v := 0; v < f.n && f.k > 1; v++ {
		g.side[v] = near
		if !allHeavy([]int{v}) {
			return w.light, true
		}
		g.side[v] = far
	}
	return nil, false
}

// undecidedNeighbour returns a node that s could still take, or -1, and the weight of the
// edges that leave s whatever it takes. It stops adding at the graph's limit.
func (f *constrained) undecidedNeighbour(g *graph, s []int) (next int32, certain int64) {
	next = -1
	full := len(s) == f.k-1
	for _, v := range s {
		f.spend(1 + len(g.arcsAt[v]))
		for _, arc := range g.arcsAt[v] {
			switch u := g.head[arc]; {
			case g.side[u] == near:
			case g.side[u] == unfixed && !full:
				next = u
			default:
				certain += g.spare[arc]
				if certain >= g.room {
					return next, certain
				}
			}
		}
	}
	return next, certain
}

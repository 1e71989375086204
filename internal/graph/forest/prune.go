package forest

import "slices"

// Prune is reverse delete on links that form a forest and cover the family: last to first, it drops each
// link whose two sides are both outside the family. It reports which links stay, in O(n log n).
func Prune(rule Rule, links [][2]int) (kept []bool) {
	t := root(rule.Nodes, links)
	kept = make([]bool, len(links))
	if rule.LeastSize > 0 {
		sizes := newPieces(t)
		for i := range slices.Backward(links) {
			below, above := sizes.sides(t.lower[i])
			kept[i] = min(below, above) < rule.LeastSize
			if !kept[i] {
				sizes.cut(t.lower[i])
			}
		}
		return kept
	}
	// A side that is cut off holds whole pairs and no charge, so the order does not matter.
	needed := t.inFamily(rule)
	for i := range links {
		kept[i] = needed[t.lower[i]]
	}
	return kept
}

// A rooted forest has its nodes renumbered in preorder, so that each subtree is an interval.
type rooted struct {
	place  []int // the new number of each node
	parent []int // by the new numbers; -1 for a root
	end    []int // the subtree of v is from v up to end[v]
	lower  []int // of each link, its end that is further from the root
}

func root(n int, links [][2]int) *rooted {
	t := &rooted{place: make([]int, n), parent: make([]int, 0, n), end: make([]int, n), lower: make([]int, len(links))}
	// The links at a node are chained: end 2i+j is end j of link i, and -1 closes a chain.
	first, next := slices.Repeat([]int{-1}, n), make([]int, 2*len(links))
	for i, l := range links {
		for j, v := range l {
			next[2*i+j] = first[v]
			first[v] = 2*i + j
		}
	}
	type visit struct{ node, parent, link int }
	var stack []visit
	seen := make([]bool, n)
	for start := range n {
		if !seen[start] {
			stack = append(stack, visit{node: start, parent: -1, link: -1})
		}
		for len(stack) > 0 {
			at := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			number := len(t.parent)
			seen[at.node] = true
			t.place[at.node] = number
			t.parent = append(t.parent, at.parent)
			if at.link >= 0 {
				t.lower[at.link] = number
			}
			for end := first[at.node]; end >= 0; end = next[end] {
				if link := end / 2; link != at.link {
					stack = append(stack, visit{node: links[link][1-end%2], parent: number, link: link})
				}
			}
		}
	}
	for v, parent := range slices.Backward(t.parent) {
		t.end[v] = max(t.end[v], v+1)
		if parent >= 0 {
			t.end[parent] = max(t.end[parent], t.end[v])
		}
	}
	return t
}

// inFamily reports for each subtree whether it separates a pair or has a charge.
func (t *rooted) inFamily(rule Rule) []bool {
	n := len(t.parent)
	charge := make([]int, n)
	for v, own := range rule.Charges {
		charge[t.place[v]] = own
	}
	lowest, highest := make([]int, n), make([]int, n) // among the subtree's nodes and their partners
	for v := range n {
		lowest[v], highest[v] = v, v
	}
	for _, p := range rule.Pairs {
		u, v := min(t.place[p[0]], t.place[p[1]]), max(t.place[p[0]], t.place[p[1]])
		highest[u] = max(highest[u], v)
		lowest[v] = min(lowest[v], u)
	}
	needed := make([]bool, n)
	for v, parent := range slices.Backward(t.parent) {
		needed[v] = charge[v] != 0 || lowest[v] < v || highest[v] >= t.end[v]
		if parent >= 0 {
			charge[parent] += charge[v]
			lowest[parent] = min(lowest[parent], lowest[v])
			highest[parent] = max(highest[parent], highest[v])
		}
	}
	return needed
}

// pieces keeps the sizes of the trees that are left as links of a rooted forest are cut.
type pieces struct {
	*rooted
	removed []int // a Fenwick tree: over a subtree it adds up to the nodes that were cut off from it
	tops    []int // a segment tree: the highest value above a leaf is the top of that node's piece
}

func newPieces(t *rooted) *pieces {
	p := &pieces{rooted: t, removed: make([]int, len(t.parent)+1), tops: make([]int, 2*len(t.parent))}
	for v, parent := range t.parent {
		if parent < 0 {
			p.makeTop(v)
		}
	}
	return p
}

// sides returns the sizes of the two pieces that cutting the link above v would leave.
func (p *pieces) sides(v int) (below, above int) {
	below = p.size(v)
	return below, p.size(p.top(v)) - below
}

// cut removes the link above v. That shrinks the subtrees from v's parent up to the top of its piece.
func (p *pieces) cut(v int) {
	size := p.size(v)
	p.remove(p.parent[v], size)
	if above := p.parent[p.top(v)]; above >= 0 {
		p.remove(above, -size)
	}
	p.makeTop(v)
}

func (p *pieces) size(v int) int {
	return p.end[v] - v - (p.removedBefore(p.end[v]) - p.removedBefore(v))
}

func (p *pieces) remove(v, count int) {
	for i := v + 1; i < len(p.removed); i += i & -i {
		p.removed[i] += count
	}
}

func (p *pieces) removedBefore(v int) (sum int) {
	for i := v; i > 0; i -= i & -i {
		sum += p.removed[i]
	}
	return sum
}

// makeTop offers v as the top to its whole subtree. Deeper tops have higher numbers, and so stay.
func (p *pieces) makeTop(v int) {
	n := len(p.parent)
	for from, to := v+n, p.end[v]+n; from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			p.tops[from] = max(p.tops[from], v)
		}
		if to%2 == 1 {
			p.tops[to-1] = max(p.tops[to-1], v)
		}
	}
}

func (p *pieces) top(v int) (top int) {
	for i := v + len(p.parent); i > 0; i /= 2 {
		top = max(top, p.tops[i])
	}
	return top
}

package analysis

import (
	"context"
	"slices"

	"pliable/family"
	"pliable/internal/families/own"
	"pliable/primaldual"
)

// A Tree is the laminar witness family of an iteration, with its shortcut tree.
type Tree struct {
	Cores    []family.Set
	Nodes    []Node // parents first; the root is the set of all nodes
	Edges    []Edge // of the shortcut tree
	BadPairs [][2]int
}

// A Node is a witness set.
type Node struct {
	Set    family.Set
	Parent int  // -1 at the root
	Link   int  // the one link that covers it; -1 at the root
	Weight int  // how many cores the link covers
	Black  bool // it is the smallest set around some core
}

// An Edge of the shortcut tree joins two Nodes. It is heavy from a weight of 3.
// A bad pair is a heavy edge and one above it, with no black node between them.
type Edge struct {
	Lower, Upper int
	Chain        []int // the maximal white chain that it stands for, from below
	Weight       int
	Case         string // of a heavy chain in Lemma 17: "1", "2a", "2b", "3", or "none"
}

// Build returns the tree of iteration t of a trace of the solution. Its links are
// the I of Lemma 5: those of the final cover that cover a core of the iteration.
func Build(
	ctx context.Context, in *family.Instance, solution *primaldual.Solution, trace []Iteration, t int,
) (*Tree, error) {
	in, invalid := own.Admit(ctx, in)
	if invalid != nil {
		return nil, invalid
	}
	tree := &Tree{Cores: trace[t].Cores}
	coresAt := make([][]int, len(in.Nodes))
	for c, core := range tree.Cores {
		for _, v := range core {
			coresAt[v] = append(coresAt[v], c)
		}
	}
	var fixed, cover []family.Link
	for i, step := range trace {
		l := in.Links[step.Link]
		_, left, right := split(coresAt[l.U], coresAt[l.V])
		switch kept := slices.Contains(solution.Cover, step.Link); {
		case kept && len(left)+len(right) > 0:
			cover, tree.Nodes = append(cover, l), append(tree.Nodes, Node{Link: step.Link, Weight: len(left) + len(right)})
		case kept || i < t:
			fixed = append(fixed, l)
		}
	}
	sets, err := witnesses(ctx, in, fixed, cover)
	if err != nil {
		return nil, err
	}
	for i, s := range sets {
		tree.Nodes[i].Set = s
	}
	tree.nest(len(in.Nodes))
	tree.shortcut()
	for i, e := range tree.Edges {
		if e.heavy() && len(e.Chain) > 0 {
			tree.Edges[i].Case = tree.chainCase(in, e, coresAt)
		}
	}
	return tree, nil
}

func (e Edge) heavy() bool { return e.Weight >= 3 }

// nest adds the root, and finds the parents and the colours.
func (t *Tree) nest(n int) {
	slices.SortStableFunc(t.Nodes, func(a, b Node) int { return len(b.Set) - len(a.Set) })
	t.Nodes = slices.Insert(t.Nodes, 0, Node{Set: family.Set{}.Complement(n), Parent: -1, Link: -1})
	smallest := make([]int, n)
	for i := 1; i < len(t.Nodes); i++ {
		t.Nodes[i].Parent = smallest[t.Nodes[i].Set[0]]
		for _, v := range t.Nodes[i].Set {
			smallest[v] = i
		}
	}
	for _, core := range t.Cores {
		owner := smallest[core[0]]
		for slices.ContainsFunc(core, func(v int) bool { return !t.Nodes[owner].Set.Has(v) }) {
			owner = t.Nodes[owner].Parent
		}
		t.Nodes[owner].Black = true
	}
}

func (t *Tree) shortcut() {
	children := make([]int, len(t.Nodes))
	for _, node := range t.Nodes[1:] {
		children[node.Parent]++
	}
	inChain := func(i int) bool { return i > 0 && !t.Nodes[i].Black && children[i] == 1 }
	for i := 1; i < len(t.Nodes); i++ {
		if !inChain(i) {
			e := Edge{Lower: i, Upper: t.Nodes[i].Parent, Weight: t.Nodes[i].Weight}
			for ; inChain(e.Upper); e.Upper = t.Nodes[e.Upper].Parent {
				e.Chain, e.Weight = append(e.Chain, e.Upper), e.Weight+t.Nodes[e.Upper].Weight
			}
			t.Edges = append(t.Edges, e)
		}
	}
	for i, e := range t.Edges {
		for at := e.Upper; e.heavy() && at > 0 && !t.Nodes[at].Black; {
			above := slices.IndexFunc(t.Edges, func(f Edge) bool { return f.Lower == at })
			at = t.Edges[above].Upper
			if t.Edges[above].heavy() {
				t.BadPairs = append(t.BadPairs, [2]int{i, above})
			}
		}
	}
}

// chainCase names the case of Lemma 17. The link of the i-th set of the chain
// joins a[i] inside it to b[i+1], and U is the union of the cores.
func (t *Tree) chainCase(in *family.Instance, e Edge, coresAt [][]int) string {
	a, b := []int{}, []int{-1}
	for _, i := range append([]int{e.Lower}, e.Chain...) {
		l := in.Links[t.Nodes[i].Link]
		if !t.Nodes[i].Set.Has(l.U) {
			l.U, l.V = l.V, l.U
		}
		a, b = append(a, l.U), append(b, l.V)
	}
	inU := func(v int) bool { return len(coresAt[v]) > 0 }
	oneCore := func(u, v, w int) bool {
		return inU(u) && slices.Equal(coresAt[u], coresAt[v]) && slices.Equal(coresAt[u], coresAt[w])
	}
	switch length := len(e.Chain); {
	case length == 1 && len(slices.DeleteFunc([]int{a[0], b[1], a[1], b[2]}, inU)) <= 1:
		return "1"
	case length == 2 && !inU(a[1]) && oneCore(b[1], b[2], a[2]):
		return "2a"
	case length == 2 && !inU(a[1]) && !inU(b[1]) && inU(a[0]) && inU(b[2]) && (inU(a[2]) || inU(b[3])):
		return "2b"
	case length == 3 && !inU(a[1]) && !inU(b[1]) && oneCore(b[2], b[3], a[3]):
		return "3"
	}
	return "none"
}

// Weight returns w(I), which is Σ d_I(C) over the cores.
func (t *Tree) Weight() (sum int) {
	for _, e := range t.Edges {
		sum += e.Weight
	}
	return sum
}

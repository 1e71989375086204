package improve

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"pliable/family"
	"pliable/internal/graph/disjoint"
	"pliable/internal/graph/forest"
)

// Paths improves the covers of a family that connects terminals, by ruin and recreate. It takes out a few
// neighbouring links with the dead ends that this leaves, and joins the pieces again by shortest paths, as in the
// heuristic of Takahashi and Matsuyama (1980). Noise on the costs makes each try different.
type Paths struct {
	Work int

	in         *family.Instance
	rule       forest.Rule
	components *forest.Components
	terminal   []bool // the node alone is in the family
	arcs       [][]forest.Arc
	byCost     []int
	random     *rand.Rand

	length   []float64 // of each link, in this try
	chosen   []bool
	distance []float64
	via      []int
	wanted   []bool // of each component: the search ends there
	queue    forest.Queue[float64]
}

// The steps that are counted as work.
const (
	tryPerLink, tryPerNode           = 10, 100 // an estimate for one whole try
	completePerLink, completePerNode = 4, 40   // completing a cover, without its shortest paths
	scanPerNode, scanPerArc          = 15, 2   // scanning a node for a shortest path
)

// NewPaths prepares the search on an instance that has a cover.
func NewPaths(in *family.Instance, rule forest.Rule) *Paths {
	n, m := len(in.Nodes), len(in.Links)
	p := &Paths{
		in:         in,
		rule:       rule,
		components: forest.NewComponents(rule),
		terminal:   make([]bool, n),
		arcs:       make([][]forest.Arc, n),
		byCost:     ByCost(in.Links),
		random:     rand.New(rand.NewPCG(1, 1)),
		length:     make([]float64, m),
		chosen:     make([]bool, m),
		distance:   slices.Repeat([]float64{math.Inf(1)}, n),
		via:        make([]int, n),
		wanted:     make([]bool, n),
	}
	for v := range n {
		p.terminal[v] = p.components.Active(v)
	}
	for link, l := range in.Links {
		p.arcs[l.U] = append(p.arcs[l.U], forest.Arc{To: int32(l.V), Link: int32(link)})
		p.arcs[l.V] = append(p.arcs[l.V], forest.Arc{To: int32(l.U), Link: int32(link)})
	}
	return p
}

// ByCost returns the numbers of the links as Kruskal's algorithm takes them: the cheapest first, and the first in a tie.
func ByCost(links []family.Link) []int {
	order := make([]int, len(links))
	for link := range order {
		order[link] = link
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(links[a].Cost, links[b].Cost), a-b) })
	return order
}

// WorkPerTry estimates the work of one step of Search.
func (p *Paths) WorkPerTry() int { return tryPerLink*len(p.in.Links) + tryPerNode*len(p.arcs) }

// Guided builds a cover in which a link seems the cheaper, the nearer its share is to 1.
// If the links with a share of 1 are a cover, it costs no more than they do.
func (p *Paths) Guided(share []float64) []int {
	const noise, nearlyOne = 0.1, 0.999
	var whole []int
	for link, l := range p.in.Links {
		p.length[link] = float64(l.Cost) * max(0, 1-share[link]) * (1 + noise*p.random.Float64())
		if share[link] > nearlyOne {
			whole = append(whole, link)
		}
	}
	return p.complete(whole)
}

// Search returns a cover that costs no more than the given one, after so much further work.
func (p *Paths) Search(ctx context.Context, cover []int, work int, floor int64) []int {
	const mostRemoved, mostNoise = 8, 0.5
	best, current := cover, cover
	for until := p.Work + work; p.Work < until && p.in.Cost(best) > floor && ctx.Err() == nil; {
		noise := mostNoise * p.random.Float64()
		for link, l := range p.in.Links {
			p.length[link] = float64(l.Cost) * (1 + noise*p.random.Float64())
		}
		rest := p.ruin(current, 1+p.random.IntN(mostRemoved))
		next := p.complete(rest)
		// It may get a little worse, by a share of the mean link, so as to leave a local optimum.
		const leeway = 0.05
		slack := leeway * p.random.ExpFloat64() * float64(p.in.Cost(best)) / float64(len(best))
		if float64(p.in.Cost(next)-p.in.Cost(current)) <= slack {
			current = next
		}
		if p.in.Cost(current) < p.in.Cost(best) {
			best = current
		}
	}
	return best
}

// ruin returns the cover without about count links around a random one, and without dead ends.
func (p *Paths) ruin(cover []int, count int) (rest []int) {
	for _, link := range cover {
		p.chosen[link] = true
	}
	first := p.in.Links[cover[p.random.IntN(len(cover))]]
	reached := []int{first.U, first.V}
	for i := 0; i < len(reached) && count > 0; i++ {
		swap := i + p.random.IntN(len(reached)-i)
		reached[i], reached[swap] = reached[swap], reached[i]
		for _, a := range p.arcs[reached[i]] {
			if p.chosen[a.Link] && count > 0 {
				p.chosen[a.Link] = false
				reached = append(reached, int(a.To))
				count--
			}
		}
	}
	for _, v := range reached {
		for a, only := p.onlyLink(v); only && !p.terminal[v]; a, only = p.onlyLink(v) {
			p.chosen[a.Link] = false
			v = int(a.To)
		}
	}
	for _, link := range cover {
		if p.chosen[link] {
			rest = append(rest, link)
		}
		p.chosen[link] = false
	}
	return rest
}

func (p *Paths) onlyLink(v int) (only forest.Arc, ok bool) {
	count := 0
	for _, a := range p.arcs[v] {
		if p.chosen[a.Link] {
			only = a
			count++
		}
	}
	return only, count == 1
}

// complete adds paths to links until they are a cover, and then prunes that.
func (p *Paths) complete(links []int) []int {
	p.Work += completePerLink*len(p.in.Links) + completePerNode*len(p.arcs)
	p.components.Reset()
	for _, link := range links {
		p.choose(link)
	}
	partnersOnly := p.random.IntN(2) == 0
	for _, v := range p.random.Perm(len(p.arcs)) {
		for p.terminal[v] && p.components.Active(p.components.Find(v)) {
			for _, link := range p.shortestPath(v, partnersOnly) {
				p.choose(link)
			}
		}
	}
	clear(p.chosen)
	return p.spanAndPrune()
}

func (p *Paths) choose(link int) {
	p.chosen[link] = true
	p.components.Join(p.in.Links[link].U, p.in.Links[link].V)
}

// shortestPath returns the new links on a way from v's component to the nearest one that is
// of use to it. The links chosen so far are free.
func (p *Paths) shortestPath(v int, partnersOnly bool) (path []int) {
	own := p.components.Find(v)
	serves := p.components.Serving(own, partnersOnly, p.wanted)
	reached := []int{v}
	p.distance[v] = 0
	p.queue = p.queue[:0]
	p.queue.Push(int32(v), 0)
	for {
		next, soFar := p.queue.Pop() // a cover exists, so the queue lasts
		u := int(next)
		if soFar > p.distance[u] {
			continue
		}
		if component := p.components.Find(u); component != own && serves(component) {
			path = p.pathBack(u, v)
			break
		}
		p.Work += scanPerNode + scanPerArc*len(p.arcs[u])
		for _, a := range p.arcs[u] {
			distance := soFar
			if !p.chosen[a.Link] {
				distance += p.length[a.Link]
			}
			if distance < p.distance[a.To] {
				p.distance[a.To], p.via[a.To] = distance, int(a.Link)
				reached = append(reached, int(a.To))
				p.queue.Push(a.To, distance)
			}
		}
	}
	for _, u := range reached {
		p.distance[u] = math.Inf(1)
	}
	return path
}

// pathBack returns the links by which the search from source has reached u, the last first.
func (p *Paths) pathBack(u, source int) (path []int) {
	for u != source {
		path = append(path, p.via[u])
		l := p.in.Links[p.via[u]]
		u = l.U + l.V - u
	}
	return path
}

// spanAndPrune spans each component by its cheapest tree, and drops the redundant links, the most
// expensive first.
func (p *Paths) spanAndPrune() (cover []int) {
	spanned := disjoint.New(len(p.arcs))
	var links []int
	var ends [][2]int
	for _, link := range p.byCost {
		l := p.in.Links[link]
		if p.components.Find(l.U) != p.components.Find(l.V) {
			continue
		}
		merged := spanned.Union(l.U, l.V)
		if merged {
			links = append(links, link)
			ends = append(ends, [2]int{l.U, l.V})
		}
	}
	for i, kept := range forest.Prune(p.rule, ends) {
		if kept {
			cover = append(cover, links[i])
		}
	}
	return cover
}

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

// Paths improves the covers of a family that connects terminals. It takes out a few neighbouring links with the
// dead ends that this leaves, and joins the pieces again by shortest paths, as in the heuristic of Takahashi
// and Matsuyama (1980). Noise on the costs makes each try another.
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

// NewPaths prepares the search on an instance that has a cover.
func NewPaths(in *family.Instance, rule forest.Rule) *Paths {
	n, m := len(in.Nodes), len(in.Links)
	p := &Paths{
		in:         in,
		rule:       rule,
		components: forest.NewComponents(rule),
		terminal:   make([]bool, n),
		arcs:       make([][]forest.Arc, n),
		byCost:     make([]int, m),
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
		p.byCost[link] = link
	}
	slices.SortStableFunc(p.byCost, func(a, b int) int { return cmp.Compare(in.Links[a].Cost, in.Links[b].Cost) })
	return p
}

// WorkPerTry estimates the work of one step of Search.
func (p *Paths) WorkPerTry() int { return 10*len(p.in.Links) + 100*len(p.arcs) }

// Guided builds a cover in which a link seems the cheaper, the nearer its share is to 1.
// If the links with a share of 1 are a cover, it costs no more than they do.
func (p *Paths) Guided(share []float64) []int {
	var whole []int
	for link, l := range p.in.Links {
		p.length[link] = float64(l.Cost) * max(0, 1-share[link]) * (1 + 0.1*p.random.Float64())
		if share[link] > 0.999 {
			whole = append(whole, link)
		}
	}
	return p.complete(whole)
}

// Search returns a cover that costs no more than the given one, after so much further work.
func (p *Paths) Search(ctx context.Context, cover []int, work int, floor int64) []int {
	const mostRemoved, mostNoise = 8, 0.5
	best, present := cover, cover
	for until := p.Work + work; p.Work < until && p.in.Cost(best) > floor && ctx.Err() == nil; {
		noise := mostNoise * p.random.Float64()
		for link, l := range p.in.Links {
			p.length[link] = float64(l.Cost) * (1 + noise*p.random.Float64())
		}
		next := p.complete(p.ruin(present, 1+p.random.IntN(mostRemoved)))
		// It may get a little worse, by a share of the mean link, so as to leave a local optimum.
		const leeway = 0.05
		slack := leeway * p.random.ExpFloat64() * float64(p.in.Cost(best)) / float64(len(best))
		if float64(p.in.Cost(next)-p.in.Cost(present)) <= slack {
			present = next
		}
		if p.in.Cost(present) < p.in.Cost(best) {
			best = present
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

// complete adds paths to links until they are a cover, and then tidies that.
func (p *Paths) complete(links []int) []int {
	p.Work += 4*len(p.in.Links) + 40*len(p.arcs)
	p.components.Reset()
	for _, link := range links {
		p.choose(link)
	}
	choosy := p.random.IntN(2) == 0
	for _, v := range p.random.Perm(len(p.arcs)) {
		for p.terminal[v] && p.components.Active(p.components.Find(v)) {
			for _, link := range p.shortestPath(v, choosy) {
				p.choose(link)
			}
		}
	}
	clear(p.chosen)
	return p.tidy()
}

func (p *Paths) choose(link int) {
	p.chosen[link] = true
	p.components.Join(p.in.Links[link].U, p.in.Links[link].V)
}

// shortestPath returns the new links on a way from v's component to the nearest one that is
// of use to it. The links chosen so far are free.
func (p *Paths) shortestPath(v int, choosy bool) (path []int) {
	own := p.components.Find(v)
	serves := p.components.Serving(own, choosy, p.wanted)
	reached := []int{v}
	p.distance[v] = 0
	p.queue = p.queue[:0]
	p.queue.Push(int32(v), 0)
	for {
		next, sofar := p.queue.Pop() // a cover exists, so the queue lasts
		u := int(next)
		if sofar > p.distance[u] {
			continue
		}
		if component := p.components.Find(u); component != own && serves(component) {
			for ; u != v; u = p.in.Links[p.via[u]].U + p.in.Links[p.via[u]].V - u {
				path = append(path, p.via[u])
			}
			break
		}
		p.Work += 15 + 2*len(p.arcs[u])
		for _, a := range p.arcs[u] {
			distance := sofar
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

// tidy spans each component by its cheapest tree, and drops the links that the cover can spare, the dearest first.
func (p *Paths) tidy() (cover []int) {
	spanned := disjoint.New(len(p.arcs))
	var links []int
	var ends [][2]int
	for _, link := range p.byCost {
		l := p.in.Links[link]
		if p.components.Find(l.U) == p.components.Find(l.V) && spanned.Union(l.U, l.V) {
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

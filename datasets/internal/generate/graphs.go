package generate

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"pliable/datasets/internal/network"
	"pliable/family"
	"pliable/internal/graph/flow"
)

func tree(p map[string]int, random *rand.Rand) (*network.Network, error) {
	g := network.Numbered(p["n"], 0)
	for v := p["pieces"]; v < p["n"]; v++ {
		g.Join(random.IntN(v), v, 1)
	}
	return g, nil
}

func cycle(p map[string]int, _ *rand.Rand) (*network.Network, error) {
	n := p["n"]
	g := network.Numbered(n, 0)
	for v := range n {
		g.Join(v, (v+1)%n, 1)
	}
	return g, nil
}

func cactus(p map[string]int, random *rand.Rand) (*network.Network, error) {
	g := network.Numbered(p["n"], 0)
	for v := 1; v < p["n"]; {
		root := random.IntN(v)
		last := root
		for end := min(p["n"], v+1+random.IntN(max(1, p["longest"]-1))); v < end; v++ {
			g.Join(last, v, 1)
			last = v
		}
		g.Join(last, root, 1)
	}
	return g, nil
}

func grid(p map[string]int, wrap bool) (*network.Network, error) {
	rows, columns := p["rows"], p["columns"]
	g := network.Numbered(rows*columns, 0)
	for v := range g.Nodes {
		r, c := v/columns, v%columns
		if !wrap {
			g.Put(v, float64(100*c), float64(100*r))
		}
		if wrap || c+1 < columns {
			g.Join(v, r*columns+(c+1)%columns, 1)
		}
		if wrap || r+1 < rows {
			g.Join(v, (r+1)%rows*columns+c, 1)
		}
	}
	return g, nil
}

// regular starts from a circulant and shuffles it by switching pairs of edges.
func regular(p map[string]int, random *rand.Rand) (*network.Network, error) {
	n, degree := p["n"], p["degree"]
	if degree >= n || n*degree%2 == 1 {
		return nil, errors.New("the degree must be below n, and n·degree must be even")
	}
	g := network.Numbered(n, 0)
	for v := range n {
		for step := 1; step <= degree/2; step++ {
			g.Join(v, (v+step)%n, 1)
		}
		if degree%2 == 1 && v < n/2 {
			g.Join(v, v+n/2, 1)
		}
	}
	ends := func(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }
	joined := map[[2]int32]bool{}
	for _, e := range g.Edges {
		joined[ends(e.U, e.V)] = true
	}
	for range 10 * len(g.Edges) {
		a, b := &g.Edges[random.IntN(len(g.Edges))], &g.Edges[random.IntN(len(g.Edges))]
		if random.IntN(2) == 0 {
			a.U, a.V = a.V, a.U
		}
		if a.U != b.V && b.U != a.V && !joined[ends(a.U, b.V)] && !joined[ends(b.U, a.V)] {
			delete(joined, ends(a.U, a.V))
			delete(joined, ends(b.U, b.V))
			a.V, b.V = b.V, a.V
			joined[ends(a.U, a.V)], joined[ends(b.U, b.V)] = true, true
		}
	}
	return g, nil
}

func geometric(p map[string]int, random *rand.Rand) (*network.Network, error) {
	g := network.Numbered(p["n"], 0)
	side := 250 * math.Sqrt(float64(p["n"]))
	for v := range g.Nodes {
		g.Put(v, side*random.Float64(), side*random.Float64())
	}
	places, joined := g.Places(), make([][]int32, p["n"])
	connect := func(u, v int) {
		if low, high := min(u, v), int32(max(u, v)); !slices.Contains(joined[low], high) {
			joined[low] = append(joined[low], high)
			g.Join(u, v, 1)
		}
	}
	g.Nearest(min(p["neighbours"], p["n"]-1), connect)
	type site struct {
		family.Place
		node, turn int
	}
	order := make([]site, len(places))
	for turn, v := range random.Perm(len(places)) {
		order[turn] = site{places[v], v, turn}
	}
	slices.SortFunc(order, func(a, b site) int { return cmp.Or(cmp.Compare(a.X, b.X), a.turn-b.turn) })
	for i, u := range order[1:] { // this makes the graph connected
		best, least := 0, int64(math.MaxInt64)
		for ; i >= 0 && u.X-order[i].X < float64(least); i-- {
			if math.Abs(u.Y-order[i].Y) < float64(least) {
				if d := network.Rounded(network.Distance(u.Place, order[i].Place, false)); d < least {
					best, least = order[i].node, d
				}
			}
		}
		connect(u.node, best)
	}
	return g, nil
}

func multigraph(p map[string]int, random *rand.Rand) (*network.Network, error) {
	n := p["n"]
	g := network.Numbered(n, 0)
	for left := p["lambda"]; left > 0; {
		order, take := random.Perm(n), 1+random.IntN(left)
		for i := 1; i < n; i++ {
			if take%2 == 0 {
				g.Join(order[i-1], order[i], take/2)
			} else {
				g.Join(order[random.IntN(i)], order[i], take)
			}
		}
		if left -= take; take%2 == 0 {
			g.Join(order[n-1], order[0], take/2)
		}
	}
	for range p["extra"] {
		u := random.IntN(n)
		g.Join(u, (u+1+random.IntN(max(1, n-1)))%n, 1+random.IntN(p["most"]))
	}
	return g, nil
}

func laminar(p map[string]int, random *rand.Rand) (*network.Network, error) {
	g := network.Numbered(p["n"], 0)
	g.Implied = network.Explicit
	open := []family.Set{random.Perm(p["n"])}
	for len(g.Sets) < p["sets"] && len(open) > 0 {
		s := open[0]
		if open = open[1:]; len(s) > 1 {
			at := 1 + random.IntN(len(s)-1)
			open = append(open, s[:at], s[at:])
			g.Sets = append(g.Sets, s[:at])
		}
	}
	return g, nil
}

func subsets(p map[string]int, random *rand.Rand) (*network.Network, error) {
	g := network.Numbered(p["n"], 0)
	g.Implied = network.Explicit
	for i := 0; i < p["sets"] && p["n"] > 1; i++ {
		g.Sets = append(g.Sets, random.Perm(p["n"])[:1+random.IntN(p["n"]/2)])
	}
	return g, nil
}

// mesh raises the connectivity of a geometric graph one level at a time, by a unit on each
// edge, in random order, whose ends lack it. So a minimum cut is exactly lambda. Half of the
// edges outside that cut then get more, so that the cuts have many different values.
func mesh(p map[string]int, random *rand.Rand) (*network.Network, error) {
	n, lambda := p["n"], int64(p["lambda"])
	if n < 2 || int64(n)*(lambda+1) > 100_000 {
		return nil, errors.New("n must be at least 2, and n·(lambda+1) within the limit of 100000")
	}
	g, err := geometric(map[string]int{"n": n, "neighbours": 3}, random)
	edges := make([]flow.Edge, len(g.Edges))
	for i, e := range g.Edges {
		edges[i] = flow.Edge{U: int(e.U), V: int(e.V)}
	}
	least := raiseConnectivity(n, edges, lambda, random)
	g.Edges = nil
	for _, e := range edges {
		switch crosses := least[e.U] != least[e.V]; {
		case crosses && lambda == 0:
			e.Capacity = 0
		case !crosses && random.IntN(2) == 0:
			e.Capacity += 1 + random.Int64N(lambda+2)
		}
		if e.Capacity > 0 {
			g.Join(e.U, e.V, int(e.Capacity))
		}
	}
	return g, err
}

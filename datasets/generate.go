package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"pliable/family"
)

// A Generator makes networks from a source such as "grid:rows=4,columns=5".
type Generator struct {
	Example string // its name and its parameters, with their defaults
	About   string
	build   func(p map[string]int, random *rand.Rand) (*network, error)
}

// Generators lists them all. Each also takes capacity=C, which multiplies its capacities.
func Generators() []Generator {
	return []Generator{
		{"tree:n=16,pieces=1", "a random tree, or a forest of several pieces", tree},
		{"cycle:n=16", "a cycle", cycle},
		{"cactus:n=16,longest=5", "random cycles that meet in single nodes", cactus},
		{"grid:rows=4,columns=4", "a grid", func(p map[string]int, _ *rand.Rand) (*network, error) { return grid(p, false) }},
		{"torus:rows=4,columns=4", "a grid that wraps around", func(p map[string]int, _ *rand.Rand) (*network, error) { return grid(p, true) }},
		{"regular:n=16,degree=3", "a random simple regular graph", regular},
		{"geometric:n=16,neighbours=2", "random places, each joined to its nearest neighbours and to the nearest to its left", geometric},
		{"multigraph:n=12,lambda=2,extra=4,most=2", "random spanning trees and cycles of connectivity lambda, and extra edges of capacity up to most", multigraph},
		{"spider:legs=2,bodies=1,lambda=1", "the known bad instance, with its own links and k", spider},
		{"laminar:n=10,sets=8", "a random laminar family, as an explicit list", laminar},
		{"subsets:n=8,sets=12", "random sets, as an explicit list; seldom pliable", subsets},
		{"figure4:leaves=8", "the witness sets and cores of the paper's Figure 4, of weight 7|L|-2", figure4},
		{"figure5:leaves=8", "those of Figure 5, of weight 6|L|-2 on |L|+1 cores", figure6},
		{"figure6:leaves=8,beta=2", "those of Figure 6, of weight 6|L|-2 on |L|+|L|/β cores", figure6},
	}
}

// generatorOf returns the generator that a source names, or nil for a file.
func generatorOf(source string) *Generator {
	name, _, parameters := strings.Cut(source, ":")
	for _, g := range Generators() {
		if parameters && strings.HasPrefix(g.Example, name+":") {
			return &g
		}
	}
	return nil
}

// IsGenerator reports whether a source names a generator and not a file.
func IsGenerator(source string) bool { return generatorOf(source) != nil }

func (gen *Generator) generate(source string, random *rand.Rand) (*network, error) {
	p := map[string]int{"capacity": 1}
	for pass, spec := range []string{gen.Example, source} {
		_, list, _ := strings.Cut(spec, ":")
		for setting := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
			key, text, _ := strings.Cut(setting, "=")
			value, err := strconv.Atoi(text)
			switch _, known := p[key]; {
			case pass > 0 && !known:
				return nil, fmt.Errorf("unknown parameter %q; the form is %s", key, gen.Example)
			case err != nil || value < 0 || value == 0 && key != "extra" && key != "lambda":
				return nil, fmt.Errorf("%s must be a positive whole number", key)
			case value > maxNodes:
				return nil, fmt.Errorf("%s is above the limit of %d", key, maxNodes)
			}
			p[key] = value
		}
	}
	if max(p["rows"]*p["columns"], p["bodies"]*(4*p["legs"]+1)+2) > maxNodes || p["n"]*(p["degree"]/2+p["neighbours"]+p["lambda"]+p["sets"]) > maxPairs {
		return nil, fmt.Errorf("the network would be above the limit of %d nodes or %d edges", maxNodes, maxPairs)
	}
	if p["leaves"] > mostLeaves {
		return nil, fmt.Errorf("leaves is above the limit of %d", mostLeaves)
	}
	g, err := gen.build(p, random)
	if err != nil {
		return nil, err
	}
	for i, e := range g.edges {
		g.edges[i].value = decimal{digits: e.value.digits * int64(p["capacity"]), exponent: e.value.exponent}.trimmed()
	}
	return g, nil
}

func (g *network) join(u, v, capacity int) {
	g.edges = append(g.edges, pair{int32(u), int32(v), whole(int64(capacity))})
}

// put places a node in the plane, well outside the range of longitudes.
func (g *network) put(v int, x, y float64) {
	g.nodes[v].place, g.nodes[v].placed = family.Place{X: 1000 + math.Round(x), Y: 1000 + math.Round(y)}, true
}

func tree(p map[string]int, random *rand.Rand) (*network, error) {
	g := numbered(p["n"], 0)
	for v := p["pieces"]; v < p["n"]; v++ {
		g.join(random.IntN(v), v, 1)
	}
	return g, nil
}

func cycle(p map[string]int, _ *rand.Rand) (*network, error) {
	n := p["n"]
	g := numbered(n, 0)
	for v := range n {
		g.join(v, (v+1)%n, 1)
	}
	return g, nil
}

func cactus(p map[string]int, random *rand.Rand) (*network, error) {
	g := numbered(p["n"], 0)
	for v := 1; v < p["n"]; {
		root := random.IntN(v)
		last := root
		for end := min(p["n"], v+1+random.IntN(max(1, p["longest"]-1))); v < end; v++ {
			g.join(last, v, 1)
			last = v
		}
		g.join(last, root, 1)
	}
	return g, nil
}

func grid(p map[string]int, wrap bool) (*network, error) {
	rows, columns := p["rows"], p["columns"]
	g := numbered(rows*columns, 0)
	for v := range g.nodes {
		r, c := v/columns, v%columns
		if !wrap {
			g.put(v, float64(100*c), float64(100*r))
		}
		if wrap || c+1 < columns {
			g.join(v, r*columns+(c+1)%columns, 1)
		}
		if wrap || r+1 < rows {
			g.join(v, (r+1)%rows*columns+c, 1)
		}
	}
	return g, nil
}

// regular starts from a circulant and shuffles it by switching pairs of edges.
func regular(p map[string]int, random *rand.Rand) (*network, error) {
	n, degree := p["n"], p["degree"]
	if degree >= n || n*degree%2 == 1 {
		return nil, errors.New("the degree must be below n, and n·degree must be even")
	}
	g := numbered(n, 0)
	for v := range n {
		for step := 1; step <= degree/2; step++ {
			g.join(v, (v+step)%n, 1)
		}
		if degree%2 == 1 && v < n/2 {
			g.join(v, v+n/2, 1)
		}
	}
	ends := func(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }
	joined := map[[2]int32]bool{}
	for _, e := range g.edges {
		joined[ends(e.u, e.v)] = true
	}
	for range 10 * len(g.edges) {
		a, b := &g.edges[random.IntN(len(g.edges))], &g.edges[random.IntN(len(g.edges))]
		if random.IntN(2) == 0 {
			a.u, a.v = a.v, a.u
		}
		if a.u != b.v && b.u != a.v && !joined[ends(a.u, b.v)] && !joined[ends(b.u, a.v)] {
			delete(joined, ends(a.u, a.v))
			delete(joined, ends(b.u, b.v))
			a.v, b.v = b.v, a.v
			joined[ends(a.u, a.v)], joined[ends(b.u, b.v)] = true, true
		}
	}
	return g, nil
}

func geometric(p map[string]int, random *rand.Rand) (*network, error) {
	g := numbered(p["n"], 0)
	side := 250 * math.Sqrt(float64(p["n"]))
	for v := range g.nodes {
		g.put(v, side*random.Float64(), side*random.Float64())
	}
	places, joined := g.places(), map[[2]int]bool{}
	connect := func(u, v int) {
		if ends := [2]int{min(u, v), max(u, v)}; !joined[ends] {
			joined[ends] = true
			g.join(u, v, 1)
		}
	}
	nearest(places, min(p["neighbours"], p["n"]-1), connect)
	order := random.Perm(len(places))
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(places[u].X, places[v].X) })
	for i, u := range order[1:] { // this makes the graph connected
		best, least := 0, int64(math.MaxInt64)
		for ; i >= 0 && places[u].X-places[order[i]].X < float64(least); i-- {
			if d := distance(places[u], places[order[i]], false); d < least {
				best, least = order[i], d
			}
		}
		connect(u, best)
	}
	return g, nil
}

func multigraph(p map[string]int, random *rand.Rand) (*network, error) {
	n := p["n"]
	g := numbered(n, 0)
	for left := p["lambda"]; left > 0; {
		order, take := random.Perm(n), 1+random.IntN(left)
		for i := 1; i < n; i++ {
			if take%2 == 0 {
				g.join(order[i-1], order[i], take/2)
			} else {
				g.join(order[random.IntN(i)], order[i], take)
			}
		}
		if left -= take; take%2 == 0 {
			g.join(order[n-1], order[0], take/2)
		}
	}
	for range p["extra"] {
		u := random.IntN(n)
		g.join(u, (u+1+random.IntN(max(1, n-1)))%n, 1+random.IntN(p["most"]))
	}
	return g, nil
}

// spider builds the instance of docs/atlas.md, on which WGMV pays 5 a leg.
func spider(p map[string]int, _ *rand.Rand) (*network, error) {
	legs, thin := p["legs"], max(1, p["lambda"])
	thick := (legs + 1) * thin
	g := numbered(2+p["bodies"]*(4*legs+1), 0)
	const b, r = 0, 1
	g.join(b, r, thick)
	var cheap []pair
	link := func(u, v int, cost int64) pair { return pair{int32(u), int32(v), whole(cost)} }
	for z := 2; z < len(g.nodes); z += 4*legs + 1 {
		g.join(z, b, thin)
		if z == 2 { // one cheap link to r is enough
			cheap = append(cheap, link(z, r, 2001))
		} else {
			cheap = append(cheap, link(z, b, 1001))
		}
		for t := z + 1; t < z+4*legs; t += 4 {
			a, x, y := t+1, t+2, t+3
			g.join(t, a, thick)
			g.join(a, x, thin)
			g.join(x, y, thick)
			g.join(y, z, thick)
			g.links = append(g.links, link(t, x, 2000), link(a, y, 1000), link(y, r, 2000))
			cheap = append(cheap, link(t, b, 1001))
		}
	}
	g.links, g.k = append(g.links, cheap...), strconv.Itoa(thick*p["capacity"]+1)
	return g, nil
}

func laminar(p map[string]int, random *rand.Rand) (*network, error) {
	g := numbered(p["n"], 0)
	g.implied = Explicit
	open := []family.Set{random.Perm(p["n"])}
	for len(g.sets) < p["sets"] && len(open) > 0 {
		s := open[0]
		if open = open[1:]; len(s) > 1 {
			at := 1 + random.IntN(len(s)-1)
			open = append(open, s[:at], s[at:])
			g.sets = append(g.sets, s[:at])
		}
	}
	return g, nil
}

func subsets(p map[string]int, random *rand.Rand) (*network, error) {
	g := numbered(p["n"], 0)
	g.implied = Explicit
	for i := 0; i < p["sets"] && p["n"] > 1; i++ {
		g.sets = append(g.sets, random.Perm(p["n"])[:1+random.IntN(p["n"]/2)])
	}
	return g, nil
}

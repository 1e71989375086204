package datasets

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/kdtree"

	"pliable/family"
)

// linkModel splits a value of Options.Links. The kind is "" for a file.
func linkModel(links string) (kind string, count int, err error) {
	kind, number, numbered := strings.Cut(links, ":")
	switch {
	case links == "all" || links == "new":
		return links, 0, nil
	case kind != "nearest" && kind != "random":
		return "", 0, nil
	}
	if count, err = strconv.Atoi(number); err != nil || !numbered || count < 1 {
		return "", 0, fmt.Errorf("%q needs a positive number, as in %s:5", links, kind)
	}
	return kind, count, nil
}

// modelLinks returns the links of a model, ordered by their ends.
func (g *network) modelLinks(kind string, each int, random *rand.Rand) ([]pair, error) {
	n := len(g.nodes)
	each = min(each, n-1)
	size := n * (n - 1) / 2
	if kind == "nearest" || kind == "random" {
		size = min(size, n*each)
	}
	if size > maxPairs {
		return nil, fmt.Errorf("%d links are more than the limit of %d; choose fewer, as with --links random:10", size, maxPairs)
	}
	var chosen []uint64
	choose := func(u, v int) {
		if u != v {
			chosen = append(chosen, uint64(min(u, v))<<32|uint64(max(u, v)))
		}
	}
	for _, e := range g.edges {
		choose(int(e.u), int(e.v))
	}
	switch kind {
	case "nearest":
		if err := g.needPlaces("nearest links"); err != nil {
			return nil, err
		}
		nearest(g.places(), each, choose)
	case "random":
		drawn := make([]int, n)
		for u := range n {
			drawn[u] = u + 1
			for left := each; left > 0; {
				if v := random.IntN(n); drawn[v] != u+1 {
					drawn[v], left = u+1, left-1
					choose(u, v)
				}
			}
		}
	}
	slices.Sort(chosen)
	chosen = slices.Compact(chosen)
	links := make([]pair, 0, size)
	if kind == "nearest" || kind == "random" {
		for _, ends := range chosen {
			links = append(links, pair{u: int32(ends >> 32), v: int32(ends)})
		}
		return links, nil
	}
	for u := range n {
		for v := u + 1; v < n; v++ {
			if kind == "new" && len(chosen) > 0 && chosen[0] == uint64(u)<<32|uint64(v) {
				chosen = chosen[1:]
			} else {
				links = append(links, pair{u: int32(u), v: int32(v)})
			}
		}
	}
	return links, nil
}

// places returns every node's place, or nil if one is missing.
func (g *network) places() []family.Place {
	places := make([]family.Place, len(g.nodes))
	for v, n := range g.nodes {
		if places[v] = n.place; !n.placed {
			return nil
		}
	}
	return places
}

func (g *network) needPlaces(what string) error {
	if v := slices.IndexFunc(g.nodes, func(n node) bool { return !n.placed }); v >= 0 {
		return fmt.Errorf("%s need a place for every node, but %q has no coordinates", what, g.names()[v])
	}
	return nil
}

func onGlobe(places []family.Place) bool {
	return !slices.ContainsFunc(places, func(p family.Place) bool { return math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 })
}

const radians = math.Pi / 180

// distance is in great-circle km or in the plane, rounded half up, and at least 1.
func distance(a, b family.Place, globe bool) int64 {
	d := math.Hypot(a.X-b.X, a.Y-b.Y)
	if globe {
		north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
		d = 2 * 6371 * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east)))
	}
	return max(1, int64(math.Floor(d+0.5)))
}

// nearest calls choose for each node with its nearest others; ties go to the first.
func nearest(places []family.Place, each int, choose func(u, v int)) {
	points, number, globe := make(kdtree.Points, len(places)), map[*float64]int{}, onGlobe(places)
	for v, p := range places {
		if points[v] = (kdtree.Point{p.X, p.Y}); globe {
			x, y := p.X*radians, p.Y*radians
			points[v] = kdtree.Point{math.Cos(y) * math.Cos(x), math.Cos(y) * math.Sin(x), math.Sin(y)}
		}
		number[&points[v][0]] = v
	}
	node := func(c kdtree.ComparableDist) int { return number[&c.Comparable.(kdtree.Point)[0]] }
	tree := kdtree.New(slices.Clone(points), false)
	for u, p := range points {
		few := kdtree.NewNKeeper(each + 1)
		tree.NearestSet(few, p)
		all := kdtree.NewDistKeeper(few.Heap[len(few.Heap)-1].Dist*(1+1e-9) + 1e-300) // with the ties
		tree.NearestSet(all, p)
		others := slices.DeleteFunc(all.Heap, func(c kdtree.ComparableDist) bool { return c.Comparable == nil || node(c) == u })
		slices.SortFunc(others, func(a, b kdtree.ComparableDist) int { return cmp.Or(cmp.Compare(a.Dist, b.Dist), node(a)-node(b)) })
		for _, c := range others[:min(each, len(others))] {
			choose(u, node(c))
		}
	}
}

// costRange reads a value of Options.Costs. It is 0 to 0 for distances.
func costRange(costs string) (low, high int64, err error) {
	switch costs {
	case "", "distance":
		return 0, 0, nil
	case "unit":
		return 1, 1, nil
	}
	span, uniform := strings.CutPrefix(costs, "uniform:")
	from, to, _ := strings.Cut(span, "-")
	low, err = strconv.ParseInt(from, 10, 60)
	high, err2 := strconv.ParseInt(to, 10, 60)
	if !uniform || err != nil || err2 != nil || low < 0 || high < low {
		return 0, 0, fmt.Errorf("unknown costs %q; use distance, unit, or uniform:LO-HI with whole numbers 0 ≤ LO ≤ HI", costs)
	}
	return low, high, nil
}

// price gives the links the costs of a model.
func (g *network) price(links []pair, costs string, random *rand.Rand) error {
	if costs == "distance" {
		if err := g.needPlaces("distance costs"); err != nil {
			return err
		}
		places := g.places()
		globe := onGlobe(places)
		for i, l := range links {
			links[i].value = whole(distance(places[l.u], places[l.v], globe))
		}
		return nil
	}
	low, high, err := costRange(costs)
	for i := range links {
		links[i].value = whole(low + random.Int64N(high-low+1))
	}
	return err
}

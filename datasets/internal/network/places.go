package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/kdtree"

	"pliable/family"
)

// Places returns every node's place, or nil if one is missing.
func (g *Network) Places() []family.Place {
	places := make([]family.Place, len(g.Nodes))
	for v, n := range g.Nodes {
		if places[v] = n.place; !n.placed {
			return nil
		}
	}
	return places
}

func (g *Network) NeedPlaces(what string) error {
	if v := slices.IndexFunc(g.Nodes, func(n Node) bool { return !n.placed }); v >= 0 {
		return fmt.Errorf("%s need a place for every node, but %q has no coordinates", what, g.Names()[v])
	}
	return nil
}

func OnGlobe(places []family.Place) bool {
	return !slices.ContainsFunc(places, func(p family.Place) bool { return math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 })
}

const radians = math.Pi / 180

// Distance is in great-circle km or in the plane, rounded half up, and at least 1.
func Distance(a, b family.Place, globe bool) int64 {
	d := math.Hypot(a.X-b.X, a.Y-b.Y)
	if globe {
		north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
		d = 2 * 6371 * math.Asin(min(1, math.Sqrt(north*north+math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east)))
	}
	return max(1, int64(math.Floor(d+0.5)))
}

// Nearest calls choose for each node with its nearest others; ties go to the first.
func Nearest(places []family.Place, each int, choose func(u, v int)) {
	points, number, globe := make(kdtree.Points, len(places)), map[*float64]int{}, OnGlobe(places)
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

func (n *Node) SetPlace(line int, x, y string) error {
	var at [2]float64
	for i, text := range []string{x, y} {
		if slices.Contains([]string{"nan", "none", "null"}, strings.ToLower(text)) {
			return nil
		}
		var err error
		if at[i], err = strconv.ParseFloat(strings.TrimSpace(text), 64); err != nil || !(math.Abs(at[i]) < 1e15) {
			return ErrorAt(line, "the coordinate %q is not a number below 1e15", text)
		}
	}
	n.place, n.placed = family.Place{X: at[0], Y: at[1]}, true
	return nil
}

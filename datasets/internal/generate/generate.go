// Package generate makes seeded networks.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// A Generator makes networks from a source such as "grid:rows=4,columns=5".
type Generator struct {
	Example string // its name and its parameters, with their defaults
	About   string // it has the word "random" if the seed matters
	build   func(p map[string]int, random *rand.Rand) (*network.Network, error)
}

// All lists the generators. Each also takes capacity=C, which multiplies its capacities.
func All() []Generator {
	return []Generator{
		{"tree:n=16,pieces=1", "a random tree, or a forest of several pieces", tree},
		{"cycle:n=16", "a cycle", cycle},
		{"cactus:n=16,longest=5", "random cycles that meet in single nodes", cactus},
		{"grid:rows=4,columns=4", "a grid", func(p map[string]int, _ *rand.Rand) (*network.Network, error) { return grid(p, false) }},
		{"torus:rows=4,columns=4", "a grid that wraps around", func(p map[string]int, _ *rand.Rand) (*network.Network, error) { return grid(p, true) }},
		{"regular:n=16,degree=3", "a random simple regular graph", regular},
		{"geometric:n=16,neighbours=2", "random places, each joined to its nearest neighbours and to the nearest to its left", geometric},
		{"multigraph:n=12,lambda=2,extra=4,most=2", "random spanning trees and cycles of connectivity lambda, and extra edges of capacity up to most", multigraph},
		{"mesh:n=16,lambda=2", "random places, joined to near ones by random capacities, with a least cut of exactly lambda", mesh},
		{"spider:legs=2,bodies=1,lambda=1", "the known bad instance, with its own links and k", spider},
		{"ladder:m=10,k=3,lambda=1", "a bad instance of m units for an odd lambda, with its own links and k", ladder},
		{"comb:m=10,k=5,lambda=2", "a bad instance of m teeth, with its own links and k", comb},
		{"staircase:m=5", "a pliable family without property γ, on which the ratio is about m", staircase},
		{"laminar:n=10,sets=8", "a random laminar family, as an explicit list", laminar},
		{"subsets:n=8,sets=12", "random sets, as an explicit list; seldom pliable", subsets},
		{"figure4:leaves=8", "the witness sets and cores of the paper's Figure 4, of weight 7|L|-2", figure4},
		{"figure5:leaves=8", "those of Figure 5, of weight 6|L|-2 on |L|+1 cores", figure6},
		{"figure6:leaves=8,beta=2", "those of Figure 6, of weight 6|L|-2 on |L|+|L|/β cores", figure6},
	}
}

// Of returns the generator that a source names, or nil for a file.
func Of(source string) *Generator {
	name, _, parameters := strings.Cut(source, ":")
	for _, g := range All() {
		if parameters && strings.HasPrefix(g.Example, name+":") {
			return &g
		}
	}
	return nil
}

// Generate makes the network that a source describes.
func (gen *Generator) Generate(source string, random *rand.Rand) (*network.Network, error) {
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
			case value > network.MaxNodes:
				return nil, fmt.Errorf("%s is above the limit of %d", key, network.MaxNodes)
			}
			p[key] = value
		}
	}
	if max(p["rows"]*p["columns"], p["bodies"]*(4*p["legs"]+1)+2) > network.MaxNodes || p["n"]*(p["degree"]/2+p["neighbours"]+p["lambda"]+p["sets"]) > network.MaxPairs {
		return nil, fmt.Errorf("the network would be above the limit of %d nodes or %d edges", network.MaxNodes, network.MaxPairs)
	}
	if p["leaves"] > mostLeaves {
		return nil, fmt.Errorf("leaves is above the limit of %d", mostLeaves)
	}
	g, err := gen.build(p, random)
	if err != nil {
		return nil, err
	}
	for i, e := range g.Edges {
		g.Edges[i].Value = network.Decimal{Digits: e.Value.Digits * int64(p["capacity"]), Exponent: e.Value.Exponent}.Trimmed()
	}
	return g, nil
}

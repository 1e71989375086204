package network

import (
	"fmt"
	"slices"

	"pliable/internal/graph/disjoint"
)

// A Reading says how a file became a network, so that the user can check it.
type Reading struct {
	Format   string   // its title
	Why      string   // what decided the format
	Layout   string   // how the lines were split and which columns were taken, if the format leaves that open
	Capacity string   // where the capacities come from, or "" if each is 1
	Ignored  []string // what the file holds besides the network
	Guessed  bool     // something was chosen that the file does not settle
	Table    bool     // the file is a table of edges, whose columns the user may name
	Certain  bool     // the file cannot have been misread: its format leaves no room, or the Python package wrote it
}

// Guess is [Network.Note] for a choice that may have given the wrong network.
func (g *Network) Guess(format string, args ...any) {
	g.Reading.Guessed = true
	g.Note(format, args...)
}

// Ignore records, once, a part of the file that is not used.
func (g *Network) Ignore(format string, args ...any) {
	if part := fmt.Sprintf(format, args...); !slices.Contains(g.Reading.Ignored, part) {
		g.Reading.Ignored = append(g.Reading.Ignored, part)
	}
}

// DropCapacities gives every edge capacity 1.
func (g *Network) DropCapacities() {
	for i := range g.Edges {
		g.Edges[i].Value = One
	}
	g.Reading.Capacity = ""
}

// Components counts the connected components.
func (g *Network) Components() int {
	sets, count := disjoint.New(len(g.Nodes)), len(g.Nodes)
	for _, e := range g.Edges {
		if sets.Union(int(e.U), int(e.V)) {
			count--
		}
	}
	return count
}

// Degrees counts the edges at each node, without loops.
func (g *Network) Degrees() []int32 {
	degrees := make([]int32, len(g.Nodes))
	for _, e := range g.Edges {
		if e.U != e.V {
			degrees[e.U]++
			degrees[e.V]++
		}
	}
	return degrees
}

// Parallels counts the edges that join the same two nodes as an earlier one.
func (g *Network) Parallels() int {
	var ends []uint64
	for _, e := range g.Edges {
		if e.U != e.V {
			ends = append(ends, uint64(min(e.U, e.V))<<32|uint64(max(e.U, e.V)))
		}
	}
	slices.Sort(ends)
	return len(ends) - len(slices.Compact(ends))
}

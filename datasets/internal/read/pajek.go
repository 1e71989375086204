package read

import (
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// readPajek reads *Vertices with any of *Edges, *Arcs, their lists and *Matrix.
// Its coordinates only lay out a drawing, so they give no places.
func readPajek(text string, o Options) (*network.Network, error) {
	b := newBuilder(o)
	section, row, matrix := "", 0, false
	for number, line := range lines(text) {
		var err error
		switch f := splitWords(nil, line); {
		case len(f) == 0:
		case line[0] == '*':
			section, row = strings.ToLower(f[0]), 0
			switch {
			case section == "*vertices" && len(f) > 1 && b.Nodes == nil:
				err = b.number(number, f[1])
			case section == "*network" && b.Nodes == nil, section == "*edges", section == "*edgeslist":
			case section == "*matrix":
				matrix = true
			case section == "*arcs" || section == "*arcslist":
			default:
				err = network.ErrorAt(number, "the section %.40s is not read; save the one network alone", f[0])
			}
		case section == "*vertices":
			var v int32
			if v, err = b.NodeNumber(number, f[0]); err == nil && len(f) > 1 {
				b.Nodes[v].Label = f[1]
			}
		case section == "*matrix" && len(f) == len(b.Nodes):
			row++
			for j := 0; j < len(f) && err == nil; j++ {
				err = b.entry(number, strconv.Itoa(row), strconv.Itoa(j+1), f[j])
			}
		case section == "*edgeslist" || section == "*arcslist":
			for j := 1; j < len(f) && err == nil; j++ {
				err = b.numberedEdge(number, f[0], f[j], nil)
			}
		case (section == "*edges" || section == "*arcs") && len(f) > 1:
			err = b.numberedEdge(number, f[0], f[1], pajekAttributes(f[2:]))
		default:
			err = network.ErrorAt(number, "%.60q does not belong to the section %q", line, section)
		}
		if err != nil {
			return nil, err
		} else if strings.HasPrefix(section, "*arcs") && line != "" && line[0] != '*' {
			b.Note(directedNote)
		}
	}
	if matrix {
		return b.finishArcs()
	}
	return b.finish()
}

// pajekAttributes reads a weight, if there is one, and pairs of a name and a value.
func pajekAttributes(f []string) attributes {
	a := attributes{}
	if len(f) > 0 && (isNumber(f[0]) || len(f)%2 == 1) {
		a["weight"], f = f[0], f[1:]
	}
	for ; len(f) > 1; f = f[2:] {
		a.set(f[0], f[1])
	}
	return a
}

package read

import (
	"cmp"
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

func isDIMACS(text string) bool {
	for _, line := range lines(text) {
		if f := strings.Fields(line); len(f) > 0 && f[0] != "c" {
			return len(f) == 4 && f[0] == "p" && !isNumber(f[1]) && network.IsDigits(f[2]) && network.IsDigits(f[3])
		}
	}
	return false
}

// dimacsValues names the number that follows the ends of an edge, for each kind of problem.
var dimacsValues = map[string]string{"edge": "weight", "edges": "weight", "col": "weight", "cut": "capacity", "max": "capacity", "sp": "length", "tw": "weight"}

// readDIMACS reads "p KIND n m", and then lines "e u v" or "a u v", each perhaps with a value.
func readDIMACS(text string, o Options) (*network.Network, error) {
	b := newBuilder(o)
	kind, header, promised := "", 1, 0
	for number, line := range lines(text) {
		f := strings.Fields(line)
		if kind == "tw" && len(f) == 2 && f[0] != "c" {
			f = slices.Insert(f, 0, "e")
		}
		var err error
		switch {
		case len(f) == 0 || f[0] == "c":
		case kind == "" && (len(f) != 4 || f[0] != "p" || dimacsValues[f[1]] == ""):
			err = network.ErrorAt(number, `expected "p KIND nodes edges", with the kind edge, col, cut, max, sp or tw`)
		case kind == "":
			kind, header = f[1], number
			promised, err = count(number, f[3], "edges", network.MaxPairs)
			err = cmp.Or(err, b.number(number, f[2]))
		case f[0] == "n":
			b.Note("passing over the lines n, which mark or weigh nodes")
		case (f[0] == "e" || f[0] == "a") && (len(f) == 3 || len(f) == 4):
			err = b.numberedEdge(number, f[1], f[2], attributes{dimacsValues[kind]: append(f, "")[3]})
		default:
			err = network.ErrorAt(number, `expected an edge such as "e 1 2", found %.60q`, line)
		}
		if err != nil {
			return nil, err
		}
	}
	listed := len(b.Edges)
	g, err := b.finishArcs()
	switch {
	case err != nil:
		return nil, err
	case promised != listed && promised != len(g.Edges):
		return nil, network.ErrorAt(header, "this line says %d edges, but there are %d", promised, listed)
	case len(g.Edges) < listed:
		g.Note("every edge is listed in both directions, and counts once")
	}
	return g, nil
}

package read

import (
	"strings"

	"pliable/datasets/internal/network"
)

// These formats are lines of words, which an edge list's reader would take for edges.

// lglShape counts the lines "# node" and the lines of one word. Both are 0 if the text is no LGL.
func lglShape(text string) (heads, lone int) {
	for _, line := range lines(text) {
		switch f := strings.Fields(line); {
		case len(f) == 0:
		case len(f) == 2 && f[0] == "#":
			heads++
		case heads == 0 || len(f) > 2 || len(f) == 2 && !isNumber(f[1]) || strings.ContainsAny(line, ",;|#"):
			return 0, 0
		case len(f) == 1:
			lone++
		}
	}
	return heads, lone
}

func isLGL(text string) bool {
	heads, lone := lglShape(text)
	return heads > 1 && lone > 1
}

// readLGL reads lines "# node", each followed by its neighbours with optional weights.
func readLGL(text string, o Options) (*network.Network, error) {
	b, head := newBuilder(o), ""
	for number, line := range lines(text) {
		var err error
		switch f := strings.Fields(line); {
		case len(f) == 0:
		case len(f) == 2 && f[0] == "#":
			head = f[1]
			_, err = b.Use(number, head)
		case head == "" || len(f) > 2 || line[0] == '#':
			err = network.ErrorAt(number, `expected "# node", or below that a neighbour and perhaps a weight`)
		default:
			err = b.edge(number, head, f[0], attributes{"weight": cellAt(f, 1)})
		}
		if err != nil {
			return nil, err
		}
	}
	b.declareRest()
	return b.finish()
}

func isTGF(text string) bool {
	if !strings.Contains(text, "\n#\n") || isComment(text) {
		return false
	}
	g, err := readTGF(text, Options{})
	return err == nil && len(g.Edges) > 0
}

// readTGF reads lines "id label", a line "#", and lines "id id label".
func readTGF(text string, o Options) (*network.Network, error) {
	b, edges := newBuilder(o), false
	for number, line := range lines(text) {
		var err error
		switch f := strings.Fields(line); {
		case len(f) == 0:
		case line == "#":
			edges = true
		case !edges:
			err = b.node(number, f[0], attributes{"label": strings.Join(f[1:], " ")})
		case len(f) == 1:
			err = network.ErrorAt(number, "an edge needs a source and a target")
		default:
			err = b.edge(number, f[0], f[1], attributes{"value": strings.Join(f[2:], " ")})
		}
		if err != nil {
			return nil, err
		}
	}
	return b.finish()
}

package read

import (
	"strings"

	"pliable/datasets/internal/network"
)

// readSNDlib reads SNDlib's native format: sections "NAME (" ... ")" with one
// entry a line. A link counts 1, since its pre-installed capacity is mostly 0;
// the attribute "preinstalled" asks for that instead.
func readSNDlib(text, capacity string) (*network.Network, error) {
	b := newBuilder(capacity)
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ")
	section, depth, opened := "", 0, 0
	for number, line := range lines(text) {
		line, _, _ = strings.Cut(line, "#")
		f := strings.Fields(spaced.Replace(line))
		var err error
		switch {
		case len(f) == 0 || depth == 0 && f[0][0] == '?':
			continue
		case depth == 0 && (len(f) < 2 || f[1] != "(" || len(f) > 2 && f[2] != ")"):
			err = network.ErrorAt(number, "expected the start of a section, such as NODES (")
		case depth == 0:
			section, opened = f[0], number
		case f[0] == ")":
		case section == "NODES" && len(f) == 1:
			err = b.node(number, f[0], nil)
		case section == "NODES" && len(f) == 5 && f[1] == "(" && f[4] == ")":
			err = b.node(number, f[0], attributes{"x": f[2], "y": f[3]})
		case section == "NODES":
			err = network.ErrorAt(number, "expected a node: id ( longitude latitude )")
		case section == "LINKS" && len(f) >= 5 && f[1] == "(" && f[4] == ")":
			err = b.edge(number, f[2], f[3], attributes{"preinstalled": append(f, "")[5]})
		case section == "LINKS":
			err = network.ErrorAt(number, "expected a link: id ( source target ) and its capacities and costs")
		}
		if err != nil {
			return nil, err
		}
		if depth += strings.Count(line, "(") - strings.Count(line, ")"); depth < 0 {
			return nil, network.ErrorAt(number, "a ) that closes nothing")
		} else if depth > network.MaxDepth {
			return nil, network.ErrorAt(number, "lists are nested deeper than the limit of %d", network.MaxDepth)
		}
	}
	if depth > 0 {
		return nil, network.ErrorAt(opened, "the section %s is never closed", section)
	}
	return b.finish()
}

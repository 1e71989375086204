package network

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// canonical makes equal the spellings of a name that programs swap freely: the
// Unicode forms of an accent, and 7 and 7.0.
func canonical(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok && IsDigits(whole) {
		return whole
	}
	return norm.NFC.String(name)
}

// Names returns each node's label if it has one, with the id where labels repeat.
func (g *Network) Names() []string {
	uses := map[string]int{}
	names := make([]string, len(g.Nodes))
	for v, n := range g.Nodes {
		if names[v] = n.Label; n.Label == "" {
			names[v] = n.ID
		}
		uses[names[v]]++
	}
	for v, n := range g.Nodes {
		if n.Label != "" && uses[n.Label] > 1 {
			names[v] += " (" + n.ID + ")"
		}
	}
	return names
}

func (g *Network) has(id string) bool {
	_, known := g.Index[id]
	return known
}

// Finder returns a function that finds a node by its id, or by a unique label.
func (g *Network) Finder() func(line int, name string) (int32, error) {
	labels := map[string]int32{}
	for v, n := range g.Nodes {
		label := canonical(strings.TrimSpace(n.Label))
		if _, repeated := labels[label]; repeated {
			v = -1
		}
		labels[label] = int32(v)
	}
	delete(labels, "")
	return func(line int, name string) (int32, error) {
		name = canonical(name)
		if v, ok := g.Index[name]; ok {
			return v, nil
		}
		switch v, ok := labels[name]; {
		case !ok && strings.HasPrefix(name, "'") && g.has(name[1:]): // the apostrophe keeps a spreadsheet from seeing a formula
			return g.Index[name[1:]], nil
		case !ok:
			return 0, ErrorAt(line, "the network has no node %q", name)
		case v < 0:
			return 0, ErrorAt(line, "several nodes have the label %q; use the node's id", name)
		default:
			return v, nil
		}
	}
}

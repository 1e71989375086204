package network

import (
	"cmp"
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

// How a table names nodes. By default, a name is an id if there is such a one, and else a label.
const ByID, ByLabel = "id", "label"

// Finder returns a function that finds a node by its id or by a unique label.
func (g *Network) Finder(by string) func(line int, name string) (int32, error) {
	labels, ids := map[string]int32{}, g.Index
	for v, n := range g.Nodes {
		label := canonical(strings.TrimSpace(n.Label))
		if label == "" && by == ByLabel {
			label = n.ID
		}
		if _, repeated := labels[label]; repeated {
			v = -1
		}
		labels[label] = int32(v)
	}
	if delete(labels, ""); by == ByID {
		labels = nil
	} else if by == ByLabel {
		ids = nil
	}
	return func(line int, name string) (int32, error) {
		name = canonical(name)
		for _, spelling := range []string{name, strings.TrimPrefix(name, "'")} { // an apostrophe keeps a spreadsheet from seeing a formula
			if v, ok := ids[spelling]; ok {
				return v, nil
			} else if v, ok := labels[spelling]; ok && v >= 0 {
				return v, nil
			} else if ok {
				return 0, ErrorAt(line, "several nodes have the label %q; use the node's id", name)
			}
		}
		if by != "" {
			return 0, ErrorAt(line, "the network has no node with the %s %q", by, name)
		}
		return 0, ErrorAt(line, "the network has no node %q", name)
	}
}

// Match returns the node for each of a table's names. If it is not told how to read
// them, it takes ids, unless only the labels fit them all, and notes any doubt.
func (g *Network) Match(names []Node, by string) ([]int32, error) {
	all := func(by string) (nodes []int32, first error) {
		find := g.Finder(by)
		for _, n := range names {
			v, err := find(-n.Line, n.ID)
			if nodes, first = append(nodes, v), cmp.Or(first, err); err != nil {
				nodes[len(nodes)-1] = -1
			}
		}
		return nodes, first
	}
	nodes, err := all(by)
	if by != "" || err != nil {
		return nodes, err
	}
	labelled, unlabelled := all(ByLabel)
	if _, noID := all(ByID); noID != nil && unlabelled == nil {
		return labelled, nil
	}
	for i, v := range labelled {
		if v >= 0 && v != nodes[i] {
			g.Note("%q is the id of one node and the label of another; it is read as the id. --names label reads labels, and --names id keeps ids", names[i].ID)
			break
		}
	}
	return nodes, nil
}

package read

import (
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

// attributes are the values of a node or an edge, by name in lower case.
type attributes map[string]string

// A builder makes a network of declared nodes and edges with attributes.
type builder struct {
	network.Network
	declared []int32
	wanted   string // the attribute asked for as capacity
	columns  []*column
}

// A column collects one attribute that might be the capacity.
type column struct {
	name    string
	values  []network.Decimal
	missing int // the line of the first edge without it
	err     error
}

func newBuilder(capacity string) *builder {
	if capacity != "" {
		return &builder{wanted: capacity, columns: []*column{{name: strings.ToLower(capacity)}}}
	}
	return &builder{columns: []*column{{name: "capacity"}, {name: "weight"}}}
}

func (b *builder) edge(line int, source, target string, a attributes) error {
	if source == "" || target == "" {
		return network.ErrorAt(line, "an edge needs a source and a target")
	}
	if len(b.Edges) == network.MaxPairs {
		return network.ErrorAt(line, "more edges than the limit of %d", network.MaxPairs)
	}
	u, err := b.Use(line, source)
	if err != nil {
		return err
	}
	v, err := b.Use(line, target)
	if err != nil {
		return err
	}
	for _, c := range b.columns {
		c.add(line, len(b.Edges), a[c.name])
	}
	b.Edges = append(b.Edges, network.Pair{U: u, V: v, Value: network.One})
	return nil
}

func (c *column) add(line, edge int, text string) {
	if text == "" {
		if c.missing == 0 {
			c.missing = line
		}
		return
	}
	value, err := network.ParseDecimal(strings.TrimSpace(text))
	if err != nil && c.err == nil {
		c.err = network.ErrorAt(line, "the %s %v", c.name, err)
	}
	for len(c.values) < edge {
		c.values = append(c.values, network.One)
	}
	c.values = append(c.values, value)
}

const (
	weightNote   = "using the edges' weight as capacity; --capacity names another attribute"
	directedNote = "the graph is directed; each arc counts as one undirected edge"
)

func (b *builder) node(line int, id string, a attributes) error {
	v, err := b.Use(line, id)
	if err != nil {
		return err
	}
	n := &b.Nodes[v]
	if n.Line > 0 {
		return network.ErrorAt(line, "the node id %q is used at line %d already", id, n.Line)
	}
	if n.Line, n.Label, b.declared = line, a["label"], append(b.declared, v); n.Label == "" {
		n.Label = a["name"]
	}
	for _, names := range [][2]string{{"longitude", "latitude"}, {"lon", "lat"}, {"long", "lat"}, {"lng", "lat"}, {"x", "y"}} {
		if x, y := a[names[0]], a[names[1]]; x != "" && y != "" {
			return n.SetPlace(line, x, y)
		}
	}
	return nil
}

// finish checks the edges' ends, puts the nodes in the order of their
// declaration, and picks the capacities.
func (b *builder) finish() (*network.Network, error) {
	for _, n := range b.Nodes {
		if n.Line < 0 {
			return nil, network.ErrorAt(-n.Line, "no node has the id %q", n.ID)
		}
	}
	nodes, number := make([]network.Node, len(b.Nodes)), make([]int32, len(b.Nodes))
	for at, v := range b.declared {
		nodes[at], number[v], b.Index[b.Nodes[v].ID] = b.Nodes[v], int32(at), int32(at)
	}
	b.Nodes = nodes
	for i, e := range b.Edges {
		b.Edges[i].U, b.Edges[i].V = number[e.U], number[e.V]
	}
	at := slices.IndexFunc(b.columns, func(c *column) bool { return len(c.values) > 0 || b.wanted != "" })
	if at < 0 {
		return &b.Network, nil
	}
	c := b.columns[at]
	switch {
	case c.err != nil:
		return nil, c.err
	case c.missing > 0 && at == 0:
		return nil, network.ErrorAt(c.missing, "this edge has no attribute %q to give its capacity", c.name)
	case c.missing > 0:
		b.Note("using the edges' weight as capacity, and 1 where there is none, as at line %d", c.missing)
	case at > 0:
		b.Note(weightNote)
	}
	for i, value := range c.values {
		b.Edges[i].Value = value
	}
	return &b.Network, nil
}

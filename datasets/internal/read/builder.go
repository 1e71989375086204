package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// attributes are the values of a node or an edge, by name. A name with capitals
// also stands in lower case, unless that is another attribute's own name.
type attributes map[string]string

func (a attributes) set(name, value string) {
	if lower := strings.ToLower(name); a[lower] == "" {
		a[lower] = value
	}
	a[name] = value
}

// setPlace takes a list of coordinates, of which there may be three.
func (a attributes) setPlace(at []string) {
	for i := 0; i < len(at) && len(at) > 1 && len(at) < 4; i++ {
		a["xyz"[i:i+1]] = at[i]
	}
}

// A builder makes a network of declared nodes and edges with attributes.
type builder struct {
	network.Network
	Options
	declared []int32
	columns  []*column
	unused   []string // the numeric attributes of the first edge
	unsaid   int      // the line of the first edge that does not say whether it is safe
	height   string   // the third coordinate of the last node
}

// A column collects one attribute that might be the capacity.
type column struct {
	name    string
	values  []network.Decimal
	missing int // the line of the first edge without it
	err     error
}

func newBuilder(o Options) *builder {
	if o.Capacity != "" {
		return &builder{Options: o, columns: []*column{{name: o.Capacity}}}
	}
	return &builder{Options: o, columns: []*column{{name: "capacity"}, {name: "weight"}}}
}

func (b *builder) edge(line int, source, target string, a attributes) error {
	if source == "" || target == "" {
		return network.ErrorAt(line, "an edge needs a source and a target")
	}
	if len(b.Edges) == network.MaxPairs {
		return network.ErrorAt(line, "more edges than the limit of %d", network.MaxPairs)
	}
	u, badSource := b.Use(line, source)
	v, badTarget := b.Use(line, target)
	for _, c := range b.columns {
		c.add(line, len(b.Edges), cmp.Or(a[c.name], a[strings.ToLower(c.name)]))
	}
	if len(b.Edges) == 0 {
		for name, value := range a {
			if isNumber(value) && name == strings.ToLower(name) && !slices.Contains([]string{"id", "source", "target", "key", "label", "safe", "x", "y"}, name) {
				b.unused = append(b.unused, name)
			}
		}
	}
	b.Edges = append(b.Edges, network.Pair{U: u, V: v, Value: network.One})
	var badSafe error
	if b.Options.Safe && a["safe"] == "" {
		b.unsaid = cmp.Or(b.unsaid, line)
	} else if b.Options.Safe {
		badSafe = addSafe(&b.Network, line, a["safe"])
	}
	return cmp.Or(badSource, badTarget, badSafe)
}

func addSafe(g *network.Network, line int, text string) error {
	at := slices.Index([]string{"1", "0", "true", "false", "yes", "no", "safe", "unsafe", "1.0", "0.0", "y", "n"}, strings.ToLower(strings.TrimSpace(text)))
	if g.Safe = append(g.Safe, at%2 == 0); at < 0 {
		return network.ErrorAt(line, "safe is %.40q; use 1 or 0, true or false, or yes or no", text)
	}
	return nil
}

func (c *column) add(line, edge int, text string) {
	if text == "" {
		c.missing = cmp.Or(c.missing, line)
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
	unusedNote   = "each edge has capacity 1; --capacity can name one of: %s"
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
	if a["z"] != "" && b.height != "" && a["z"] != b.height {
		b.Note("the nodes have a third coordinate, which distances leave out")
	}
	n.Line, n.Label, b.declared, b.height = line, cmp.Or(a["label"], a["name"]), append(b.declared, v), a["z"]
	for _, names := range [][2]string{{"longitude", "latitude"}, {"lon", "lat"}, {"long", "lat"}, {"lng", "lat"}, {"x", "y"}} {
		if x, y := a[names[0]], a[names[1]]; x != "" && y != "" {
			return n.SetPlace(line, x, y)
		}
	}
	return nil
}

// declareRest declares the nodes that only edges have named, for a format that allows it.
func (b *builder) declareRest() {
	for v := range b.Nodes {
		if n := &b.Nodes[v]; n.Line < 0 {
			n.Line, b.declared = -n.Line, append(b.declared, int32(v))
		}
	}
}

// number declares the nodes 1 to n, where n is the text of a header.
func (b *builder) number(line int, text string) error {
	n, err := count(line, text, "nodes", network.MaxNodes)
	for v := 1; v <= n && err == nil; v++ {
		err = b.node(line, strconv.Itoa(v), nil)
	}
	return err
}

// numberedEdge adds an edge between two of the numbered nodes.
func (b *builder) numberedEdge(line int, source, target string, a attributes) error {
	u, badSource := b.NodeNumber(line, source)
	v, badTarget := b.NodeNumber(line, target)
	if err := cmp.Or(badSource, badTarget); err != nil {
		return err
	}
	return b.edge(line, b.Nodes[u].ID, b.Nodes[v].ID, a)
}

// finish checks the edges' ends, puts the nodes in the order of their declaration,
// and picks the capacities.
func (b *builder) finish() (*network.Network, error) {
	for _, n := range b.Nodes {
		if n.Line < 0 {
			return nil, network.ErrorAt(-n.Line, "no node has the id %q", n.ID)
		}
	}
	if b.unsaid > 0 && b.Network.Safe != nil {
		return nil, network.ErrorAt(b.unsaid, "this edge does not say whether it is safe, as others do")
	}
	nodes, number := make([]network.Node, len(b.Nodes)), make([]int32, len(b.Nodes))
	for at, v := range b.declared {
		nodes[at], number[v], b.Index[b.Nodes[v].ID] = b.Nodes[v], int32(at), int32(at)
	}
	b.Nodes = nodes
	for i, e := range b.Edges {
		b.Edges[i].U, b.Edges[i].V = number[e.U], number[e.V]
	}
	at := slices.IndexFunc(b.columns, func(c *column) bool { return len(c.values) > 0 || b.Capacity != "" })
	if at < 0 {
		if slices.Sort(b.unused); len(b.unused) > 0 && !b.Options.Safe {
			b.Note(unusedNote, strings.Join(b.unused, ", "))
		}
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

// finishArcs is finish for a format that writes an undirected edge as two arcs.
func (b *builder) finishArcs() (*network.Network, error) {
	g, err := b.finish()
	if err != nil {
		return nil, err
	}
	if g.Mirrored() {
		g.MergeOpposites()
		return g, nil
	}
	seen := map[[2]int32]bool{}
	for _, e := range g.Edges {
		if seen[[2]int32{e.V, e.U}] && e.U != e.V {
			g.Note(directedNote)
			break
		}
		seen[[2]int32{e.U, e.V}] = true
	}
	return g, nil
}

package read

import (
	"cmp"
	"maps"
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
	if len(at) != 2 && len(at) != 3 {
		return
	}
	for i, coordinate := range at {
		a["xyz"[i:i+1]] = coordinate
	}
}

// names lists the attributes that have a value, in lower case, except the given ones.
func (a attributes) names(except ...string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a)), func(name string) bool {
		return a[name] == "" || name != strings.ToLower(name) || slices.Contains(except, name)
	})
}

// A builder makes a network of declared nodes and edges with attributes.
// Until a node is declared, its Line is the negative of the line that first names it.
type builder struct {
	network.Network
	Options
	capacities
	declared []int32
	groups   map[string]bool // the ids of boxes that a drawing has around nodes
	unsaid   int             // the line of the first edge that does not say whether it is safe
	height   string          // the third coordinate of the last node
	diagonal bool            // a matrix has an entry there
}

func newBuilder(o Options) *builder {
	return &builder{Options: o, capacities: newCapacities(o.Capacity), groups: map[string]bool{}}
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
	b.collect(line, len(b.Edges), a)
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
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "1", "1.0", "true", "yes", "y", "safe":
		g.Safe = append(g.Safe, true)
	case "0", "0.0", "false", "no", "n", "unsafe":
		g.Safe = append(g.Safe, false)
	default:
		return network.ErrorAt(line, "safe is %.40q; use 1 or 0, true or false, or yes or no", text)
	}
	return nil
}

const directedNote = "the graph is directed; each arc counts as one undirected edge"

// placeNames are the attributes that give coordinates, the best first.
var placeNames = [][2]string{{"longitude", "latitude"}, {"lon", "lat"}, {"long", "lat"}, {"lng", "lat"}, {"x", "y"}}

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
	b.height = a["z"]
	n.Line, n.Label = line, cmp.Or(a["label"], a["name"])
	b.declared = append(b.declared, v)
	var used [2]string
	for _, names := range placeNames {
		if a[names[0]] != "" && a[names[1]] != "" {
			used = names
			break
		}
	}
	if len(b.declared) == 1 {
		if others := a.names("id", "label", "name", "pos", used[0], used[1]); len(others) > 0 {
			b.Ignore("the nodes' %s", strings.Join(others, ", "))
		}
	}
	if used[0] == "" {
		return nil
	} else if used[0] != "x" {
		b.Surface = network.Degrees
	}
	return n.SetPlace(line, a[used[0]], a[used[1]])
}

// group enters a box around nodes, which yEd writes as if it were a node.
func (b *builder) group(id string) {
	b.groups[id] = true
	b.Ignore("the groups of the drawing")
}

// declareRest declares the nodes that only edges have named, for a format that allows it.
func (b *builder) declareRest() {
	for v := range b.Nodes {
		if n := &b.Nodes[v]; n.Line < 0 {
			n.Line = -n.Line
			b.declared = append(b.declared, int32(v))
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
		if n.Line < 0 && b.groups[n.ID] {
			return nil, network.ErrorAt(-n.Line, "an edge ends at the group %q; join it to a node in the group", n.ID)
		} else if n.Line < 0 {
			return nil, network.ErrorAt(-n.Line, "no node has the id %q", n.ID)
		}
	}
	if b.unsaid > 0 && b.Network.Safe != nil {
		return nil, network.ErrorAt(b.unsaid, "this edge does not say whether it is safe, as others do")
	}
	nodes, number := make([]network.Node, len(b.Nodes)), make([]int32, len(b.Nodes))
	for at, v := range b.declared {
		nodes[at] = b.Nodes[v]
		number[v] = int32(at)
		b.Index[b.Nodes[v].ID] = int32(at)
	}
	b.Nodes = nodes
	for i, e := range b.Edges {
		b.Edges[i].U, b.Edges[i].V = number[e.U], number[e.V]
	}
	if err := b.assign(&b.Network, b.Options); err != nil {
		return nil, err
	}
	return &b.Network, nil
}

// finishArcs is finish for a format that writes an undirected edge as two arcs.
func (b *builder) finishArcs() (*network.Network, error) {
	g, err := b.finish()
	if err != nil {
		return nil, err
	}
	mirrored := g.Mirrored()
	if !mirrored {
		mirrored = g.EvenOutNoise()
		if mirrored {
			g.Note("the two directions of an edge differ by less than one part in a million, " +
				"and are taken as symmetric")
		}
	}
	switch {
	case b.says("arcs"): // Parse merges them, and twice would merge parallel edges too
	case mirrored:
		g.MergeOpposites()
	default:
		noteOpposites(g)
	}
	return g, nil
}

// noteOpposites says so if some edges stand in both directions, in a network where not all do alike.
func noteOpposites(g *network.Network) {
	seen := map[[2]int32]network.Decimal{}
	both, equal := false, false
	for _, e := range g.Edges {
		if value, found := seen[[2]int32{e.V, e.U}]; found && e.U != e.V {
			both, equal = true, equal || value == e.Value
		}
		seen[[2]int32{e.U, e.V}] = e.Value
	}
	if equal {
		g.Guess("%s, as the file is not symmetric; --read-as arcs counts two opposite arcs of one capacity once",
			directedNote)
	} else if both {
		g.Note(directedNote)
	}
}

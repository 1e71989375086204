package datasets

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pliable/family"
)

// The limits on input.
const (
	maxBytes = 1 << 30
	maxNodes = 1_000_000
	maxPairs = 20_000_000
	maxDepth = 64
)

// A network is what a file or a generator gives.
type network struct {
	nodes []node
	index map[string]int32
	edges []pair // with capacities
	notes []string

	links     []pair // with costs, if the source has its own
	terminals []int
	sets      []family.Set
	implied   string // the family that the source is made for
	k         string // the k that it is made for
}

type node struct {
	id, label string
	place     family.Place
	placed    bool
	line      int // of its declaration, or minus that of its first use
}

type pair struct {
	u, v  int32
	value decimal
}

// A lineError is a fault at a line of a file.
type lineError struct {
	line  int
	cause string
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %s", e.line, e.cause) }

func errorAt(line int, format string, args ...any) error {
	return &lineError{line, fmt.Sprintf(format, args...)}
}

func (g *network) note(format string, args ...any) {
	g.notes = append(g.notes, fmt.Sprintf(format, args...))
}

// canonical makes equal the spellings of a name that programs swap freely: the
// Unicode forms of an accent, and 7 and 7.0.
func canonical(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok && isDigits(whole) {
		return whole
	}
	return norm.NFC.String(name)
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// use returns the number of a node, which it enters if it is new.
func (g *network) use(line int, id string) (int32, error) {
	id = canonical(id)
	if v, known := g.index[id]; known {
		return v, nil
	}
	switch {
	case id == "":
		return 0, errorAt(line, "a node's id is missing")
	case len(g.nodes) == maxNodes:
		return 0, errorAt(line, "more nodes than the limit of %d", maxNodes)
	case g.index == nil:
		g.index = map[string]int32{}
	}
	id = strings.Clone(id)
	g.index[id], g.nodes = int32(len(g.nodes)), append(g.nodes, node{id: id, line: -line})
	return int32(len(g.nodes) - 1), nil
}

// numbered returns a network with n nodes whose ids count from first.
func numbered(n, first int) *network {
	g := &network{nodes: make([]node, n), index: make(map[string]int32, n)}
	for v := range g.nodes {
		g.nodes[v].id = strconv.Itoa(first + v)
		g.index[g.nodes[v].id] = int32(v)
	}
	return g
}

// names returns each node's label if it has one, with the id where labels repeat.
func (g *network) names() []string {
	uses := map[string]int{}
	names := make([]string, len(g.nodes))
	for v, n := range g.nodes {
		if names[v] = n.label; n.label == "" {
			names[v] = n.id
		}
		uses[names[v]]++
	}
	for v, n := range g.nodes {
		if n.label != "" && uses[n.label] > 1 {
			names[v] += " (" + n.id + ")"
		}
	}
	return names
}

func (g *network) has(id string) bool {
	_, known := g.index[id]
	return known
}

// finder returns a function that finds a node by its id, or by a unique label.
func (g *network) finder() func(line int, name string) (int32, error) {
	labels := map[string]int32{}
	for v, n := range g.nodes {
		label := canonical(strings.TrimSpace(n.label))
		if _, repeated := labels[label]; repeated {
			v = -1
		}
		labels[label] = int32(v)
	}
	delete(labels, "")
	return func(line int, name string) (int32, error) {
		name = canonical(name)
		if v, ok := g.index[name]; ok {
			return v, nil
		}
		switch v, ok := labels[name]; {
		case !ok && strings.HasPrefix(name, "'") && g.has(name[1:]): // the apostrophe keeps a spreadsheet from seeing a formula
			return g.index[name[1:]], nil
		case !ok:
			return 0, errorAt(line, "the network has no node %q", name)
		case v < 0:
			return 0, errorAt(line, "several nodes have the label %q; use the node's id", name)
		default:
			return v, nil
		}
	}
}

// attributes are the values of a node or an edge, by name in lower case.
type attributes map[string]string

// A builder makes a network of declared nodes and edges with attributes.
type builder struct {
	network
	declared []int32
	wanted   string // the attribute asked for as capacity
	columns  []*column
}

// A column collects one attribute that might be the capacity.
type column struct {
	name    string
	values  []decimal
	missing int // the line of the first edge without it
	err     error
}

func newBuilder(capacity string) *builder {
	if capacity != "" {
		return &builder{wanted: capacity, columns: []*column{{name: strings.ToLower(capacity)}}}
	}
	return &builder{columns: []*column{{name: "capacity"}, {name: "weight"}}}
}

func (b *builder) node(line int, id string, a attributes) error {
	v, err := b.use(line, id)
	if err != nil {
		return err
	}
	n := &b.nodes[v]
	if n.line > 0 {
		return errorAt(line, "the node id %q is used at line %d already", id, n.line)
	}
	if n.line, n.label, b.declared = line, a["label"], append(b.declared, v); n.label == "" {
		n.label = a["name"]
	}
	for _, names := range [][2]string{{"longitude", "latitude"}, {"lon", "lat"}, {"long", "lat"}, {"lng", "lat"}, {"x", "y"}} {
		if x, y := a[names[0]], a[names[1]]; x != "" && y != "" {
			return n.setPlace(line, x, y)
		}
	}
	return nil
}

func (n *node) setPlace(line int, x, y string) error {
	var at [2]float64
	for i, text := range []string{x, y} {
		if slices.Contains([]string{"nan", "none", "null"}, strings.ToLower(text)) {
			return nil
		}
		var err error
		if at[i], err = strconv.ParseFloat(strings.TrimSpace(text), 64); err != nil || !(math.Abs(at[i]) < 1e15) {
			return errorAt(line, "the coordinate %q is not a number below 1e15", text)
		}
	}
	n.place, n.placed = family.Place{X: at[0], Y: at[1]}, true
	return nil
}

func (b *builder) edge(line int, source, target string, a attributes) error {
	if source == "" || target == "" {
		return errorAt(line, "an edge needs a source and a target")
	}
	if len(b.edges) == maxPairs {
		return errorAt(line, "more edges than the limit of %d", maxPairs)
	}
	u, err := b.use(line, source)
	if err != nil {
		return err
	}
	v, err := b.use(line, target)
	if err != nil {
		return err
	}
	for _, c := range b.columns {
		c.add(line, len(b.edges), a[c.name])
	}
	b.edges = append(b.edges, pair{u, v, decimalOne})
	return nil
}

func (c *column) add(line, edge int, text string) {
	if text == "" {
		if c.missing == 0 {
			c.missing = line
		}
		return
	}
	value, err := parseDecimal(strings.TrimSpace(text))
	if err != nil && c.err == nil {
		c.err = errorAt(line, "the %s %v", c.name, err)
	}
	for len(c.values) < edge {
		c.values = append(c.values, decimalOne)
	}
	c.values = append(c.values, value)
}

// finish checks the edges' ends, puts the nodes in the order of their
// declaration, and picks the capacities.
func (b *builder) finish() (*network, error) {
	for _, n := range b.nodes {
		if n.line < 0 {
			return nil, errorAt(-n.line, "no node has the id %q", n.id)
		}
	}
	nodes, number := make([]node, len(b.nodes)), make([]int32, len(b.nodes))
	for at, v := range b.declared {
		nodes[at], number[v], b.index[b.nodes[v].id] = b.nodes[v], int32(at), int32(at)
	}
	b.nodes = nodes
	for i, e := range b.edges {
		b.edges[i].u, b.edges[i].v = number[e.u], number[e.v]
	}
	at := slices.IndexFunc(b.columns, func(c *column) bool { return len(c.values) > 0 || b.wanted != "" })
	if at < 0 {
		return &b.network, nil
	}
	c := b.columns[at]
	switch {
	case c.err != nil:
		return nil, c.err
	case c.missing > 0 && at == 0:
		return nil, errorAt(c.missing, "this edge has no attribute %q to give its capacity", c.name)
	case c.missing > 0:
		b.note("using the edges' weight as capacity, and 1 where there is none, as at line %d", c.missing)
	case at > 0:
		b.note(weightNote)
	}
	for i, value := range c.values {
		b.edges[i].value = value
	}
	return &b.network, nil
}

const (
	weightNote   = "using the edges' weight as capacity; --capacity names another attribute"
	directedNote = "the graph is directed; each arc counts as one undirected edge"
)

package read

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"pliable/datasets/internal/network"
	"pliable/internal/words"
)

// mostDOT bounds a DOT file, since its parser holds the whole tree.
const mostDOT = 64 << 20

// dotFile walks gonum's syntax tree of a DOT file. That has no positions, so lines are
// found by looking for each name in turn.
type dotFile struct {
	*builder
	rest   string
	line   int
	order  []string
	nodes  map[string]attributes
	strict map[[2]string]attributes // the edges so far, if repeats are one edge
	graph  *ast.Graph
	edges  []dotEdge
}

type dotEdge struct {
	line           int
	source, target string
	attributes
}

func readDOT(text string, o Options) (*network.Network, error) {
	if len(text) > mostDOT {
		return nil, network.ErrorAt(1, "a DOT file is above the limit of %d MiB", mostDOT>>20)
	}
	file, err := dot.ParseString(text)
	if err != nil {
		line := 1
		if at := regexp.MustCompile(`^(\d+):\d+|line=(\d+)`).FindStringSubmatch(err.Error()); at != nil {
			line, _ = strconv.Atoi(at[1] + at[2])
		}
		return nil, network.ErrorAt(line, "this is not valid DOT: %.120s", words.Printable(err.Error()))
	} else if len(file.Graphs) != 1 {
		return nil, network.ErrorAt(1, "the file holds %d graphs; put each in a file of its own", len(file.Graphs))
	}
	p := &dotFile{builder: newBuilder(o), rest: text, line: 1, nodes: map[string]attributes{}, strict: map[[2]string]attributes{}, graph: file.Graphs[0]}
	if p.graph.Directed {
		p.Note(directedNote)
	}
	_, err = p.statements(p.graph.Stmts, attributes{}, 0)
	for _, id := range p.order {
		a := p.nodes[id]
		if a.setPlace(strings.Split(strings.TrimSuffix(a["pos"], "!"), ",")); a["label"] == `\N` {
			delete(a, "label")
		}
		line, _ := strconv.Atoi(a[""])
		err = cmp.Or(err, p.node(line, id, a))
	}
	for _, e := range p.edges {
		err = cmp.Or(err, p.edge(e.line, e.source, e.target, e.attributes))
	}
	if err != nil {
		return nil, err
	}
	return p.finish()
}

func dotText(id string) string {
	if len(id) > 1 && id[0] == '"' {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}

func (a attributes) setAll(list []*ast.Attr) attributes {
	for _, attr := range list {
		a.set(dotText(attr.Key), dotText(attr.Val))
	}
	return a
}

// statements returns the nodes that a graph or a subgraph names. defaults are its edges'.
func (p *dotFile) statements(list []ast.Stmt, defaults attributes, depth int) (named []string, err error) {
	if depth > network.MaxDepth {
		return nil, network.ErrorAt(p.line, "subgraphs are nested deeper than the limit of %d", network.MaxDepth)
	}
	defaults = maps.Clone(defaults)
	vertex := func(v ast.Vertex) (ids []string) {
		if sub, ok := v.(*ast.Subgraph); ok && err == nil {
			ids, err = p.statements(sub.Stmts, defaults, depth+1)
		} else if node, ok := v.(*ast.Node); ok {
			ids = []string{p.name(node.ID)}
		}
		named = append(named, ids...)
		return ids
	}
	for _, statement := range list {
		switch s := statement.(type) {
		case *ast.NodeStmt:
			p.nodes[vertex(s.Node)[0]].setAll(s.Attrs)
		case *ast.Subgraph:
			vertex(s)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults.setAll(s.Attrs)
			}
		case *ast.EdgeStmt:
			for from, next := vertex(s.From), s.To; next != nil && err == nil; next = next.To {
				to := vertex(next.Vertex)
				from, err = to, cmp.Or(err, p.join(from, to, defaults, s.Attrs))
			}
		}
	}
	slices.Sort(named)
	return slices.Compact(named), err
}

func (p *dotFile) name(raw string) string {
	if before, after, found := strings.Cut(p.rest[:min(len(p.rest), 1<<14)], raw); found {
		p.line, p.rest = p.line+strings.Count(before, "\n"), p.rest[min(len(p.rest), 1<<14)-len(after):]
	}
	id := dotText(raw)
	if p.nodes[id] == nil {
		p.nodes[id], p.order = attributes{"": strconv.Itoa(p.line)}, append(p.order, id)
	}
	return id
}

func (p *dotFile) join(from, to []string, defaults attributes, own []*ast.Attr) error {
	if len(p.edges)+len(from)*len(to) > network.MaxPairs/4 {
		return network.ErrorAt(p.line, "more edges than the limit of %d for DOT", network.MaxPairs/4)
	}
	for _, u := range from {
		for _, v := range to {
			ends := [2]string{min(u, v), max(u, v)}
			if p.graph.Directed {
				ends = [2]string{u, v}
			}
			if earlier := p.strict[ends]; earlier != nil {
				earlier.setAll(own)
				continue
			}
			a := maps.Clone(defaults).setAll(own)
			if p.edges = append(p.edges, dotEdge{p.line, u, v, a}); p.graph.Strict {
				p.strict[ends] = a
			}
		}
	}
	return nil
}

package read

import (
	"html"
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

// gml reads the Graph Modelling Language: nested lists of keys and values.
// Strings have no escapes but character entities, and may span lines.
type gml struct {
	*builder
	text   string
	line   int
	graphs int
}

type gmlToken struct {
	kind byte // '[', ']', '"' for a string, gmlWord or gmlEnd
	text string
}

const gmlWord, gmlEnd byte = 'w', 0

func readGML(text string, o Options) (*network.Network, error) {
	p := &gml{builder: newBuilder(o), text: text, line: 1}
	if err := p.list(0, 0, p.top); err != nil {
		return nil, err
	}
	if p.graphs == 0 {
		return nil, network.ErrorAt(p.line, "the file has no graph [ ... ]")
	}
	return p.finish()
}

var entity = pattern(`&#?\w+;`)

func (p *gml) next() (gmlToken, error) {
	for p.text != "" {
		c, length := p.text[0], 1
		switch c {
		case '\n':
			p.line++
		case ' ', '\t', '\f', '\v':
		case '#':
			length = strings.IndexByte(p.text, '\n')
			if length < 0 {
				length = len(p.text)
			}
		case '[', ']':
			p.text = p.text[1:]
			return gmlToken{kind: c}, nil
		case '"':
			value, rest, closed := strings.Cut(p.text[1:], `"`)
			if !closed {
				return gmlToken{}, network.ErrorAt(p.line, "a string is never closed")
			}
			p.text, p.line = rest, p.line+strings.Count(value, "\n")
			if strings.Contains(value, "&") {
				value = entity().ReplaceAllStringFunc(value, html.UnescapeString)
			}
			return gmlToken{c, value}, nil
		default:
			length = strings.IndexAny(p.text, " \t\n[]\"#")
			if length < 0 {
				length = len(p.text)
			}
			word := p.text[:length]
			p.text = p.text[length:]
			return gmlToken{gmlWord, word}, nil
		}
		p.text = p.text[length:]
	}
	return gmlToken{kind: gmlEnd}, nil
}

// A gmlVisitor is called for each key of a list. If the value is a list, it must read it.
type gmlVisitor func(depth int, key string, value gmlToken) error

// list reads keys and values up to the end of the list that was opened at a line.
func (p *gml) list(depth, opened int, visit gmlVisitor) error {
	if depth > network.MaxDepth {
		return network.ErrorAt(p.line, "lists are nested deeper than the limit of %d", network.MaxDepth)
	}
	for {
		key, err := p.next()
		switch {
		case err != nil:
			return err
		case key.kind == gmlEnd && depth == 0, key.kind == ']' && depth > 0:
			return nil
		case key.kind == gmlEnd:
			return network.ErrorAt(opened, "the list that opens here is never closed")
		case key.kind != gmlWord || key.text[0] < 'A':
			return network.ErrorAt(p.line, "expected a key, found %.40q",
				strings.TrimPrefix(string(key.kind), string(gmlWord))+key.text)
		}
		line := p.line
		value, err := p.next()
		if err == nil && (value.kind == gmlEnd || value.kind == ']') {
			err = network.ErrorAt(line, "the key %.40s has no value", key.text)
		}
		if err == nil {
			err = visit(depth, key.text, value)
		}
		if err != nil {
			return err
		}
	}
}

func (p *gml) skip(depth int, _ string, value gmlToken) error {
	if value.kind != '[' {
		return nil
	}
	return p.list(depth+1, p.line, p.skip)
}

func (p *gml) top(depth int, key string, value gmlToken) error {
	if !strings.EqualFold(key, "graph") || value.kind != '[' {
		return p.skip(depth, key, value)
	}
	p.graphs++
	if p.graphs > 1 {
		return network.ErrorAt(p.line, "a second graph; put each in a file of its own")
	}
	return p.list(1, p.line, p.graph)
}

func (p *gml) graph(depth int, key string, value gmlToken) error {
	key = strings.ToLower(key)
	if key == "directed" && value.text == "1" {
		p.Note(directedNote)
	}
	if key != "node" && key != "edge" {
		return p.skip(depth, key, value)
	}
	line, a := p.line, attributes{}
	if value.kind != '[' {
		return network.ErrorAt(line, "expected [ after %s", key)
	}
	var collect gmlVisitor
	var own, pos []string
	collect = func(depth int, key string, value gmlToken) error {
		lower := strings.ToLower(key)
		onlyDrawn := depth > 2 && lower != "x" && lower != "y" // deeper than graph and node is only graphics
		switch {
		case value.kind == '[' && lower == "graphics":
			return p.list(depth+1, p.line, collect)
		case value.kind == '[', onlyDrawn:
			return p.skip(depth, key, value)
		case key == "pos": // NetworkX writes a tuple as a repeated key
			if value.text != "_networkx_list_start" {
				pos = append(pos, value.text)
			}
		case slices.Contains(own, key):
			return network.ErrorAt(p.line, "the key %s is repeated", key)
		default:
			a.set(key, value.text)
			if key == "id" || key == "source" || key == "target" {
				own = append(own, key)
			}
		}
		return nil
	}
	if err := p.list(depth+1, line, collect); err != nil {
		return err
	}
	a.setPlace(pos)
	switch {
	case key == "edge":
		return p.edge(line, a["source"], a["target"], a)
	case a["isGroup"] == "1":
		p.group(a["id"])
		return nil
	}
	return p.node(line, a["id"], a)
}

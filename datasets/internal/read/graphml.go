package read

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"

	"pliable/datasets/internal/network"
)

// graphML reads GraphML. Keys are known by attr.name, since their ids are arbitrary.
// The nodes of nested graphs count like any others.
type graphML struct {
	*builder
	names    map[string]string     // of each key id
	defaults map[string]attributes // for nodes and for edges
	open     []*element
	graphs   int
	directed bool
}

type element struct {
	name string
	line int
	tag  attributes
	data attributes
	text []byte
}

func readGraphML(text, capacity string) (*network.Network, error) {
	p := &graphML{builder: newBuilder(capacity), names: map[string]string{}, defaults: map[string]attributes{"node": {}, "edge": {}}}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = p.start(line, t)
		case xml.EndElement:
			err = p.end()
		case xml.CharData:
			if n := len(p.open); n > 0 && (p.open[n-1].name == "data" || p.open[n-1].name == "default") {
				p.open[n-1].text = append(p.open[n-1].text, t...)
			}
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, network.ErrorAt(syntax.Line, "%s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	if p.directed {
		p.Note(directedNote)
	}
	return p.finish()
}

func (p *graphML) start(line int, t xml.StartElement) error {
	e := &element{name: t.Name.Local, line: line, tag: attributes{}}
	for _, a := range t.Attr {
		e.tag[a.Name.Local] = a.Value
	}
	depth := len(p.open)
	if depth > 0 && (p.open[depth-1].name == "data" || p.open[depth-1].name == "") {
		e.name = "" // another vocabulary's element
	}
	switch p.open = append(p.open, e); {
	case depth >= network.MaxDepth:
		return network.ErrorAt(line, "elements are nested deeper than the limit of %d", network.MaxDepth)
	case depth == 0 && e.name != "graphml":
		return network.ErrorAt(line, "the XML is <%s>, not <graphml>", e.name)
	case e.name == "hyperedge":
		return network.ErrorAt(line, "a hyperedge; only edges with two ends have a meaning here")
	case e.name == "graph" && depth == 1:
		if p.graphs++; p.graphs > 1 {
			return network.ErrorAt(line, "a second graph; put each in a file of its own")
		}
	case e.name == "key":
		if p.names[e.tag["id"]] = strings.ToLower(e.tag["attr.name"]); e.tag["attr.name"] == "" {
			p.names[e.tag["id"]] = strings.ToLower(e.tag["id"])
		}
	case e.name == "node" || e.name == "edge":
		e.data = maps.Clone(p.defaults[e.name])
	}
	p.directed = p.directed || e.tag["edgedefault"] == "directed" || e.tag["directed"] == "true"
	return nil
}

func (p *graphML) end() error {
	e := p.open[len(p.open)-1]
	if p.open = p.open[:len(p.open)-1]; len(p.open) == 0 {
		return nil
	}
	parent, text := p.open[len(p.open)-1], strings.TrimSpace(string(e.text))
	switch e.name {
	case "node":
		return p.node(e.line, e.tag["id"], e.data)
	case "edge":
		return p.edge(e.line, e.tag["source"], e.tag["target"], e.data)
	case "default":
		for kind, defaults := range p.defaults {
			if scope := parent.tag["for"]; scope == kind || scope == "all" || scope == "" {
				defaults[p.names[parent.tag["id"]]] = text
			}
		}
	case "data":
		if name, declared := p.names[e.tag["key"]]; parent.data != nil {
			if !declared {
				return network.ErrorAt(e.line, "the key %q is not declared", e.tag["key"])
			}
			parent.data[name] = text
		}
	}
	return nil
}

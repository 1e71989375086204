package read

import (
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

// readSNDlib reads SNDlib's native format: sections "NAME (" ... ")" with one
// entry a line. A link counts 1, since its pre-installed capacity is mostly 0;
// the attribute "preinstalled" asks for that instead.
func readSNDlib(text string, o Options) (*network.Network, error) {
	b := newBuilder(o)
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
			if section != "NODES" && section != "LINKS" {
				b.Ignore("the section %.40s", section)
			}
		case f[0] == ")":
		case section == "NODES" && len(f) == 1:
			err = b.node(number, f[0], nil)
		case section == "NODES" && len(f) == 5 && f[1] == "(" && f[4] == ")":
			err = b.node(number, f[0], attributes{"x": f[2], "y": f[3]})
		case section == "NODES":
			err = network.ErrorAt(number, "expected a node: id ( longitude latitude )")
		case section == "LINKS" && len(f) >= 5 && f[1] == "(" && f[4] == ")":
			err = b.edge(number, f[2], f[3], attributes{"preinstalled": cellAt(f, 5)})
		case section == "LINKS":
			err = network.ErrorAt(number, "expected a link: id ( source target ) and its capacities and costs")
		}
		if err != nil {
			return nil, err
		}
		depth += strings.Count(line, "(") - strings.Count(line, ")")
		if depth < 0 {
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

// readSNDlibXML reads the same from SNDlib's XML.
func readSNDlibXML(text string, o Options) (*network.Network, error) {
	b := newBuilder(o)
	err := walkXML(text, func(open []*element) error {
		e := open[len(open)-1]
		switch inStructure := len(open) == 4 && open[1].name == "networkStructure"; {
		case inStructure && e.name == "node":
			e.data = attributes{}
		case inStructure && e.name == "link":
			e.data = attributes{"preinstalled": "0"} // unless it has a module
		case e.name == "nodes" && e.tag["coordinatesType"] == "pixel":
			b.Surface = network.Plane
		case e.name == "nodes" && e.tag["coordinatesType"] == "geographical":
			b.Surface = network.Degrees
		case e.name == "demand":
			b.Ignore("the demands")
		}
		return nil
	}, func(open []*element) error {
		switch e, item := open[len(open)-1], owner(open); {
		case item == nil:
		case e == item && e.name == "node":
			return b.node(e.line, e.tag["id"], e.data)
		case e == item:
			return b.edge(e.line, e.data["source"], e.data["target"], e.data)
		case e.name == "capacity" && open[len(open)-2].name == "preInstalledModule":
			item.data["preinstalled"] = e.content()
		case slices.Contains([]string{"x", "y", "source", "target"}, e.name):
			item.data[e.name] = e.content()
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return b.finish()
}

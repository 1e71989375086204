package datasets

import (
	"cmp"
	"strings"
)

// stp reads SteinLib's format, and PACE's, which lacks its first line. The
// file's edges are the links. Keywords are in any letter case.
type stp struct {
	*network
	promised map[string][2]int // the counts of edges and terminals, each with its line
}

func readSTP(text, _ string) (*network, error) {
	p := &stp{network: &network{}, promised: map[string][2]int{}}
	section, opened := "", 0
	for number, line := range lines(text) {
		line, _, _ = strings.Cut(line, "#")
		f := strings.Fields(strings.ToLower(line))
		var err error
		switch {
		case len(f) == 0:
		case section == "" && f[0] == "section" && len(f) > 1:
			section, opened = strings.Join(f[1:], " "), number
		case section == "" && f[0] != "eof" && f[0] != "33d32945":
			err = errorAt(number, "expected SECTION or EOF, found %.40q", line)
		case f[0] == "end":
			section = ""
		case section == "graph" || section == "terminals" || section == "coordinates":
			err = p.entry(number, section, f)
		}
		if err != nil {
			return nil, err
		}
	}
	if section != "" {
		return nil, errorAt(opened, "the section has no END")
	}
	for i, what := range []string{"edges", "terminals"} {
		if promise, made := p.promised[what]; made && promise[0] != []int{len(p.links), len(p.terminals)}[i] {
			return nil, errorAt(promise[1], "the file does not have the %d %s that this line says", promise[0], what)
		}
	}
	p.implied, p.links, p.terminals = SteinerForest, append([]pair{}, p.links...), append([]int{}, p.terminals...)
	for _, l := range p.links {
		p.edges = append(p.edges, pair{l.u, l.v, decimalOne})
	}
	return p.network, nil
}

func (p *stp) entry(line int, section string, f []string) error {
	switch key := section + " " + f[0]; {
	case key == "graph nodes" && len(f) == 2 && p.nodes == nil:
		n, err := count(line, f[1], "nodes", maxNodes)
		p.network = numbered(n, 1)
		return err
	case (key == "graph edges" || key == "terminals terminals") && len(f) == 2:
		n, err := count(line, f[1], f[0], maxPairs)
		p.promised[f[0]] = [2]int{n, line}
		return err
	case key == "graph e" && len(f) == 4:
		u, err := p.nodeNumber(line, f[1])
		v, err2 := p.nodeNumber(line, f[2])
		cost, err3 := parseDecimal(f[3])
		if err3 != nil {
			err3 = errorAt(line, "the cost %v", err3)
		}
		if p.links = append(p.links, pair{u, v, cost}); len(p.links) > maxPairs {
			return errorAt(line, "more edges than the limit of %d", maxPairs)
		}
		return cmp.Or(err, err2, err3)
	case key == "graph a" || key == "graph arcs":
		return errorAt(line, "directed arcs; only undirected Steiner problems are covering problems")
	case (key == "terminals t" || key == "terminals root") && len(f) == 2:
		v, err := p.nodeNumber(line, f[1])
		if f[0] == "t" {
			p.terminals = append(p.terminals, int(v))
		}
		return err
	case key == "coordinates dd" && len(f) == 4:
		v, err := p.nodeNumber(line, f[1])
		if err != nil {
			return err
		}
		return p.nodes[v].setPlace(line, f[2], f[3])
	case section == "coordinates":
		return nil // of another dimension
	}
	return errorAt(line, "%.60q is not a line of the section %s of a Steiner tree problem", strings.Join(f, " "), section)
}

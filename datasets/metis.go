package datasets

import (
	"errors"
	"hash/maphash"
	"math"
	"strconv"
	"strings"
)

// metis reads the graph format of METIS: a header "n m [fmt [ncon]]", then one
// line for each node with its size, its weights, and its neighbours with the
// edges' weights, as far as fmt's three digits say that those are there.
type metis struct {
	*network
	edgeCount, leading, loops int
	weighted                  bool
	balance                   []uint64 // hashes of a node's edges to later nodes, minus theirs to it
	seed                      maphash.Seed
}

func readMETIS(text, capacity string) (*network, error) {
	var p *metis
	var err error
	v, header, last := 0, 0, 0
	for number, line := range lines(text) {
		switch last = number; {
		case strings.HasPrefix(line, "%"), line == "" && (p == nil || v == len(p.nodes)):
		case p == nil:
			p, err = metisHeader(number, strings.Fields(line))
			header = number
		case v == len(p.nodes):
			err = errorAt(number, "more lines than the header's %d nodes", v)
		default:
			err = p.nodeLine(number, int32(v), strings.Fields(line))
			v++
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case p == nil:
		return nil, errorAt(last, "the header is missing")
	case v < len(p.nodes) && len(p.edges) < p.edgeCount, v < len(p.nodes)-1: // an editor may drop a last blank line
		return nil, errorAt(last, "the file ends after %d of the header's %d nodes", v, len(p.nodes))
	}
	for v, unmatched := range p.balance {
		if unmatched != 0 {
			return nil, errorAt(p.nodes[v].line, "node %d and a later node do not list each other alike; each edge must stand at both ends, with one weight", v+1)
		}
	}
	if p.loops > 0 {
		p.note("passing over %d loops, which METIS itself does not allow", p.loops)
	}
	if len(p.edges) != p.edgeCount {
		p.note("the header says %d edges, but the lines agree on %d", p.edgeCount, len(p.edges))
	}
	switch {
	case len(p.edges) < p.edgeCount-p.miscount():
		return nil, errorAt(header, "the header says %d edges, but there are %d", p.edgeCount, len(p.edges))
	case capacity != "" && (!p.weighted || !strings.EqualFold(capacity, "weight")):
		return nil, errorAt(header, "the edges have no attribute %q", capacity)
	case p.weighted && capacity == "":
		p.note(weightNote)
	}
	return p.network, nil
}

// miscount is how far the header's number of edges may be off. Published files have
// such slips, and since every edge stands at both ends, the lines check each other.
// A larger difference suggests a wrong fmt, or a lost part.
func (p *metis) miscount() int { return p.edgeCount / 20 }

// count reads a number of things that has a limit.
func count(line int, text, what string, limit int) (int, error) {
	n, err := strconv.ParseUint(text, 10, 62)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, errorAt(line, "%.40q is not a number of %s", text, what)
	case n > uint64(limit):
		return 0, errorAt(line, "%.40s %s are more than the limit of %d", text, what, limit)
	}
	return int(n), nil
}

// nodeNumber reads a node's number from 1 and returns it from 0.
func (g *network) nodeNumber(line int, text string) (int32, error) {
	v, err := strconv.Atoi(text)
	if err != nil || v < 1 || v > len(g.nodes) {
		return 0, errorAt(line, "%.40q is not a node; they are numbered 1 to %d", text, len(g.nodes))
	}
	return int32(v - 1), nil
}

func metisHeader(line int, fields []string) (*metis, error) {
	if len(fields) < 2 || len(fields) > 4 {
		return nil, errorAt(line, "expected the METIS header: nodes, edges, and perhaps fmt and ncon")
	}
	fields = append(fields, []string{"0", "1"}[len(fields)-2:]...)
	n, err := count(line, fields[0], "nodes", maxNodes)
	m, err2 := count(line, fields[1], "edges", maxPairs)
	weights, err3 := count(line, fields[3], "node weights", math.MaxInt32)
	flags, err4 := strconv.ParseUint(fields[2], 2, 3)
	if err4 != nil {
		err4 = errorAt(line, "fmt is %.40q; it must be up to three digits 0 or 1", fields[2])
	}
	for _, err := range []error{err, err2, err3, err4} {
		if err != nil {
			return nil, err
		}
	}
	return &metis{
		network: numbered(n, 1), edgeCount: m, leading: int(flags>>2) + int(flags>>1&1)*max(1, weights), weighted: flags&1 == 1,
		balance: make([]uint64, n), seed: maphash.MakeSeed(),
	}, nil
}

func (p *metis) nodeLine(line int, v int32, fields []string) error {
	if p.nodes[v].line = line; len(fields) < p.leading && len(fields) > 0 {
		return errorAt(line, "the header's fmt and ncon ask for %d numbers before the neighbours", p.leading)
	}
	for i := p.leading; i < len(fields); i++ {
		w, err := p.nodeNumber(line, fields[i])
		if err != nil {
			return err
		}
		e := pair{min(v, w), max(v, w), decimalOne}
		if p.weighted {
			if i++; i == len(fields) {
				return errorAt(line, "the last neighbour has no edge weight")
			}
			if e.value, err = parseDecimal(fields[i]); err != nil {
				return errorAt(line, "the edge weight %v", err)
			}
		}
		switch {
		case w == v:
			p.loops++
		case w < v:
			p.balance[w] -= maphash.Comparable(p.seed, e)
		case len(p.edges) == min(maxPairs, p.edgeCount+p.miscount()):
			return errorAt(line, "more edges than the header's %d", p.edgeCount)
		default:
			p.balance[v] += maphash.Comparable(p.seed, e)
			p.edges = append(p.edges, e)
		}
	}
	return nil
}

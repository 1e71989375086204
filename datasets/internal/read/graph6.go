package read

import (
	"math/bits"
	"strings"

	"pliable/datasets/internal/network"
)

// graph6 and sparse6 are the formats of McKay's nauty. A line holds one graph: its number of nodes and then its
// edges, as bits that are packed six to a printable character. gonum has no sparse6, so both are read here.

const (
	bitsPerChar     = 6
	zeroChar        = '?' // stands for 000000
	onesChar        = '~' // stands for 111111
	graph6LinesSeen = 10  // are enough to recognise the format
)

// sixBits reads the bits of a line, the highest of each character first.
type sixBits struct {
	text string
	at   int
}

func (s *sixBits) left() int { return bitsPerChar*len(s.text) - s.at }

func (s *sixBits) take(bits int) (x int) {
	for ; bits > 0 && s.left() > 0; bits-- {
		char := int(s.text[s.at/bitsPerChar] - zeroChar)
		x = x<<1 | char>>(bitsPerChar-1-s.at%bitsPerChar)&1
		s.at++
	}
	return x
}

// openGraph6 reads the number of nodes. It returns nil for a line of neither format.
func openGraph6(line string) (s *sixBits, n int, sparse bool) {
	line, sparse = strings.CutPrefix(strings.TrimPrefix(strings.TrimPrefix(line, ">>graph6<<"), ">>sparse6<<"), ":")
	if line == "" || strings.ContainsFunc(line, func(r rune) bool { return r < zeroChar || r > onesChar }) {
		return nil, 0, false
	}
	// The number takes one character, or three after a ~, or six after ~~.
	s, size := &sixBits{text: line}, bitsPerChar
	if strings.HasPrefix(line, "~~") {
		s.at, size = 2*bitsPerChar, 6*bitsPerChar
	} else if line[0] == '~' {
		s.at, size = bitsPerChar, 3*bitsPerChar
	}
	if s.left() < size {
		return nil, 0, false
	}
	n = s.take(size)
	if !sparse && (n > network.MaxNodes || s.left()/bitsPerChar != charsForPairs(n)) {
		return nil, 0, false
	}
	return s, n, sparse
}

// charsForPairs returns how many characters give a bit to each pair of n nodes.
func charsForPairs(n int) int { return (n*(n-1)/2 + bitsPerChar - 1) / bitsPerChar }

func isGraph6(text string) bool {
	for number, line := range lines(text) {
		if s, _, _ := openGraph6(line); s == nil && line != "" {
			return strings.HasPrefix(text, ">>graph6<<") || strings.HasPrefix(text, ">>sparse6<<")
		} else if number == graph6LinesSeen {
			break
		}
	}
	return strings.TrimSpace(text) != ""
}

func readGraph6(text string, o Options) (*network.Network, error) {
	graphs, at, chosen := 0, 1, ""
	for number, line := range lines(text) {
		if line != "" {
			graphs++
			if graphs == max(1, o.Graph) {
				at, chosen = number, line
			}
		}
	}
	s, n, sparse := openGraph6(chosen)
	switch {
	case o.Graph > graphs || o.Graph == 0 && graphs > 1:
		return nil, network.ErrorAt(at, "the file holds %d graphs; add #1 to #%d to its name to take one, "+
			"or give it to run with --data", graphs, graphs)
	case s == nil:
		return nil, network.ErrorAt(at, "%.40q is neither graph6 nor sparse6: a character or the length is wrong",
			chosen)
	case n > network.MaxNodes:
		return nil, network.ErrorAt(at, "%d nodes are more than the limit of %d", n, network.MaxNodes)
	case o.Capacity != "" && o.Capacity != NoCapacity:
		return nil, network.ErrorAt(at, "the edges have no attribute %q", o.Capacity)
	}
	g := network.Numbered(n, 0)
	g.Reading.Certain = true
	if sparse {
		s.sparseEdges(g)
	} else {
		s.denseEdges(g)
	}
	if len(g.Edges) > network.MaxPairs {
		return nil, network.ErrorAt(at, "more edges than the limit of %d", network.MaxPairs)
	}
	return g, nil
}

// denseEdges reads graph6: the upper triangle of the adjacency matrix, column by column.
func (s *sixBits) denseEdges(g *network.Network) {
	for v := 1; v < len(g.Nodes) && len(g.Edges) <= network.MaxPairs; v++ {
		for u := range v {
			if s.take(1) == 1 {
				g.Join(u, v, 1)
			}
		}
	}
}

// sparseEdges reads sparse6. Each item is a bit that moves the current node v on by one, and then a node u.
// If u is beyond v it becomes the current node, and otherwise it is a neighbour of v.
func (s *sixBits) sparseEdges(g *network.Network) {
	n := len(g.Nodes)
	width := bits.Len(uint(max(1, n-1)))
	for v := 0; s.left() > width && len(g.Edges) <= network.MaxPairs; {
		v += s.take(1)
		u := s.take(width)
		if u > v {
			v = u
		} else if v < n { // beyond that, the bits only fill the last character
			g.Join(u, v, 1)
		}
	}
}

package read

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// entry adds the edge of a matrix entry, unless that is 0.
func (b *builder) entry(line int, row, column, value string) error {
	if x, err := network.ParseDecimal(value); err == nil && x.Digits == 0 || row == column {
		return nil
	} else if value == "1" && b.Capacity == "" && len(b.columns[1].values) == 0 {
		return b.numberedEdge(line, row, column, nil) // a matrix of zeros and ones needs no note
	}
	b.columns[len(b.columns)-1].missing = 0
	return b.numberedEdge(line, row, column, attributes{"weight": value})
}

// readMatrixMarket reads a square matrix in the coordinate or the array form.
func readMatrixMarket(text string, o Options) (*network.Network, error) {
	b := newBuilder(o)
	first, _, _ := strings.Cut(text, "\n")
	banner := strings.Fields(strings.ToLower(first))
	if len(banner) != 5 || banner[1] != "matrix" || banner[2] != "coordinate" && banner[2] != "array" {
		return nil, network.ErrorAt(1, "expected a banner such as %%%%MatrixMarket matrix coordinate real symmetric")
	} else if banner[3] == "complex" || banner[4] != "general" && banner[4] != "symmetric" {
		return nil, network.ErrorAt(1, "a %s %s matrix has no capacities", banner[3], banner[4])
	}
	dense, symmetric, valued := banner[2] == "array", banner[4] == "symmetric", banner[3] != "pattern"
	left, last, row, column := -1, 1, 1, 1
	for number, line := range lines(text) {
		var err error
		switch f := strings.Fields(line); {
		case len(f) == 0 || line[0] == '%':
			continue
		case left < 0:
			left, err = b.matrixSize(number, f, dense, symmetric)
		case left == 0:
			err = network.ErrorAt(number, "more entries than the line of sizes says")
		case dense && len(f) == 1:
			err = b.entry(number, strconv.Itoa(row), strconv.Itoa(column), f[0])
			if left, row = left-1, row+1; row > len(b.Nodes) {
				if row, column = 1, column+1; symmetric {
					row = column
				}
			}
		case !dense && (len(f) == 3 && valued || len(f) == 2 && !valued):
			left, err = left-1, b.entry(number, f[0], f[1], append(f, "1")[2])
		default:
			err = network.ErrorAt(number, "%d numbers do not make an entry of a %s %s matrix", len(f), banner[2], banner[3])
		}
		if last = number; err != nil {
			return nil, err
		}
	}
	if left != 0 {
		return nil, network.ErrorAt(last, "the file ends before its last entry")
	}
	return b.finishArcs()
}

// matrixSize declares the nodes, and returns the number of entries.
func (b *builder) matrixSize(line int, f []string, dense, symmetric bool) (int, error) {
	if dense && len(f) != 2 || !dense && len(f) != 3 || f[0] != f[1] {
		return 0, network.ErrorAt(line, "expected the sizes of a square matrix")
	}
	if err := b.number(line, f[0]); err != nil {
		return 0, err
	}
	switch n := len(b.Nodes); {
	case !dense:
		return count(line, f[2], "entries", network.MaxPairs)
	case symmetric:
		return n * (n + 1) / 2, nil
	default:
		return n * n, nil
	}
}

// A grid is a square table of numbers, with the names that stand around it, if any.
type grid struct {
	names []string
	rows  [][]string
	lines []int
}

// openGrid returns nil if the text is no such table.
func openGrid(text string) *grid {
	for _, delimiter := range delimiters {
		g := &grid{}
		err := eachRow(text, 1, delimiter, func(line int, cells []string) error {
			if g.rows == nil && line < 10 && (len(cells) < 2 || strings.HasPrefix(cells[0], "sep=")) {
				return nil // a title
			}
			for i := 0; i < len(cells) && delimiter == ';'; i++ {
				if whole, part, comma := strings.Cut(cells[i], ","); comma && network.IsDigits(whole+part) {
					cells[i] = whole + "." + part
				}
			}
			if len(g.rows) > 0 && (len(g.rows) > len(g.rows[0]) || len(cells) < len(g.rows[0]) || len(cells) > len(g.rows[0])+1) {
				return io.EOF
			}
			g.rows, g.lines = append(g.rows, slices.Clone(cells)), append(g.lines, line)
			return nil
		})
		if err == nil && len(g.rows) > 1 && g.takeNames() {
			return g
		}
	}
	return nil
}

func (g *grid) takeNames() bool {
	top, n := g.rows[0], len(g.rows)-1
	named := len(top) >= n && len(top) <= n+1
	for i := 0; i < n && named; i++ {
		named = len(g.rows[i+1]) == n || strings.EqualFold(g.rows[i+1][0], top[len(top)-n+i]) && (len(top) == n || !isNumber(top[0]))
	}
	if named {
		g.names, g.rows, g.lines = top[len(top)-n:], g.rows[1:], g.lines[1:]
	}
	for i, row := range g.rows {
		if named && len(row) == n+1 {
			g.names[i], g.rows[i] = row[0], row[1:]
		}
		if len(g.rows[i]) != len(g.rows) || slices.ContainsFunc(g.rows[i], func(cell string) bool { return !isNumber(cell) }) {
			return false
		}
	}
	return true
}

// isMatrix leaves the tables of up to three columns to the reader of edges.
func isMatrix(text string) bool {
	g := openGrid(text)
	return g != nil && (len(g.rows) > 3 && (g.zeroDiagonal() || g.symmetric() || g.names != nil && !isNumber(g.names[0])) || len(g.rows) == 3 && g.names != nil && g.zeroDiagonal())
}

func (g *grid) zeroDiagonal() bool {
	for i, row := range g.rows {
		if strings.Trim(strings.Split(row[i], "e")[0], "0.") != "" {
			return false
		}
	}
	return true
}

func readMatrix(text string, o Options) (*network.Network, error) {
	m, b := openGrid(text), newBuilder(o)
	if m == nil {
		return nil, network.ErrorAt(1, "expected a square table of numbers, with or without the nodes' names around it")
	}
	for i := range m.rows {
		id := strconv.Itoa(i)
		if m.names != nil {
			id = m.names[i]
		}
		if err := b.node(m.lines[i], id, nil); err != nil {
			return nil, err
		}
	}
	for i, row := range m.rows {
		for j, cell := range row {
			if err := b.entry(m.lines[i], strconv.Itoa(i+1), strconv.Itoa(j+1), cell); err != nil {
				return nil, err
			}
		}
	}
	if !o.says("matrix") {
		b.Note("reading the table as an adjacency matrix; --read-as edge-list reads each row as an edge")
	}
	return b.finishArcs()
}

func (g *grid) symmetric() bool {
	for i, row := range g.rows {
		for j, cell := range row {
			if cell != g.rows[j][i] {
				return false
			}
		}
	}
	return true
}

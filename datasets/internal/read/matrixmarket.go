package read

import (
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// matrixMarket reads a square matrix in the coordinate or the array form.
type matrixMarket struct {
	*builder
	dense       bool
	numbers     int  // of each value: 0 in a pattern, and 2 if it is complex
	triangular  bool // a dense column is written only from the diagonal down
	skipped     int  // then, how far below the diagonal it starts
	row, column int  // of the next dense entry
}

func readMatrixMarket(text string, o Options) (*network.Network, error) {
	first, _, _ := strings.Cut(text, "\n")
	m, err := openMatrixMarket(strings.Fields(strings.ToLower(first)), o)
	if err != nil {
		return nil, err
	}
	left, last := -1, 1
	for number, line := range lines(text) {
		switch f := strings.Fields(line); {
		case len(f) == 0 || line[0] == '%':
			continue
		case left < 0:
			left, err = m.sizes(number, f)
		case left == 0:
			err = network.ErrorAt(number, "more entries than the line of sizes says")
		default:
			err = m.line(number, f)
			left--
		}
		if err != nil {
			return nil, err
		}
		last = number
	}
	if left != 0 {
		return nil, network.ErrorAt(last, "the file ends before its last entry")
	}
	return m.finishMatrix()
}

func openMatrixMarket(banner []string, o Options) (*matrixMarket, error) {
	if len(banner) != 5 || banner[1] != "matrix" || banner[2] != "coordinate" && banner[2] != "array" {
		return nil, network.ErrorAt(1, "expected a banner such as %%%%MatrixMarket matrix coordinate real symmetric")
	}
	field, symmetry := banner[3], banner[4]
	m := &matrixMarket{builder: newBuilder(o), dense: banner[2] == "array", numbers: 1, column: 1}
	switch field {
	case "pattern":
		m.numbers = 0
	case "complex":
		m.numbers = 2
	}
	switch symmetry {
	case "general":
	case "skew-symmetric":
		m.triangular, m.skipped = true, 1
	case "symmetric", "hermitian":
		m.triangular = true
	default:
		return nil, network.ErrorAt(1, "%.40q is no kind of symmetry", symmetry)
	}
	if (field == "complex" || symmetry == "skew-symmetric") && o.Capacity != NoCapacity {
		return nil, capacityError{network.ErrorAt(1, "a %s %s matrix has no capacities", field, symmetry)}
	}
	m.row = m.top()
	return m, nil
}

// top is the first row that is written of the present column.
func (m *matrixMarket) top() int {
	if !m.triangular {
		return 1
	}
	return m.column + m.skipped
}

// sizes declares the nodes, and returns the number of entries.
func (m *matrixMarket) sizes(line int, f []string) (int, error) {
	if m.dense && len(f) != 2 || !m.dense && len(f) != 3 || f[0] != f[1] {
		return 0, network.ErrorAt(line, "expected the sizes of a square matrix")
	}
	if err := m.number(line, f[0]); err != nil {
		return 0, err
	}
	switch n := len(m.Nodes); {
	case !m.dense:
		return count(line, f[2], "entries", network.MaxPairs)
	case !m.triangular:
		return n * n, nil
	default:
		return n*(n+1)/2 - m.skipped*n, nil
	}
}

func (m *matrixMarket) line(number int, f []string) error {
	given := len(f)
	if m.dense {
		f = append([]string{strconv.Itoa(m.row), strconv.Itoa(m.column)}, f...)
		m.row++
		if m.row > len(m.Nodes) {
			m.column++
			m.row = m.top()
		}
	}
	if len(f) != 2+m.numbers {
		return network.ErrorAt(number, "%d numbers do not make an entry of the matrix that line 1 announces", given)
	}
	value := "1"
	if m.numbers > 0 {
		value = f[2]
	}
	if m.numbers == 2 && isZero(value) {
		value = f[3]
	}
	return m.entry(number, f[0], f[1], value)
}

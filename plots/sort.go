package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"pliable/plots/internal/tabular"
)

// sortRows orders the rows of a table by the columns of its exact twin, whose cells have all their digits.
// A key with a minus in front sorts downwards. Unknown cells go last either way, and a total stays last.
func sortRows(t *tabular.Table, exact tabular.Table, keys []string) error {
	order := make([]int, len(t.Rows))
	for i := range order {
		order[i] = i
	}
	sorted := order
	if t.Total {
		sorted = order[:len(order)-1]
	}
	for _, key := range slices.Backward(keys) {
		name, downwards := strings.CutPrefix(key, "-")
		column, err := findColumn(exact, name)
		if err != nil {
			return err
		}
		slices.SortStableFunc(sorted, func(a, b int) int {
			return compareCells(exact.Rows[a][column], exact.Rows[b][column], downwards)
		})
	}
	rows := slices.Clone(t.Rows)
	for i, from := range order {
		t.Rows[i] = rows[from]
	}
	return nil
}

// findColumn takes a column's whole heading in CSV, or its last part if only one column has that.
func findColumn(t tabular.Table, name string) (int, error) {
	headings := t.Headings()
	if at := slices.Index(headings, name); at >= 0 {
		return at, nil
	}
	at := slices.Index(t.Header, name)
	if at < 0 || slices.Contains(t.Header[at+1:], name) {
		return 0, fmt.Errorf("cannot sort by %q; the table's columns are %q", name, headings)
	}
	return at, nil
}

func compareCells(a, b string, downwards bool) int {
	if a == "" || b == "" {
		return len(b) - len(a)
	}
	if downwards {
		a, b = b, a
	}
	if x, y := parse(a), parse(b); !math.IsNaN(x) || !math.IsNaN(y) {
		return cmp.Compare(x, y)
	}
	return strings.Compare(a, b)
}

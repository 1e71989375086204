package plots

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pliable/experiments/results"
	"pliable/internal/tabular"
)

// A Query describes a table. Columns are named as in results.csv and timings.csv; there are also
// excess (k − λ), algorithm, cost and seconds. A query that names algorithm is about algorithms.csv.
type Query struct {
	Rows, Columns []string // what to group by, down and across
	Where         []string // conditions such as "n>=50" or "cost_model=unit,distance"
	Values        []string // by default ratio
	// Statistics are count, missing, mean, interval, median, p95, min and max, and against
	// WGMV wins, ties and losses. One may be of its own value, as in "max:bound_best".
	Statistics     []string
	Instances      bool // a row for each instance, and no statistics
	Caption, Label string
}

// Table writes a table of the rows of result folders as text, csv, md or tex.
func Table(w io.Writer, format string, q Query, folders ...string) error {
	s, err := load(folders...)
	if err != nil {
		return err
	}
	t, err := s.table(q, format == "csv")
	if err != nil {
		return err
	}
	text, known := map[string]func() string{"text": t.Text, "md": t.Markdown, "tex": t.LaTeX, "csv": func() string {
		return t.CSV(func(cell string) string {
			cell, _ = results.Text(cell).MarshalCSV() // it never fails
			return cell
		})
	}}[format]
	if !known {
		return fmt.Errorf("unknown format %q; use text, csv, md or tex", format)
	}
	_, err = io.WriteString(w, text())
	return err
}

func checkColumns(names ...string) error {
	for _, name := range names {
		if columns()[name] == nil {
			return fmt.Errorf("there is no column %q; they are %s", name, strings.Join(slices.Sorted(maps.Keys(columns())), ", "))
		}
	}
	return nil
}

// condition reads one of Where. It compares numbers where both sides are numbers.
func condition(text string) (name string, holds func(record) bool, err error) {
	parts := regexp.MustCompile(`^\s*(\w+)\s*(<=|>=|!=|==?|<|>)\s*(.*?)\s*$`).FindStringSubmatch(text)
	if parts == nil {
		return "", nil, fmt.Errorf("%q is not a condition such as n>=50 or cost_model=unit", text)
	}
	name, sign, value := parts[1], parts[2], parts[3]
	if sign[0] == '<' || sign[0] == '>' {
		if math.IsNaN(parse(value)) {
			return "", nil, fmt.Errorf("%q compares with %q, which is not a number", text, value)
		}
		return name, func(r record) bool {
			x, limit := r.number(name), parse(value)
			return sign[0] == '<' && x < limit || sign[0] == '>' && x > limit || len(sign) == 2 && x == limit
		}, checkColumns(name)
	}
	return name, func(r record) bool {
		cell := r.cell(name)
		return (sign != "!=") == slices.ContainsFunc(append(strings.Split(value, ","), value), func(one string) bool { return cell == one || parse(cell) == parse(one) })
	}, checkColumns(name)
}

// selection returns the records that a query is about.
func (s *source) selection(q Query) ([]record, error) {
	named, records := slices.Concat(q.Rows, q.Columns, q.Values), s.instances
	var tests []func(record) bool
	for _, text := range q.Where {
		name, holds, err := condition(text)
		if err != nil {
			return nil, err
		}
		named, tests = append(named, name), append(tests, holds)
	}
	if slices.Contains(named, "algorithm") {
		if records = s.algorithms; records == nil {
			return nil, errors.New("no algorithm was run beside WGMV; repeat the run with --algorithm greedy, say")
		}
	}
	if err := checkColumns(named...); err != nil {
		return nil, err
	}
	for _, holds := range tests {
		records = filter(records, holds)
	}
	if len(records) == 0 {
		return nil, errors.New("no row meets the conditions")
	}
	return records, nil
}

// table makes every table. With exact set, it keeps all digits and the columns' own names.
func (s *source) table(q Query, exact bool) (t tabular.Table, err error) {
	records, err := s.selection(q)
	if err != nil {
		return t, err
	}
	if q.Instances {
		t = instanceTable(records, q, exact)
	} else if t, err = pivot(records, q, exact); err != nil {
		return t, err
	}
	t.Name, t.Label = "results", q.Label
	return t, nil
}

func (q Query) where() string {
	if q.Where == nil {
		return ""
	}
	return " Only where " + strings.NewReplacer("=", " = ", "<=", " ≤ ", ">=", " ≥ ").Replace(strings.ReplaceAll(strings.Join(q.Where, " and "), "_", " ")) + "."
}

// instanceTable shows, of the labels that tell rows apart, only those that vary.
func instanceTable(records []record, q Query, exact bool) tabular.Table {
	names := slices.Concat([]string{"instance"}, q.Rows, q.Columns)
	for _, name := range []string{"family", "cost_model", "link_model", "seed", "ties", "algorithm"} {
		if len(levels(records, name)) > 1 && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	t := tabular.Table{Names: len(names), Caption: cmp.Or(q.Caption, "The instances. WGMV is the cost of its cover, LP the optimum of the relaxation, and OPT the proved optimum."+q.where())}
	values := q.Values
	if values == nil {
		values = []string{"n", "lambda", "k", "p", "q", "wgmv_cost", "lp_opt", "ilp_opt", "ratio", "total_seconds"}
		if records[0].algorithm != nil {
			values = []string{"n", "lambda", "k", "p", "q", "cost", "lp_opt", "ilp_opt", "ratio", "seconds"}
		}
		values = slices.DeleteFunc(values, func(name string) bool {
			return len(name) == 1 && levels(records, name) == nil || name == "lambda" && levels(records, name) == nil
		})
	}
	for _, name := range slices.Concat(names, values) {
		t.Header = append(t.Header, title(name, records, exact))
	}
	for _, r := range records {
		var row []string
		for i, name := range slices.Concat(names, values) {
			if cell := r.cell(name); exact || i < len(names) || math.IsNaN(parse(cell)) && cell != "" {
				row = append(row, cell)
			} else {
				row = append(row, format(name, parse(cell)))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func title(name string, records []record, exact bool) string {
	if exact {
		return name
	} else if name == "ratio" && records[0].algorithm != nil {
		return "cost / OPT"
	}
	return heading(name)
}

const dash = "–"

// format gives the numbers of one column equally many decimals where that is usual.
func format(name string, x float64) string {
	switch {
	case math.IsNaN(x):
		return dash
	case strings.HasPrefix(name, "bound"):
		return strconv.FormatFloat(x, 'f', 2, 64)
	case strings.HasSuffix(name, "seconds") && x < 0.001:
		return strconv.FormatFloat(x, 'f', 5, 64)
	case strings.HasPrefix(name, "ratio") || strings.HasSuffix(name, "seconds") || name == "integrality_gap":
		return strconv.FormatFloat(x, 'f', 3, 64)
	case math.Abs(x) >= 100:
		return strings.TrimSuffix(strconv.FormatFloat(x, 'f', 1, 64), ".0")
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"pliable/plots/internal/tabular"
)

// A pivotTable is a table of statistics while it is made.
type pivotTable struct {
	Query
	tabular.Table
	all      []record
	measures []measure
	across   []group
	exact    bool
}

// pivot groups the records down and across, and ends with a row for them all.
func pivot(all []record, q Query, exact bool) (tabular.Table, error) {
	records := filter(all, record.counts)
	measures, err := q.measures(exact)
	if err != nil {
		return tabular.Table{}, err
	}
	if q.Rows == nil {
		q.Rows = []string{"dataset"}
	}
	shown, apart := slices.Concat(q.Rows, q.Columns), 0
	if at := slices.Index(shown, "algorithm"); at >= 0 && !slices.Contains(shown, "status") {
		records, apart = setApart(records, slices.Delete(shown, at, at+1)...)
	}
	l := &pivotTable{Query: q, all: all, measures: measures, across: groupBy(records, q.Columns...), exact: exact}
	l.addHeader()
	down := groupBy(records, q.Rows...)
	for _, line := range down {
		l.addRow(line)
	}
	// A mean over different algorithms, rules or cost models would describe none of them.
	unpoolable := func(name string) bool { return name == "algorithm" || name == "ties" || name == "cost_model" }
	l.Total = len(down) > 1 && !slices.ContainsFunc(q.Rows, unpoolable)
	if l.Total {
		l.addRow(group{key: append([]string{"all"}, slices.Repeat([]string{" "}, len(q.Rows)-1)...), records: records})
	}
	l.Table.Caption = cmp.Or(q.Caption, caption(all, q, measures)+l.counts(records)) + cautions(records, down, q)
	if apart > 0 {
		l.Table.Caption += fmt.Sprintf(" Counts and values are of the instances that every algorithm covered, "+
			"which leaves out %d.", apart)
	}
	return l.Table, nil
}

func (l *pivotTable) addHeader() {
	l.Names, l.Groups = len(l.Query.Rows), []tabular.Group{{Span: len(l.Query.Rows)}}
	for _, name := range l.Query.Rows {
		l.Header = append(l.Header, title(name, l.all, l.exact))
	}
	for _, g := range l.across {
		for _, m := range l.measures {
			l.addColumn(l.groupTitle(g, m), m)
		}
	}
}

// groupTitle says which records, and if need be which value, a column is about.
func (l *pivotTable) groupTitle(g group, m measure) string {
	var parts []string
	for i, name := range l.Columns {
		part := cmp.Or(g.key[i], dash)
		if !math.IsNaN(parse(g.key[i])) {
			part = title(name, l.all, l.exact) + " = " + part
		}
		parts = append(parts, part)
	}
	severalValues := slices.ContainsFunc(l.measures, func(other measure) bool { return other.value != m.value })
	if severalValues || l.Columns == nil && !l.exact {
		parts = append(parts, title(m.value, l.all, l.exact))
	}
	return strings.Join(parts, ", ")
}

func (l *pivotTable) addColumn(groupTitle string, m measure) {
	if len(l.measures) == 1 && l.Columns != nil { // the caption names the one statistic
		l.Header, l.Groups = append(l.Header, groupTitle), nil
		return
	}
	header := m.statistic
	if header == "interval" {
		header = "95% interval"
	}
	l.Header = append(l.Header, header)
	if len(l.Groups) > 1 && last(l.Groups).Title == groupTitle {
		l.Groups[len(l.Groups)-1].Span++
	} else {
		l.Groups = append(l.Groups, tabular.Group{Title: groupTitle, Span: 1})
	}
}

func (l *pivotTable) addRow(line group) {
	var row []string
	for _, name := range line.key {
		if name == "" && !l.exact {
			name = dash
		}
		row = append(row, strings.TrimSpace(name))
	}
	cells := map[string][]record{}
	for _, cell := range groupBy(line.records, l.Columns...) {
		cells[strings.Join(cell.key, "\x00")] = cell.records
	}
	for _, g := range l.across {
		for _, m := range l.measures {
			row = append(row, m.of(cells[strings.Join(g.key, "\x00")], l.exact))
		}
	}
	l.Table.Rows = append(l.Table.Rows, row)
}

// Package tabular writes one table as text, CSV, LaTeX and Markdown. Its cells are plain
// text, and stay that in each.
package tabular

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"pliable/internal/text/words"
)

// A Table has names in its first columns and numbers in the others.
type Table struct {
	Name    string // of its files, and by default of its LaTeX label
	Label   string
	Names   int // how many columns hold names, if more than one
	Caption string
	Groups  []Group // a line above the header, or nil
	Header  []string
	Rows    [][]string
	Total   bool // the last row sums up the others
	Block   int  // if not 0, so many rows belong together

	LaTeXCaption string // stands before Caption in LaTeX, and is the one text that is not escaped
}

// BeginsBlock reports whether a gap stands above a row.
func (t Table) BeginsBlock(row int) bool { return t.Block > 0 && row > 0 && row%t.Block == 0 }

// A Group spans columns. Those of a table span all of its columns, in order.
type Group struct {
	Title string
	Span  int
}

// Markdown returns the table with its caption.
func (t Table) Markdown() string {
	lines := t.lines()
	widths := make([]int, len(t.Header))
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(markdown(cell)), 3)
		}
	}
	var out strings.Builder
	for at, line := range lines {
		fmt.Fprintf(&out, "| %-*s |", widths[0], markdown(line[0]))
		for i := 1; i < len(line); i++ {
			fmt.Fprintf(&out, " %*s |", widths[i], markdown(line[i]))
		}
		out.WriteString("\n")
		if at == 0 {
			fmt.Fprintf(&out, "|:%s|", strings.Repeat("-", widths[0]+1))
			for _, width := range widths[1:] {
				fmt.Fprintf(&out, "%s:|", strings.Repeat("-", width+1))
			}
			out.WriteString("\n")
		}
	}
	return out.String() + "\n" + markdown(t.Caption) + "\n"
}

func markdown(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case strings.ContainsRune("<>&", r):
			out.WriteString(map[rune]string{'<': "&lt;", '>': "&gt;", '&': "&amp;"}[r])
		case strings.ContainsRune("\\`*_[]|~$", r):
			out.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			out.WriteByte(' ')
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

func (t Table) lines() [][]string { return append([][]string{t.Headings()}, t.Rows...) }

// Headings returns the header, with each column's group in it.
func (t Table) Headings() []string {
	var header []string
	for _, g := range t.Groups {
		for range g.Span {
			header = append(header, strings.TrimPrefix(g.Title+": "+t.Header[len(header)], ": "))
		}
	}
	return append(header, t.Header[len(header):]...)
}

var plainNumber = regexp.MustCompile(`^-?\d+(\.\d+)?(e[+-]\d+)?$`)

// CSV returns the table without its caption. protect keeps a cell of text from being taken for a formula.
func (t Table) CSV(protect func(string) string) string {
	var out strings.Builder
	w := csv.NewWriter(&out)
	for at, line := range t.lines() {
		line = slices.Clone(line)
		for i, cell := range line {
			isValue := at > 0 && i >= max(1, t.Names)
			if !isValue || !plainNumber.MatchString(cell) {
				line[i] = protect(cell)
			}
		}
		_ = w.Write(line) // a builder cannot fail
	}
	w.Flush()
	return out.String()
}

// Text returns the table for a terminal, with its caption.
func (t Table) Text() string {
	var out strings.Builder
	w := words.Table(&out)
	var titles []string
	for _, g := range t.Groups {
		titles = append(append(titles, g.Title), make([]string, g.Span-1)...)
	}
	for _, line := range append([][]string{titles, t.Header}, t.Rows...) {
		cells := make([]string, len(line))
		for i, cell := range line {
			cells[i] = words.Printable(cell)
		}
		if line != nil {
			words.Say(w, "%s", strings.Join(cells, "\t"))
		}
	}
	_ = w.Flush() // a builder cannot fail
	text := regexp.MustCompile(`(?m) +$`).ReplaceAllString(out.String(), "")
	return text + "\n" + words.Printable(t.Caption) + "\n"
}

// IsConstant reports whether all rows have the same cell in a column.
func (t Table) IsConstant(column int) bool {
	return !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[column] != t.Rows[0][column] })
}

// Drop removes a column from a table without groups.
func (t *Table) Drop(column int) {
	if column < t.Names {
		t.Names--
	}
	t.Header = slices.Delete(t.Header, column, column+1)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Delete(row, column, column+1)
	}
}

// Package tabular writes one table as LaTeX and as Markdown. Its cells are plain
// text, and stay that in both.
package tabular

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Table has names in its first column and numbers in the others.
type Table struct {
	Name    string // of its files, and its LaTeX label
	Caption string
	Groups  []Group // a line above the header, or nil
	Header  []string
	Rows    [][]string
	Total   bool // the last row sums up the others
}

// A Group spans columns. Those of a table span all of its columns, in order.
type Group struct {
	Title string
	Span  int
}

// Markdown returns the table with its caption.
func (t Table) Markdown() string {
	var header []string
	for _, g := range t.Groups {
		for range g.Span {
			header = append(header, strings.TrimPrefix(g.Title+": "+t.Header[len(header)], ": "))
		}
	}
	lines := append([][]string{append(header, t.Header[len(header):]...)}, t.Rows...)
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
		if out.WriteString("\n"); at == 0 {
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

package tabular

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Widths are in points of TeX, for \small type in a 10-point document. The column and
// the page are those of LaTeX's two-column article, which are below 3.4 and 7 inches.
const (
	columnWidth, pageWidth = 229.0, 468.0
	cellPadding            = 6.0
	widestCell             = 150.0 // a longer text is broken into lines
	em                     = 9.25
)

// width is a little above that of Computer Modern.
func width(text string) (sum float64) {
	for _, r := range norm.NFD.String(text) {
		switch {
		case unicode.Is(unicode.Mn, r):
		case strings.ContainsRune(".,:;!'`il[]|", r):
			sum += 0.28
		case strings.ContainsRune(" -()fjtrsI", r):
			sum += 0.4
		case strings.ContainsRune("0123456789aceogz/–*", r):
			sum += 0.5
		case strings.ContainsRune("bdhknpquvxyλβγ", r):
			sum += 0.58
		case strings.ContainsRune("mMW%#…@", r):
			sum += 1.05
		case r < unicode.MaxASCII || symbols[r] != "":
			sum += 0.8
		default:
			sum += 5.5 // it is written as a code point
		}
	}
	return sum * em
}

// wrap breaks a text into lines that fit a cell.
func wrap(text string) (lines []string) {
	line := ""
	for _, r := range norm.NFC.String(text) {
		if width(line+string(r)) > widestCell {
			lines, line = append(lines, line), ""
		}
		line += string(r)
	}
	return append(lines, line)
}

// width returns that of the table with some of its columns.
func (t Table) width(columns []int) (sum float64) {
	widths := map[int]float64{}
	for _, c := range columns {
		for _, row := range append([][]string{t.Header}, t.Rows...) {
			widths[c] = max(widths[c], min(widestCell, width(row[c]))+cellPadding)
		}
	}
	at := 0
	for _, g := range t.groupsOf(columns) {
		own := 0.0
		for _, c := range columns[at : at+g.Span] {
			own += widths[c]
		}
		sum, at = sum+max(own, min(widestCell, width(g.Title))+cellPadding), at+g.Span
	}
	return sum - cellPadding
}

// groupsOf returns the groups as far as they span the given columns.
func (t Table) groupsOf(columns []int) (groups []Group) {
	all, from := t.Groups, 0
	if all == nil {
		all = []Group{{Span: len(t.Header)}}
	}
	for _, g := range all {
		own := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c < from || c >= from+g.Span })
		if from += g.Span; len(own) > 0 {
			groups = append(groups, Group{g.Title, len(own)})
		}
	}
	return groups
}

// parts splits the columns into lists that each fit a page and begin with the names.
func (t Table) parts() (parts [][]int) {
	var names []int
	for c := 0; c < max(1, t.Names) && (c == 0 || t.width(append(slices.Clip(names), c)) < pageWidth-widestCell-cellPadding); c++ {
		names = append(names, c)
	}
	part := slices.Clip(names)
	for c := len(names); c < len(t.Header); c++ {
		if len(part) > len(names) && t.width(append(slices.Clip(part), c)) > pageWidth {
			parts, part = append(parts, part), slices.Clip(names)
		}
		part = append(part, c)
	}
	return append(parts, part)
}

package tabular

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Widths are in points of TeX, for \small type in a 10-point document. The column is that of
// LaTeX's two-column article. The page is 140 mm, as in LIPIcs, and so narrower than two such columns.
const (
	columnWidth, pageWidth = 229.0, 398.0
	cellPadding            = 6.0
	widestCell             = 120.0 // a longer text is broken into lines
	em                     = 9.25
)

// A size is one of type, with its width against that of \small.
type size struct {
	command string
	scale   float64
}

var sizes = []size{{`\small`, 1}, {`\footnotesize`, 0.92}, {`\scriptsize`, 0.865}}

// fit returns the largest type in which the table fits a page. If the table must be split anyway,
// it returns the largest in which each part can repeat all the names, or else the usual one.
func (t measured) fit() (size, [][]int) {
	all := firstColumns(len(t.Header))
	for _, s := range sizes {
		if t.width(all)*s.scale <= pageWidth {
			return s, [][]int{all}
		}
	}
	for _, s := range sizes {
		if t.namesWithin(pageWidth/s.scale) >= t.Names {
			return s, t.parts(t.Names, pageWidth/s.scale)
		}
	}
	const roomForNames = pageWidth * 2 / 3 // or each part would have a single new column
	return sizes[0], t.parts(t.namesWithin(roomForNames), pageWidth)
}

// namesWithin returns how many of the names fit a width beside any one other column. The first always stays.
func (t measured) namesWithin(width float64) int {
	names := []int{0}
	for c := 1; c < t.Names && t.width(append(names, c))+slices.Max(t.widths[c:]) <= width; c++ {
		names = append(names, c)
	}
	return len(names)
}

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
	text = norm.NFC.String(text)
	if width(text) <= widestCell {
		return []string{text}
	}
	line := ""
	for _, r := range text {
		if width(line+string(r)) > widestCell {
			lines = append(lines, line)
			line = ""
		}
		line += string(r)
	}
	return append(lines, line)
}

// A measured table knows the sizes of its cells, which take one pass over it to find.
type measured struct {
	Table
	widths  []float64 // of each column, with its padding
	heights []int     // of each row, in lines
}

func measure(t Table) measured {
	m := measured{Table: t, widths: make([]float64, len(t.Header))}
	widen := func(row []string) (lines int) {
		lines = 1
		for c, cell := range row {
			own := width(cell)
			m.widths[c] = max(m.widths[c], min(widestCell, own)+cellPadding)
			if own > widestCell {
				lines = max(lines, len(wrap(cell)))
			}
		}
		return lines
	}
	widen(t.Header)
	for _, row := range t.Rows {
		m.heights = append(m.heights, widen(row))
	}
	return m
}

// width returns that of the table with some of its columns.
func (t measured) width(columns []int) (sum float64) {
	at := 0
	for _, g := range t.groupsOf(columns) {
		own := 0.0
		for _, c := range columns[at : at+g.Span] {
			own += t.widths[c]
		}
		sum += max(own, min(widestCell, width(g.Title))+cellPadding)
		at += g.Span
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
		from += g.Span
		if len(own) > 0 {
			groups = append(groups, Group{g.Title, len(own)})
		}
	}
	return groups
}

// parts splits the columns into as few lists as fit a width, and as evenly as it can, so that no float is left
// with a column or two. Each list begins with the repeated columns.
func (t measured) parts(repeated int, width float64) [][]int {
	names := firstColumns(repeated)
	parts := t.fill(names, width)
	for ; width > columnWidth; width -= em {
		if narrower := t.fill(names, width); len(narrower) == len(parts) {
			parts = narrower
		}
	}
	return parts
}

// fill splits the columns into lists that each fit a width and begin with the names.
func (t measured) fill(names []int, width float64) (parts [][]int) {
	part := slices.Clip(names)
	for c := len(names); c < len(t.Header); c++ {
		if len(part) > len(names) && t.width(append(slices.Clip(part), c)) > width {
			parts, part = append(parts, part), slices.Clip(names)
		}
		part = append(part, c)
	}
	return append(parts, part)
}

func firstColumns(count int) []int {
	columns := make([]int, count)
	for c := range columns {
		columns[c] = c
	}
	return columns
}

package read

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"pliable/datasets/internal/network"
)

// A table is a list of node pairs as people save it.
type table struct {
	text      string // from the first line of data
	firstLine int
	delimiter rune     // ' ' for any run of white space
	header    []string // normalised, or nil if there is none
	guessed   bool     // no header names the ends
	width     int
	source    int
	target    int
	notes     *network.Network
	Options
}

var delimiters = []rune{'\t', ';', ',', '|', ' '}

func isComment(line string) bool {
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

// joinTuples puts together the cells of a name such as (0, 1).
func joinTuples(cells []string) []string {
	for i := 0; i < len(cells); i++ {
		for j, depth := i, 0; j < len(cells) && strings.HasPrefix(cells[i], "("); j++ {
			if depth += strings.Count(cells[j], "(") - strings.Count(cells[j], ")"); depth <= 0 {
				cells = slices.Replace(cells, i, j+1, strings.Join(cells[i:j+1], ", "))
				break
			} else if j > i+8 {
				break
			}
		}
	}
	return cells
}

// tupleEnd returns the length of the tuple that starts a line, or 0.
func tupleEnd(line string) int {
	for i, depth := 0, 0; i < min(len(line), 200) && line[0] == '('; i++ {
		if depth += map[byte]int{'(': 1, ')': -1}[line[i]]; depth == 0 {
			return i + 1
		}
	}
	return 0
}

// eachRow calls visit on the rows that hold anything, with trimmed cells and
// without the empty ones at the end. visit must not keep the slice.
func eachRow(text string, firstLine int, delimiter rune, visit func(line int, cells []string) error) error {
	if delimiter == ' ' {
		var cells []string
		for number, line := range lines(text) {
			if cells = splitWords(cells[:0], line); len(cells) > 0 {
				if err := visit(firstLine+number-1, cells); err != nil {
					return err
				}
			}
		}
		return nil
	}
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.Comment, r.FieldsPerRecord, r.ReuseRecord, r.LazyQuotes, r.TrimLeadingSpace = delimiter, '#', -1, true, true, delimiter != '\t'
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := r.FieldPos(0)
		for i, cell := range cells {
			if strings.Contains(cell, "\n") && strings.Count(cell, `"`)%2 == 1 || strings.HasSuffix(cell, "\n") {
				return network.ErrorAt(firstLine+line-1, "a quotation mark is not closed where its cell ends")
			}
			cells[i] = strings.TrimFunc(cell, isBlank)
		}
		if delimiter == ',' {
			cells = joinTuples(cells)
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 {
			if err := visit(firstLine+line-1, cells); err != nil {
				return err
			}
		}
	}
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// splitWords splits at white space, but not inside "quotes", a (tuple) or a closing {dictionary}.
func splitWords(cells []string, line string) []string {
	if isComment(line) {
		return cells
	}
	for line != "" && line[0] != '#' && line != "%" && !strings.HasPrefix(line, "% ") {
		tuple := tupleEnd(line)
		end := tuple + strings.IndexFunc(line[tuple:], isBlank)
		if end < tuple || line[0] == '{' {
			end = len(line)
		}
		cell := line[:end]
		if line[0] == '"' {
			if quoted, _, closed := strings.Cut(line[1:], `"`); closed {
				cell, end = quoted, len(quoted)+2
			}
		}
		if end > 0 && cell != "{}" {
			cells = append(cells, cell)
		}
		line = strings.TrimLeftFunc(line[end:], isBlank)
	}
	return cells
}

func split(line string, delimiter rune) (cells []string) {
	_ = eachRow(line, 1, delimiter, func(_ int, row []string) error { // a line that fails has no cells
		cells = slices.Clone(row)
		return nil
	})
	return cells
}

var (
	unitSuffix = pattern(`\s*[(\[].*[)\]]$`)
	endNames   = [2]func() *regexp.Regexp{
		pattern(`^(node|vertex)?(source|src|from|u|i|start|origin|tail|first|left|von)(node|vertex|site|city)?(id|name)?$|^(node|vertex|site|city|router|end|endpoint|id|name)(1|a)$`),
		pattern(`^(node|vertex)?(target|tgt|dst|dest|destination|sink|to|v|j|end|head|second|right|nach)(node|vertex|site|city)?(id|name)?$|^(node|vertex|site|city|router|end|endpoint|id|name)(2|b|z)$`),
	}
)

// columnName drops letter case, a unit in brackets, and word separators.
func columnName(cell string) string {
	return strings.Map(func(r rune) rune {
		if isBlank(r) || r == '_' || r == '-' || r == '.' {
			return -1
		}
		return unicode.ToLower(r)
	}, unitSuffix().ReplaceAllString(cell, ""))
}

func isNumber(cell string) bool {
	return strings.ContainsAny(cell, "0123456789") && strings.Trim(cell, "0123456789.,+-eE' \u00a0\u202f") == ""
}

type sampleLine struct {
	number, offset int
	text           string
}

// openTable finds the delimiter, the header and the start of the data.
func openTable(text string, notes *network.Network, o Options) (*table, error) {
	var sample []sampleLine
	number, offset, filled := 0, 0, 0
	for line := range strings.Lines(text) {
		if number++; strings.Trim(line, " \t\n,;|\"") != "" && !strings.HasPrefix(line, "sep=") {
			if filled++; len(sample) < 200 {
				sample = append(sample, sampleLine{number, offset, strings.TrimSuffix(line, "\n")})
			}
		}
		offset += len(line)
	}
	if filled > network.MaxPairs+len(sample) {
		return nil, network.ErrorAt(number, "more rows than the limit of %d edges or links", network.MaxPairs)
	}
	t := &table{notes: notes, target: 1, Options: o}
	var at int
	var err error
	if !o.says("no-header") {
		at, err = t.findHeader(sample)
	}
	if err == nil && t.header == nil {
		at, err = t.guessLayout(sample)
	}
	if err != nil {
		return nil, err
	}
	if at < len(sample) {
		t.text, t.firstLine = text[sample[at].offset:], sample[at].number
	}
	return t, nil
}

// findHeader looks for a line that names both ends, and returns the place of the next.
func (t *table) findHeader(sample []sampleLine) (int, error) {
	for at, line := range sample[:min(len(sample), 30)] {
		for _, delimiter := range delimiters {
			cells := split(strings.TrimLeft(line.text, "#% "), delimiter)
			header := make([]string, len(cells))
			for i, cell := range cells {
				header[i] = columnName(cell)
			}
			source, target := slices.IndexFunc(header, endNames[0]().MatchString), slices.IndexFunc(header, endNames[1]().MatchString)
			if source < 0 || target < 0 || slices.ContainsFunc(cells, isNumber) {
				continue
			}
			rest := slices.DeleteFunc(slices.Clone(sample[at+1:]), func(l sampleLine) bool { return isComment(l.text) })
			if (delimiter == ' ' || isComment(line.text)) && len(rest) > 0 && len(split(rest[0].text, delimiter)) != len(cells) {
				continue // prose, such as "links from a to b"
			}
			if len(cells) == 2 && !t.says("header") && !isComment(line.text) && namesRecur(cells, delimiter, slices.Concat(sample[:at], rest)) {
				t.notes.Note("line %d could be a header, but its names are nodes elsewhere, so it is read as a pair; --read-as header passes over it", line.number)
				return 0, nil
			}
			for _, above := range sample[:at] {
				if row := split(above.text, delimiter); len(row) == len(cells) && len(row) > 2 && isNumber(row[len(row)-1]) {
					return 0, network.ErrorAt(above.number, "this looks like data, but the header is below it, at line %d", line.number)
				}
			}
			t.delimiter, t.header, t.width, t.source, t.target = delimiter, header, len(header), source, target
			t.noteTitle(sample[:at])
			return at + 1, nil
		}
	}
	return 0, nil
}

func namesRecur(names []string, delimiter rune, others []sampleLine) bool {
	return slices.ContainsFunc(others, func(l sampleLine) bool {
		cells := split(l.text, delimiter)
		return len(cells) == 2 && !slices.Equal(cells, names) && (slices.Contains(cells, names[0]) || slices.Contains(cells, names[1]))
	})
}

func (t *table) noteTitle(above []sampleLine) {
	if at := slices.IndexFunc(above, func(l sampleLine) bool { return !isComment(l.text) }); at >= 0 {
		t.notes.Note("passing over the title at line %d: %.60q", above[at].number, above[at].text)
	}
}

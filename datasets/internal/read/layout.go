package read

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// guessLayout handles a table whose header, if it has one, is not a usual one.
// It returns the place in the sample at which the data begin.
func (t *table) guessLayout(sample []sampleLine) (int, error) {
	var data []int
	for at, line := range sample {
		if !isComment(strings.TrimSpace(line.text)) {
			data = append(data, at)
		}
	}
	if len(data) == 0 {
		return 0, network.ErrorAt(1, "the table has no rows")
	}
	if t.delimiter = guessDelimiter(sample, data); t.delimiter == 0 {
		return 0, network.ErrorAt(sample[data[0]].number, "expected two nodes, separated by a comma, a semicolon, a tab or spaces")
	}
	var rows [][]string
	for _, at := range data {
		if cells := split(sample[at].text, t.delimiter); len(cells) > 1 {
			rows = append(rows, cells)
		} else if rows == nil {
			data = data[1:]
		}
	}
	t.noteTitle(sample[:data[0]])
	line, first, last := sample[data[0]].number, rows[0], rows[len(rows)-1]
	t.width, t.guessed = max(len(first), len(last)), true
	if labelsRecur(rows) && !t.says("edge-list") {
		return 0, network.ErrorAt(line, "this looks like an adjacency matrix, but is not a square table of numbers with the same names above and beside it; mend it, or add --read-as edge-list")
	}
	konect := regexp.MustCompile(`^% *(sym|asym|bip) +\w+ *$`).FindStringSubmatch(sample[0].text)
	if konect != nil && konect[1] == "bip" {
		return 0, network.ErrorAt(1, "a bipartite KONECT file numbers both sides from 1; give the nodes of one side other names")
	} else if konect != nil && t.width == 4 {
		t.notes.Note("passing over the fourth column, which in KONECT is a time")
		return data[0], nil
	}
	headed := t.says("header") || !t.says("no-header") && isHeader(rows)
	if t.says("id-first") || hasIndex(rows, headed) {
		t.source, t.target = 1, 2
	}
	if t.width > t.target+2 && !headed {
		return 0, network.ErrorAt(line, "%d columns and no header, so it is unclear which is which; add a header such as source,target,cost, or --read-as adjacency-list", t.width)
	}
	if !headed {
		return data[0], nil
	}
	if t.notes.Note("line %d is taken as the header, with the ends in columns %d and %d", line, t.source+1, t.target+1); !isNumber(first[1]) {
		for _, cell := range first {
			t.header = append(t.header, columnName(cell))
		}
	} else {
		t.width = len(last)
	}
	return data[0] + 1, nil
}

// guessDelimiter returns the first that splits most lines, or 0.
func guessDelimiter(sample []sampleLine, data []int) (chosen rune) {
	best := 0
	for _, delimiter := range delimiters {
		score := 0
		for _, at := range data {
			cells := split(sample[at].text, delimiter)
			if len(cells) < 2 {
				continue
			}
			// "a b 2,5" and "a b {'x': 1, 'y': 2}" have commas, but not as delimiters.
			if delimiter != ',' || !strings.Contains(cells[0], "{") && (len(cells) != 2 || !network.IsDigits(cells[1]) || len(splitWords(nil, cells[0])) != 3) {
				score++
			}
		}
		if score > best && (best == 0 || 2*best < len(data)) {
			chosen, best = delimiter, score
		}
	}
	return chosen
}

func allNumbers(rows [][]string) bool {
	return !slices.ContainsFunc(rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(cell string) bool { return !isNumber(cell) })
	})
}

// isCounting reports whether a row is 0, 1, …, as pandas names columns.
func isCounting(row []string) bool {
	for i, cell := range row {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// isHeader reports whether the first row plainly differs from the others.
func isHeader(rows [][]string) bool {
	first, last := rows[0], rows[len(rows)-1]
	switch {
	case len(rows) == 1:
		return false
	case len(first) != len(last): // counts, above rows with values
		return len(first) == 2 && allNumbers(rows[:1]) && len(rows[1]) == len(last) && (first[1] == strconv.Itoa(len(rows)-1) || len(rows) > 190)
	case isCounting(first):
		return len(rows) > 2 && !slices.ContainsFunc(rows[1:], func(row []string) bool { return isNumber(row[0]) || isNumber(row[1]) })
	case first[0] == "", len(first) > 2 && isIDName(first[0]):
		return true
	}
	return isNumber(last[len(last)-1]) && !slices.ContainsFunc(first, isNumber) && (len(first) > 2 || allNumbers(rows[1:]))
}

func isIDName(cell string) bool {
	return regexp.MustCompile(`^((edge|link|line|branch|arc)(id|name|no|nr)?|id|index|key|no|nr|row)$`).MatchString(columnName(cell))
}

// hasIndex reports whether the first column plainly names the rows, and not nodes.
func hasIndex(rows [][]string, headed bool) bool {
	first, last := rows[0], rows[len(rows)-1]
	switch {
	case len(first) < 3 || strings.HasPrefix(first[2], "{"):
		return headed && first[0] == ""
	case headed && (first[0] == "" || isIDName(first[0])):
		return true
	case headed:
		rows = rows[1:]
	case first[0] == "0" && (len(first) > 3 || !isNumber(first[2])) && last[0] != "0" && network.IsDigits(last[0]): // as pandas writes
		return true
	}
	// Otherwise its cells must all differ, and the next two columns must share names that it lacks.
	var columns [3][]string
	for _, row := range rows {
		for i := range min(3, len(row)) {
			columns[i] = append(columns[i], row[i])
		}
	}
	meet := func(a, b []string) bool {
		return slices.ContainsFunc(a, func(cell string) bool { return slices.Contains(b, cell) })
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(columns[0])))) == len(rows)
	return distinct && len(rows) > 2 && meet(columns[1], columns[2]) && !meet(columns[0], columns[1]) && (len(first) > 3 || !allNumbers([][]string{columns[2]}))
}

// noteDoubts names the other reading of a table of numbers without a header.
func (t *table) noteDoubts(pairs []network.Pair, names []network.Node) {
	if t.header != nil || t.source > 0 || len(pairs) < 2 || t.says("no-header") || t.says("header") {
		return
	}
	top, _, _ := strings.Cut(t.text, "\n")
	first, rest := split(top, t.delimiter), strconv.Itoa(len(pairs)-1)
	const decide = "line %d is read as a pair of nodes, but could be %s; --read-as header passes over it in a network, and --read-as no-header keeps it"
	nodes, _ := strconv.Atoi(first[0])
	switch {
	case t.delimiter != ' ' && isCounting(first):
		t.notes.Note(decide, t.firstLine, "the header that pandas writes")
	case (first[1] == rest || first[0] == first[1] && first[len(first)-1] == rest) && nodes >= len(names)-2 && nodes <= 2*len(names):
		t.notes.Note(decide, t.firstLine, "the counts of nodes and edges")
	}
	start, bad := strconv.Atoi(first[0])
	counting := bad == nil && t.width > 2 && len(pairs) > 3
	for i := 0; i < len(pairs) && counting; i++ {
		counting = names[pairs[i].U].ID == strconv.Itoa(start+i)
	}
	if counting {
		t.notes.Note("the first column is read as nodes, but could number the rows; --read-as id-first takes the ends of a network's edges from the next two")
	}
}

// labelsRecur reports whether a top row names several of the rows below it, as in a matrix.
func labelsRecur(rows [][]string) bool {
	return slices.ContainsFunc(rows[:min(2, len(rows))], func(top []string) bool {
		count := 0
		for _, name := range top[1:] {
			if !isNumber(name) && slices.ContainsFunc(rows[1:], func(row []string) bool { return strings.EqualFold(row[0], name) }) {
				count++
			}
		}
		return count > 2 || len(top) > 4 && top[0] == "" && isCounting(top[1:]) && len(rows) > len(top)-3 && len(rows) < len(top)+3
	})
}

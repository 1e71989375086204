package read

import (
	"slices"
	"strconv"
	"strings"

	"pliable/datasets/internal/network"
)

// This file decides whether the first row of a table is a header, and whether its first column is an index, when
// no line has usual titles such as source,target. Only the contrast with the other cells can tell. Without a plain
// contrast the cells are data, and [table.noteDoubts] names the other reading.
//
// The rows are the first of the file, up to sampleLines. Each has at least two cells.

// isHeader reports whether the first row is no edge. The first case that fits its shape decides.
func isHeader(rows [][]string) bool {
	first, rest, last := rows[0], rows[1:], rows[len(rows)-1]
	switch {
	case len(rest) == 0:
		return false
	case len(first) < len(last): // the last is surely an edge, where the second may be a line of counts too
		return isLineOfCounts(first, rest)
	case countsFrom(0, first): // its cells are 0, 1, 2 and so on
		return isColumnNumbersAboveNames(rest)
	case startsWithIndexTitle(first):
		return true
	case slices.ContainsFunc(first, isNumber): // a title is a word, so this is a node or a value
		return false
	case len(first) == 2:
		return isWordsAboveNumberedNodes(rest)
	}
	return isWordAboveNumbers(first, rest) || isWordAboveLastValue(first, last)
}

// isLineOfCounts is for the numbers of nodes and edges, above edges with values:
//
//	2 1
//	1 2 7.5
//
// The second number must be that of the rows, unless the file may go on beyond the sample.
func isLineOfCounts(first []string, rest [][]string) bool {
	const nearlyFullSample = sampleLines * 9 / 10 // the remainder may have been comments
	countsRows := first[1] == strconv.Itoa(len(rest))
	mayGoOn := 1+len(rest) > nearlyFullSample
	evenRows := len(rest[0]) == len(rest[len(rest)-1])
	return len(first) == 2 && allNumbers(first) && evenRows && (countsRows || mayGoOn)
}

// isColumnNumbersAboveNames is for the titles 0, 1, … that pandas gives to columns without names:
//
//	0,1
//	Bonn,Kiel
//
// They could be an edge between the nodes 0 and 1, so at least two rows must follow, with no number for an end.
func isColumnNumbersAboveNames(rest [][]string) bool {
	ends := slices.Concat(columnOf(rest, 0), columnOf(rest, 1))
	return len(rest) > 1 && !slices.ContainsFunc(ends, isNumber)
}

// startsWithIndexTitle is for a first column that names the rows. Its title is empty, as pandas and R
// leave it, or is a word such as id with room for two ends after it:
//
//	,here,there       id,here,there
//	0,Bonn,Kiel       e1,Bonn,Kiel
func startsWithIndexTitle(first []string) bool {
	return first[0] == "" || len(first) > 2 && isIDName(first[0])
}

// isWordsAboveNumberedNodes is for two titles, where all other cells are numbers:
//
//	here,there
//	1,2
func isWordsAboveNumberedNodes(rest [][]string) bool { return allNumbers(slices.Concat(rest...)) }

// isWordAboveNumbers is for three or more titles, of which one has only numbers below it:
//
//	here,there,km
//	Bonn,Kiel,430
func isWordAboveNumbers(first []string, rest [][]string) bool {
	for at := range first {
		if cells := columnOf(rest, at); len(cells) > 0 && allNumbers(cells) {
			return true
		}
	}
	return false
}

// isWordAboveLastValue is for a last column of values with gaps, as long as the last row has a number there:
//
//	here,there,km
//	Bonn,Kiel,NA
//	Kiel,Ulm,750
func isWordAboveLastValue(first, last []string) bool {
	return len(first) == len(last) && isNumber(last[len(last)-1])
}

var idName = pattern(`^((edge|link|line|branch|arc)(id|name|no|nr)?|id|index|key|no|nr|row|unnamed:0)$`)

func isIDName(cell string) bool { return idName().MatchString(columnName(cell)) }

// hasIndex reports whether the first column plainly names the rows, and not nodes.
func hasIndex(rows [][]string, headed bool) bool {
	first, last := rows[0], rows[len(rows)-1]
	noRoomForIndex := len(first) < 3 || strings.HasPrefix(first[2], "{") // a dictionary follows the ends
	switch {
	case noRoomForIndex:
		return headed && first[0] == ""
	case headed:
		return startsWithIndexTitle(first) || isLabelsBeforeEnds(rows[1:], len(first))
	}
	return isRowNumbers(first, last) || isLabelsBeforeEnds(rows, len(first))
}

// isRowNumbers is for the index from 0 that pandas writes:
//
//	0,Bonn,Kiel
//	1,Kiel,Ulm
func isRowNumbers(first, last []string) bool {
	mayBeValuedEdge := len(first) == 3 && isNumber(first[2])
	return first[0] == "0" && last[0] != "0" && network.IsDigits(last[0]) && !mayBeValuedEdge
}

// isLabelsBeforeEnds is for three or more rows whose first cells all differ, and are not among the second cells,
// while the second and third columns share names:
//
//	e1,Bonn,Kiel
//	e2,Kiel,Ulm
func isLabelsBeforeEnds(rows [][]string, width int) bool {
	labelled := len(rows) > 2 && distinct(columnOf(rows, 0)) && shareNames(rows, 1, 2) && !shareNames(rows, 0, 1)
	mayBeValuedEdges := width == 3 && allNumbers(columnOf(rows, 2))
	return labelled && !mayBeValuedEdges
}

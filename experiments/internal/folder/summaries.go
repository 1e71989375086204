package folder

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gocarina/gocsv"

	"pliable/experiments/results"
)

// A grouping is a column that rows are summarised by.
type grouping struct {
	column string
	key    func(*results.Row) results.Number
	always bool // its file is there even if no row has the column
	since  int  // the version that brought it
}

var groupings = []grouping{
	{"k", func(r *results.Row) results.Number { return r.K }, true, 1},
	{"lambda", func(r *results.Row) results.Number { return r.Lambda }, true, 1},
	{"beta", func(r *results.Row) results.Number { return r.Beta }, true, 1},
	{"dataset", func(*results.Row) results.Number { return "" }, true, 1},
	{"beta_least", func(r *results.Row) results.Number { return r.BetaLeast }, false, 1},
	{"n", func(r *results.Row) results.Number { return r.N }, true, 2},
	{"excess", (*results.Row).Excess, true, 2},
	{"cost_model", func(r *results.Row) results.Number { return results.Number(r.CostModel) }, true, 2},
	{"ties", func(r *results.Row) results.Number { return results.Number(r.Ties) }, true, 2},
	{"p", func(r *results.Row) results.Number { return r.P }, false, 2},
	{"q", func(r *results.Row) results.Number { return r.Q }, false, 2},
}

type file struct {
	name string
	data []byte
}

// summaryFiles returns the ratio_by files and the effects that follow from rows, as a version writes them.
func summaryFiles(rows []results.Row, version int) ([]file, error) {
	var files []file
	for _, g := range groupings {
		used := g.always || slices.ContainsFunc(rows, func(r results.Row) bool { return g.key(&r) != "" })
		if g.since > version || !used {
			continue
		}
		data, err := g.summary(rows, version)
		if err != nil {
			return nil, err
		}
		files = append(files, file{"ratio_by_" + g.column + ".csv", data})
	}
	if version < effectsSince {
		return files, nil
	}
	data, err := gocsv.MarshalBytes(results.Effects(rows))
	return append(files, file{"effects.csv", data}), err
}

// effectsSince is the version that brought effects.csv.
const effectsSince = 3

// lastColumn is that of the summaries of each earlier version.
var lastColumn = map[int]string{1: "bound_best", 2: "tie_rules"}

func (g grouping) summary(rows []results.Row, version int) ([]byte, error) {
	const keyColumn = 1
	data, err := gocsv.MarshalBytes(results.Summarise(rows, g.key))
	if err != nil {
		return nil, err
	}
	table, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, err
	}
	width := len(table[0])
	if last, earlier := lastColumn[version]; earlier {
		width = slices.Index(table[0], last) + 1
	}
	table[0][keyColumn] = g.column
	for i := range table {
		table[i] = table[i][:width]
		if g.column == "dataset" { // the first column says that already
			table[i] = slices.Delete(table[i], keyColumn, keyColumn+1)
		}
	}
	var out bytes.Buffer
	err = csv.NewWriter(&out).WriteAll(table)
	return out.Bytes(), err
}

// CheckSummaries reports those of a folder's summaries that do not follow from its rows.
func CheckSummaries(dir string, rows []results.Row, version int) error {
	wanted, err := summaryFiles(rows, version)
	for _, file := range wanted {
		stored, unread := os.ReadFile(filepath.Join(dir, file.name))
		if unread != nil || !bytes.Equal(stored, file.data) {
			err = errors.Join(err, fmt.Errorf("%s is missing or is not the summary of results.csv", file.name))
		}
	}
	return err
}

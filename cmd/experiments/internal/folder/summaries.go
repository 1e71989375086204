package folder

import (
	"bytes"
	"encoding/csv"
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

// summaryFiles returns the ratio_by files that follow from rows, as a version writes them.
func summaryFiles(rows []results.Row, version int) ([]file, error) {
	const laterColumns = 4
	var files []file
	for _, g := range groupings {
		if g.since > version || !g.always && !slices.ContainsFunc(rows, func(r results.Row) bool { return g.key(&r) != "" }) {
			continue
		}
		data, err := gocsv.MarshalBytes(results.Summarise(rows, g.key))
		if err != nil {
			return nil, err
		}
		table, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil {
			return nil, err
		}
		table[0][1] = g.column
		for i := range table {
			if g.column == "dataset" {
				table[i] = slices.Delete(table[i], 1, 2)
			}
			if version == 1 {
				table[i] = table[i][:len(table[i])-laterColumns]
			}
		}
		var out bytes.Buffer
		if err := csv.NewWriter(&out).WriteAll(table); err != nil {
			return nil, err
		}
		files = append(files, file{"ratio_by_" + g.column + ".csv", out.Bytes()})
	}
	return files, nil
}

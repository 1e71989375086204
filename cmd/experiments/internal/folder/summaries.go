package folder

import (
	"bytes"
	"encoding/csv"
	"slices"

	"github.com/gocarina/gocsv"

	"pliable/experiments/results"
)

// A Grouping is a column that rows are summarised by.
type Grouping struct {
	Column string
	Key    func(*results.Row) results.Number
}

// The groupings.
var (
	ByK         = Grouping{"k", func(r *results.Row) results.Number { return r.K }}
	ByLambda    = Grouping{"lambda", func(r *results.Row) results.Number { return r.Lambda }}
	ByBeta      = Grouping{"beta", func(r *results.Row) results.Number { return r.Beta }}
	ByLeastBeta = Grouping{"beta_least", func(r *results.Row) results.Number { return r.BetaLeast }}
	ByDataset   = Grouping{"dataset", func(*results.Row) results.Number { return "" }}
)

// Known reports whether any row has the column.
func (g Grouping) Known(rows []results.Row) bool {
	return slices.ContainsFunc(rows, func(r results.Row) bool { return g.Key(&r) != "" })
}

// Lines returns the summaries that a table for people shows: one for each dataset,
// or one for each value of another column over all datasets.
func (g Grouping) Lines(rows []results.Row) []results.Summary {
	return slices.DeleteFunc(results.Summarise(rows, g.Key), func(s results.Summary) bool {
		return (s.Dataset == results.All) == (g.Column == ByDataset.Column)
	})
}

// Total returns the summary of all the rows, of which there must be some.
func Total(rows []results.Row) results.Summary {
	summaries := results.Summarise(rows, ByDataset.Key)
	return summaries[len(summaries)-1]
}

// A File is a name in a result folder with its content.
type File struct {
	Name string
	Data []byte
}

// SummaryFiles returns the ratio_by files that follow from rows.
func SummaryFiles(rows []results.Row) ([]File, error) {
	groupings := []Grouping{ByK, ByLambda, ByBeta, ByDataset}
	if ByLeastBeta.Known(rows) {
		groupings = append(groupings, ByLeastBeta)
	}
	var files []File
	for _, g := range groupings {
		data, err := gocsv.MarshalBytes(results.Summarise(rows, g.Key))
		if err != nil {
			return nil, err
		}
		table, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil {
			return nil, err
		}
		table[0][1] = g.Column
		for i := 0; i < len(table) && g.Column == ByDataset.Column; i++ {
			table[i] = slices.Delete(table[i], 1, 2)
		}
		var out bytes.Buffer
		if err := csv.NewWriter(&out).WriteAll(table); err != nil {
			return nil, err
		}
		files = append(files, File{"ratio_by_" + g.Column + ".csv", out.Bytes()})
	}
	return files, nil
}

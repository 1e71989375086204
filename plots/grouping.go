package plots

import (
	"slices"

	"pliable/experiments/results"
)

// A grouping is a column that rows are summarised by.
type grouping struct {
	Column string
	Key    func(*results.Row) results.Number
}

// The groupings.
var (
	groupK         = grouping{"k", func(r *results.Row) results.Number { return r.K }}
	groupLambda    = grouping{"lambda", func(r *results.Row) results.Number { return r.Lambda }}
	groupBeta      = grouping{"beta", func(r *results.Row) results.Number { return r.Beta }}
	groupLeastBeta = grouping{"beta_least", func(r *results.Row) results.Number { return r.BetaLeast }}
	groupDataset   = grouping{"dataset", func(*results.Row) results.Number { return "" }}
)

// Known reports whether any row has the column.
func (g grouping) Known(rows []results.Row) bool {
	return slices.ContainsFunc(rows, func(r results.Row) bool { return g.Key(&r) != "" })
}

// Lines returns the summaries that a table for people shows: one for each dataset,
// or one for each value of another column over all datasets.
func (g grouping) Lines(rows []results.Row) []results.Summary {
	return slices.DeleteFunc(results.Summarise(rows, g.Key), func(s results.Summary) bool {
		return (s.Dataset == results.All) == (g.Column == groupDataset.Column)
	})
}

// total returns the summary of all the rows, of which there must be some.
func total(rows []results.Row) results.Summary {
	summaries := results.Summarise(rows, groupDataset.Key)
	return summaries[len(summaries)-1]
}

// Package folders opens result folders. It needs no solver, and so no CLP.
package folders

import (
	"context"

	"pliable/experiments/internal/folder"
	"pliable/experiments/results"
)

// Contents are the lines of results.csv, timings.csv and algorithms.csv.
type Contents struct {
	Rows []results.Row
	// Timings has one for each row. Its times are 0 where they are unknown.
	Timings []results.Timing
	// Algorithms has WGMV's line and the others', for each instance on which others were run.
	// The Row of each is the number of its instance in Rows, from 1.
	Algorithms []results.AlgorithmRow
	// LacksRows says that a results.csv lacks rows of its plan: it was filtered, or a wider run is not finished.
	LacksRows bool
}

// Open reads the folders of any release. Several give what their merge would hold, but
// the paths of certificates and covers stay relative to the folder that each is in.
func Open(ctx context.Context, dirs ...string) (*Contents, error) {
	pool, err := folder.NewPool(ctx, dirs...)
	if err != nil {
		return nil, err
	}
	c := &Contents{LacksRows: pool.LacksRows()}
	c.Rows, c.Timings, c.Algorithms = folder.Lines(pool.Instances)
	return c, nil
}

// CorrectSummaries writes the ratio_by files and effects.csv of a finished run again, where they are not
// what its rows give. Those of an earlier release may be so. It returns the names of the files that it has changed.
func CorrectSummaries(ctx context.Context, dir string) (changed []string, err error) {
	return folder.CorrectSummaries(ctx, dir)
}

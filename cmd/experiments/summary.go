package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"pliable/experiments/results"
	"pliable/internal/text/words"
)

// printRun says how far the rows got, and where they are.
func printRun(w io.Writer, dir string, rows []results.Row) {
	byDataset := results.Summarise(rows, func(*results.Row) results.Number { return "" })
	total := byDataset[len(byDataset)-1]
	say(w, "%d instances: %d with a proved optimum, %d unsolved, %d with nothing to cover, %d with no cover.",
		total.Count, total.Solved, total.Unsolved, total.Trivial, total.Infeasible)
	if total.Repeats > 0 {
		say(w, "Rows that repeat one of these, and are not counted: %d.", total.Repeats)
	}
	if total.Solved > 0 {
		say(w, "The worst ratio is %s, on %s.", words.Fixed(total.RatioMax, 4), words.Printable(total.WorstInstance))
	}
	hitLimit := func(r results.Row) bool { return r.Status == results.TimeLimit || r.Status == results.MemoryLimit }
	if slices.ContainsFunc(rows, hitLimit) {
		say(w, "Repeat the command with a higher --time-limit or --memory-limit to retry the unsolved.")
	}
	say(w, "The results are in %s; open %s.", dir, filepath.Join(dir, "report.html"))
}

// failedRows is the error for the rows that failed, if any did.
func failedRows(rows []results.Row, attempts []results.AlgorithmRow) error {
	const most = 12
	var faults []string
	count := 0
	add := func(where string, detail results.Text) {
		fault := words.Printable(strings.TrimPrefix(where+": "+string(detail), ": "))
		count++
		if len(faults) < most && !slices.Contains(faults, fault) {
			faults = append(faults, fault)
		}
	}
	for _, r := range rows {
		if r.Status == results.Error && strings.Contains(string(r.Detail), string(r.Instance)) {
			add("", r.Detail)
		} else if r.Status == results.Error {
			add(r.Label(), r.Detail)
		}
	}
	for _, a := range attempts {
		r := &rows[max(1, a.Row)-1]
		if (a.Status == results.Error || a.Status == results.NoCover) && r.Status != results.Error {
			add(string(a.Algorithm)+" on "+r.Label(), a.Detail)
		}
	}
	if count == 0 {
		return nil
	}
	return failure(fmt.Errorf("%d rows have failed:\n  %s", count, strings.Join(faults, "\n  ")))
}

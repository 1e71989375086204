package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"pliable/cmd/experiments/internal/folder"
	"pliable/experiments/results"
	"pliable/internal/words"
)

// printRun prints the summary by β, or by dataset if the family has no β.
func printRun(w io.Writer, dir string, rows []results.Row) error {
	t, heading, by := words.Table(w), "dataset", folder.ByDataset
	if folder.ByBeta.Known(rows) {
		heading, by = "β", folder.ByBeta
	}
	say(t, "WGMV's cost over the optimum:\n\n%s\tinstances\tunsolved\tmean\tmedian\tmax\tbound\tworst instance", heading)
	line := func(label string, s results.Summary) {
		say(t, "%s\t%d\t%d\t%s\t%s\t%s\t%s\t%s", label, s.Count, s.Unsolved, short(s.RatioMean, 4), short(s.RatioMedian, 4), short(s.RatioMax, 4), short(s.BoundBest, 2), words.Printable(s.WorstInstance))
	}
	summaries := by.Lines(rows)
	const most = 20
	for _, s := range summaries[:min(len(summaries), most)] {
		if heading == "β" {
			line(cmp.Or(string(s.Key), "-"), s)
		} else {
			line(words.Printable(s.Dataset), s)
		}
	}
	if len(summaries) > most {
		say(t, "…\t\t\t\t\t\t\t")
	}
	total := folder.Total(rows)
	line("all", total)
	if total.Trivial+total.Infeasible > 0 {
		say(t, "\n%d instances have nothing to cover, and %d have no cover.", total.Trivial, total.Infeasible)
	}
	if total.Unsolved > 0 && total.RatioDualMax != "" {
		say(t, "\nOver WGMV's own dual, which needs no optimum, the mean is %s and the maximum %s.", short(total.RatioDualMean, 4), short(total.RatioDualMax, 4))
	}
	if slices.ContainsFunc(rows, func(r results.Row) bool { return r.Status == results.TimeLimit || r.Status == results.MemoryLimit }) {
		say(t, "Repeat the command with a higher --time-limit or --memory-limit to retry the unsolved.")
	}
	say(t, "\nThe results are in %s; open %s.", dir, filepath.Join(dir, "report.html"))
	return t.Flush()
}

func failedRows(rows []results.Row) error {
	var faults []string
	count := 0
	for _, r := range rows {
		if r.Status != results.Error {
			continue
		}
		fault := words.Printable(r.Detail)
		if !strings.Contains(fault, string(r.Instance)) {
			fault = words.Printable(r.Label()) + ": " + fault
		}
		if count++; !slices.Contains(faults, fault) {
			faults = append(faults, fault)
		}
	}
	if count == 0 {
		return nil
	}
	return failure{fmt.Errorf("%d rows have the status error:\n  %s", count, strings.Join(faults, "\n  "))}
}

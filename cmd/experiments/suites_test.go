//go:build tools

// These tests run whole suites, which takes minutes.

package main

import (
	"fmt"
	"slices"
	"testing"

	"pliable/experiments/pipeline"
	"pliable/experiments/results"
)

func TestLongScripts(t *testing.T) { runScripts(t, "testdata/long") }

func TestBuiltInSuites(t *testing.T) {
	for _, name := range pipeline.Suites() {
		t.Run(name, func(t *testing.T) {
			if name == "small-cuts-real" {
				t.Skip("its networks must be fetched")
			}
			if name == "small-cuts-paper" {
				t.Skip("it takes a night")
			}
			out := t.TempDir()
			must(t, "experiments", "run", name, "--out", out)
			must(t, "experiments", "verify", out)
			rows := rowsOf(t, out)
			has := func(test func(r results.Row) bool) bool { return slices.ContainsFunc(rows, test) }
			if has(func(r results.Row) bool {
				return r.Status != results.Optimal && (name != "flexible" || r.Status != results.Trivial) ||
					r.BoundBest == "" && r.Dataset != "subsets" && name != "flexible"
			}) {
				t.Error("a row is not optimal, or has no bound")
			}
			if name == "least-beta" &&
				has(func(r results.Row) bool { return !(r.BetaLeast.Float() <= max(1, r.Beta.Float())) }) {
				t.Error("a least β is missing, or above the formula's")
			}
			if name == "small-cuts" {
				checkDesign(t, rows)
			}
		})
	}
}

// checkDesign holds the study to what docs/study.md says of each dataset.
func checkDesign(t *testing.T, rows []results.Row) {
	cells, large := map[results.Text]map[string]bool{}, 0
	for _, r := range rows {
		if cells[r.Dataset] == nil {
			cells[r.Dataset] = map[string]bool{}
		}
		cells[r.Dataset][fmt.Sprint(r.N, " ", r.Lambda, " ", r.Beta, " ", r.CostModel, " ", r.Ties)] = true
		if r.N.Float() > 20 {
			large++
		}
	}
	const places, costsAndTies = 6 + 7 + 2, 2 + 2*3
	for dataset, own := range cells {
		if len(own) != places*costsAndTies || !own["50 1 6 unit spread"] {
			t.Errorf("%s has the cells %v", dataset, own)
		}
	}
	if len(cells) != 5 || 2*large < len(rows) {
		t.Errorf("%d datasets, and %d of %d instances with over 20 nodes", len(cells), large, len(rows))
	}
}

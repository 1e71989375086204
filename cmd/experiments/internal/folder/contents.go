package folder

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"

	"pliable/cmd/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// An Instance is all that a finished folder holds about one job.
type Instance struct {
	job.Entry
	Row      results.Row
	Timing   results.Timing
	Attempts []results.AlgorithmRow // one for each of the entry's algorithms
}

// WritePlan stores the jobs, one to a line.
func WritePlan(dir string, plan []job.Entry) error {
	lines := make([][]byte, len(plan))
	for i, e := range plan {
		lines[i], _ = json.Marshal(e) // it holds only plain values
	}
	return store.WriteBytes(filepath.Join(dir, store.PlanFile), fmt.Appendf(nil, "[\n%s\n]\n", bytes.Join(lines, []byte(",\n"))))
}

// algorithmRows returns the lines of algorithms.csv for row i, with WGMV's own first.
func (in *Instance) algorithmRows(i int) []results.AlgorithmRow {
	if len(in.Attempts) == 0 {
		return nil
	}
	own := results.AlgorithmRow{Algorithm: "wgmv", Status: results.Covered, Cost: in.Row.WGMVCost, Seconds: in.Timing.WGMV}
	if own.Cost == "" {
		if own.Status, own.Detail = in.Row.Status, in.Row.Detail; own.Status == results.Infeasible {
			own.Status = results.Skipped
		}
	}
	rows := append([]results.AlgorithmRow{own}, in.Attempts...)
	for j := range rows {
		rows[j].Row = i + 1
		rows[j].Of(&in.Row)
	}
	return rows
}

func microseconds(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }

// Write stores the CSV files, results.csv last, and removes what no row needs.
func Write(dir string, all []Instance) (rows []results.Row, attempts []results.AlgorithmRow, err error) {
	var timings []results.Timing
	var times []store.AlgorithmTime
	keep := map[string]bool{}
	for i, in := range all {
		row, t := in.Row, in.Timing
		t.Dataset, t.Instance, t.CostModel, t.LinkModel, t.Seed, t.K, t.Status = row.Dataset, row.Instance, row.CostModel, row.LinkModel, row.Seed, row.K, row.Status
		t.Ties, t.P, t.Q = row.Ties, row.P, row.Q
		for _, seconds := range []*float64{&t.WGMV, &t.List, &t.LP, &t.ILP, &t.Total} {
			*seconds = microseconds(*seconds)
		}
		rows, timings = append(rows, row), append(timings, t)
		keep[RecordPath(dir, in.Key)], keep[filepath.Join(dir, string(row.Certificate))] = true, true
		for _, a := range in.algorithmRows(i) {
			attempts, times = append(attempts, a), append(times, store.AlgorithmTime{Row: a.Row, Algorithm: string(a.Algorithm), Seconds: microseconds(a.Seconds)})
			keep[RecordPath(dir, in.Key, string(a.Algorithm))], keep[filepath.Join(dir, string(a.Cover))] = true, true
		}
	}
	summaries, err := summaryFiles(rows, store.Version)
	for _, file := range summaries {
		err = errors.Join(err, store.WriteBytes(filepath.Join(dir, file.name), file.data))
		keep[filepath.Join(dir, file.name)] = true
	}
	if attempts != nil {
		keep[filepath.Join(dir, store.AlgorithmsFile)], keep[filepath.Join(dir, store.AlgorithmTimesFile)] = true, true
		err = errors.Join(err, store.WriteCSV(filepath.Join(dir, store.AlgorithmsFile), attempts), store.WriteCSV(filepath.Join(dir, store.AlgorithmTimesFile), times))
	}
	if err = errors.Join(err, store.WriteCSV(filepath.Join(dir, "timings.csv"), timings)); err == nil {
		err = store.WriteCSV(filepath.Join(dir, "results.csv"), rows)
	}
	if err == nil {
		store.Tidy(dir, keep, "state/*.json", "state/slurm-*", "covers/*.json", store.AlgorithmsFile, store.AlgorithmTimesFile,
			"certificates/*-"+strings.Repeat("[0-9a-f]", 6)+"*.json.gz")
	}
	return rows, attempts, err
}

// read returns a finished folder's instances, if its rows are those of its plan.
func read(dir string) (*store.Manifest, []Instance, error) {
	rows, err := results.Read(dir)
	if err != nil {
		return nil, nil, err
	}
	m, plan, err := readPlan(dir, rows)
	if err != nil {
		return nil, nil, err
	}
	all := make([]Instance, len(rows))
	timings, _ := store.ReadCSV[results.Timing](filepath.Join(dir, "timings.csv")) // no claim rests on them
	for i := range all {
		if all[i] = (Instance{Entry: plan[i], Row: rows[i]}); len(timings) == len(rows) {
			all[i].Timing = timings[i]
		}
	}
	stored, err := results.ReadAlgorithms(dir)
	next := 0
	for i := 0; i < len(all) && err == nil; i++ {
		in := &all[i]
		for j, name := range in.Algorithms {
			if at := next + 1 + j; at >= len(stored) || string(stored[at].Algorithm) != name {
				return nil, nil, fmt.Errorf("%s: row %d should be that of %s on %s, by the plan", store.AlgorithmsFile, at+1, name, in.Row.Label())
			}
			in.Attempts = append(in.Attempts, stored[next+1+j])
		}
		for _, want := range in.algorithmRows(i) {
			if want.Seconds = stored[next].Seconds; want != stored[next] {
				return nil, nil, fmt.Errorf("%s: row %d: %w", store.AlgorithmsFile, next+1, difference(stored[next], want, "results.csv"))
			}
			next++
		}
	}
	if err == nil && next < len(stored) {
		err = fmt.Errorf("%s: row %d is not in the plan", store.AlgorithmsFile, next+1)
	}
	return m, all, err
}

// difference names the first column in which two rows differ, or returns nil.
func difference[Row any](got, want Row, source string) error {
	for field, cell := range reflect.ValueOf(got).Fields() {
		if other := reflect.ValueOf(want).FieldByIndex(field.Index); !cell.Equal(other) {
			return fmt.Errorf("%s is %q, but %s gives %q", field.Tag.Get("csv"), fmt.Sprint(cell), source, fmt.Sprint(other))
		}
	}
	return nil
}

package folder

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/job"
	"pliable/datasets"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
)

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
	all, timings := make([]Instance, len(rows)), readTimings(dir, len(rows))
	for i := range all {
		all[i] = Instance{Entry: plan[i], Row: rows[i], Timing: timings[i]}
	}
	return m, all, readAttempts(dir, all)
}

// readTimings returns one for each row. They are 0 if the file is damaged, since no claim rests on them.
func readTimings(dir string, rows int) []results.Timing {
	timings, _ := files.ReadCSV[results.Timing](filepath.Join(dir, store.TimingsFile))
	if len(timings) != rows {
		return make([]results.Timing, rows)
	}
	return timings
}

// readPlan returns the job of each row. The manifest's identity is a hash of them all,
// in order, so no row can be dropped, repeated or moved unnoticed.
func readPlan(dir string, rows []results.Row) (*store.Manifest, []job.Entry, error) {
	m, err := store.ReadManifest(dir)
	if err != nil {
		return nil, nil, err
	}
	if m == nil {
		return nil, nil, fmt.Errorf("%s has no manifest.json, so nothing says which rows it should have", dir)
	}
	var plan []job.Entry
	if m.Version == 1 {
		plan, err = recoverPlan(dir, m, rows)
	} else {
		err = files.ReadJSON(filepath.Join(dir, store.PlanFile), &plan)
	}
	switch {
	case err != nil:
		return nil, nil, err
	case slices.ContainsFunc(plan, func(e job.Entry) bool { return e.Key != e.Hash() }):
		return nil, nil, fmt.Errorf("%s has a job that does not match its key", store.PlanFile)
	case len(rows) != len(plan):
		return nil, nil, fmt.Errorf("results.csv has %d rows, but the plan has %d: "+
			"rows were deleted or added, or the run is not finished", len(rows), len(plan))
	case job.Identity(plan) != m.Identity:
		return nil, nil, errors.New(
			"the rows are not those that manifest.json has planned: one was deleted, repeated or moved")
	}
	return m, plan, nil
}

// readAttempts gives each instance its rows of algorithms.csv, which must be just those of the plan.
func readAttempts(dir string, all []Instance) error {
	stored, err := results.ReadAlgorithms(dir)
	if err != nil {
		return err
	}
	next := 0
	for i := range all {
		in := &all[i]
		for j, name := range in.Algorithms {
			at := next + 1 + j // WGMV's row comes first
			if at >= len(stored) || string(stored[at].Algorithm) != name {
				return fmt.Errorf("%s: row %d should be that of %s on %s, by the plan",
					store.AlgorithmsFile, at+1, name, in.Row.Label())
			}
			in.Attempts = append(in.Attempts, stored[at])
		}
		for _, want := range in.algorithmRows(i) {
			if err := difference(stored[next], want, store.ResultsFile); err != nil {
				return fmt.Errorf("%s: row %d: %w", store.AlgorithmsFile, next+1, err)
			}
			next++
		}
	}
	if next < len(stored) {
		return fmt.Errorf("%s: row %d is not in the plan", store.AlgorithmsFile, next+1)
	}
	return nil
}

// difference names the first column in which two rows differ, or returns nil.
func difference[Row any](got, want Row, source string) error {
	for field, cell := range reflect.ValueOf(got).Fields() {
		column, other := field.Tag.Get("csv"), reflect.ValueOf(want).FieldByIndex(field.Index)
		if column != "-" && !cell.Equal(other) {
			return fmt.Errorf("%s is %q, but %s gives %q", column, fmt.Sprint(cell), source, fmt.Sprint(other))
		}
	}
	return nil
}

// readCertificate returns that of a row, with an instance that is valid. It does not check the proof.
func readCertificate(dir string, row *results.Row) (*certificate.Certificate, error) {
	if !filepath.IsLocal(string(row.Certificate)) {
		return nil, fmt.Errorf("%s: %q is outside the folder", dir, row.Certificate)
	}
	path := filepath.Join(dir, string(row.Certificate))
	c, err := certificate.Read(path)
	if err != nil {
		return nil, err
	}
	if _, err := datasets.FromCertificate(c); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

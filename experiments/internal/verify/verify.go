// Package verify checks a result folder: its rows against its plan and its certificates, and its
// summaries against its rows.
package verify

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"pliable/certificate"
	"pliable/experiments/internal/folder"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
)

// File checks a certificate, and returns it with the row that it proves.
func File(ctx context.Context, path string, checker certificate.Checker) (
	v certificate.Verified, row results.Row, err error,
) {
	v, err = checker.File(ctx, path)
	if err != nil {
		return v, row, err
	}
	row.Instance, row.Family = results.Text(v.Instance.Name), results.Text(v.Instance.Family.Kind)
	if err := row.Fill(v.Certificate); err != nil {
		return v, row, fmt.Errorf("%s: %w", path, err)
	}
	return v, row, nil
}

// A Tally says what a folder's check has found.
type Tally struct {
	Rows      int
	NoOptimum map[results.Status]int // rows that may have an optimum but do not prove one

	Proved      int      // rows that match their certificates
	NotReplayed int      // those of them on which WGMV was not replayed
	NotRebuilt  int      // those whose input files are not at hand
	Misread     []string // the instances that an earlier version has read otherwise than this one does

	Outdated []string // the summaries that follow from the rows only by the rules of an earlier version

	Covers   int // of other algorithms
	NotRerun int // those of them that are not shown to be the algorithm's own
	NoCover  int // rows of other algorithms that say that they failed or hit a limit
}

type verifier struct {
	dir       string
	manifest  *store.Manifest
	state     *folder.State
	checker   certificate.Checker
	certified map[string]bool   // the short keys that certificates in the folder are named after
	files     map[string]string // the input files that are at hand, by their names in the plan

	lock  sync.Mutex
	tally Tally
}

// Folder holds a folder to its plan, each row to its job and its certificate, and the summaries to the rows.
func Folder(ctx context.Context, dir string, checker certificate.Checker, progress func(done, total int)) (
	Tally, error,
) {
	m, all, err := folder.Read(dir)
	if err != nil {
		return Tally{}, err
	}
	v := &verifier{
		dir: dir, manifest: m, state: folder.ReadState(dir), checker: checker,
		certified: folder.CertifiedKeys(dir), files: atHand(m.Inputs),
	}
	v.tally = Tally{Rows: len(all), NoOptimum: map[results.Status]int{}}
	rows := make([]results.Row, len(all))
	for i, in := range all {
		rows[i] = in.Row
		if in.Row.ILPOpt == "" && in.Row.Status != results.Infeasible {
			v.tally.NoOptimum[in.Row.Status]++
		}
	}
	err = folder.InParallel(ctx, len(all), progress, func(i int) error {
		if err := v.instance(ctx, &all[i]); err != nil {
			return fmt.Errorf("results.csv: row %d (%s): %w", i+1, words.Printable(rows[i].Label()), err)
		}
		return nil
	})
	if ctx.Err() != nil {
		return v.tally, err
	}
	v.tally.Misread = slices.Compact(slices.Sorted(slices.Values(v.tally.Misread)))
	upgraded, _, _ := folder.Lines(all) // the checks have completed them
	var badSummaries error
	v.tally.Outdated, badSummaries = folder.CheckSummaries(dir, rows, upgraded, m.Version)
	return v.tally, errors.Join(err, badSummaries)
}

// note changes the tally, which the checks of all rows share.
func (v *verifier) note(change func(*Tally)) {
	v.lock.Lock()
	defer v.lock.Unlock()
	change(&v.tally)
}

// atHand returns the paths of the inputs that are still as they were, by their names in a plan.
func atHand(inputs map[string]string) map[string]string {
	paths := map[string]string{}
	for path, sum := range inputs {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if now, _ := files.Checksum(path); now == sum {
			paths[filepath.Base(path)+" "+sum] = path
		}
	}
	return paths
}

// Package runner fills a result folder from a plan, on this machine or on Slurm.
//
// Each instance runs in a worker process and ends in a record of its own under
// state/. The CSV files are merged from the records in the order of the plan, so
// they do not depend on who did the work, or in how many goes.
package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/suite"
	"pliable/cmd/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// A Run is a plan with a place and limits. Its Folder must be locked.
type Run struct {
	Folder   string
	Items    []suite.Item
	Limits   Limits
	Jobs     int
	Progress func(done, total int)
	Note     func(string)

	lock    sync.Mutex
	records map[string]*record
	noted   map[string]bool
}

// CheckInputs reads each source that the user named, so that a slip is refused
// before anything is written. It gives up on one that is slow to read.
func (r *Run) CheckInputs(ctx context.Context) error {
	const patience = 2 * time.Second
	var items []suite.Item
	for i, item := range r.Items {
		if item.Named && (i == 0 || item.Source != r.Items[i-1].Source) {
			items = append(items, item)
		}
	}
	return worker.Share(ctx, r.Jobs, int64(r.Limits.Memory), items, func(ctx context.Context, w *worker.Worker, item suite.Item) error {
		ctx, cancel := context.WithTimeout(ctx, min(patience, time.Duration(r.Limits.Time)))
		defer cancel()
		_, err := Task.Call(ctx, w, order{Item: item, Limits: Limits{suite.DefaultTime, r.Limits.Memory}}, record{})
		if _, crashed := errors.AsType[*worker.Crash](err); crashed || ctx.Err() != nil || errors.Is(err, worker.ErrMemory) {
			return nil // its rows will say so
		}
		return err
	})
}

// Repairs reports whether the plan differs from a folder's only in files that could not be read.
func (r *Run) Repairs(folder string) bool {
	planned, stored := map[string]bool{}, map[string]bool{}
	for _, item := range r.Items {
		planned[item.Key] = true
	}
	files, _ := os.ReadDir(filepath.Join(folder, "state")) // without any, there is nothing to repair
	broken := map[[2]results.Text]bool{}
	for _, file := range files {
		key := strings.TrimSuffix(file.Name(), ".json")
		switch old := readRecord(folder, key); {
		case old == nil:
		case old.Input:
			broken[[2]results.Text{old.Row.Dataset, old.Row.Instance}] = true
		case !planned[key]:
			return false
		default:
			stored[key] = true
		}
	}
	return len(broken) > 0 && !slices.ContainsFunc(r.Items, func(item suite.Item) bool {
		row := item.Blank()
		return !stored[item.Key] && !broken[[2]results.Text{row.Dataset, row.Instance}]
	})
}

// resume takes up the stored records, but for errors, which always get another try.
func (r *Run) resume() (pending []suite.Item, err error) {
	r.records, r.noted = map[string]*record{}, map[string]bool{}
	for _, item := range r.Items {
		if old := readRecord(r.Folder, item.Key); old != nil && old.Row.Status == results.Error {
			err = errors.Join(err, os.Remove(recordPath(r.Folder, item.Key)))
		} else if old != nil && old.stands(r.Limits) {
			r.records[item.Key] = old
			continue
		}
		pending = append(pending, item)
	}
	if len(r.records) > 0 {
		r.Note(fmt.Sprintf("%d of %d instances are finished already", len(r.records), len(r.Items)))
	}
	return pending, err
}

// keep counts a new record, and passes on the notes that have not been heard yet.
func (r *Run) keep(key string, done *record) {
	const mostNotes = 12
	r.lock.Lock()
	defer r.lock.Unlock()
	r.records[key] = done
	for _, note := range done.Notes {
		if !r.noted[note] && len(r.noted) <= mostNotes {
			if r.noted[note] = true; len(r.noted) > mostNotes {
				r.Note("there are more notes; experiments solve prints all those of a file")
			} else {
				r.Note(fmt.Sprintf("%s (and perhaps others): %s", done.Row.Instance, note))
			}
		}
	}
	r.Progress(len(r.records), len(r.Items))
}

// Local does the pending instances on this machine.
func (r *Run) Local(ctx context.Context) error {
	pending, err := r.resume()
	if err != nil {
		return err
	}
	return worker.Share(ctx, r.Jobs, int64(r.Limits.Memory), pending, func(ctx context.Context, w *worker.Worker, item suite.Item) error {
		done, err := order{item, r.Folder, r.Limits}.do(ctx, w)
		if err == nil {
			r.keep(item.Key, done)
		}
		return err
	})
}

// Merge writes the CSV files of a finished run, and returns its rows.
func (r *Run) Merge() ([]results.Row, error) {
	var rows []results.Row
	var timings []results.Timing
	keep := map[string]bool{}
	for _, item := range r.Items {
		row, t := r.records[item.Key].Row, r.records[item.Key].Timing
		t.Dataset, t.Instance, t.CostModel, t.LinkModel, t.Seed, t.K, t.Status = row.Dataset, row.Instance, row.CostModel, row.LinkModel, row.Seed, row.K, row.Status
		for _, seconds := range []*float64{&t.WGMV, &t.List, &t.LP, &t.ILP, &t.Total} {
			*seconds = math.Round(*seconds*1e6) / 1e6
		}
		rows, timings = append(rows, row), append(timings, t)
		keep[recordPath(r.Folder, item.Key)], keep[filepath.Join(r.Folder, string(row.Certificate))] = true, true
	}
	summaries, err := folder.SummaryFiles(rows)
	for _, file := range summaries {
		err = errors.Join(err, store.WriteBytes(filepath.Join(r.Folder, file.Name), file.Data))
	}
	if err == nil {
		err = store.WriteCSV(filepath.Join(r.Folder, "timings.csv"), timings)
	}
	if err == nil {
		err = store.WriteCSV(filepath.Join(r.Folder, "results.csv"), rows)
	}
	if err == nil {
		store.Tidy(r.Folder, keep, "state/*.json", "state/slurm-*", "certificates/*-"+strings.Repeat("[0-9a-f]", 6)+"*.json.gz")
	}
	return rows, err
}

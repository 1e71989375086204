// Package runner fills a result folder from a plan, on this machine or on Slurm.
//
// Each instance runs in a worker process and ends in a record of its own under state/.
// The CSV files are merged from the records in the order of the plan, so they do not
// depend on who did the work, or in how many goes.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/suite"
	"pliable/cmd/experiments/internal/worker"
	"pliable/experiments/results"
)

// A Run is a plan with a place and limits. Its Folder must be locked.
type Run struct {
	Folder   string
	Plan     *suite.Plan
	Rivals   []rival.Rival // those of the command line
	Limits   folder.Limits
	Jobs     int
	Progress func(done, total int)
	Note     func(string)

	lock  sync.Mutex
	done  map[string]folder.Instance
	noted map[string]bool
}

// CheckInputs reads each source that the user named, so that a slip is refused
// before anything is written. It gives up on one that is slow to read.
func (r *Run) CheckInputs(ctx context.Context) error {
	const patience = 2 * time.Second
	var items []suite.Item
	for i, item := range r.Plan.Items {
		if item.Named && (i == 0 || item.Source != r.Plan.Items[i-1].Source) {
			items = append(items, item)
		}
	}
	return worker.Share(ctx, r.Jobs, int64(r.Limits.Memory), items, func(ctx context.Context, w *worker.Worker, item suite.Item) error {
		ctx, cancel := context.WithTimeout(ctx, min(patience, time.Duration(r.Limits.Time)))
		defer cancel()
		_, err := Task.Call(ctx, w, order{Item: item, Limits: folder.Limits{Time: suite.DefaultTime, Memory: r.Limits.Memory}}, folder.Record{})
		if _, crashed := errors.AsType[*worker.Crash](err); crashed || ctx.Err() != nil || errors.Is(err, worker.ErrMemory) {
			return nil // its rows will say so
		}
		return err
	})
}

func (r *Run) fingerprints() map[string]string {
	all := map[string]string{}
	for _, item := range r.Plan.Items {
		for _, name := range item.Algorithms {
			if all[name] == "" {
				all[name] = named(r.Rivals, name).Fingerprint()
			}
		}
	}
	return all
}

// Fits reports why the run cannot take over a folder without losing rows.
func (r *Run) Fits(dir string) error { return folder.Fits(dir, r.Plan.Entries(), r.fingerprints()) }

// resume stores the plan and takes up the records, but for failures, which always get another try.
func (r *Run) resume() (pending []suite.Item, err error) {
	r.done, r.noted = map[string]folder.Instance{}, map[string]bool{}
	err = folder.WritePlan(r.Folder, r.Plan.Entries())
	solved, fingerprints := 0, r.fingerprints()
	for _, item := range r.Plan.Items {
		if old := folder.ReadRecord(r.Folder, item.Key); old != nil && old.Row.Status == results.Error {
			err = errors.Join(err, os.Remove(folder.RecordPath(r.Folder, item.Key)))
		} else if old.Stands(r.Limits) {
			solved++
		}
		for _, name := range item.Algorithms {
			old := folder.ReadAttempt(r.Folder, item.Key, name)
			if old != nil && (old.Row.Status == results.Error || old.Row.Status == results.NoCover || old.Fingerprint != fingerprints[name]) {
				err = errors.Join(err, os.Remove(folder.RecordPath(r.Folder, item.Key, name)))
			}
		}
		if !r.collect(item, false) {
			pending = append(pending, item)
		}
	}
	if solved > 0 {
		r.Note(fmt.Sprintf("%d of %d instances are finished already", solved, len(r.Plan.Items)))
	}
	return pending, err
}

// collect reports whether an item's records are all there, and takes them if so.
// Of a fresh item it passes on the notes that have not been heard yet.
func (r *Run) collect(item suite.Item, fresh bool) bool {
	record := folder.ReadRecord(r.Folder, item.Key)
	if !record.Stands(r.Limits) {
		return false
	}
	in := folder.Instance{Entry: job.Entry{Key: item.Key}, Row: record.Row, Timing: record.Timing}
	for _, name := range item.Algorithms {
		attempt := folder.ReadAttempt(r.Folder, item.Key, name)
		if !attempt.Stands(r.Limits) {
			return false
		}
		in.Attempts = append(in.Attempts, attempt.Row)
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.done[item.Key] = in; !fresh {
		return true
	}
	const mostNotes = 12
	for _, note := range record.Notes {
		if !r.noted[note] && len(r.noted) <= mostNotes {
			if r.noted[note] = true; len(r.noted) > mostNotes {
				r.Note("there are more notes; experiments solve prints all those of a file")
			} else {
				r.Note(fmt.Sprintf("%s (and perhaps others): %s", record.Row.Instance, note))
			}
		}
	}
	r.Progress(len(r.done), len(r.Plan.Items))
	return true
}

// Local does the pending instances on this machine.
func (r *Run) Local(ctx context.Context) error {
	pending, err := r.resume()
	if err != nil {
		return err
	}
	return worker.Share(ctx, r.Jobs, int64(r.Limits.Memory), pending, func(ctx context.Context, w *worker.Worker, item suite.Item) error {
		err := order{item, r.Folder, r.Limits}.do(ctx, w, r.Rivals)
		if err == nil && !r.collect(item, true) {
			err = fmt.Errorf("%s was written, but cannot be read back", folder.RecordPath(r.Folder, item.Key))
		}
		return err
	})
}

// Merge writes the CSV files of a finished run, and returns its rows.
func (r *Run) Merge() ([]results.Row, []results.AlgorithmRow, error) {
	var all []folder.Instance
	for _, item := range r.Plan.Items {
		all = append(all, r.done[item.Key])
	}
	return folder.Write(r.Folder, all)
}

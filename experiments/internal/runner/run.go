// Package runner fills a result folder from a plan, on this machine or on Slurm.
//
// Each instance runs in a worker process and ends in a record under state/.
// The CSV files are merged from the records in the order of the plan, so they do not
// depend on who did the work, or in how many goes.
package runner

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/suite"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/files/store"
	"pliable/internal/limits"
)

// A Run is a plan with a place and limits. Its Folder must be locked.
type Run struct {
	Folder     string
	Plan       *suite.Plan
	Rivals     []rival.Rival // those of the command line
	Limits     folder.Limits
	Jobs       int
	Progress   func(done, total int)
	Note       func(string)
	Provenance store.Run // what is known of the run before it begins

	fingerprints map[string]string // see field
	state        *folder.State
	carried      *carryover // what the folder held, or nil

	lock       sync.Mutex
	done       map[string]folder.Instance
	noted      map[string]bool
	processors map[string]bool // those that the records of Slurm's tasks name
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
	generous := folder.Limits{Time: limits.DefaultTime, Memory: r.Limits.Memory}
	read := func(ctx context.Context, w *worker.Worker, item suite.Item) error {
		ctx, cancel := context.WithTimeout(ctx, min(patience, time.Duration(r.Limits.Time)))
		defer cancel()
		_, err := Task.Call(ctx, w, order{Item: item, Limits: generous}, folder.Record{})
		_, crashed := errors.AsType[*worker.Crash](err)
		if crashed || ctx.Err() != nil || errors.Is(err, limits.ErrMemory) {
			return nil // its rows will say so
		}
		return err
	}
	return worker.Share(ctx, r.Jobs, int64(r.Limits.Memory), items, read)
}

// field returns the run's algorithms, with the fingerprints that they had when it was first called.
func (r *Run) field() field {
	if r.fingerprints == nil {
		r.fingerprints = map[string]string{}
		for _, name := range rival.Builtin() {
			r.fingerprints[name] = rival.Rival{Name: name}.Fingerprint()
		}
		for _, own := range r.Rivals {
			r.fingerprints[own.Name] = own.Fingerprint()
		}
	}
	return field{rivals: r.Rivals, fingerprints: r.fingerprints}
}

// Programs returns the fingerprints of the user's programs, by their names.
func (r *Run) Programs() map[string]string {
	programs := map[string]string{}
	for _, own := range r.Rivals {
		if own.IsOwn() {
			programs[own.Name] = r.field().fingerprints[own.Name]
		}
	}
	return programs
}

// TakeOver reads what a folder holds, and reports why the run cannot go on from that without losing rows.
func (r *Run) TakeOver(ctx context.Context, dir string, old *store.Manifest) (err error) {
	r.carried, err = carryOver(ctx, dir, old, r.Plan.Items, r.Rivals)
	return err
}

// resume stores the plan and takes up the records. It returns the items that still need work.
func (r *Run) resume() (pending []suite.Item, err error) {
	r.done, r.noted, r.processors = map[string]folder.Instance{}, map[string]bool{}, map[string]bool{}
	r.state = folder.ReadState(r.Folder)
	if r.carried != nil {
		if err := r.carried.Store(r.state); err != nil {
			return nil, err
		}
		if damaged := len(r.carried.damaged); damaged > 0 {
			r.Note(fmt.Sprintf("%d certificates or covers are damaged, and are made again", damaged))
		}
		r.carried = nil
	}
	if err := folder.WritePlan(r.Folder, r.Plan.Entries()); err != nil {
		return nil, err
	}
	solved := 0
	for _, item := range r.Plan.Items {
		old := r.state.Record(item.Key)
		if old.Stands(r.Limits) && old.Row.Status != results.Error {
			solved++
		}
		if err := r.reopenFailures(item, old); err != nil {
			return nil, err
		}
		if !r.collect(item, false) {
			pending = append(pending, item)
		}
	}
	if solved > 0 {
		r.Note(fmt.Sprintf("%d of %d instances are finished already", solved, len(r.Plan.Items)))
	}
	return pending, nil
}

// reopenFailures gives another try to an instance or an algorithm that failed,
// and to a name that has no covers and now stands for another program.
func (r *Run) reopenFailures(item suite.Item, old *folder.Record) error {
	var stale []string
	for _, name := range item.Algorithms {
		a := r.state.Attempt(item.Key, name)
		if a == nil {
			continue
		}
		failed := a.Row.Status == results.Error || a.Row.Status == results.NoCover
		if failed || a.Fingerprint != r.field().fingerprints[name] {
			stale = append(stale, folder.RecordName(item.Key, name))
		}
	}
	failed := old != nil && old.Row.Status == results.Error
	if failed && !old.Proves() {
		stale = append(stale, folder.RecordName(item.Key))
	}
	for _, name := range stale {
		if err := r.state.Store(name, nil); err != nil {
			return err
		}
	}
	if !failed || !old.Proves() {
		return nil
	}
	// What it proved before it failed stays, as a try that had no time and so is to be repeated.
	old.Row.Status, old.Row.Detail = results.TimeLimit, "stopped by a failure in an earlier try"
	old.Limits, old.Sound = folder.Limits{}, false
	return r.state.Store(folder.RecordName(item.Key), old)
}

// collect reports whether an item's records are all there, and takes them if so.
// Of a fresh item it passes on the notes that have not been heard yet.
func (r *Run) collect(item suite.Item, fresh bool) bool {
	record := r.state.Record(item.Key)
	if !record.Stands(r.Limits) {
		return false
	}
	in := folder.Instance{Entry: job.Entry{Key: item.Key}, Row: record.Row, Timing: record.Timing}
	for _, name := range item.Algorithms {
		attempt := r.state.Attempt(item.Key, name)
		if !attempt.Stands(r.Limits) {
			return false
		}
		in.Attempts = append(in.Attempts, attempt.Row)
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	r.done[item.Key] = in
	if fresh && record.Processor != "" {
		r.processors[record.Processor] = true
	}
	if fresh {
		r.passOn(record)
		r.Progress(len(r.done), len(r.Plan.Items))
	}
	return true
}

// passOn says each note once, and no more than a screenful of them.
func (r *Run) passOn(record *folder.Record) {
	const mostNotes = 12
	for _, note := range record.Notes {
		if r.noted[note] || len(r.noted) > mostNotes {
			continue
		}
		r.noted[note] = true
		if len(r.noted) > mostNotes {
			r.Note("there are more notes; experiments solve prints all those of a file")
		} else {
			r.Note(fmt.Sprintf("%s (and perhaps others): %s", record.Row.Instance, note))
		}
	}
}

// Local does the pending instances on this machine.
func (r *Run) Local(ctx context.Context) error {
	pending, err := r.resume()
	defer r.state.Abandon()
	if err != nil || len(pending) == 0 {
		return err
	}
	algorithms := r.field()
	do := func(ctx context.Context, w *worker.Worker, group []order) error {
		for _, o := range group {
			if err := o.do(ctx, w, r.state, algorithms); err != nil {
				return err
			}
			if !r.collect(o.Item, true) {
				return fmt.Errorf("%s: the files of %s were written, but cannot be read back", r.Folder, o.Name)
			}
		}
		return nil
	}
	entry, groups := r.Provenance, byInstance(pending, r.Folder, r.Limits)
	entry.Processor, entry.Cores = limits.Processor(), runtime.NumCPU()
	entry.Jobs, entry.Pending = min(r.Jobs, len(groups)), len(pending)
	return r.recorded(entry, func() error { return worker.Share(ctx, r.Jobs, int64(r.Limits.Memory), groups, do) })
}

// Write stores the CSV files of a finished run, and returns its rows.
func (r *Run) Write() ([]results.Row, []results.AlgorithmRow, error) {
	if err := r.state.Close(); err != nil {
		return nil, nil, err
	}
	all := make([]folder.Instance, len(r.Plan.Items))
	for i, item := range r.Plan.Items {
		all[i] = r.done[item.Key]
	}
	return folder.Write(r.Folder, all)
}

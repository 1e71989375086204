package runner

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"sync"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/limits"
)

// Task is what a run gives to its workers. It fails only if the run cannot go on.
var Task = worker.Task[order, folder.Record]{Name: "instance", Do: order.inWorker}

// checkpointAfter is how long an instance runs before what it has proved is stored, in case it is killed.
const checkpointAfter = 300 * time.Millisecond

// progressAfter is how long it runs before its phase is reported. Most are done by then, and
// the messages would take longer than they do.
const progressAfter = 20 * time.Millisecond

// borrower is that of a worker process, which does one order at a time.
var borrower solve.Borrower

func (o order) inWorker(report func(folder.Record)) (folder.Record, error) {
	ctx, cancel := limits.WithTime(context.Background(), time.Duration(o.Limits.Time))
	defer cancel()
	if o.Folder == "" {
		_, err := datasets.Load(ctx, o.Source, o.Options)
		return folder.Record{}, err
	}
	usage := limits.Measure()
	k := &keeper{order: o, report: report, record: folder.Record{Row: o.Blank(), Limits: o.Limits}}
	hooks := solve.Hooks{Loaded: k.loaded, Progress: k.progress, Checkpoint: k.offer}
	reports := time.AfterFunc(progressAfter, k.startReporting)
	checkpoints := time.AfterFunc(checkpointAfter, k.markDue)
	result, err := borrower.Run(ctx, &o.Job, o.Loan, hooks)
	reports.Stop()
	checkpoints.Stop()
	if !o.Followed {
		borrower = solve.Borrower{} // what it keeps must not count against another instance's memory
	}
	record, err := k.finish(result, err)
	setUsage(&record.Timing, usage())
	return record, err
}

func setUsage(t *results.Timing, u limits.Usage) {
	const mebibyte = 1 << 20
	t.CPU = results.Number(strconv.FormatFloat(u.CPU.Seconds(), 'f', 6, 64))
	if u.Peak > 0 {
		t.PeakMemory = results.Number(strconv.FormatFloat(math.Ceil(float64(u.Peak)/mebibyte), 'f', 0, 64))
	}
}

// A keeper holds the record that stands if the worker is killed, and reports each change of it.
type keeper struct {
	order
	lock      sync.Mutex
	report    func(folder.Record)
	record    folder.Record
	reporting bool // the instance has run for so long that its phases are reported
	ended     bool
	due       bool                // the instance has run for so long that checkpoints are worth storing
	waiting   *experiments.Result // the latest checkpoint that is not stored
}

func (k *keeper) loaded(l *datasets.Loaded) error {
	k.lock.Lock()
	defer k.lock.Unlock()
	k.record.Notes = l.Notes
	return nil
}

// progress keeps the labels and the phase, until there is a certificate to keep.
func (k *keeper) progress(row results.Row) {
	k.lock.Lock()
	defer k.lock.Unlock()
	if k.record.Row.Certificate == "" {
		k.record.Row = job.Unproved(row)
		k.reportIfDue()
	}
}

func (k *keeper) startReporting() {
	k.lock.Lock()
	defer k.lock.Unlock()
	k.reporting = true
	k.reportIfDue()
}

func (k *keeper) reportIfDue() {
	if k.reporting && !k.ended {
		k.report(k.record)
	}
}

// offer takes what is proved so far.
func (k *keeper) offer(soFar *experiments.Result) {
	k.lock.Lock()
	defer k.lock.Unlock()
	k.waiting = soFar
	k.storeIfDue()
}

func (k *keeper) markDue() {
	k.lock.Lock()
	defer k.lock.Unlock()
	k.due = true
	k.storeIfDue()
}

func (k *keeper) storeIfDue() {
	if !k.due || k.waiting == nil || k.Changed() != "" {
		return
	}
	k.waiting.Certificate.Seal()
	if k.store(k.waiting) == nil { // if this fails, so will the last write
		k.report(k.record)
	}
	k.waiting = nil
}

// finish returns the record of a job that has ended, with a result or with bad input.
func (k *keeper) finish(result *experiments.Result, badInput error) (folder.Record, error) {
	k.lock.Lock()
	defer k.lock.Unlock()
	k.waiting, k.ended = nil, true
	if file := k.Changed(); file != "" {
		return k.record, fmt.Errorf("%s has changed since the run began", file)
	}
	if badInput != nil {
		k.record.Row.Status, k.record.Row.Detail = results.Error, results.Text(badInput.Error())
		return k.record, nil
	}
	err := k.store(result)
	return k.record, err
}

// store writes a result's certificate, and then makes the result the record.
func (k *keeper) store(result *experiments.Result) error {
	row := result.Row
	if result.Certificate == nil {
		k.record.Row, k.record.Timing = job.Unproved(row), result.Timing
		return nil
	}
	earlier := &k.record.Row // a checkpoint may have the hashes
	row.GraphHash, row.InstanceHash, row.OrderHash = earlier.GraphHash, earlier.InstanceHash, earlier.OrderHash
	k.Complete(&row, result.Certificate)
	name := folder.CertificateName(k.Key, &row)
	if err := store.Enter(k.Folder, name); err != nil {
		return err
	}
	zipped := func(w io.Writer) error { return result.Certificate.Write(w, true) }
	if err := files.WriteQuickly(filepath.Join(k.Folder, name), zipped); err != nil {
		return err
	}
	row.Certificate = results.Text(name)
	k.record.Row, k.record.Timing = row, result.Timing
	return nil
}

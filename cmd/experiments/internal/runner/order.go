package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/suite"
	"pliable/cmd/experiments/internal/worker"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// An order is an item with all that a worker needs to do it.
type order struct {
	suite.Item
	Folder string // or "" to read the input and no more
	Limits folder.Limits
}

// checkpointAfter is how long an instance runs before what it has proved is stored, in case it is killed.
const checkpointAfter = 300 * time.Millisecond

// Task is what a run gives to its workers. It fails only if the run cannot go on.
var Task = worker.Task[order, folder.Record]{Name: "instance", Do: func(o order, report func(folder.Record)) (folder.Record, error) {
	ctx, cancel := job.WithTimeLimit(context.Background(), time.Duration(o.Limits.Time))
	defer cancel()
	if o.Folder == "" {
		return folder.Record{}, o.Check(ctx)
	}
	k := &keeper{order: o, report: report, record: folder.Record{Row: o.Blank(), Limits: o.Limits}}
	timer := time.AfterFunc(checkpointAfter, func() { k.checkpoint(nil) })
	result, err := o.Run(ctx, job.Hooks{Loaded: k.loaded, Progress: k.progress, Checkpoint: k.checkpoint})
	timer.Stop()
	k.lock.Lock()
	defer k.lock.Unlock()
	k.waiting = nil
	if file := o.Changed(); file != "" {
		return k.record, fmt.Errorf("%s has changed since the run began", file)
	}
	if err != nil {
		k.record.Row.Status, k.record.Row.Detail = results.Error, results.Text(err.Error())
		return k.record, nil
	}
	err = k.store(result)
	return k.record, err
}}

// A keeper holds the record that stands if the worker is killed.
type keeper struct {
	order
	lock    sync.Mutex
	report  func(folder.Record)
	record  folder.Record
	due     bool // checkpoints are worth storing
	waiting *experiments.Result
}

func (k *keeper) loaded(l *datasets.Loaded) error {
	k.lock.Lock()
	defer k.lock.Unlock()
	k.record.Notes = l.Notes
	return nil
}

func (k *keeper) progress(row results.Row) {
	k.lock.Lock()
	defer k.lock.Unlock()
	if k.record.Row.Certificate == "" {
		k.record.Row = folder.Unproved(row)
		k.report(k.record)
	}
}

// checkpoint takes what is proved so far, or nil to say that it is time to store that.
func (k *keeper) checkpoint(so *experiments.Result) {
	k.lock.Lock()
	defer k.lock.Unlock()
	if k.due, k.waiting = k.due || so == nil, cmp.Or(so, k.waiting); k.due && k.waiting != nil && k.Changed() == "" {
		k.waiting.Certificate.Seal()
		if k.store(k.waiting) == nil { // if this fails, so will the last write
			k.report(k.record)
		}
		k.waiting = nil
	}
}

func (k *keeper) store(result *experiments.Result) error {
	row := result.Row
	if result.Certificate == nil {
		k.record.Row, k.record.Timing = folder.Unproved(row), result.Timing
		return nil
	}
	name := store.Slug(row.Label()) + "-" + k.Key[:12]
	if row.Status == results.TimeLimit { // a later try must not replace the proof of a stored row
		name += "-" + store.Hash(row)[:6]
	}
	row.Certificate = results.Text(path.Join("certificates", name+".json.gz"))
	err := job.WriteCertificate(filepath.Join(k.Folder, string(row.Certificate)), result)
	if err == nil {
		k.record.Row, k.record.Timing = row, result.Timing
	}
	return err
}

// killAfter is how long past its time limit a worker may live.
const killAfter = job.Grace + 200*time.Millisecond

// do runs what is missing of an item: its instance, and then each algorithm.
func (o order) do(ctx context.Context, w *worker.Worker, rivals []rival.Rival) (err error) {
	r := folder.ReadRecord(o.Folder, o.Key)
	if !r.Stands(o.Limits) {
		if r, err = o.solve(ctx, w); err != nil {
			return err
		}
	}
	for _, name := range o.Algorithms {
		if !folder.ReadAttempt(o.Folder, o.Key, name).Stands(o.Limits) {
			if err := o.attempt(ctx, w, r.Row, named(rivals, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// named returns the user's program of that name, or else the built-in algorithm.
func named(rivals []rival.Rival, name string) rival.Rival {
	if at := slices.IndexFunc(rivals, func(r rival.Rival) bool { return r.Name == name }); at >= 0 {
		return rivals[at]
	}
	return rival.Rival{Name: name}
}

func (o order) solve(ctx context.Context, w *worker.Worker) (*folder.Record, error) {
	limited, cancel := job.WithTimeLimit(ctx, time.Duration(o.Limits.Time)+killAfter)
	defer cancel()
	start := time.Now()
	r, err := Task.Call(limited, w, o, folder.Record{Row: o.Blank(), Limits: o.Limits})
	_, crashed := errors.AsType[*worker.Crash](err)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case crashed:
		r.Row.Status, r.Row.Detail = results.Error, results.Text(err.Error())
	case errors.Is(err, worker.ErrMemory):
		r.Row.Status = results.MemoryLimit
	case err != nil && !errors.Is(err, context.DeadlineExceeded):
		return nil, err
	}
	if r.Timing.Total == 0 {
		r.Timing.Total = time.Since(start).Seconds()
	}
	return &r, store.WriteJSON(folder.RecordPath(o.Folder, o.Key), r)
}

func (o order) attempt(ctx context.Context, w *worker.Worker, row results.Row, r rival.Rival) (err error) {
	a := rival.Answer{Row: results.AlgorithmRow{Algorithm: results.Text(r.Name), Status: results.Skipped, Detail: "the instance has no cover"}}
	if row.WGMVCost != "" {
		a, err = rival.Order{Rival: r, Certificate: filepath.Join(o.Folder, string(row.Certificate)), Seed: o.Options.Seed,
			Time: time.Duration(o.Limits.Time), Memory: int64(o.Limits.Memory)}.Do(ctx, w)
	} else if row.Status != results.Infeasible {
		a.Row.Status, a.Row.Detail = row.Status, "the instance did not get as far as WGMV's cover"
	}
	if err == nil && a.Row.Status == results.Covered {
		a.Row.Cover = results.Text(folder.CoverPath(o.Key, r.Name))
		text, _ := json.Marshal(append([]int{}, a.Links...)) // numbers cannot fail
		err = store.WriteBytes(filepath.Join(o.Folder, string(a.Row.Cover)), append(text, '\n'))
	}
	if err != nil {
		return err
	}
	return store.WriteJSON(folder.RecordPath(o.Folder, o.Key, r.Name), folder.Attempt{Row: a.Row, Limits: o.Limits, Fingerprint: r.Fingerprint()})
}

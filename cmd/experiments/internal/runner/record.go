package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"time"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/suite"
	"pliable/cmd/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// Limits hold for each instance.
type Limits struct {
	Time   suite.Duration
	Memory suite.Size
}

// A record is the outcome of an instance. It is stored after its certificate, so
// a record in the folder means that the instance is finished.
type record struct {
	Row    results.Row
	Timing results.Timing
	Limits Limits
	Notes  []string `json:",omitempty"`
	Input  bool     `json:",omitempty"` // the row's error is bad input
}

// stands reports whether another try under the limits would do no better.
func (r *record) stands(l Limits) bool {
	return (r.Row.Status != results.TimeLimit || r.Limits.Time >= l.Time) && (r.Row.Status != results.MemoryLimit || r.Limits.Memory >= l.Memory)
}

func recordPath(folder, key string) string { return filepath.Join(folder, "state", key+".json") }

// readRecord returns nil if the record or its certificate is missing or damaged.
func readRecord(folder, key string) *record {
	r := &record{}
	if store.ReadJSON(recordPath(folder, key), r) != nil || r.Row.Status == "" {
		return nil
	}
	if info, err := os.Stat(filepath.Join(folder, string(r.Row.Certificate))); err != nil || !info.IsDir() && info.Size() == 0 {
		return nil
	}
	return r
}

type order struct {
	suite.Item
	Folder string // or "" to read the input and no more
	Limits Limits
}

// Task is what a run gives to its workers. It fails only if the run cannot go on.
var Task = worker.Task[order, record]{Name: "instance", Do: func(o order, report func(record)) (record, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Duration(o.Limits.Time))
	defer cancel()
	r := record{Row: o.Blank(), Limits: o.Limits}
	if o.Folder == "" {
		return r, o.Check(ctx)
	}
	result, err := o.Run(ctx, job.Hooks{
		Note:     func(note string) { r.Notes = append(r.Notes, note) },
		Progress: func(row results.Row) { r.Row = row; report(r) },
	})
	if file := o.Changed(); file != "" {
		return r, fmt.Errorf("%s has changed since the run began", file)
	}
	if err != nil {
		r.Row.Status, r.Row.Detail, r.Input = results.Error, results.Text(err.Error()), true
		return r, nil
	}
	r.Row, r.Timing = result.Row, result.Timing
	if result.Certificate == nil {
		return r, nil
	}
	unproved := r
	unproved.Row.Status, unproved.Row.Detail = results.TimeLimit, "stopped in writing the certificate"
	unproved.Row.ILPOpt, unproved.Row.Ratio, unproved.Row.IntegralityGap = "", "", ""
	report(unproved)
	name := store.Slug(r.Row.Label()) + "-" + o.Key[:12]
	if r.Row.Status == results.TimeLimit { // a later try must not replace the proof of a stored row
		name += "-" + store.Hash(r.Row)[:6]
	}
	r.Row.Certificate = results.Text(path.Join("certificates", name+".json.gz"))
	return r, job.WriteCertificate(filepath.Join(o.Folder, string(r.Row.Certificate)), result)
}}

// killAfter is how long past its time limit a worker may live.
const killAfter = job.Grace + 200*time.Millisecond

// do runs one instance in a worker and stores its record.
func (o order) do(ctx context.Context, w *worker.Worker) (*record, error) {
	limited, cancel := context.WithTimeout(ctx, time.Duration(o.Limits.Time)+killAfter)
	defer cancel()
	start := time.Now()
	r, err := Task.Call(limited, w, o, record{Row: o.Blank(), Limits: o.Limits})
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
	return &r, store.WriteJSON(recordPath(o.Folder, o.Key), r)
}

// Package job takes one instance from its source to a result, within a time limit.
package job

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/store"
	"pliable/primaldual"
)

// A Job is all that decides a row, but for the limits.
type Job struct {
	Dataset   string
	Source    string
	Name      string // of the instance, where the source's own would be ambiguous
	Options   datasets.Options
	StopAfter string
	FullLP    bool   `json:",omitempty"`
	LeastBeta bool   `json:",omitempty"`
	Ties      string `json:",omitempty"` // empty for the rule first
}

// Grace is how long after its time limit a phase may take to stop by itself.
const Grace = 600 * time.Millisecond

// Blank returns the row of a job that has not got as far as its instance.
func (j *Job) Blank() results.Row {
	row := results.Row{
		Dataset: results.Text(j.Dataset), Instance: results.Text(cmp.Or(j.Name, datasets.Name(j.Source))),
		Family: results.Text(j.Options.Family), CostModel: results.Text(j.Options.Costs), Ties: results.Text(cmp.Or(j.Ties, primaldual.First)),
		P: results.Number(j.Options.P), Q: results.Number(j.Options.Q),
		Seed: results.Number(strconv.FormatUint(j.Options.Seed, 10)), Status: results.TimeLimit, Detail: "stopped in reading the input",
	}
	if !strings.HasPrefix(j.Options.K, "+") {
		_ = row.K.UnmarshalCSV(j.Options.K) // it stays empty if it is no number
	}
	return row
}

// Hooks hear of a job while it runs. Any may be nil.
type Hooks struct {
	Loaded     func(*datasets.Loaded) error // an error ends the job
	Progress   func(results.Row)
	Checkpoint func(*experiments.Result)
}

// TiesOf returns the job's way to break ties, or else that of a certificate that was its source.
func (j *Job) TiesOf(loaded *datasets.Loaded) primaldual.Ties {
	if j.Ties != "" {
		return primaldual.Ties{Rule: j.Ties, Seed: j.Options.Seed}
	}
	return primaldual.Ties{Rule: loaded.Ties, Seed: j.Options.Seed, Order: loaded.Order}
}

// Run loads the instance and compares. The error is for bad input.
func (j *Job) Run(ctx context.Context, hooks Hooks) (*experiments.Result, error) {
	start := time.Now()
	loaded, err := datasets.Load(ctx, j.Source, j.Options)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return &experiments.Result{Row: j.Blank()}, nil
	} else if err == nil && hooks.Loaded != nil {
		err = hooks.Loaded(loaded)
	}
	if err != nil {
		return nil, err
	}
	blank := j.Blank()
	loaded.Name = cmp.Or(j.Name, loaded.Name)
	label := func(row results.Row) results.Row {
		row.Dataset, row.Seed = blank.Dataset, blank.Seed
		row.CostModel, row.LinkModel = results.Text(loaded.CostModel), results.Text(loaded.LinkModel)
		return row
	}
	options := experiments.Options{StopAfter: j.StopAfter, FullLP: j.FullLP, LeastBeta: j.LeastBeta, Ties: j.TiesOf(loaded)}
	if hooks.Progress != nil {
		options.Progress = func(row results.Row) { hooks.Progress(label(row)) }
	}
	if hooks.Checkpoint != nil {
		options.Checkpoint = func(so *experiments.Result) {
			so.Row = label(so.Row)
			hooks.Checkpoint(so)
		}
	}
	result, err := experiments.Compare(ctx, loaded.Instance, options)
	if err != nil {
		return nil, err
	}
	result.Row, result.Timing.Total = label(result.Row), time.Since(start).Seconds()
	return result, nil
}

// RunOrAbandon is Run for a process that ends after it. If a phase does not stop soon
// after ctx ends, it is left running, and the result is what was proved before it.
func (j *Job) RunOrAbandon(ctx context.Context, hooks Hooks) (*experiments.Result, error) {
	var last atomic.Pointer[experiments.Result]
	var result *experiments.Result
	var err error
	last.Store(&experiments.Result{Row: j.Blank()})
	progress, done := hooks.Progress, make(chan struct{})
	hooks.Checkpoint, hooks.Progress = last.Store, func(row results.Row) {
		if progress(row); last.Load().Certificate == nil {
			last.Store(&experiments.Result{Row: row})
		}
	}
	go func() {
		defer close(done)
		result, err = j.Run(ctx, hooks)
	}()
	select {
	case <-done:
		return result, err
	case <-ctx.Done():
	}
	patience := Grace
	if !errors.Is(context.Cause(ctx), context.DeadlineExceeded) && last.Load().Row.LPOpt != "" {
		patience = 5 * time.Second // the search has kept no time back for its proof
	}
	select {
	case <-done:
		return result, err
	case <-time.After(patience):
		so := last.Load()
		if so.Certificate != nil {
			so.Certificate.Seal()
		}
		return so, nil
	}
}

// WriteCertificate stores a result's certificate, gzipped if the name ends in .gz.
func WriteCertificate(path string, result *experiments.Result) error {
	return store.Write(path, func(w io.Writer) error { return result.Certificate.Write(w, strings.HasSuffix(path, ".gz")) })
}

// Check reads the job's input.
func (j *Job) Check(ctx context.Context) error {
	_, err := datasets.Load(ctx, j.Source, j.Options)
	return err
}

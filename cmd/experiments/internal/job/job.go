// Package job takes one instance from its source to a result, within a time limit.
package job

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"
	"sync"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// A Job is all that decides a row, but for the limits.
type Job struct {
	Dataset   string
	Source    string
	Name      string // of the instance, where the source's own would be ambiguous
	Options   datasets.Options
	StopAfter string
	FullLP    bool
	LeastBeta bool
}

// Grace is how long after its time limit a phase may take to stop by itself.
const Grace = 600 * time.Millisecond

// Blank returns the row of a job that has not got as far as its instance.
func (j *Job) Blank() results.Row {
	row := results.Row{
		Dataset: results.Text(j.Dataset), Instance: results.Text(cmp.Or(j.Name, datasets.Name(j.Source))),
		Family: results.Text(j.Options.Family), CostModel: results.Text(j.Options.Costs),
		Seed: results.Number(strconv.FormatUint(j.Options.Seed, 10)), Status: results.TimeLimit, Detail: "stopped in reading the input",
	}
	if !strings.HasPrefix(j.Options.K, "+") {
		_ = row.K.UnmarshalCSV(j.Options.K) // it stays empty if it is no number
	}
	return row
}

// Hooks hear of a job while it runs. Either may be nil.
type Hooks struct {
	Note     func(string)
	Progress func(results.Row)
}

// Run loads the instance and compares. The error is for bad input.
func (j *Job) Run(ctx context.Context, hooks Hooks) (*experiments.Result, error) {
	start := time.Now()
	loaded, err := datasets.Load(ctx, j.Source, j.Options)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return &experiments.Result{Row: j.Blank()}, nil
	} else if err != nil {
		return nil, err
	}
	for i := 0; i < len(loaded.Notes) && hooks.Note != nil; i++ {
		hooks.Note(loaded.Notes[i])
	}
	blank := j.Blank()
	loaded.Name = string(blank.Instance)
	label := func(row results.Row) results.Row {
		row.Dataset, row.Seed = blank.Dataset, blank.Seed
		row.CostModel, row.LinkModel = results.Text(loaded.CostModel), results.Text(loaded.LinkModel)
		return row
	}
	options := experiments.Options{StopAfter: j.StopAfter, FullLP: j.FullLP, LeastBeta: j.LeastBeta}
	if hooks.Progress != nil {
		options.Progress = func(row results.Row) { hooks.Progress(label(row)) }
	}
	result, err := experiments.Compare(ctx, loaded.Instance, options)
	if err != nil {
		return nil, err
	}
	result.Row, result.Timing.Total = label(result.Row), time.Since(start).Seconds()
	return result, nil
}

// RunOrAbandon is Run for a process that ends after it. If a phase does not stop
// soon after ctx ends, it is left running, and the result is the row so far.
func (j *Job) RunOrAbandon(ctx context.Context, note func(string)) (*experiments.Result, error) {
	var (
		lock   sync.Mutex
		last   = j.Blank()
		result *experiments.Result
		err    error
		done   = make(chan struct{})
	)
	go func() {
		defer close(done)
		result, err = j.Run(ctx, Hooks{note, func(row results.Row) {
			lock.Lock()
			defer lock.Unlock()
			last = row
		}})
	}()
	select {
	case <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case <-done:
		return result, err
	case <-time.After(Grace):
		lock.Lock()
		defer lock.Unlock()
		return &experiments.Result{Row: last}, nil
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

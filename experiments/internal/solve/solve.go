// Package solve takes one job from its source to a result, and runs other algorithms on its instance.
package solve

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/files"
)

// Hooks hear of a job while it runs. Any may be nil.
type Hooks struct {
	Loaded     func(*datasets.Loaded) error // an error ends the job
	Progress   func(results.Row)
	Checkpoint func(*experiments.Result)
}

// Run loads the instance and compares. The error is for bad input. The row has its labels,
// but not the hashes that [job.Job.Complete] adds.
func Run(ctx context.Context, j *job.Job, hooks Hooks) (*experiments.Result, error) {
	return run(ctx, j, hooks, datasets.Load)
}

type loader func(ctx context.Context, source string, o datasets.Options) (*datasets.Loaded, error)

func run(ctx context.Context, j *job.Job, hooks Hooks, load loader) (*experiments.Result, error) {
	start := time.Now()
	loaded, err := load(ctx, j.Source, j.Options)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return &experiments.Result{Row: j.Blank()}, nil
	}
	if err == nil && hooks.Loaded != nil {
		err = hooks.Loaded(loaded)
	}
	if err != nil {
		return nil, err
	}
	loaded.Name = cmp.Or(j.Name, loaded.Name)
	label := func(r *experiments.Result) {
		r.Row.CostModel, r.Row.LinkModel = results.Text(loaded.CostModel), results.Text(loaded.LinkModel)
		j.Label(&r.Row, r.Certificate)
	}
	options := experiments.Options{
		StopAfter: j.StopAfter, FullLP: j.FullLP, LeastBeta: j.LeastBeta, Ties: j.TiesOf(loaded), CompactDual: true,
	}
	if hooks.Progress != nil {
		options.Progress = func(row results.Row) {
			soFar := experiments.Result{Row: row}
			label(&soFar)
			hooks.Progress(soFar.Row)
		}
	}
	if hooks.Checkpoint != nil {
		options.Checkpoint = func(soFar *experiments.Result) {
			label(soFar)
			hooks.Checkpoint(soFar)
		}
	}
	result, err := experiments.Compare(ctx, loaded.Instance, options)
	if err != nil {
		return nil, err
	}
	label(result)
	result.Timing.Total = time.Since(start).Seconds()
	return result, nil
}

// WriteCertificate stores a result's certificate, gzipped if the name ends in .gz.
func WriteCertificate(path string, result *experiments.Result) error {
	compress := strings.HasSuffix(path, ".gz")
	return files.Write(path, func(w io.Writer) error { return result.Certificate.Write(w, compress) })
}

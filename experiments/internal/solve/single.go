package solve

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/limits"
)

// A Single is a job that is solved by itself, and not into a folder.
type Single struct {
	Job    job.Job
	Time   time.Duration
	Memory int64  // or 0 for no limit
	Cover  string // a table of links to read for the instance, if any
}

// An Input is what reading a single job's files gives, besides the instance.
type Input struct {
	Notes, IDs []string
	Cover      []int
}

// A Listener hears of a single job while it runs. It may be called after a job that was abandoned has returned.
type Listener struct {
	Loaded   func(Input)
	Progress func(results.Row)
}

// Run returns what is proved when the job ends, a limit is hit or ctx ends. The error is for bad input.
//
// A process that watches its own memory can pass the limit by one large allocation, of some hundred
// megabytes, before it notices. So under a limit that is not far above that, the job runs in w.
// Otherwise it is spared the time that this takes. Only this process can read its standard input or a pipe.
func (s Single) Run(ctx context.Context, w *worker.Worker, hear Listener) (*experiments.Result, error) {
	isTight := s.Memory > 0 && s.Memory < int64(limits.DefaultMemory)
	isOurs := func(path string) bool { return files.IsStream(path) || strings.HasPrefix(path, "/dev/") }
	if isTight && !slices.ContainsFunc(append(s.Job.Files(), s.Cover), isOurs) {
		return s.supervised(ctx, w, hear)
	}
	return s.here(ctx, hear, nil)
}

// here runs the job in this process. checkpoint may be nil.
func (s Single) here(ctx context.Context, hear Listener, checkpoint func(*experiments.Result)) (
	*experiments.Result, error,
) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	limited, cancel := limits.WithTime(running, s.Time)
	defer cancel()
	var giveUp <-chan struct{}
	if s.Memory > 0 {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(limits.HeapShare(s.Memory)))
		watching, endWatch := context.WithCancel(context.Background())
		defer endWatch()
		giveUp = watchMemory(watching, s.Memory, stop)
	}
	hooks := Hooks{Progress: hear.Progress, Checkpoint: checkpoint, Loaded: func(l *datasets.Loaded) (err error) {
		input := Input{IDs: l.IDs}
		if s.Cover != "" {
			input.Cover, input.Notes, err = l.Cover(s.Cover, s.Job.Options.Names)
		}
		input.Notes = slices.Concat(l.Notes, input.Notes)
		hear.Loaded(input)
		return err
	}}
	result, err := runOrAbandon(limited, &s.Job, giveUp, hooks)
	if err != nil {
		return nil, err
	}
	switch row := &result.Row; {
	case row.Status != results.TimeLimit:
	case errors.Is(context.Cause(running), limits.ErrMemory):
		row.Status = results.MemoryLimit
	case ctx.Err() != nil:
		row.Detail = results.Text("interrupted in " + row.Phase)
	}
	if result.Certificate == nil {
		result.Row = job.Unproved(result.Row)
	}
	return result, nil
}

// watchMemory calls stop when the process passes its limit. A phase that is building something large may
// not listen, so the channel is closed when the process has grown a further tenth, and cannot be waited for.
func watchMemory(ctx context.Context, limit int64, stop context.CancelCauseFunc) <-chan struct{} {
	farBeyond := make(chan struct{})
	go func() {
		if !limits.Watch(ctx, limit, limits.Resident) {
			return
		}
		stop(limits.ErrMemory)
		if limits.Watch(ctx, limit+limit/10, limits.Resident) {
			close(farBeyond)
		}
	}()
	return farBeyond
}

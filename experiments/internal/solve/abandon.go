package solve

import (
	"context"
	"errors"
	"runtime/debug"
	"sync/atomic"
	"time"

	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/limits"
)

// Grace is how long after its time limit a phase may take to stop by itself.
const Grace = 600 * time.Millisecond

// graceForProof is what an interrupted search gets, since it has kept no time back for its proof.
const graceForProof = 5 * time.Second

// runOrAbandon is Run for a caller that cannot wait. If a phase does not stop soon after ctx
// ends, or at once when giveUp is closed, it is left running, and the result is what was proved before it.
func runOrAbandon(ctx context.Context, j *job.Job, giveUp <-chan struct{}, hooks Hooks) (*experiments.Result, error) {
	var last atomic.Pointer[experiments.Result]
	last.Store(&experiments.Result{Row: j.Blank()})
	progress := hooks.Progress
	hooks.Checkpoint = last.Store
	hooks.Progress = func(row results.Row) {
		if progress != nil {
			progress(row)
		}
		if last.Load().Certificate == nil {
			last.Store(&experiments.Result{Row: row})
		}
	}
	var result *experiments.Result
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = Run(ctx, j, hooks)
	}()
	select {
	case <-done:
		return result, err
	case <-ctx.Done():
	}

	patience := Grace
	if !errors.Is(context.Cause(ctx), context.DeadlineExceeded) && last.Load().Row.LPOpt != "" {
		patience = graceForProof
	}
	select {
	case <-done:
		return result, err
	case <-giveUp:
	case <-time.After(patience):
	}
	proved := last.Load()
	if proved.Certificate != nil {
		proved.Certificate.Seal()
	}
	return proved, nil
}

// Within is [Run] under limits that this process keeps for itself. A memory of 0 is no limit.
// The status of the row says which limit was hit.
func Within(ctx context.Context, j *job.Job, length time.Duration, memory int64, hooks Hooks) (
	*experiments.Result, error,
) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	limited, cancel := limits.WithTime(running, length)
	defer cancel()
	var giveUp <-chan struct{}
	if memory > 0 {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(limits.HeapShare(memory)))
		watching, endWatch := context.WithCancel(context.Background())
		defer endWatch()
		giveUp = watchMemory(watching, memory, stop)
	}
	result, err := runOrAbandon(limited, j, giveUp, hooks)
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

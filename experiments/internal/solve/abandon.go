package solve

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/results"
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
	progress, checkpoint := hooks.Progress, hooks.Checkpoint
	hooks.Checkpoint = func(soFar *experiments.Result) {
		if checkpoint != nil {
			checkpoint(soFar)
		}
		last.Store(soFar)
	}
	hooks.Progress = func(row results.Row) {
		progress(row)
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

package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/suite"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/files/store"
	"pliable/internal/limits"
)

// An order is an item with all that a worker needs to do it.
type order struct {
	suite.Item
	Folder   string // or "" to read the input and no more
	Limits   folder.Limits
	Loan     solve.Loan
	Followed bool // the worker's next order is about the same instance
}

// byInstance returns the orders for some items. Each stands after that of its lender, so that one worker
// does them in turn.
func byInstance(items []suite.Item, dir string, l folder.Limits) (groups [][]order) {
	places := map[string]int{}
	for _, item := range items {
		instance := cmp.Or(item.Lender, item.Key)
		at, seen := places[instance]
		if seen {
			groups[at][len(groups[at])-1].Followed = true
		} else {
			at = len(groups)
			places[instance] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], order{Item: item, Folder: dir, Limits: l})
	}
	return groups
}

// A field is the algorithms that run beside WGMV.
type field struct {
	rivals       []rival.Rival     // those of the command line
	fingerprints map[string]string // of each algorithm of the plan, when the run began
}

// killAfter is how long past its time limit a worker may live.
const killAfter = solve.Grace + 200*time.Millisecond

// do runs what is missing of an item: its instance, and then each algorithm.
func (o order) do(ctx context.Context, w *worker.Worker, state *folder.State, f field) error {
	r := state.Record(o.Key)
	if !r.Stands(o.Limits) {
		if lender := state.Record(o.Lender); lender != nil && lender.Row.Status == results.Optimal {
			o.Loan = solve.Loan{Certificate: filepath.Join(o.Folder, string(lender.Row.Certificate)), Timing: lender.Timing}
		}
		latest, err := o.solve(ctx, w)
		if err != nil {
			return err
		}
		if state.IsOfTask() {
			latest.Processor = limits.Processor()
		}
		r = new(latest.After(r))
		if err := state.Store(folder.RecordName(o.Key), r); err != nil {
			return err
		}
	}
	for _, name := range o.Algorithms {
		if state.Attempt(o.Key, name).Stands(o.Limits) {
			continue
		}
		algorithm := rival.Named(f.rivals, name)
		answer, err := o.attempt(ctx, w, &r.Row, algorithm)
		if err != nil {
			return err
		}
		if algorithm.Fingerprint() != f.fingerprints[name] {
			return fmt.Errorf("the program of %s, or a file that its command names, has changed since the run began", name)
		}
		if err := o.storeAttempt(state, answer, f.fingerprints[name]); err != nil {
			return err
		}
	}
	return nil
}

// solve runs the instance in a worker. Whatever becomes of that ends in a record;
// the error means that the run cannot go on.
func (o order) solve(ctx context.Context, w *worker.Worker) (folder.Record, error) {
	limited, cancel := limits.WithTime(ctx, time.Duration(o.Limits.Time)+killAfter)
	defer cancel()
	start := time.Now()
	r, err := Task.Call(limited, w, o, folder.Record{Row: o.Blank(), Limits: o.Limits})
	_, crashed := errors.AsType[*worker.Crash](err)
	switch {
	case ctx.Err() != nil:
		return r, ctx.Err()
	case crashed:
		r.Row.Status, r.Row.Detail = results.Error, results.Text(err.Error())
		r.Sound = r.Row.Certificate != "" // it is that of a checkpoint
	case errors.Is(err, limits.ErrMemory):
		r.Row.Status = results.MemoryLimit
	case err != nil && !errors.Is(err, context.DeadlineExceeded):
		return r, err
	}
	if r.Timing.Total == 0 {
		r.Timing.Total = time.Since(start).Seconds()
	}
	return r, nil
}

// attempt runs an algorithm, if the instance's row shows that there is a cover.
func (o order) attempt(ctx context.Context, w *worker.Worker, row *results.Row, r rival.Rival) (solve.Answer, error) {
	if row.WGMVCost != "" {
		return solve.Order{
			Rival: r, Certificate: filepath.Join(o.Folder, string(row.Certificate)), Seed: o.Options.Seed,
			Time: time.Duration(o.Limits.Time), Memory: int64(o.Limits.Memory),
		}.Do(ctx, w)
	}
	a := results.AlgorithmRow{Algorithm: results.Text(r.Name)}
	if row.Status == results.Infeasible {
		a.Status, a.Detail = results.Skipped, "the instance has no cover"
	} else {
		a.Status, a.Detail = row.Status, "the instance did not get as far as WGMV's cover"
	}
	return solve.Answer{Row: a}, nil
}

// storeAttempt writes an algorithm's cover, if it has one, and then its record.
func (o order) storeAttempt(state *folder.State, a solve.Answer, fingerprint string) error {
	name := string(a.Row.Algorithm)
	if a.Row.Status == results.Covered {
		cover := folder.CoverName(o.Key, name)
		text, _ := json.Marshal(append([]int{}, a.Links...)) // numbers cannot fail
		if err := store.WriteEntered(o.Folder, cover, append(text, '\n')); err != nil {
			return err
		}
		a.Row.Cover = results.Text(cover)
	}
	attempt := folder.Attempt{Row: a.Row, Limits: o.Limits, Fingerprint: fingerprint}
	return state.Store(folder.RecordName(o.Key, name), attempt)
}

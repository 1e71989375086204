package hunt

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/worker"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// The methods of a cost search.
const (
	CMAES      = "cma-es"
	NelderMead = "nelder-mead"
	Random     = "random" // uniform:1-100, for comparison
)

// Costs is a hunt for the worst costs on a user's network and links. Its Folder must be locked.
type Costs struct {
	Folder      string
	Source      string
	Options     datasets.Options
	Method      string
	Time        time.Duration // over all workers and all runs
	Evaluations int           // the most, or 0
	Jobs        int
	Progress    func(spent, total time.Duration)
}

// A CostEffort is what a cost search has done. search.json holds it.
type CostEffort struct {
	Spent       time.Duration `json:"Nanoseconds"`
	Rounds      int
	Evaluations int
	Best        pricing
}

// LinksFile is where a cost search leaves its find.
const LinksFile = "links.csv"

// roundEvaluations is the size of a round.
const roundEvaluations = 400

// Run searches, writes the links with the worst costs found, and solves and
// certifies that file.
func (c *Costs) Run(ctx context.Context, in *datasets.Loaded) (*experiments.Result, CostEffort, error) {
	var e CostEffort
	first, err := experiments.Compare(ctx, in.Instance, experiments.Options{StopAfter: "wgmv"})
	if err != nil {
		return nil, e, err
	}
	if first.Row.Status != results.Approximate {
		return nil, e, fmt.Errorf("there are no costs to search: %s", first.Row.Detail)
	}
	if err := store.ReadJSONIfAny(filepath.Join(c.Folder, stateFile), &e); err != nil {
		return nil, e, err
	}
	if err := c.search(ctx, &e); err != nil {
		return nil, e, err
	}
	if e.Best.Links == nil {
		return nil, e, errors.New("no optimum was proved in that time; raise --time-limit")
	}
	priced := e.Best.onAll(in.Instance)
	priced.Nodes = in.IDs
	j := job.Job{Dataset: datasets.Name(c.Source), Source: c.Source, Options: c.Options}
	j.Options.Links, j.Options.Costs = filepath.Join(c.Folder, LinksFile), ""
	j.Options.Names = "id"
	if err := writeLinks(j.Options.Links, priced); err != nil {
		return nil, e, err
	}
	result, err := j.Run(ctx, job.Hooks{})
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, e, err
	}
	return result, e, errors.Join(result.Certificate.Verify(), job.WriteCertificate(filepath.Join(c.Folder, store.CertificateFile), result))
}

func (c *Costs) search(ctx context.Context, e *CostEffort) error {
	var lock sync.Mutex
	promised := CostEffort{Spent: e.Spent, Evaluations: e.Evaluations}
	return worker.Each(ctx, c.Jobs, 0, func(ctx context.Context, w *worker.Worker) error {
		lock.Lock()
		defer lock.Unlock()
		for {
			r := costRound{c.Source, c.Options, c.Method, e.Rounds, min(c.Time-promised.Spent, c.Time/time.Duration(c.Jobs)+1), roundEvaluations, e.Best}
			if c.Evaluations > 0 {
				r.Evaluations = min(r.Evaluations, c.Evaluations-promised.Evaluations)
			}
			if c.Progress(min(e.Spent, c.Time), c.Time); r.Time <= 0 || r.Evaluations <= 0 {
				return nil
			}
			e.Rounds++
			promised.Spent, promised.Evaluations = promised.Spent+r.Time, promised.Evaluations+r.Evaluations
			lock.Unlock()
			start := time.Now()
			found, err := costTask.Call(ctx, w, r, CostEffort{})
			took := time.Since(start)
			if lock.Lock(); err != nil {
				return err
			}
			promised.Spent, promised.Evaluations = promised.Spent-r.Time+took, promised.Evaluations-r.Evaluations+found.Evaluations
			if e.Spent, e.Evaluations = e.Spent+took, e.Evaluations+found.Evaluations; found.Best.Ratio > e.Best.Ratio {
				e.Best = found.Best
			}
			if err := store.WriteJSON(filepath.Join(c.Folder, stateFile), e); err != nil {
				return err
			}
		}
	})
}

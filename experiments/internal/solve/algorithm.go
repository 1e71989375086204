package solve

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/limits"
	"pliable/primaldual"
)

// An Order asks for a rival's cover of the instance of a certificate.
type Order struct {
	rival.Rival
	Certificate string
	Seed        uint64
	Time        time.Duration
	Memory      int64
}

// An Answer has the links if they are a cover.
type Answer struct {
	Row   results.AlgorithmRow
	Links []int
}

// Task is what an order gives to a worker.
var Task = worker.Task[Order, Answer]{Name: "algorithm", Do: Order.inWorker}

func (o Order) inWorker(func(Answer)) (Answer, error) { return o.answer(context.Background()) }

func (o Order) answer(parent context.Context) (Answer, error) {
	ctx, cancel := limits.WithTime(parent, o.Time)
	defer cancel()
	loaded, err := datasets.Load(parent, o.Certificate, datasets.Options{})
	if err != nil {
		return Answer{}, err
	}
	return o.On(ctx, loaded)
}

// On runs the rival on an instance, in this process and until ctx ends.
func (o Order) On(ctx context.Context, loaded *datasets.Loaded) (a Answer, err error) {
	if o.Function != nil {
		onCopy := func(ctx context.Context, in *family.Instance) ([]int, error) { // in case it sorts the links
			copied := *in
			copied.Links = slices.Clone(in.Links)
			return o.Function(ctx, &copied)
		}
		a.Row, a.Links = experiments.Algorithm{Name: o.Name, Cover: onCopy}.Run(ctx, loaded.Instance)
		return a, nil
	}
	if !o.IsOwn() {
		a.Row, a.Links = BuiltinOn(o.Name, loaded, o.Seed).Run(ctx, loaded.Instance)
		return a, nil
	}
	input, err := json.Marshal(experiments.Statement(ctx, loaded.Instance))
	if err != nil {
		return a, err
	}
	p := &program{Order: o, input: input}
	a.Row, a.Links = experiments.Algorithm{Name: o.Name, Cover: p.cover}.Run(ctx, loaded.Instance)
	if p.outgrown {
		a.Row.Status = results.MemoryLimit
	}
	return a, nil
}

// Do runs the order. Whatever the algorithm does ends in a row;
// the error means that the run cannot go on.
func (o Order) Do(ctx context.Context, w *worker.Worker) (Answer, error) {
	limited, cancel := limits.WithTime(ctx, o.Time+2*Grace)
	defer cancel()
	if len(o.Command) > 0 {
		defer w.Close() // and with it whatever the program has left running
	}
	start := time.Now()
	a, err := o.call(limited, w)
	if err == nil || ctx.Err() != nil {
		return a, ctx.Err()
	}
	a.Row = results.AlgorithmRow{
		Algorithm: results.Text(o.Name), Status: results.Error, Detail: results.Text(err.Error()),
		Seconds: time.Since(start).Seconds(),
	}
	if errors.Is(err, limits.ErrMemory) {
		a.Row.Status = results.MemoryLimit
	} else if errors.Is(err, context.DeadlineExceeded) {
		a.Row.Status, a.Row.Detail = results.TimeLimit, results.Text("stopped in "+o.Name)
	}
	return a, nil
}

// call has a worker answer. A function cannot be sent there, so it gets a goroutine,
// which is left running if it does not stop when ctx ends.
func (o Order) call(ctx context.Context, w *worker.Worker) (Answer, error) {
	if o.Function == nil {
		return Task.Call(ctx, w, o, Answer{})
	}
	var a Answer
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("the function panicked: %v", cause)
			}
			done <- err
		}()
		a, err = o.answer(ctx)
	}()
	select {
	case err := <-done:
		return a, err
	case <-ctx.Done():
		return Answer{}, ctx.Err()
	}
}

// BuiltinOn returns a built-in algorithm that breaks ties as WGMV did on the instance of a certificate.
func BuiltinOn(name string, certified *datasets.Loaded, seed uint64) experiments.Algorithm {
	ties := primaldual.Ties{Rule: certified.Ties, Seed: seed, Order: certified.Order}
	return experiments.Algorithms(ties)[slices.Index(rival.Builtin(), name)]
}

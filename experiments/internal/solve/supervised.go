package solve

import (
	"context"
	"crypto/rand"
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"sync"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/internal/limits"
)

// A supervised job runs in a worker, which stops by itself at the memory limit, with all that it has proved.
// If it does not notice in time, it is killed a little above the limit, and its last checkpoint stands.
type supervised struct {
	Single
	Dir string // for its certificates
}

// A message is what a supervised job reports. It has one of the first three fields.
type message struct {
	Input    *Input
	Progress *results.Row
	Proved   *results.Row

	Phase       string // of that row, whose JSON lacks it
	Timing      results.Timing
	Certificate string // the path of the proof, if there is one
}

// SingleTask is what a single job gives to a worker.
var SingleTask = worker.Task[supervised, message]{Name: "single", Do: supervised.inWorker}

func (s supervised) inWorker(report func(message)) (message, error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var lock sync.Mutex // a phase that was abandoned may go on reporting
	ended := false
	defer func() {
		lock.Lock()
		defer lock.Unlock()
		ended = true
	}()
	send := func(m message) {
		lock.Lock()
		defer lock.Unlock()
		if !ended {
			report(m)
		}
	}
	send(message{Progress: new(s.Job.Blank()), Phase: job.Reading}) // from now on it can be interrupted
	hear := Listener{
		Loaded:   func(input Input) { send(message{Input: &input}) },
		Progress: func(row results.Row) { send(message{Progress: &row, Phase: row.Phase}) },
	}
	result, err := s.here(ctx, hear, func(soFar *experiments.Result) {
		soFar.Certificate.Seal()
		if m, err := s.store(soFar); err == nil { // if this fails, so will the last write
			send(m)
		}
	})
	if err != nil {
		return message{}, err
	}
	return s.store(result)
}

// store writes a result's certificate under a name of its own, so that no reported one is replaced.
func (s supervised) store(result *experiments.Result) (message, error) {
	m := message{Proved: &result.Row, Phase: result.Row.Phase, Timing: result.Timing}
	if result.Certificate == nil {
		return m, nil
	}
	m.Certificate = filepath.Join(s.Dir, rand.Text()+".json")
	return m, WriteCertificate(m.Certificate, result)
}

func (s Single) supervised(ctx context.Context, w *worker.Worker, hear Listener) (*experiments.Result, error) {
	dir, err := os.MkdirTemp("", "pliable")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	const margin = 8 // the worker gives up at a tenth above the limit, and is killed at an eighth
	w.Memory = s.Memory + s.Memory/margin
	last := message{Proved: new(s.Job.Blank()), Phase: job.Reading}
	var forwarding sync.Once
	endForwarding := func() bool { return false }
	err = SingleTask.Stream(context.WithoutCancel(ctx), w, supervised{s, dir}, func(m message) {
		forwarding.Do(func() { endForwarding = context.AfterFunc(ctx, w.Interrupt) })
		switch {
		case m.Input != nil:
			hear.Loaded(*m.Input)
		case m.Progress != nil:
			m.Progress.Phase = m.Phase
			hear.Progress(*m.Progress)
			if last.Certificate == "" {
				last = message{Proved: new(job.Unproved(*m.Progress)), Phase: m.Phase}
			}
		default:
			last = m
		}
	})
	endForwarding()
	return last.result(w, err)
}

// result is that of a job whose last message this was, and whose task has ended with an error or nil.
func (m message) result(w *worker.Worker, ended error) (*experiments.Result, error) {
	result := &experiments.Result{Row: *m.Proved, Timing: m.Timing}
	result.Row.Phase = m.Phase
	_, crashed := errors.AsType[*worker.Crash](ended)
	switch {
	case errors.Is(ended, limits.ErrMemory):
		result.Row.Status = results.MemoryLimit
	case crashed:
		result.Row.Status, result.Row.Detail = results.Error, results.Text(ended.Error())
	case ended != nil:
		return nil, ended
	}
	if result.Row.Phase != "" { // a phase that would not stop may still be running there
		w.Close()
	}
	var err error
	if m.Certificate != "" {
		result.Certificate, err = certificate.Read(m.Certificate)
	}
	return result, err
}

package pipeline

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/limits"
)

// A Solver compares on one network at a time. Its fields may be changed between calls.
// It must be closed, since it may keep a child process.
type Solver struct {
	Settings Settings
	// TimeLimit holds for the instance, and anew for each algorithm; by default it is a minute.
	TimeLimit time.Duration
	// MemoryLimit is in bytes; by default there is none. Below 4 GiB, the instance is solved in the child
	// process, so that the limit holds. From there on, it is for this whole process during a call.
	MemoryLimit int64

	Algorithms []string                // as in [Options]
	Functions  []experiments.Algorithm // likewise
	Cover      string                  // a table of links, to be scored as the algorithm "given"

	Name       string // of the instance, in place of the source's
	SkipHashes bool   // leave the row's hashes empty, which saves time on a large network

	Log      io.Writer         // is given notes, one line with each write
	Progress func(results.Row) // is given the row so far whenever it has changed

	child worker.Worker
}

// A Solution is a row with its proof, and the answers of the other algorithms.
// Its certificate is nil if a limit was hit before there was an instance.
type Solution struct {
	experiments.Result
	IDs        []string // of the nodes, by which a file of links can name them
	Algorithms []results.AlgorithmRow
	Covers     [][]int // the links of each of those algorithms, if they are a cover
}

// Close ends the child process, if there is one.
func (s *Solver) Close() { s.child.Close() }

// Solve reads a network file, a certificate or a generator, and gives the row that a run would.
// When ctx ends or a limit is hit, it returns what is proved so far. The error is for bad settings or input.
func (s *Solver) Solve(ctx context.Context, source string) (*Solution, error) {
	j, err := s.Settings.job(source)
	if err := cmp.Or(err, j.Validate()); err != nil {
		return nil, err
	}
	j.Name = s.Name
	rivals, err := rivalsOf(s.Algorithms, s.Functions, noteTo(s.Log))
	if err != nil {
		return nil, err
	}
	var input atomic.Pointer[solve.Input] // a job that was abandoned may still set it
	hear := s.listener(&input)
	single := solve.Single{Job: j, Time: s.timeLimit(), Memory: s.MemoryLimit, Cover: s.Cover}
	result, err := single.Run(ctx, &s.child, hear)
	if err != nil {
		return nil, err
	}
	hear.Progress(result.Row)
	found := &Solution{Result: *result}
	if found.Certificate == nil {
		return found, nil
	}
	if !s.SkipHashes {
		j.Complete(&found.Row, found.Certificate)
	}
	found.IDs = input.Load().IDs
	if s.Cover != "" {
		if err := found.score(ctx, input.Load().Cover); err != nil {
			return nil, err
		}
	}
	return found, s.runRivals(ctx, found, rivals, j.Options.Seed)
}

func (s *Solver) timeLimit() time.Duration {
	return cmp.Or(s.TimeLimit, time.Duration(limits.DefaultTime))
}

// listener keeps a job's input, and passes on its notes and its progress.
func (s *Solver) listener(input *atomic.Pointer[solve.Input]) solve.Listener {
	note := noteTo(s.Log)
	hear := solve.Listener{Progress: s.Progress, Loaded: func(read solve.Input) {
		input.Store(&read)
		for _, text := range read.Notes {
			note(text)
		}
	}}
	if hear.Progress == nil {
		hear.Progress = func(results.Row) {}
	}
	return hear
}

// score sets the user's own cover beside the others.
func (found *Solution) score(ctx context.Context, links []int) error {
	loaded, err := datasets.FromCertificate(found.Certificate)
	if err != nil {
		return err
	}
	given := func(context.Context, *family.Instance) ([]int, error) { return links, nil }
	found.add(experiments.Algorithm{Name: "given", Cover: given}.Run(ctx, loaded.Instance))
	return nil
}

func (found *Solution) add(row results.AlgorithmRow, cover []int) {
	row.Row = 1
	row.Of(&found.Row)
	found.Algorithms, found.Covers = append(found.Algorithms, row), append(found.Covers, cover)
}

// runRivals gives each algorithm the limits anew. If ctx ends, the rest are left out.
func (s *Solver) runRivals(ctx context.Context, found *Solution, rivals []rival.Rival, seed uint64) error {
	if rivals == nil || found.Row.WGMVCost == "" || ctx.Err() != nil {
		return nil
	}
	dir, err := os.MkdirTemp("", "pliable")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "certificate.json")
	brief := *found.Certificate
	brief.LP, brief.ILP = nil, nil
	if err := solve.WriteCertificate(path, &experiments.Result{Certificate: &brief}); err != nil {
		return err
	}
	s.child.Memory = cmp.Or(s.MemoryLimit, int64(limits.DefaultMemory))
	for _, r := range rivals {
		order := solve.Order{Rival: r, Certificate: path, Seed: seed, Time: s.timeLimit(), Memory: s.child.Memory}
		a, interrupted := order.Do(ctx, &s.child)
		if interrupted != nil {
			break
		}
		found.add(a.Row, a.Links)
	}
	return nil
}

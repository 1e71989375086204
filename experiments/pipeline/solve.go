package pipeline

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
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

// A Solver compares on one network at a time, in this process. Its fields may be changed between calls.
// It must be closed, since it keeps a child process for the other algorithms.
type Solver struct {
	Settings Settings
	// TimeLimit holds for the instance, and anew for each algorithm; by default it is a minute.
	TimeLimit time.Duration
	// MemoryLimit, in bytes, holds for this whole process during a call. By default there is none.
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
	var input atomic.Pointer[solverInput] // a job that was abandoned may still set it
	hooks := solve.Hooks{Progress: s.Progress, Loaded: func(l *datasets.Loaded) error {
		read, err := s.take(l, j.Options.Names)
		input.Store(read)
		return err
	}}
	result, err := solve.Within(ctx, &j, s.timeLimit(), s.MemoryLimit, hooks)
	if err != nil {
		return nil, err
	}
	if s.Progress != nil {
		s.Progress(result.Row)
	}
	found := &Solution{Result: *result}
	if found.Certificate == nil {
		return found, nil
	}
	if !s.SkipHashes {
		j.Complete(&found.Row, found.Certificate)
	}
	read := input.Load()
	found.IDs = read.IDs
	if s.Cover != "" {
		given := func(context.Context, *family.Instance) ([]int, error) { return read.cover, nil }
		found.add(experiments.Algorithm{Name: "given", Cover: given}.Run(ctx, read.Instance))
	}
	return found, s.runRivals(ctx, found, rivals, j.Options.Seed)
}

func (s *Solver) timeLimit() time.Duration {
	return cmp.Or(s.TimeLimit, time.Duration(limits.DefaultTime))
}

// A solverInput is an instance with the cover that the user has given for it, if any.
type solverInput struct {
	*datasets.Loaded
	cover []int
}

// take reads the cover for an instance, and passes on the notes on both.
func (s *Solver) take(l *datasets.Loaded, names string) (read *solverInput, err error) {
	read = &solverInput{Loaded: l}
	var notes []string
	if s.Cover != "" {
		read.cover, notes, err = l.Cover(s.Cover, names)
	}
	for _, note := range slices.Concat(l.Notes, notes) {
		noteTo(s.Log)(note)
	}
	return read, err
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

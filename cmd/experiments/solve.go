package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gocarina/gocsv"
	"github.com/spf13/cobra"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/worker"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/figure"
	"pliable/internal/text/words"
	"pliable/plots"
	"pliable/primaldual"
)

type solveFlags struct {
	*instanceFlags
	format, certificate, drawing, cover, chosen string
}

// A solution is all that solve has found.
type solution struct {
	*experiments.Result
	others []rival.Answer

	// A job that was abandoned may still set these.
	loaded atomic.Pointer[datasets.Loaded]
	given  atomic.Pointer[[]int] // the links of --cover
}

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve GRAPH|CERTIFICATE",
		Short: "Compare WGMV with the LP and ILP optima on one instance",
		Long: `Solve compares WGMV with the LP and ILP optima on one instance. GRAPH is a network file
or a generator; experiments list names the generators. Ctrl-C prints what is known so far.

One link covers a cut, however far the cut is below k. So if k is above λ+1, where λ is the
minimum cut, a cover need not make the network k-edge-connected; experiments connect does that.

The default, --links all, offers a link between every two nodes, also where an edge joins
them already. --links new leaves those pairs out.`,
		Example: `  experiments solve germany50.gml --k +2
  experiments solve graph.csv --links links.csv --k 4 --certificate proof.json
  experiments solve geometric:n=30 --k +3 --algorithm greedy --draw cover.svg`,
		Args: one("a network"),
	}
	f := addSolveFlags(cmd)
	addChoice(cmd, &f.format, "format", "how to print the result", "text", "csv", "json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		rivals, err := f.check(cmd)
		if err != nil {
			return err
		}
		s, err := f.solve(cmd, args[0])
		if err != nil {
			return err
		}
		child := &worker.Worker{}
		defer child.Close()
		err = f.runRivals(cmd, s, rivals, child)
		return cmp.Or(f.write(cmd, s), err, cmd.Context().Err())
	}
	return cmd
}

// addSolveFlags adds all but the format, which is not for the Python package to choose.
func addSolveFlags(cmd *cobra.Command) *solveFlags {
	f := &solveFlags{instanceFlags: addInstanceFlags(cmd, oneK)}
	f.addSolverFlags(cmd)
	cmd.Flags().StringVar(&f.cover, "cover", "", "score the links in this table of source,target")
	cmd.Flags().StringVar(&f.chosen, "write-links", "", "write the links of each cover to this CSV file")
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "write the proof to this file, gzipped if it ends in .gz")
	cmd.Flags().StringVar(&f.drawing, "draw", "", "draw WGMV's cover and the optimum to this .pdf, .svg or .png file")
	return f
}

// check returns the algorithms to run, or what is wrong with the flags whatever the network.
func (f *solveFlags) check(cmd *cobra.Command) ([]rival.Rival, error) {
	rivals, err := f.rivals(cmd)
	return rivals, cmp.Or(err, figure.CheckName(f.drawing), primaldual.Ties{Rule: f.Ties}.Check())
}

// tuneMemory takes longer than a small instance does, and serve solves many.
var tuneMemory = sync.OnceFunc(worker.TuneMemory)

// watchMemory calls stop when the process passes its limit. A phase that is building something large may
// not listen, so the channel is closed when the process has grown a further tenth, and cannot be waited for.
func watchMemory(ctx context.Context, limit int64, stop context.CancelCauseFunc) <-chan struct{} {
	farBeyond := make(chan struct{})
	go func() {
		if !worker.Watch(ctx, limit, worker.Resident) {
			return
		}
		stop(worker.ErrMemory)
		if worker.Watch(ctx, limit+limit/10, worker.Resident) {
			close(farBeyond)
		}
	}()
	return farBeyond
}

func (f *solveFlags) solve(cmd *cobra.Command, source string) (*solution, error) {
	running, stop := context.WithCancelCause(cmd.Context())
	defer stop(nil)
	ctx, cancel := job.WithTimeLimit(running, time.Duration(f.limit))
	defer cancel()
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(worker.HeapShare(int64(f.memory))))
	tuneMemory()
	watching, endWatch := context.WithCancel(context.Background())
	defer endWatch()
	giveUp := watchMemory(watching, int64(f.memory), stop)

	s, status, j := &solution{}, newStatus(cmd.ErrOrStderr()), f.job(source)
	defer status.end()
	loaded := func(l *datasets.Loaded) error { return f.takeInstance(cmd, s, l) }
	result, err := j.RunOrAbandon(ctx, giveUp, job.Hooks{Progress: status.set, Loaded: loaded})
	if err != nil {
		return nil, err
	}
	s.Result = result
	switch {
	case s.Row.Status != results.TimeLimit:
	case errors.Is(context.Cause(running), worker.ErrMemory):
		s.Row.Status = results.MemoryLimit
	case cmd.Context().Err() != nil:
		s.Row.Detail = results.Text("interrupted in " + s.Row.Phase)
	}
	if s.Certificate == nil {
		s.Row = job.Unproved(s.Row)
		return s, nil
	}
	if f.format != "text" { // which does not show the hashes
		j.Complete(&s.Row, s.Certificate)
	}
	s.scoreGiven(cmd.Context())
	return s, nil
}

// takeInstance keeps the instance, reads the cover that the user has given for it, and prints the notes on both.
func (f *solveFlags) takeInstance(cmd *cobra.Command, s *solution, l *datasets.Loaded) (err error) {
	s.loaded.Store(l)
	var notes []string
	if f.cover != "" {
		var links []int
		links, notes, err = l.Cover(f.cover, f.Options.Names)
		s.given.Store(&links)
	}
	for _, note := range slices.Concat(l.Notes, notes) {
		say(cmd.ErrOrStderr(), "note: %s", words.Printable(note))
	}
	return err
}

// scoreGiven sets the user's cover, if there is one, beside the others.
func (s *solution) scoreGiven(ctx context.Context) {
	links := s.given.Load()
	if links == nil {
		return
	}
	cover := func(context.Context, *family.Instance) ([]int, error) { return *links, nil }
	var a rival.Answer
	a.Row, a.Links = experiments.Algorithm{Name: "given", Cover: cover}.Run(ctx, s.loaded.Load().Instance)
	s.others = append(s.others, a)
}

// runRivals gives each algorithm the limits anew, in a worker.
func (f *solveFlags) runRivals(cmd *cobra.Command, s *solution, rivals []rival.Rival, w *worker.Worker) error {
	if rivals == nil || s.Row.WGMVCost == "" || cmd.Context().Err() != nil {
		return nil
	}
	dir, err := os.MkdirTemp("", "pliable")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	w.Memory = int64(f.memory)
	path := filepath.Join(dir, "certificate.json")
	brief := *s.Certificate
	brief.LP, brief.ILP = nil, nil
	if err := job.WriteCertificate(path, &experiments.Result{Certificate: &brief}); err != nil {
		return err
	}
	for _, r := range rivals {
		order := rival.Order{
			Rival: r, Certificate: path, Seed: f.Options.Seed, Time: time.Duration(f.limit), Memory: int64(f.memory),
		}
		a, err := order.Do(cmd.Context(), w)
		if err != nil {
			return err
		}
		s.others = append(s.others, a)
	}
	return nil
}

func (f *solveFlags) write(cmd *cobra.Command, s *solution) (err error) {
	var attempts []results.AlgorithmRow
	for i := range s.others {
		s.others[i].Row.Row = 1
		s.others[i].Row.Of(&s.Row)
		attempts = append(attempts, s.others[i].Row)
	}
	unwritten := f.writeFiles(cmd, s) // first, since a closed pipe ends the process
	switch out := cmd.OutOrStdout(); f.format {
	case "csv":
		err = gocsv.Marshal([]results.Row{s.Row}, out)
		if attempts != nil && err == nil {
			say(out, "")
			err = gocsv.Marshal(attempts, out)
		}
	case "json":
		err = printJSON(out, s)
	default:
		err = printComparison(out, s)
	}
	return cmp.Or(unwritten, err, failedRows([]results.Row{s.Row}, attempts))
}

func (f *solveFlags) writeFiles(cmd *cobra.Command, s *solution) (err error) {
	if s.Certificate == nil && f.certificate+f.drawing+f.chosen != "" {
		say(cmd.ErrOrStderr(), "note: it was stopped before there was anything to certify, draw or write")
		return nil
	}
	if f.certificate != "" {
		err = job.WriteCertificate(f.certificate, s.Result)
	}
	if f.drawing != "" {
		err = errors.Join(err, plots.Draw(f.drawing, s.Certificate))
	}
	if f.chosen != "" {
		err = errors.Join(err, writeLinks(f.chosen, s))
	}
	return err
}

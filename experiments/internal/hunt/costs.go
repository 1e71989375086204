package hunt

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/worker"
	"pliable/family"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/limits"
)

// The methods of a cost search.
const (
	CMAES      = "cma-es"
	NelderMead = "nelder-mead"
	Random     = "random"   // uniform:1-100, for comparison
	Vertices   = "vertices" // for the integrality gap
)

// Costs is a hunt for the worst costs on a user's network and links. Its Folder must be locked.
type Costs struct {
	Folder      string
	Sources     []string // one, or the graphs of a file of many
	Options     datasets.Options
	Method      string
	Goal        Goal
	Time        time.Duration // over all workers and all runs
	Evaluations int           // the most, or 0
	Jobs        int
	Progress    func(spent, total time.Duration)

	columnsAreOfLinks bool // Options.Columns is about the user's links, and so not about the find's
}

// A CostEffort is what a cost search has done. search.json holds it.
type CostEffort struct {
	Spent       time.Duration `json:"Nanoseconds"`
	Rounds      int
	Evaluations int
	Best        pricing
	Graph       int `json:",omitempty"` // of the best, among the sources
}

// CoverFile has the links that another algorithm buys on the find, as --cover takes them.
const CoverFile = "cover.csv"

// Files returns those that the search writes.
func (c *Costs) Files() []string {
	files := []string{store.SearchFile, store.LinksFile, store.CertificateFile}
	if c.hasPairsFile() {
		files = append(files, store.PairsFile)
	}
	if c.Goal.Rival != nil {
		files = append(files, CoverFile)
	}
	return files
}

func (c *Costs) hasPairsFile() bool { return datasets.Options{Pairs: c.Options.Pairs}.Inputs() != nil }

// jobOf returns the job of the worst instance found. Its files name the nodes by their ids, which
// every network has and no two nodes share, however the user's own files name them.
func (c *Costs) jobOf(dir, source string) job.Job {
	j := job.Job{Dataset: datasets.Name(source), Source: source, Options: c.Options}
	j.Options.Links, j.Options.Costs, j.Options.Names = filepath.Join(dir, store.LinksFile), "", "id"
	if c.columnsAreOfLinks {
		j.Options.Columns = ""
	}
	if c.hasPairsFile() {
		j.Options.Pairs = filepath.Join(dir, store.PairsFile)
	}
	return j
}

// roundEvaluations is the size of a round.
const roundEvaluations = 400

// A Worst is the certified find of a cost search.
type Worst struct {
	*experiments.Result
	Job    job.Job // solves it again
	Effort CostEffort
	Answer solve.Answer // of the goal's algorithm, if it has one
}

// Run searches, writes the links with the worst costs found, and solves and certifies that file.
// It is given the instance of the first source, which [Costs.Check] must have passed.
func (c *Costs) Run(ctx context.Context, in *datasets.Loaded) (*Worst, error) {
	var err error
	w := &Worst{}
	if err := files.ReadJSONIfAny(filepath.Join(c.Folder, store.SearchFile), &w.Effort); err != nil {
		return nil, err
	}
	if err := c.search(ctx, &w.Effort); err != nil {
		return nil, err
	}
	switch {
	case w.Effort.Evaluations == 0 && len(c.Sources) > 1 && w.Effort.Rounds >= len(c.Sources):
		return nil, errors.New("there are no costs to search: each graph has nothing to cover, or no cover")
	case w.Effort.Best.Links == nil:
		return nil, errors.New("no ratio was proved in that time; raise --time-limit")
	case w.Effort.Graph < 0 || w.Effort.Graph >= len(c.Sources):
		return nil, fmt.Errorf("%s is damaged", store.SearchFile)
	}
	w.Job = c.jobOf(c.Folder, c.Sources[w.Effort.Graph])
	if w.Effort.Graph > 0 {
		in, err = datasets.Load(ctx, w.Job.Source, c.Options)
		if err != nil {
			return nil, err
		}
	}
	priced := w.Effort.Best.onAll(in.Instance)
	priced.Nodes = in.IDs
	w.Result, err = c.certify(ctx, w.Job, priced)
	if err == nil && c.Goal.Rival != nil {
		err = c.rerun(ctx, w, priced)
	}
	return w, err
}

// rerun runs the goal's algorithm on the certified find, as solve would, and writes its cover.
func (c *Costs) rerun(ctx context.Context, w *Worst, priced *family.Instance) (err error) {
	order := solve.Order{
		Rival: *c.Goal.Rival, Certificate: filepath.Join(c.Folder, store.CertificateFile), Seed: c.Options.Seed,
		Time: max(c.Time, time.Duration(limits.DefaultTime)), Memory: int64(limits.DefaultMemory),
	}
	child := &worker.Worker{Memory: order.Memory}
	defer child.Close()
	w.Answer, err = order.Do(ctx, child)
	if err != nil {
		return err
	}
	w.Answer.Row.Of(&w.Row)
	bought := *priced
	bought.Links = nil
	for _, link := range w.Answer.Links {
		bought.Links = append(bought.Links, priced.Links[link])
	}
	return writeLinks(filepath.Join(c.Folder, CoverFile), &bought)
}

// A costSearch hands out rounds to the workers, and adds up what they bring back.
type costSearch struct {
	*Costs
	lock     sync.Mutex
	effort   *CostEffort
	promised CostEffort // the effort, with what the rounds under way may still spend
}

func (c *Costs) search(ctx context.Context, e *CostEffort) error {
	s := &costSearch{Costs: c, effort: e, promised: CostEffort{Spent: e.Spent, Evaluations: e.Evaluations}}
	return worker.Each(ctx, c.Jobs, 0, func(ctx context.Context, w *worker.Worker) error {
		for {
			round, more := s.next()
			if !more {
				return nil
			}
			start := time.Now()
			found, err := costTask.Call(ctx, w, round, CostEffort{})
			if err != nil {
				return err
			}
			if err := s.add(round, found, time.Since(start)); err != nil {
				return err
			}
		}
	})
}

// next returns a round, unless all the time or all the evaluations are promised.
func (s *costSearch) next() (costRound, bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	share := min(s.Time-s.promised.Spent, s.Time/time.Duration(s.Jobs)+1)
	graph, turn := s.effort.Rounds%len(s.Sources), s.effort.Rounds/len(s.Sources)
	r := costRound{
		Source: s.Sources[graph], Options: s.Options, Method: s.Method, Goal: s.Goal,
		Number: s.effort.Rounds, Time: share, Evaluations: roundEvaluations,
	}
	if graph == s.effort.Graph && turn%2 == 1 { // every other round starts afresh
		r.From = s.effort.Best
	}
	if s.Evaluations > 0 {
		forEach := max(1, s.Evaluations/len(s.Sources))
		r.Evaluations = min(r.Evaluations, forEach, s.Evaluations-s.promised.Evaluations)
	}
	nothingToCover := turn > 0 && s.promised.Evaluations == 0
	s.Progress(min(s.effort.Spent, s.Time), s.Time)
	if r.Time <= 0 || r.Evaluations <= 0 || nothingToCover || s.effort.Best.Ratio == failed {
		return r, false
	}
	s.effort.Rounds++
	s.promised.Spent += r.Time
	s.promised.Evaluations += r.Evaluations
	return r, true
}

// add puts what a round has spent in the place of what it was promised, and stores the effort.
func (s *costSearch) add(r costRound, found CostEffort, took time.Duration) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.promised.Spent += took - r.Time
	s.promised.Evaluations += found.Evaluations - r.Evaluations
	s.effort.Spent += took
	s.effort.Evaluations += found.Evaluations
	if found.Best.Ratio > s.effort.Best.Ratio {
		s.effort.Best, s.effort.Graph = found.Best, r.Number%len(s.Sources)
	}
	return files.WriteJSON(filepath.Join(s.Folder, store.SearchFile), s.effort)
}

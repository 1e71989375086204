package hunt

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"pliable/certificate"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/number/bounds"
)

// Tasks are those that a hunt gives to workers.
var Tasks = []worker.Handler{searchTask, certifyTask, costTask}

// An Atlas is a hunt over cells. Its Folder must be locked.
type Atlas struct {
	Folder      string
	Cells       []Cell
	Time        time.Duration // for each cell, over all workers and all runs
	Seed        uint64
	FromScratch bool
	Jobs        int
	Progress    func(spent, total time.Duration)

	lock  sync.Mutex
	state []*Effort
}

// An Effort is what has been done in a cell. search.json lists them.
type Effort struct {
	Cell
	Spent     time.Duration `json:"Nanoseconds"`
	Rounds    int
	Patterns  int
	Undecided int `json:",omitempty"`
	Largest   int
	Best      gadget
	Proved    *results.AtlasRow `json:",omitempty"` // nil until Best is certified

	promised time.Duration // to the rounds under way
}

// Run searches until each cell has had its time, certifies the finds, and writes
// atlas.csv. It goes on from what the folder holds, and returns all its cells.
func (a *Atlas) Run(ctx context.Context) ([]*Effort, error) {
	if err := a.searchAll(ctx); err != nil {
		return nil, err
	}
	err := worker.Share(ctx, a.Jobs, 0, a.state, func(ctx context.Context, w *worker.Worker, e *Effort) error {
		if a.isCertified(ctx, e) {
			return nil
		}
		row, err := certifyTask.Call(ctx, w, find{a.Folder, e.Cell, e.Best, a.FromScratch}, results.AtlasRow{})
		if err != nil {
			return err
		}
		return a.update(func() { e.Proved = &row })
	})
	if err != nil {
		return nil, err
	}
	var rows []results.AtlasRow
	for _, e := range a.state {
		rows = append(rows, *e.Proved)
	}
	return a.state, files.WriteCSV(filepath.Join(a.Folder, store.AtlasFile), rows)
}

// isCertified reports whether the folder holds a valid proof of a cell's row, made with the present floor.
func (a *Atlas) isCertified(ctx context.Context, e *Effort) bool {
	return e.Proved != nil && e.Proved.Floor == floor(e.Cell) &&
		store.Holds(a.Folder, store.Beside(e.Proved.Graph, store.CertificateFile)) &&
		verifyRow(ctx, a.Folder, e.Proved, certificate.Checker{}) == nil
}

// update changes the state under the lock, and stores it.
func (a *Atlas) update(change func()) error {
	a.lock.Lock()
	defer a.lock.Unlock()
	change()
	return files.WriteJSON(filepath.Join(a.Folder, store.SearchFile), a.state)
}

func (a *Atlas) search(ctx context.Context, w *worker.Worker) error {
	for e, r := a.next(); e != nil; e, r = a.next() {
		start := time.Now()
		found, err := searchTask.Call(ctx, w, r, outcome{})
		if err != nil {
			return err
		}
		err = a.update(func() {
			e.Spent += time.Since(start)
			e.promised -= r.Time
			e.Patterns += found.Patterns
			e.Undecided += found.Undecided
			e.Largest = max(e.Largest, found.Largest)
			if found.Best.Pattern.beats(e.Best.Pattern) {
				e.Best, e.Proved = found.Best, nil
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// next returns a round in the cell that has had the least time, or nil. A cell
// whose gadget meets the proven bound needs none.
func (a *Atlas) next() (*Effort, round) {
	a.lock.Lock()
	defer a.lock.Unlock()
	var e *Effort
	var spent, total time.Duration
	for _, c := range a.state {
		if !slices.Contains(a.Cells, c.Cell) || c.meetsBound() {
			continue
		}
		spent += min(c.Spent, a.Time)
		total += a.Time
		if c.committed() < a.Time && (e == nil || c.committed() < e.committed()) {
			e = c
		}
	}
	a.Progress(spent, total)
	if e == nil {
		return nil, round{}
	}
	r := round{Cell: e.Cell, Seed: a.Seed, Number: e.Rounds, Time: a.roundTime(e), Best: e.Best}
	r.Donors = a.donors(e.Cell)
	e.Rounds++
	e.promised += r.Time
	return e, r
}

// roundTime gives a cell several short rounds, which let finds travel between the cells.
func (a *Atlas) roundTime(e *Effort) time.Duration {
	const (
		roundsPerCell     = 8
		shortest, longest = 250 * time.Millisecond, 6 * time.Second
		withSATSolver     = 30 * time.Second // closing takes long, and so does a walk
	)
	left := a.Time - e.committed()
	if !e.isSmallCuts() {
		return min(withSATSolver, left)
	}
	return min(max(a.Time/roundsPerCell, shortest), longest, left)
}

// donors returns the patterns that a round may start from or take subtrees of: spiders, and the best of each cell.
func (a *Atlas) donors(c Cell) (donors []pattern) {
	const mostLegsInLayout, mostLegsToClose = 15, 4
	mostLegs := min(bounds.Beta(c.K, c.Lambda), mostLegsInLayout)
	if !c.isSmallCuts() {
		mostLegs = mostLegsToClose
	}
	for legs := 1; int64(legs) <= mostLegs && !a.FromScratch; legs++ {
		donors = append(donors, spider(legs))
	}
	for _, e := range a.state {
		best := e.Best.Pattern
		listed := slices.ContainsFunc(donors, func(p pattern) bool { return slices.Equal(p, best) })
		if !listed && best.workable() {
			donors = append(donors, best)
		}
	}
	return donors
}

// committed is the time that a cell has had, with that of the rounds under way.
func (e *Effort) committed() time.Duration { return e.Spent + e.promised }

func (e *Effort) meetsBound() bool {
	return e.isSmallCuts() && e.Limit() >= float64(bounds.SmallCuts(e.K, e.Lambda))
}

// Limit returns the ratio that ever more copies of the best gadget approach.
func (e *Effort) Limit() float64 { return e.Best.Pattern.ratio() }

// Nodes returns the size of the best gadget, without b and r.
func (e *Effort) Nodes() int { return e.Best.Pattern.nodes() - 1 }

// searchAll goes on from the folder's state until each cell has had its time.
func (a *Atlas) searchAll(ctx context.Context) error {
	if err := files.ReadJSONIfAny(filepath.Join(a.Folder, store.SearchFile), &a.state); err != nil {
		return err
	}
	for _, c := range a.Cells {
		if !slices.ContainsFunc(a.state, func(e *Effort) bool { return e.Cell == c }) {
			e := &Effort{Cell: c, Best: leaf(c.Lambda)}
			if !c.isSmallCuts() {
				e.Best = gadget{Pattern: star(), Sets: []family.Set{{1}}}
			} else if !a.FromScratch {
				e.Best = construction(c)
			}
			a.state = append(a.state, e)
		}
	}
	slices.SortFunc(a.state,
		func(x, y *Effort) int { return cmp.Or(cmp.Compare(x.K, y.K), cmp.Compare(x.Lambda, y.Lambda)) })
	return worker.Each(ctx, a.Jobs, 0, a.search)
}

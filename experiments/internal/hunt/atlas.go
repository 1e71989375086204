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
		if e.Proved != nil && e.Proved.Floor == floor(e.Cell) &&
			store.Holds(a.Folder, store.Beside(e.Proved.Graph, store.CertificateFile)) &&
			verifyRow(ctx, a.Folder, e.Proved, certificate.Checker{}) == nil {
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
			e.Spent, e.promised = e.Spent+time.Since(start), e.promised-r.Time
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
		if !slices.Contains(a.Cells, c.Cell) || c.Cell != (Cell{}) && c.Limit() >= float64(bounds.SmallCuts(c.K, c.Lambda)) {
			continue
		}
		spent, total = spent+min(c.Spent, a.Time), total+a.Time
		if had := c.Spent + c.promised; had < a.Time && (e == nil || had < e.Spent+e.promised) {
			e = c
		}
	}
	if a.Progress(spent, total); e == nil {
		return nil, round{}
	}
	// Several short rounds let finds travel between the cells.
	share := min(max(a.Time/8, 250*time.Millisecond), 6*time.Second, a.Time-e.Spent-e.promised)
	r := round{Cell: e.Cell, Seed: a.Seed, Number: e.Rounds, Time: share, Best: e.Best}
	e.Rounds, e.promised = e.Rounds+1, e.promised+share
	mostLegs := min(bounds.Beta(e.K, e.Lambda), 15)
	if e.Cell == (Cell{}) { // closing takes long, and so does a walk
		mostLegs, r.Time = 4, min(max(share, 30*time.Second), a.Time-e.Spent-e.promised+share)
		e.promised += r.Time - share
	}
	for legs := 1; int64(legs) <= mostLegs && !a.FromScratch; legs++ {
		r.Donors = append(r.Donors, spider(legs))
	}
	for _, c := range a.state {
		if p := c.Best.Pattern; p.workable() &&
			!slices.ContainsFunc(r.Donors, func(q pattern) bool { return slices.Equal(p, q) }) {
			r.Donors = append(r.Donors, p)
		}
	}
	return e, r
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
			if c == (Cell{}) {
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

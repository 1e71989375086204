package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
)

// A carryover is what a folder holds, as a new plan takes it over.
type carryover struct {
	dir      string
	old      *store.Manifest
	records  map[string]*folder.Record // by key
	attempts map[attemptOf]*folder.Attempt
	listed   []folder.Instance // the rows of the tables, also those whose certificates or covers are gone
	damaged  []string          // the names of the records and attempts whose certificates or covers are damaged
	changed  map[string]any    // the records and attempts that state/ does not hold as they are here, by name
}

type attemptOf struct{ key, algorithm string }

// carryOver reads a folder, and reports why a plan cannot take it over: it would drop a stored row, or mix
// it with rows that mean something else. Rows that failed do not count. It writes nothing.
func carryOver(ctx context.Context, dir string, old *store.Manifest, items []suite.Item, rivals []rival.Rival) (
	*carryover, error,
) {
	c := &carryover{
		dir: dir, old: old,
		records: map[string]*folder.Record{}, attempts: map[attemptOf]*folder.Attempt{}, changed: map[string]any{},
	}
	planned := map[string]*suite.Item{}
	for i := range items {
		planned[items[i].Key] = &items[i]
	}
	c.readState()
	if err := c.restore(items); err != nil {
		return nil, err
	}
	c.listOrphans()
	if err := c.keepsRows(planned); err != nil {
		return nil, err
	}
	if err := c.keepsAlgorithms(planned, rivals); err != nil {
		return nil, err
	}
	if err := c.dropDamaged(ctx); err != nil {
		return nil, err
	}
	return c, c.upgrade(ctx, items)
}

// Store writes the records that were restored or brought up to this version, and
// forgets those of damaged files, so that their work is done again.
func (c *carryover) Store(state *folder.State) error {
	for _, name := range c.damaged {
		c.changed[name] = nil
	}
	for name, record := range c.changed {
		if err := state.Store(name, record); err != nil {
			return err
		}
	}
	return nil
}

func (c *carryover) readState() {
	state := folder.ReadState(c.dir)
	state.Each(func(key, algorithm string) {
		if algorithm == "" {
			if r := state.Record(key); r != nil {
				c.records[key] = r
			}
		} else if a := state.Attempt(key, algorithm); a != nil {
			c.attempts[attemptOf{key, algorithm}] = a
		}
	})
}

// restore makes the records that state/ lacks from the CSV files.
func (c *carryover) restore(items []suite.Item) error {
	if !store.Holds(c.dir, store.ResultsFile) { // the run is not finished
		return nil
	}
	stored, err := folder.Load(c.dir)
	if err != nil && c.stateIsWhole() { // it stands in for the tables, which are written again
		return nil
	}
	if err != nil {
		return err
	}
	keys := map[string]string{}
	for key := range c.records {
		keys[store.ShortKey(key)] = key
	}
	for _, item := range items {
		keys[store.ShortKey(item.Key)] = item.Key
	}
	programs, lastLimits := c.old.Fingerprints(c.dir), folder.LimitsOf(c.old)
	for _, in := range stored.Instances {
		if in.Key == "" && in.Row.Certificate == "" { // nothing says which job it is of, and it has no values
			continue
		}
		key := cmp.Or(keys[store.ShortKey(in.Key)], in.Key) // one that the plan lacks counts as lost
		in.Key = key
		c.listed = append(c.listed, in)
		if in.Row.Certificate == "" {
			continue
		}
		if c.records[key] == nil && folder.Whole(c.dir, in.Row.Certificate) {
			c.records[key] = &folder.Record{Row: in.Row, Timing: in.Timing, Limits: lastLimits}
			c.changed[folder.RecordName(key)] = c.records[key]
		}
		for _, row := range in.Attempts {
			of := attemptOf{key, string(row.Algorithm)}
			usable := rival.IsName(of.algorithm) && folder.Whole(c.dir, row.Cover)
			if usable && c.records[key] != nil && c.attempts[of] == nil {
				fingerprint := rival.FingerprintOf(programs, of.algorithm)
				c.attempts[of] = &folder.Attempt{Row: row, Limits: lastLimits, Fingerprint: fingerprint}
				c.changed[folder.RecordName(key, of.algorithm)] = c.attempts[of]
			}
		}
	}
	return nil
}

// listOrphans lists the jobs of the stored plan whose certificates or covers are there, in case
// neither the tables nor state/ speak of them. Those files must not be swept away as obsolete.
func (c *carryover) listOrphans() {
	var plan []job.Entry
	_ = files.ReadJSON(filepath.Join(c.dir, store.PlanFile), &plan) // version 1 has none
	certified, inTables := folder.CertifiedKeys(c.dir), map[string]bool{}
	for _, in := range c.listed {
		inTables[store.ShortKey(in.Key)] = true
	}
	for _, e := range plan {
		orphan := folder.Instance{Entry: e, Row: e.Blank()}
		if inTables[store.ShortKey(e.Key)] || c.records[e.Key] != nil || !certified[store.ShortKey(e.Key)] {
			orphan.Row.Status = results.Error // its row is not at stake here
		}
		for _, name := range e.Algorithms {
			if store.Holds(c.dir, folder.CoverName(e.Key, name)) {
				covered := results.AlgorithmRow{Algorithm: results.Text(name), Status: results.Covered}
				orphan.Attempts = append(orphan.Attempts, covered)
			}
		}
		c.listed = append(c.listed, orphan)
	}
}

// stateIsWhole reports whether each job of the stored plan has a record. Version 1 has no plan to tell by.
func (c *carryover) stateIsWhole() bool {
	jobs, _ := store.ReadJobs(c.dir)
	return len(c.records) > 0 && !slices.ContainsFunc(jobs, func(j store.Job) bool { return c.records[j.Key] == nil })
}

// dropDamaged forgets the records and attempts whose files were cut short or changed, as by a copy that failed.
func (c *carryover) dropDamaged(ctx context.Context) error {
	keys := slices.Collect(maps.Keys(c.records))
	intact := make([]bool, len(keys))
	err := folder.InParallel(ctx, len(keys), func(int, int) {}, func(i int) error {
		intact[i] = folder.Intact(c.dir, c.records[keys[i]].Row.Certificate)
		return nil
	})
	for i, key := range keys {
		if !intact[i] {
			delete(c.records, key)
			c.damaged = append(c.damaged, folder.RecordName(key))
		}
	}
	for of, a := range c.attempts {
		if !folder.Intact(c.dir, a.Row.Cover) {
			c.damaged = append(c.damaged, folder.RecordName(of.key, of.algorithm))
		}
	}
	for _, name := range c.damaged {
		delete(c.changed, name)
	}
	return err
}

// upgrade completes the rows of earlier versions, and those that the tables have restored. It refuses a row whose
// files give another instance today, since the folder would then mix two readings and never verify.
func (c *carryover) upgrade(ctx context.Context, items []suite.Item) error {
	changed := make([]bool, len(items))
	misread := make([]bool, len(items))
	err := folder.InParallel(ctx, len(items), func(int, int) {}, func(i int) error {
		item, r := &items[i], c.records[items[i].Key]
		if r == nil {
			return nil
		}
		before := r.Row
		defer func() { changed[i] = r.Row != before }()
		item.Label(&r.Row, nil)
		reread := c.old.ReadEarlier() && len(item.Inputs) > 0
		_, isRestored := c.changed[folder.RecordName(item.Key)]
		if r.Row.Certificate == "" || r.Row.OrderHash != "" && !reread && !isRestored {
			return nil
		}
		proof, err := folder.ReadCertificate(c.dir, &r.Row)
		if err != nil {
			return fmt.Errorf("%w; delete that file to have its row solved again", err)
		}
		if err := item.Refill(ctx, &r.Row, proof); err != nil {
			return err
		}
		if reread {
			today, err := datasets.Load(ctx, item.Source, item.Options)
			misread[i] = err != nil || new(experiments.Statement(ctx, today.Instance)).Checksum() != proof.Checksum
		}
		return nil
	})
	if at := slices.Index(misread, true); at >= 0 && ctx.Err() == nil {
		return errors.Join(err, fmt.Errorf("this version reads %s differently from the one that made them; "+
			"keep the folder as it is, which still verifies and reports",
			strings.Join(items[at].Files(), " or ")))
	}
	for i, item := range items {
		if changed[i] {
			c.changed[folder.RecordName(item.Key)] = c.records[item.Key]
		}
	}
	return err
}

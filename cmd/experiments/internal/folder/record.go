// Package folder knows a result folder: its records, its files, and whether they agree.
package folder

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"strings"

	"pliable/cmd/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/store"
	"pliable/primaldual"
)

// Limits hold for each instance, and for each algorithm on it.
type Limits struct {
	Time   suite.Duration
	Memory suite.Size
}

// binds reports whether another try under the new limits might do better than one that ended in a status.
func (l Limits) binds(status results.Status, now Limits) bool {
	return status == results.TimeLimit && l.Time < now.Time || status == results.MemoryLimit && l.Memory < now.Memory
}

// A Record is the outcome of an instance. It is stored after its certificate,
// so a record in the folder means that the instance is finished.
type Record struct {
	Row    results.Row
	Timing results.Timing
	Limits Limits
	Notes  []string `json:",omitempty"`
}

// An Attempt is the outcome of an algorithm on an instance. It is stored after its cover.
type Attempt struct {
	Row         results.AlgorithmRow
	Limits      Limits
	Fingerprint string
}

// RecordPath is that of an instance's record or, given a name, of that algorithm's attempt.
func RecordPath(dir, key string, algorithm ...string) string {
	return filepath.Join(dir, "state", strings.Join(append([]string{key}, algorithm...), ".")+".json")
}

// CoverPath is where a folder keeps an algorithm's cover.
func CoverPath(key, algorithm string) string {
	return path.Join("covers", key[:12]+"-"+algorithm+".json")
}

func whole(dir string, name results.Text) bool {
	info, err := os.Stat(filepath.Join(dir, string(name)))
	return err == nil && (info.IsDir() || info.Size() > 0)
}

// ReadRecord returns nil if the record or its certificate is missing or damaged.
func ReadRecord(dir, key string) *Record {
	r := &Record{}
	if store.ReadJSON(RecordPath(dir, key), r) != nil || r.Row.Status == "" || !whole(dir, r.Row.Certificate) {
		return nil
	}
	r.Row.Ties = cmp.Or(r.Row.Ties, primaldual.First)
	return r
}

// ReadAttempt returns nil if the attempt or its cover is missing or damaged.
func ReadAttempt(dir, key, algorithm string) *Attempt {
	a := &Attempt{}
	if store.ReadJSON(RecordPath(dir, key, algorithm), a) != nil || a.Row.Status == "" || !whole(dir, a.Row.Cover) {
		return nil
	}
	return a
}

// Stands reports whether there is a record, and another try under the limits would do no better.
// Version 1 stored values without a certificate when a limit ended a phase; such a row is done again.
func (r *Record) Stands(l Limits) bool {
	return r != nil && !r.Limits.binds(r.Row.Status, l) && (r.Row.Certificate != "" || r.Row == Unproved(r.Row))
}

// Stands is as for a record.
func (a *Attempt) Stands(l Limits) bool { return a != nil && !a.Limits.binds(a.Row.Status, l) }

// Unproved returns a row's labels and status, which is all that it may hold without a certificate.
func Unproved(r results.Row) results.Row {
	return results.Row{Dataset: r.Dataset, Instance: r.Instance, Family: r.Family, CostModel: r.CostModel, LinkModel: r.LinkModel,
		Seed: r.Seed, K: r.K, P: r.P, Q: r.Q, Ties: r.Ties, Status: r.Status, Detail: r.Detail}
}

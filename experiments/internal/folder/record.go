// Package folder knows a result folder: its records, its files, and whether they agree.
package folder

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"pliable/experiments/internal/job"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/limits"
	"pliable/internal/text/words"
)

// Limits hold for each instance, and for each algorithm on it.
type Limits struct {
	Time   limits.Duration
	Memory limits.Size
}

// binds reports whether another try under the new limits might do better than one that ended in a status.
func (l Limits) binds(status results.Status, now Limits) bool {
	return status == results.TimeLimit && l.Time < now.Time || status == results.MemoryLimit && l.Memory < now.Memory
}

// LimitsOf returns those of a folder's last run. A merge has none, and any run's are higher.
func LimitsOf(m *store.Manifest) Limits {
	s, err := suite.Stored(m.Settings)
	if err != nil {
		return Limits{}
	}
	return Limits{Time: s.TimeLimit, Memory: s.MemoryLimit}
}

// A Record is the outcome of an instance. It is stored after its certificate,
// so a record in the folder means that the instance is finished.
type Record struct {
	Row    results.Row
	Timing results.Timing
	Limits Limits
	Notes  []string `json:",omitempty"`
	// Sound says of a row that failed that its values were proved before the failure, and so still hold.
	Sound bool `json:",omitempty"`
	// Processor is that of the node, if a task of a Slurm job has solved the instance.
	Processor string `json:",omitempty"`
}

// An Attempt is the outcome of an algorithm on an instance. It is stored after its cover.
type Attempt struct {
	Row         results.AlgorithmRow
	Limits      Limits
	Fingerprint string
}

// CoverName is where a folder keeps an algorithm's cover.
func CoverName(key, algorithm string) string {
	return path.Join("covers", store.ShortKey(key)+"-"+algorithm+".json")
}

// CertificateName is where a folder keeps the proof of a row.
func CertificateName(key string, row *results.Row) string {
	name := store.Slug(row.Label()) + "-" + store.ShortKey(key)
	if CutShort(row.Status) { // a later try must not replace the proof of a stored row
		name += "-" + files.Hash(row)[:6]
	}
	return path.Join("certificates", name+".json.gz")
}

// CutShort reports whether a status is that of a try that a limit or a failure has ended.
func CutShort(s results.Status) bool {
	return s == results.TimeLimit || s == results.MemoryLimit || s == results.Error
}

// Whole reports whether the file that a cell names is there, if it names one.
func Whole(dir string, name results.Text) bool {
	if name == "" {
		return true
	}
	info, err := os.Stat(filepath.Join(dir, string(name)))
	return err == nil && info.Size() > 0
}

// Intact is [Whole] at the price of reading the file: a certificate must pass gzip's checksum, and a cover be JSON.
func Intact(dir string, name results.Text) bool {
	if name == "" {
		return true
	}
	file, err := os.Open(filepath.Join(dir, string(name)))
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	if !strings.HasSuffix(string(name), ".gz") {
		text, err := io.ReadAll(file)
		return err == nil && json.Valid(text)
	}
	zipped, err := gzip.NewReader(file)
	if err == nil {
		_, err = io.Copy(io.Discard, zipped)
	}
	return err == nil
}

// Stands reports whether there is a record, and another try under the limits would do no better.
// Version 1 stored values without a certificate when a limit ended a phase; such a row is done again.
func (r *Record) Stands(l Limits) bool {
	return r != nil && !r.Limits.binds(r.Row.Status, l) && (r.Row.Certificate != "" || r.Row == job.Unproved(r.Row))
}

// Stands is as for a record.
func (a *Attempt) Stands(l Limits) bool { return a != nil && !a.Limits.binds(a.Row.Status, l) }

// Proves reports whether there is a record whose values a later try must not lose.
func (r *Record) Proves() bool {
	return r != nil && r.Row.Certificate != "" && (r.Row.Status != results.Error || r.Sound)
}

// After returns what stands when r is the outcome of another try after old, which may be nil.
// The values are those of the try that proved more. The status and the limits are always
// the new ones, so that it is known which limit to raise next.
func (r Record) After(old *Record) Record {
	if !old.Proves() || r.Proves() && !old.Row.IsFurther(&r.Row) {
		return r
	}
	kept := *old
	kept.Row.Status, kept.Limits = r.Row.Status, r.Limits
	kept.Sound = r.Row.Status == results.Error
	if kept.Sound {
		kept.Row.Detail = r.Row.Detail
	}
	return kept
}

// Describe names a row in a message.
func Describe(r *results.Row) string {
	return words.Printable(fmt.Sprintf("%s in %s, with costs %s, links %s and ties %s",
		r.Label(), r.Dataset, r.CostModel, r.LinkModel, r.Ties))
}

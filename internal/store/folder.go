package store

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/gofrs/flock"
)

// outputs are all that this program writes into a folder, but for the manifest.
var outputs = []string{
	"results.csv", "ratio_by_*.csv", "timings.csv", "certificates", "state", "tables", "figures", "report.html",
	"atlas.csv", "search.json", "cells", "links.csv", "certificate.json.gz", "family.json", AlgorithmsFile, AlgorithmTimesFile, "covers", PlanFile,
}

// Open takes a folder for this process, until it calls unlock or ends, and stores
// m there. It refuses a folder with the results of other inputs or settings,
// unless told to overwrite them. It never deletes what it did not write.
func (m *Manifest) Open(folder string, overwrite bool) (unlock func(), err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(folder, ".lock"))
	if got, err := lock.TryLock(); lacksLocks(err) && m.Note != nil {
		m.Note("the file system of " + folder + " has no locks, as with Lustre's noflock, so see to it that no other run uses this folder")
	} else if err != nil {
		return nil, fmt.Errorf("locking %s: %w", folder, err)
	} else if !got {
		return nil, fmt.Errorf("another run is using %s; wait for it, or choose another --out", folder)
	}
	if err := m.claim(folder, overwrite); err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return func() { _ = lock.Unlock() }, nil
}

func (m *Manifest) claim(folder string, overwrite bool) error {
	old, err := ReadManifest(folder)
	if err != nil {
		return err
	}
	held := matching(folder, outputs...)
	switch {
	case old == nil && len(held) > 0:
		return fmt.Errorf("%s is in the way, and no run of this program wrote it; choose another --out", held[0])
	case old == nil:
	case overwrite:
		if m.Discarding != nil {
			if err := m.Discarding(folder); err != nil {
				return err
			}
		}
		for _, path := range held {
			err = errors.Join(err, os.RemoveAll(path))
		}
	case old.Format == m.Format && m.Fits != nil:
		if err := m.Fits(folder); err != nil {
			return fmt.Errorf("%s holds the results of %s: %w; widen the command, choose another --out, or add --overwrite to discard them", folder, m.difference(old), err)
		}
	case (old.Identity != m.Identity || old.Format != m.Format) && len(held) > 0:
		return fmt.Errorf("%s holds the results of %s; choose another --out, or add --overwrite to discard them", folder, m.difference(old))
	}
	if err != nil {
		return err
	}
	return WriteJSON(filepath.Join(folder, manifestFile), m)
}

// Tidy removes the drafts that killed writes have left, and the files that match
// the patterns and are not to be kept. What it cannot remove does no harm.
func Tidy(folder string, keep map[string]bool, patterns ...string) {
	drafts := []string{".*.csv[0-9]*", ".*.json[0-9]*", ".*.html[0-9]*", "certificates/.*[0-9]", "state/.*[0-9]", "tables/.*[0-9]", "figures/.*[0-9]"}
	for _, path := range matching(folder, append(drafts, patterns...)...) {
		if !keep[path] {
			_ = os.Remove(path)
		}
	}
}

// Holds reports whether a folder has a file. If that is unclear, reading it will say why.
func Holds(folder, name string) bool {
	_, err := os.Stat(filepath.Join(folder, name))
	return !errors.Is(err, fs.ErrNotExist)
}

// Unfinished is the error for a folder that holds neither kind of table.
func Unfinished(folder string) error {
	return fmt.Errorf("%s has no results.csv and no atlas.csv; if a run was interrupted, repeat its command", folder)
}

func (m *Manifest) difference(old *Manifest) string {
	for _, input := range slices.Sorted(maps.Keys(m.Inputs)) {
		if sum, known := old.Inputs[input]; known && sum != m.Inputs[input] {
			return "another version of " + input
		}
	}
	return fmt.Sprintf("other inputs or settings (%s)", old.Command)
}

func matching(folder string, patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		names, _ := fs.Glob(os.DirFS(folder), pattern) // the patterns are well formed
		for _, name := range names {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}

// Slug turns a name into a short one that any file system takes.
func Slug(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	})
	slug := strings.Join(words, "-")
	return slug[:min(len(slug), 60)]
}

// The files of the folders that hunt writes.
const (
	AtlasFile       = "atlas.csv"
	CertificateFile = "certificate.json.gz"
	GadgetFile      = "gadget.json" // the certificate of a single copy, for drawing
)

// Beside returns the path of a file in the same folder as another.
func Beside[Path ~string](other Path, name string) string {
	return path.Join(path.Dir(string(other)), name)
}

// The files of a result folder that version 1 lacks.
const (
	PlanFile           = "plan.json"
	AlgorithmsFile     = "algorithms.csv"
	AlgorithmTimesFile = "algorithm_timings.csv"
)

// An AlgorithmTime is a line of the AlgorithmTimesFile.
type AlgorithmTime struct {
	Row       int     `csv:"row"`
	Algorithm string  `csv:"algorithm"`
	Seconds   float64 `csv:"seconds"`
}

func lacksLocks(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK)
}

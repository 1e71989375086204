// Package store knows the folders that run and hunt fill: the names of their files, the manifest
// that says how a folder was made, and the ledger that says which of its files are this program's.
package store

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/gofrs/flock"

	"pliable/internal/files"
)

// An Opening says how a command takes a folder. Its functions may be nil.
type Opening struct {
	Overwrite bool     // discard the results that the folder holds
	Reads     []string // files that the command needs, besides the manifest's inputs
	Writes    []string // files that the command will write, so that one in the way is found before the work

	// Fits says why the folder's rows do not stay valid under the new manifest.
	// Without it, they do only if the identity is the same.
	Fits       func(folder string, old *Manifest) error
	Discarding func(folder string) error // is called before they are overwritten
	Note       func(string)
}

// Open takes a folder for this process, until it calls unlock or ends, and stores m there. It refuses
// a folder with the results of other inputs or settings, and then has changed nothing in it.
func (m *Manifest) Open(folder string, o Opening) (unlock func(), err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	lockPath := filepath.Join(folder, lockFile)
	if isLink(lockPath) { // the folder is a linked copy of another
		if err := os.Remove(lockPath); err != nil {
			return nil, err
		}
	}
	lock := flock.New(lockPath)
	switch got, err := lock.TryLock(); {
	case lacksLocks(err) && o.Note != nil:
		o.Note("the file system of " + folder + " has no locks, as with Lustre's noflock, " +
			"so see to it that no other run uses this folder")
	case err != nil:
		return nil, fmt.Errorf("locking %s: %w", folder, err)
	case !got:
		return nil, fmt.Errorf("another run is using %s; wait for it, or choose another --out", folder)
	}
	if err := m.take(folder, o); err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return func() { _ = lock.Unlock() }, nil
}

const lockFile = ".lock"

// Hold keeps runs out of a folder until release is called. If one is using it already, it does nothing.
func Hold(folder string) (release func()) {
	lock := flock.New(filepath.Join(folder, lockFile), flock.SetFlag(os.O_RDONLY)) // it makes no file
	_, _ = lock.TryLock()
	return func() { _ = lock.Unlock() }
}

func lacksLocks(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK)
}

func (m *Manifest) take(folder string, o Opening) error {
	old, err := ReadManifest(folder)
	if err != nil {
		return err
	}
	ledger, err := ReadLedger(folder)
	if err != nil {
		return err
	}
	if err := m.checkWay(ledger, o); err != nil {
		return err
	}
	if old == nil && ledger.holdsResults() {
		old = lostManifest(ledger)
	}
	if o.Overwrite {
		err = m.discard(ledger, o)
	} else {
		err = m.fits(ledger, old, o)
		m.inherit(old)
	}
	if err != nil {
		return err
	}
	if err := ledger.Claim(o.Writes...); err != nil {
		return err
	}
	return files.WriteJSON(filepath.Join(folder, manifestFile), m)
}

// checkWay reports a file that the command would replace or delete, and must not.
func (m *Manifest) checkWay(ledger *Ledger, o Opening) error {
	for _, dir := range subfolders {
		if err := ledger.checkSubfolder(dir); err != nil {
			return err
		}
	}
	if input := ledger.owned(append(slices.Sorted(maps.Keys(m.Inputs)), o.Reads...)); input != "" {
		harm := "the results would replace"
		if o.Overwrite {
			harm = "--overwrite would delete"
		}
		return fmt.Errorf("%s %s, which this command reads; copy it elsewhere first, or choose another --out", harm, input)
	}
	return ledger.free(o.Writes...)
}

// discard deletes all that the program has written into the folder.
func (m *Manifest) discard(ledger *Ledger, o Opening) error {
	// A run names its files after their jobs, so new ones can stand beside the old. An atlas does not.
	for _, name := range slices.Sorted(maps.Keys(ledger.names)) {
		if strings.HasPrefix(name, "cells/") && ledger.isElsewhere(name) {
			return fmt.Errorf("--overwrite would replace %s through a link, and a copy of this folder may need it; "+
				"remove the link first", filepath.Join(ledger.folder, name))
		}
	}
	if o.Discarding != nil {
		if err := o.Discarding(ledger.folder); err != nil {
			return err
		}
	}
	if err := ledger.read(); err != nil { // a job that was just cancelled may have added to it
		return err
	}
	for _, dir := range subfolders {
		if link := filepath.Join(ledger.folder, dir); isLink(link) && dir != "state" && o.Note != nil {
			o.Note(link + " is a link, so the old files there are not deleted; a copy of this folder may need them")
		}
	}
	return ledger.Sweep(func(string) bool { return true })
}

// lostManifest stands in for that of a folder with results. The columns of its rows tell their version.
func lostManifest(ledger *Ledger) *Manifest {
	m := &Manifest{Version: Version, Command: "its manifest.json is missing"}
	if ledger.Has(ResultsFile) {
		m.Format = Results
	}
	for _, brought := range []string{",order_hash", ",instance_hash", ",ties"} {
		if Holds(ledger.folder, ResultsFile) && !beginsWith(ledger.folder, ResultsFile, brought) {
			m.Version--
		}
	}
	return m
}

// fits reports why the folder's results cannot stay.
func (m *Manifest) fits(ledger *Ledger, old *Manifest, o Opening) error {
	const advice = "choose another --out, or add --overwrite to discard them"
	switch {
	case old == nil:
		return nil
	case old.Format == m.Format && o.Fits != nil:
		if err := o.Fits(ledger.folder, old); err != nil {
			return fmt.Errorf("%s holds the results of %s: %w; or else %s", ledger.folder, m.difference(old), err, advice)
		}
	case (old.Identity != m.Identity || old.Format != m.Format) && ledger.holdsResults():
		return fmt.Errorf("%s holds the results of %s; %s", ledger.folder, m.difference(old), advice)
	}
	return nil
}

func (m *Manifest) difference(old *Manifest) string {
	for _, input := range slices.Sorted(maps.Keys(m.Inputs)) {
		if sum, known := old.Inputs[input]; known && sum != m.Inputs[input] {
			return "another version of " + input
		}
	}
	return fmt.Sprintf("an earlier command (%s)", old.Command)
}

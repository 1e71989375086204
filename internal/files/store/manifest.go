package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"pliable/internal/files"
)

// Release is the version of this program, and of its Python and Debian packages.
const Release = "0.4.0"

// Version is that of the layout of the folders that run and hunt write.
const Version = 4

// readersSince is the version in which a reader of networks was last corrected.
const readersSince = 3

// AsReleased, in the place of a row's order_hash, has the statistics count it as versions 1 to 3 did.
const AsReleased = "as released"

// The formats of a folder.
const (
	Results  = "pliable-results"
	Atlas    = "pliable-atlas"
	Costs    = "pliable-costs"
	Families = "pliable-families"
)

// mainFiles has each format's table of results.
var mainFiles = map[string]string{
	Results: ResultsFile, Atlas: AtlasFile, Costs: CertificateFile, Families: CertificateFile,
}

const manifestFile = "manifest.json"

// A Manifest says what a folder holds and how it was made.
type Manifest struct {
	Format   string            `json:"format"`
	Version  int               `json:"version"`
	Tool     string            `json:"tool_version"`
	CLP      string            `json:"clp_version"`
	Name     string            `json:"name"`
	Command  string            `json:"command"`
	Settings any               `json:"settings"`
	Inputs   map[string]string `json:"inputs,omitempty"` // the SHA-256 of each file
	Identity string            `json:"identity"`         // a hash of all that decides the rows

	// From version 3.
	Programs map[string]string `json:"programs,omitempty"` // the fingerprint of each user's algorithm
	ReadBy   int               `json:"read_by,omitempty"`  // of a merge, the lowest version among its folders
	BegunBy  int               `json:"begun_by,omitempty"` // the version that made the folder, if that is an earlier one
}

// ReadEarlier reports whether an earlier version has read some of the inputs. Readers
// are corrected now and then, so today the same file may give another instance.
func (m *Manifest) ReadEarlier() bool { return m.Readers() < readersSince }

// Readers returns the earliest version that has read some of the inputs.
func (m *Manifest) Readers() int { return cmp.Or(m.ReadBy, m.Version) }

// Earliest returns the lowest version that has written rows of the folder.
func (m *Manifest) Earliest() int { return min(m.Readers(), cmp.Or(m.BegunBy, m.Version)) }

// inherit notes that m takes over the rows of an old manifest, which may be nil.
func (m *Manifest) inherit(old *Manifest) {
	if old != nil && old.Earliest() < Version {
		m.BegunBy = old.Earliest()
	}
}

// Fingerprints returns those of the users' programs that have rows in the manifest's folder, by their names.
func (m *Manifest) Fingerprints(folder string) map[string]string {
	if m.Version == 2 {
		return m.earlierPrograms(folder)
	}
	return m.Programs
}

// ReadManifest returns a folder's manifest, or nil if it has none.
func ReadManifest(folder string) (*Manifest, error) {
	m, path := &Manifest{}, filepath.Join(folder, manifestFile)
	switch err := files.ReadJSON(path, m); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case errors.As(err, new(*json.SyntaxError)):
		return nil, fmt.Errorf("%w; if it is a result folder's, delete it, and a run goes on from the rows", err)
	case err != nil:
		return nil, err
	case mainFiles[m.Format] == "":
		return nil, fmt.Errorf("%s is not the manifest of a result folder", path)
	case m.Version > Version:
		return nil, fmt.Errorf("%s: the folder is of version %d, and this program reads up to version %d",
			path, m.Version, Version)
	}
	return m, nil
}

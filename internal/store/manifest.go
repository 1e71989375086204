package store

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Version is that of the layout of the folders that run and hunt write.
const Version = 2

// The formats of a folder.
const (
	Results  = "pliable-results"
	Atlas    = "pliable-atlas"
	Costs    = "pliable-costs"
	Families = "pliable-families"
)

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

	// These steer Open, and may be nil.
	Fits       func(folder string) error `json:"-"` // says why the folder's rows do not stay valid under this identity
	Discarding func(folder string) error `json:"-"` // is called before they are overwritten
	Note       func(string)              `json:"-"`
}

// ReadManifest returns a folder's manifest, or nil if it has none.
func ReadManifest(folder string) (*Manifest, error) {
	m, path := &Manifest{}, filepath.Join(folder, manifestFile)
	switch err := ReadJSON(path, m); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case m.Format != Results && m.Format != Atlas && m.Format != Costs && m.Format != Families:
		return nil, fmt.Errorf("%s is not the manifest of a result folder", path)
	case m.Version > Version:
		return nil, fmt.Errorf("%s: the folder is of version %d, and this program reads up to version %d", path, m.Version, Version)
	}
	return m, nil
}

// Checksum returns the SHA-256 of a file.
func Checksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err = io.Copy(hash, io.LimitReader(file, 1<<30+1)); err != nil { // no reader takes more
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Hash returns the SHA-256 of the JSON of plain values.
func Hash(values ...any) string {
	data, err := json.Marshal(values)
	if err != nil {
		panic(err)
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Package fetch downloads collections of real networks into the user's cache. It is the only code that uses
// the network, and only [Client.Fetch] does.
package fetch

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Collection is a set of network files with known checksums.
type Collection struct {
	Name, Credit string
	Networks     int

	folder string // on the server
	files  []file
}

// A file is one network, or an archive of them.
type file struct {
	name   string
	size   int
	sha256 string
}

func (f file) matches(data []byte) bool {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:]) == f.sha256
}

// Names lists the collections.
func Names() (names []string) {
	for _, c := range Collections {
		names = append(names, c.Name)
	}
	return names
}

// Find returns the collection with a name.
func Find(name string) (*Collection, error) {
	at := slices.Index(Names(), name)
	if at < 0 {
		return nil, fmt.Errorf("there is no collection %q; they are %s", name, strings.Join(Names(), ", "))
	}
	return &Collections[at], nil
}

// Dir returns the collection's folder in the user's cache.
func (c *Collection) Dir() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder for %s: %w", c.Name, err)
	}
	return filepath.Join(cache, "pliable", c.Name), nil
}

// ErrNotFetched says that a file of a collection is missing from the cache, or is not as it was published.
var ErrNotFetched = errors.New("is not fetched, or has changed")

// Paths returns the collection's networks in the cache, once it has checked each. Other files there are left out.
func (c *Collection) Paths() (paths []string, err error) {
	dir, err := c.Dir()
	if err != nil {
		return nil, err
	}
	notFetched := fmt.Errorf("the collection %s %w", c.Name, ErrNotFetched)
	for _, f := range c.files {
		data, _ := os.ReadFile(filepath.Join(dir, f.name)) // what cannot be read does not match
		if !f.matches(data) {
			return nil, notFetched
		}
		networks, err := f.networks(data)
		if err != nil {
			return nil, err
		}
		for _, name := range slices.Sorted(maps.Keys(networks)) {
			path := filepath.Join(dir, name)
			if !holds(path, networks[name]) {
				return nil, notFetched
			}
			paths = append(paths, path)
		}
	}
	return paths, nil
}

func holds(path string, data []byte) bool {
	stored, err := os.ReadFile(path)
	return err == nil && bytes.Equal(stored, data)
}

// networks returns those that a file holds, by name. An archive's folders are dropped, so no name leaves the cache.
func (f file) networks(data []byte) (map[string][]byte, error) {
	if !strings.HasSuffix(f.name, ".tar.gz") {
		return map[string][]byte{f.name: data}, nil
	}
	plain, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	archive, networks := tar.NewReader(plain), map[string][]byte{}
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return networks, nil
		}
		if err == nil && header.Typeflag == tar.TypeReg && path.Ext(header.Name) == ".gml" {
			networks[path.Base(header.Name)], err = io.ReadAll(archive)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.name, err)
		}
	}
}

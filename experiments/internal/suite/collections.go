package suite

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pliable/internal/files/fetch"
)

// collectionPrefix begins a source that stands for the networks of a fetched collection.
const collectionPrefix = "collection:"

func collectionFiles(name string) ([]string, error) {
	c, err := fetch.Find(name)
	if err != nil {
		return nil, err
	}
	return c.Paths()
}

// checkFetched names, in one command, all the collections that the suite needs and the cache lacks.
func (s *Suite) checkFetched() error {
	var seen, missing []string
	for _, d := range s.Datasets {
		for _, source := range d.Sources {
			name, isCollection := strings.CutPrefix(source, collectionPrefix)
			if !isCollection || slices.Contains(seen, name) {
				continue
			}
			seen = append(seen, name)
			if _, err := collectionFiles(name); errors.Is(err, fetch.ErrNotFetched) {
				missing = append(missing, name)
			}
		}
	}
	if missing == nil {
		return nil
	}
	return fmt.Errorf("networks are missing from the cache, or have changed there; first run: experiments fetch %s",
		strings.Join(missing, " "))
}

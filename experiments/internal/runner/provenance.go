package runner

import (
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"pliable/internal/files/store"
)

// recorded does some work, with an entry of its own in provenance.json. That is
// written first, since the rows of a run that is killed stay in the folder.
func (r *Run) recorded(entry store.Run, work func() error) error {
	runs := append(store.ReadRuns(r.Folder), entry)
	if err := store.WriteRuns(r.Folder, runs); err != nil {
		return err
	}
	start := time.Now()
	if err := work(); err != nil {
		return err
	}
	own := &runs[len(runs)-1]
	own.Seconds = math.Ceil(10*time.Since(start).Seconds()) / 10
	if len(r.processors) > 0 {
		own.Processor = strings.Join(slices.Sorted(maps.Keys(r.processors)), "; ")
	}
	return store.WriteRuns(r.Folder, runs)
}

package pipeline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"pliable/experiments/internal/folder"
	"pliable/internal/files"
	"pliable/internal/files/store"
)

// Merge joins finished runs in the folder o.Out, which then holds what one run of all their jobs would.
// Of the rows of one job it keeps the one that has proved most. The order of the folders does not matter.
func Merge(ctx context.Context, dirs []string, o Options) (*Outcome, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	if len(dirs) == 0 || o.Out == "" {
		return nil, errors.New("a merge needs some folders, and one to merge them into")
	}
	for _, dir := range dirs {
		if files.Same(dir, o.Out) {
			return nil, fmt.Errorf("--out is %s, one of the folders to merge; choose a new one", dir)
		}
	}
	m, err := folder.NewMerger(ctx, dirs...)
	if err != nil {
		return nil, err
	}
	unlock, err := o.open(o.Out, &m.Manifest, store.Opening{Reads: m.Reads(), Writes: folder.Files(m.Plan()), Fits: m.Fits})
	if err != nil {
		return nil, err
	}
	defer unlock()
	rows, attempts, err := m.Write(o.Out)
	if err != nil {
		return nil, err
	}
	note := noteTo(o.Log)
	if m.Renamed != nil {
		note("different programs had one name, and are now " + strings.Join(m.Renamed, ", "))
	}
	noteRepeatedRows(note, rows)
	return &Outcome{Folder: o.Out, Rows: rows, Algorithms: attempts, Repeated: m.Repeated}, nil
}

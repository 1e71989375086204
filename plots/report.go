// Package plots turns results into tables, figures and a report page.
package plots

import (
	"errors"
	"path/filepath"
	"sync"

	"pliable/internal/figure"
	"pliable/internal/store"
	"pliable/internal/tabular"
)

// A report is all that is made from a folder.
type report struct {
	Title     string
	Findings  []string
	Pictures  []*picture
	Tables    []tabular.Table
	Gallery   string // the heading of the drawings
	Drawings  []*picture
	Instances tabular.Table
	Manifest  *store.Manifest
}

type picture struct {
	Name, Caption string
	figure.Figure
	svg []byte
}

// Report writes tables/, figures/ and report.html into a folder that holds a
// results.csv or an atlas.csv. It needs nothing else, but uses the timings, the
// manifest and the certificates if they are there.
func Report(folder string) error {
	build := runReport
	if !store.Holds(folder, "results.csv") {
		if build = atlasReport; !store.Holds(folder, store.AtlasFile) {
			return store.Unfinished(folder)
		}
	}
	manifest, err := store.ReadManifest(folder)
	if err != nil {
		return err
	}
	r, err := build(folder)
	if err != nil {
		return err
	}
	if r.Manifest = manifest; manifest != nil && manifest.Format == store.Results {
		r.Title += ": " + manifest.Name
	}
	if err := r.writeFigures(filepath.Join(folder, "figures")); err != nil {
		return err
	}
	for _, t := range r.Tables {
		name := filepath.Join(folder, "tables", t.Name)
		if err := errors.Join(store.WriteBytes(name+".tex", []byte(t.LaTeX())), store.WriteBytes(name+".md", []byte(t.Markdown()))); err != nil {
			return err
		}
	}
	return store.Write(filepath.Join(folder, "report.html"), r.writePage)
}

func (r *report) writeFigures(folder string) error {
	all := append(r.Pictures[:len(r.Pictures):len(r.Pictures)], r.Drawings...)
	faults := make([]error, len(all))
	var group sync.WaitGroup
	turns := make(chan struct{}, 4) // each takes some ten megabytes
	for i, p := range all {
		turns <- struct{}{}
		group.Go(func() {
			defer func() { <-turns }()
			for _, format := range figure.Formats {
				data, err := p.Encode(format)
				if err == nil {
					err = store.WriteBytes(filepath.Join(folder, p.Name+format), data)
				}
				if faults[i] = errors.Join(faults[i], err); format == ".svg" {
					p.svg = data
				}
			}
		})
	}
	group.Wait()
	return errors.Join(faults...)
}

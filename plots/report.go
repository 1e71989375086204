// Package plots turns results into tables, figures and a report page.
package plots

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"pliable/internal/figure"
	"pliable/internal/store"
	"pliable/internal/tabular"
)

// A report is all that is made from a folder.
type report struct {
	Title     string
	Summary   []string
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
	Commands      string
	figure.Figure
	svg []byte
}

// Report writes tables/, figures/ and report.html into a folder that run or hunt has filled.
// A results.csv or an atlas.csv is enough, but it uses the other files if they are there.
func Report(folder string) error {
	var lock sync.Mutex
	written := map[string]bool{}
	err := render(folder, figure.Formats, func(name string, data []byte) error {
		lock.Lock()
		written[filepath.Join(folder, name)] = true
		lock.Unlock()
		return store.WriteBytes(filepath.Join(folder, name), data)
	})
	if err == nil {
		store.Tidy(folder, written, "figures/worst_[0-9].???")
	}
	return err
}

// Outdated returns the tables, the SVG figures and the page of a folder that are
// missing or are not what [Report] would write now.
func Outdated(folder string) (names []string, err error) {
	var lock sync.Mutex
	err = render(folder, []string{".svg"}, func(name string, data []byte) error {
		lock.Lock()
		defer lock.Unlock()
		if stored, _ := os.ReadFile(filepath.Join(folder, name)); !bytes.Equal(stored, data) {
			names = append(names, name)
		}
		return nil
	})
	slices.Sort(names)
	return names, err
}

// render makes each file of a report. It may call use from several goroutines.
func render(folder string, formats []string, use func(name string, data []byte) error) error {
	var build func(folder string) (*report, error)
	switch {
	case store.Holds(folder, "results.csv"):
		build = runReport
	case store.Holds(folder, store.AtlasFile):
		build = atlasReport
	case store.Holds(folder, store.CertificateFile):
		build = findReport
	default:
		return store.Unfinished(folder)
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
	err = r.renderFigures(formats, use)
	for _, t := range r.Tables {
		err = errors.Join(err, use("tables/"+t.Name+".tex", []byte(t.LaTeX())), use("tables/"+t.Name+".md", []byte(t.Markdown())))
	}
	var page bytes.Buffer
	if err = errors.Join(err, r.writePage(&page)); err != nil {
		return err
	}
	return use("report.html", page.Bytes())
}

func (r *report) renderFigures(formats []string, use func(name string, data []byte) error) error {
	all := slices.Concat(r.Pictures, r.Drawings)
	faults := make([]error, len(all))
	var group sync.WaitGroup
	turns := make(chan struct{}, 4) // each takes some ten megabytes
	for i, p := range all {
		turns <- struct{}{}
		group.Go(func() {
			defer func() { <-turns }()
			for _, format := range formats {
				data, err := p.Encode(format)
				if err == nil {
					err = use("figures/"+p.Name+format, data)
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

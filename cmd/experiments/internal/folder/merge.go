package folder

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/store"
)

// A Merger joins finished runs.
type Merger struct {
	all      []Instance
	from     []map[string]string // of each instance, the folder of its row ("") and of each algorithm's
	Inputs   map[string]string
	Repeated int // the rows that were about an instance of an earlier folder
}

// NewMerger reads the folders. An instance that several have counts once, with the row
// that got furthest, and with the algorithms of them all.
func NewMerger(dirs []string) (*Merger, error) {
	m, places := &Merger{Inputs: map[string]string{}}, map[string]int{}
	for _, dir := range dirs {
		manifest, all, err := read(dir)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", dir, err)
		}
		maps.Copy(m.Inputs, manifest.Inputs)
		earlier := maps.Clone(places)
		for _, in := range all {
			if in.Row.Certificate == "" {
				in.Row = Unproved(in.Row)
			}
			at, seen := earlier[in.Key]
			if !seen && in.Row.Certificate != "" {
				at, seen = earlier[in.Row.Identity()]
			}
			if seen {
				m.Repeated++
			} else {
				at, m.all, m.from = len(m.all), append(m.all, Instance{}), append(m.from, map[string]string{})
			}
			places[in.Key], places[in.Row.Identity()] = at, at
			m.take(at, dir, in)
		}
	}
	return m, nil
}

func (m *Merger) take(at int, dir string, in Instance) {
	own := &m.all[at]
	if own.Key == "" || in.Row.IsFurther(&own.Row) {
		own.Key, own.Job = in.Key, in.Job
		own.Row, own.Timing, m.from[at][""] = in.Row, in.Timing, dir
	}
	for i, name := range in.Algorithms {
		place, known := slices.BinarySearch(own.Algorithms, name)
		if !known {
			own.Algorithms, own.Attempts = slices.Insert(own.Algorithms, place, name), slices.Insert(own.Attempts, place, results.AlgorithmRow{})
		}
		if own.Attempts[place].Status != results.Covered {
			own.Attempts[place], m.from[at][name] = in.Attempts[i], dir
		}
	}
}

// Plan returns the jobs of the merged rows.
func (m *Merger) Plan() (plan []job.Entry) {
	for _, in := range m.all {
		plan = append(plan, in.Entry)
	}
	return plan
}

// Write fills a folder, and returns how many rows it has.
func (m *Merger) Write(dir string) (int, error) {
	err := WritePlan(dir, m.Plan())
	copyFile := func(from string, name results.Text, to string) {
		data, unread := os.ReadFile(filepath.Join(from, string(name)))
		if !filepath.IsLocal(string(name)) || !filepath.IsLocal(to) {
			unread = fmt.Errorf("%s: %q is outside the folder", from, name)
		}
		if err = cmp.Or(err, unread); err == nil {
			err = store.WriteBytes(filepath.Join(dir, to), data)
		}
	}
	for at, in := range m.all {
		if in.Row.Certificate != "" {
			copyFile(m.from[at][""], in.Row.Certificate, path.Join("certificates", path.Base(string(in.Row.Certificate))))
		}
		r := cmp.Or(ReadRecord(m.from[at][""], in.Key), &Record{Timing: in.Timing, Limits: Limits{suite.DefaultTime, suite.DefaultMemory}})
		r.Row = in.Row
		err = cmp.Or(err, store.WriteJSON(RecordPath(dir, in.Key), r))
		for i, name := range in.Algorithms {
			a := &in.Attempts[i]
			if !rival.IsName(name) {
				return 0, fmt.Errorf("%q is not the name of an algorithm", name)
			} else if a.Cover != "" {
				copyFile(m.from[at][name], a.Cover, CoverPath(in.Key, name))
				a.Cover = results.Text(CoverPath(in.Key, name))
			}
			old := cmp.Or(ReadAttempt(m.from[at][name], in.Key, name), &Attempt{Limits: r.Limits, Fingerprint: rival.Rival{Name: name}.Fingerprint()})
			old.Row = *a
			err = cmp.Or(err, store.WriteJSON(RecordPath(dir, in.Key, name), old))
		}
	}
	if err == nil {
		_, _, err = Write(dir, m.all)
	}
	return len(m.all), err
}

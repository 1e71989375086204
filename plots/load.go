package plots

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/pool"
	"pliable/internal/files/store"
)

// A source is the rows of some folders.
type source struct {
	instances  []record
	algorithms []record // with WGMV's, on the instances that have others
}

// An entry is a row of one folder, with the rows of algorithms.csv that are about it.
type entry struct {
	record
	member   pool.Member
	attempts []*results.AlgorithmRow
}

// load pools folders as a merge does: an instance that several have counts once, with the row that
// got furthest, and the order of the folders does not matter.
func load(folders ...string) (*source, error) {
	folders = pool.Order(folders)
	var entries []entry
	programs := pool.Programs{}
	for _, folder := range folders {
		own, err := readEntries(folder, len(folders) > 1)
		if err != nil {
			return nil, err
		}
		entries = append(entries, own...)
		if manifest, _ := store.ReadManifest(folder); manifest != nil { // its rows were read, so it is sound
			programs[folder] = manifest.Fingerprints(folder)
		}
	}
	members := make([]pool.Member, len(entries))
	for i, e := range entries {
		members[i] = e.member
	}
	groups, err := pool.Join(members, func(a, b int) bool { return entries[a].IsFurther(entries[b].Row) })
	if err != nil {
		return nil, err
	}
	s := &source{}
	for _, group := range groups {
		s.instances = append(s.instances, entries[group[0]].record)
	}
	markRepeats(s.instances)
	for i, group := range groups {
		s.addAttempts(s.instances[i], entries, group, programs)
	}
	return s, nil
}

// readEntries reads a folder. If it is to be pooled with others, each entry says what it is about.
func readEntries(folder string, pooled bool) ([]entry, error) {
	if !store.Holds(folder, store.ResultsFile) {
		return nil, fmt.Errorf("%s has no results.csv; if a run was interrupted, repeat its command", folder)
	}
	rows, noRows := results.Read(folder)
	attempts, noAttempts := results.ReadAlgorithms(folder)
	timings, noTimings := readTimings(folder)
	if err := cmp.Or(noRows, noAttempts, noTimings); err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s has no rows", filepath.Join(folder, store.ResultsFile))
	}
	entries := make([]entry, len(rows))
	for i := range rows {
		entries[i].record = record{Row: &rows[i], folder: folder}
		if len(timings) == len(rows) {
			entries[i].timing = &timings[i]
		}
	}
	for i, a := range attempts {
		if a.Row < 1 || a.Row > len(rows) {
			path := filepath.Join(folder, store.AlgorithmsFile)
			return nil, fmt.Errorf("%s: row %d is about no row of results.csv", path, i+1)
		}
		entries[a.Row-1].attempts = append(entries[a.Row-1].attempts, &attempts[i])
	}
	if pooled {
		describe(folder, entries)
	}
	return entries, nil
}

func readTimings(folder string) ([]results.Timing, error) {
	if !store.Holds(folder, store.TimingsFile) {
		return nil, nil
	}
	return files.ReadCSV[results.Timing](filepath.Join(folder, store.TimingsFile), "status", "total_seconds")
}

// describe says of each entry which job and which instance it is about, as far as the folder tells.
func describe(folder string, entries []entry) {
	jobs, _ := store.ReadJobs(folder) // version 1 and bare tables have no plan
	for i := range entries {
		e := &entries[i]
		if e.InstanceHash == "" {
			identify(folder, e.Row)
		}
		e.member = pool.Member{
			Folder: folder, Label: e.Label(), Key: store.KeyOf(e.Certificate), Reading: string(e.InstanceHash),
		}
		if len(jobs) == len(entries) {
			e.member.Key = store.ShortKey(jobs[i].Key)
		}
		if e.InstanceHash != "" || e.WGMVCost != "" {
			e.member.Content = e.Identity()
		}
	}
}

// identify gives a row of an earlier version its hashes, if its certificate is there.
func identify(folder string, row *results.Row) {
	if !filepath.IsLocal(string(row.Certificate)) {
		return
	}
	c, err := certificate.Read(filepath.Join(folder, string(row.Certificate)))
	if err != nil {
		return
	}
	if _, err := datasets.FromCertificate(c); err == nil {
		row.Identify(&c.Instance)
	}
}

// addAttempts adds the best row of each algorithm that a group of entries has, as one about the instance.
func (s *source) addAttempts(instance record, entries []entry, group []int, programs pool.Programs) {
	var attempts []*results.AlgorithmRow
	for _, i := range group {
		for _, a := range entries[i].attempts {
			a.Algorithm = results.Text(programs.Name(entries[i].folder, string(a.Algorithm)))
			attempts = append(attempts, a)
		}
	}
	name := func(a *results.AlgorithmRow) string { return string(a.Algorithm) }
	for _, a := range pool.Once(attempts, name, (*results.AlgorithmRow).IsFurther) {
		a.Of(instance.Row)
		r := instance
		r.algorithm = a
		s.algorithms = append(s.algorithms, r)
	}
}

// markRepeats gives the records whose instance has several rows its identity.
func markRepeats(records []record) {
	first := map[string]int{}
	for i, r := range records {
		if r.InstanceHash == "" {
			continue
		}
		identity := r.Identity()
		if at, seen := first[identity]; seen {
			records[at].repeated, records[i].repeated = identity, identity
		} else {
			first[identity] = i
		}
	}
}

// once keeps one record of each instance, for each algorithm. Every statistic is of such records.
func once(records []record) []record {
	if !slices.ContainsFunc(records, func(r record) bool { return r.repeated != "" }) {
		return records
	}
	identity := func(r record) string {
		if r.repeated == "" || r.algorithm == nil {
			return r.repeated
		}
		return r.repeated + " " + string(r.algorithm.Algorithm)
	}
	return pool.Once(records, identity, func(a, b record) bool {
		if a.IsFurther(b.Row) || b.IsFurther(a.Row) || a.algorithm == nil {
			return a.IsFurther(b.Row)
		}
		return a.algorithm.IsFurther(b.algorithm)
	})
}

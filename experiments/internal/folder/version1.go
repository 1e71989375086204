package folder

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"pliable/datasets"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/files/store"
)

// A recovery finds the job of each row of version 1, which stored only the settings.
type recovery struct {
	state     *State
	inputs    map[string]string
	suite     *suite.Suite
	variants  []map[results.Number][]job.Job // of each dataset, by seed
	files     map[string][]string            // the inputs, by the names of their instances
	certified map[string]bool
	used      map[string]bool
}

// recoverPlan tries, for each row, the jobs that the settings allow, until one has the row's key.
func recoverPlan(dir string, m *store.Manifest, rows []results.Row) (plan []job.Entry, err error) {
	s, err := suite.Stored(m.Settings)
	if err != nil {
		return nil, errors.New("the settings in manifest.json are damaged")
	}
	r := recovery{
		state: ReadState(dir), inputs: m.Inputs, suite: s,
		files: map[string][]string{}, certified: CertifiedKeys(dir), used: map[string]bool{},
	}
	for _, file := range slices.Sorted(maps.Keys(m.Inputs)) {
		name := datasets.Name(file)
		r.files[name] = append(r.files[name], file)
	}
	for _, jobs := range s.Jobs() {
		bySeed := map[results.Number][]job.Job{}
		for _, j := range jobs {
			seed := results.Number(strconv.FormatUint(j.Options.Seed, 10))
			bySeed[seed] = append(bySeed[seed], j)
		}
		r.variants = append(r.variants, bySeed)
	}
	for i := range rows {
		row := &rows[i]
		candidates := r.candidates(row)
		at := slices.IndexFunc(candidates, func(e job.Entry) bool { return r.belongs(e.Key, row) })
		if at < 0 {
			return nil, fmt.Errorf("results.csv: row %d (%s) is of no job that manifest.json has planned: "+
				"it was repeated, relabelled, or stripped of its certificate", i+1, row.Label())
		}
		r.used[candidates[at].Key] = true
		plan = append(plan, candidates[at])
	}
	return plan, nil
}

// candidates returns the jobs that have a row's dataset, name and seed.
func (r recovery) candidates(row *results.Row) (entries []job.Entry) {
	var withoutK []job.Entry
	name := string(row.Instance)
	for d, dataset := range r.suite.Datasets {
		if !strings.HasPrefix(string(row.Dataset), dataset.Name) {
			continue
		}
		sources := slices.Concat(r.files[name], r.files[datasets.Name(name)])
		if datasets.IsGenerator(name) && slices.Contains(dataset.Sources, name) {
			sources = []string{name}
		}
		for _, j := range r.variants[d][row.Seed] {
			j.Dataset, j.Name = string(row.Dataset), name
			for _, source := range sources {
				j.Source = source
				entries = append(entries, j.Entry(r.inputs))
				bare := j
				bare.Options.K = ""
				withoutK = append(withoutK, bare.Entry(r.inputs))
			}
		}
	}
	// A family that has no k was planned without one.
	if row.Family == datasets.Explicit || row.Family == datasets.SteinerForest || row.Family == datasets.PointToPoint {
		return append(withoutK, entries...)
	}
	return append(entries, withoutK...)
}

// belongs reports whether a row is that of a key: by the name of its certificate, or else by the key's
// record. Without state/, a row that has no certificate goes to the first job that has none either.
func (r recovery) belongs(key string, row *results.Row) bool {
	switch {
	case r.used[key]:
		return false
	case row.Certificate != "":
		return store.KeyOf(row.Certificate) == store.ShortKey(key)
	case !store.Holds(r.state.dir, "state"):
		return !r.certified[store.ShortKey(key)]
	}
	record := r.state.Record(key)
	return record != nil && record.Row == *row
}

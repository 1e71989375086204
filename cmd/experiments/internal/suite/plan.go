package suite

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"pliable/cmd/experiments/internal/job"
	"pliable/datasets"
	"pliable/experiments/results"
	"pliable/internal/store"
)

const mostJobs = 1_000_000

var errTooMany = fmt.Errorf("the suite has more than the limit of %d instances", mostJobs)

// An Item is a job of a plan.
type Item struct {
	job.Job
	Key    string            // a hash of all that decides its row
	Inputs map[string]string // the checksums of its files
	Named  bool              // the user named its source, and not just a folder around it
}

// A Plan lists the jobs of a suite in the order of their rows.
type Plan struct {
	Items  []Item
	Inputs map[string]string
	Passed []string // files in folders that are no networks
}

// Identity is a hash of all that decides the rows.
func (p *Plan) Identity() string {
	keys := make([]string, len(p.Items))
	for i, item := range p.Items {
		keys[i] = item.Key
	}
	return store.Hash(keys)
}

// Apply puts the flags over the suite's settings, and the paths, if any, in
// place of its datasets.
func (s *Suite) Apply(flags Settings, paths []string) {
	if s.Settings = flags.Over(s.Settings); len(paths) > 0 {
		s.Datasets = nil
	}
	for _, path := range paths {
		s.Datasets = append(s.Datasets, Dataset{Sources: path})
	}
	for i := range s.Datasets {
		s.Datasets[i].Settings = flags.Over(s.Datasets[i].Settings)
	}
}

// Plan lists the jobs.
func (s *Suite) Plan() (*Plan, error) {
	if len(s.Datasets) == 0 {
		return nil, errors.New("the suite has no [[dataset]], and no --data was given")
	}
	p, seen := &Plan{Inputs: map[string]string{}}, map[string]bool{}
	names := s.datasetNames()
	for i, d := range s.Datasets {
		variants, bad := d.Over(s.Settings).variants()
		if bad != nil {
			return nil, bad.error
		}
		sources, err := p.sources(d)
		if err != nil {
			return nil, err
		}
		if len(p.Items)+len(sources)*len(variants) > mostJobs {
			return nil, errTooMany
		}
		for _, item := range sources {
			usesK := datasets.UsesK(item.Source, variants[0].Options.Family)
			for _, j := range variants {
				if j.Dataset, j.Source, j.Name = names[i], item.Source, item.Name; !usesK {
					j.Options.K = "" // so that a list of k does not repeat the row
				}
				item.Job = j
				if err := p.identify(&item); err != nil {
					return nil, err
				}
				if !seen[item.Key] {
					seen[item.Key], p.Items = true, append(p.Items, item)
				}
			}
		}
	}
	return p, nil
}

// datasetNames names a dataset without a name after its first source.
func (s *Suite) datasetNames() []string {
	var names, firsts []string
	for _, d := range s.Datasets {
		sources, _ := words("sources", d.Sources) // checked when the suite was read
		name := datasets.Name(sources[0])
		if info, err := os.Stat(sources[0]); err == nil && info.IsDir() {
			whole, _ := filepath.Abs(sources[0]) // so that "." has a name
			name = filepath.Base(whole)
		}
		names, firsts = append(names, cmp.Or(d.Name, name)), append(firsts, cmp.Or(d.Name, filepath.Clean(sources[0])))
	}
	names = distinct(names, firsts)
	for i, name := range names {
		if name == string(results.All) {
			names[i] = "all (dataset)" // the summaries use the plain word for all datasets
		}
	}
	return names
}

// distinct takes the long name of those that share a short one.
func distinct(short, long []string) []string {
	owner, shared := map[string]string{}, map[string]bool{}
	for i, name := range short {
		owner[name] = cmp.Or(owner[name], long[i])
		shared[name] = shared[name] || owner[name] != long[i]
	}
	for i, name := range short {
		if shared[name] {
			short[i] = long[i]
		}
	}
	return short
}

// sources returns an item for each generator and each network file of a dataset.
func (p *Plan) sources(d Dataset) (items []Item, err error) {
	sources, _ := words("sources", d.Sources)
	var short, long []string
	for _, source := range sources {
		files, named := []string{source}, true
		if info, err := os.Stat(source); isPath(source) && err != nil {
			return nil, fmt.Errorf("%s: %w", source, errors.Unwrap(err))
		} else if isPath(source) && info.IsDir() {
			var passed []string
			if files, passed, err = datasets.Files(source); err != nil {
				return nil, err
			} else if len(files) == 0 {
				return nil, fmt.Errorf("%s: the folder holds no network file", source)
			}
			p.Passed, named = append(p.Passed, passed...), false
		}
		for _, file := range files {
			place := file
			if !named && len(sources) == 1 {
				place, _ = filepath.Rel(source, file) // it is inside
			}
			items, short, long = append(items, Item{Job: job.Job{Source: file}, Named: named}), append(short, datasets.Name(file)), append(long, place)
		}
	}
	for i, name := range distinct(short, long) {
		items[i].Name = name
	}
	return items, nil
}

// identify sets an item's key. That depends on what its files hold, and not on where they lie.
func (p *Plan) identify(item *Item) error {
	item.Inputs = map[string]string{}
	j := item.Job
	for _, file := range inputs(j.Source, j.Options) {
		if _, known := p.Inputs[file]; !known {
			sum, unread := store.Checksum(file)
			if unread != nil && (item.Named || file != j.Source) {
				return unread
			}
			p.Inputs[file] = sum // if it is empty, the file's rows will say why
		}
		item.Inputs[file] = p.Inputs[file]
	}
	for _, value := range []*string{&j.Source, &j.Options.Links, &j.Options.Pairs} {
		if sum, isFile := item.Inputs[*value]; isFile {
			*value = filepath.Base(*value) + " " + sum
		}
	}
	o := j.Options // listed one by one, so that a new option leaves stored keys as they are
	item.Key = store.Hash(j.Dataset, j.Name, j.Source, o.Family, o.K, o.Links, o.Costs, o.Capacity, o.Pairs, o.Seed, j.StopAfter, j.FullLP, j.LeastBeta)[:20]
	return nil
}

// Changed returns a file of the item that is no longer as it was planned, or "".
func (item *Item) Changed() string {
	for _, file := range slices.Sorted(maps.Keys(item.Inputs)) {
		if sum, _ := store.Checksum(file); sum != item.Inputs[file] {
			return file
		}
	}
	return ""
}

func inputs(source string, o datasets.Options) []string {
	if isPath(source) {
		return append(o.Inputs(), source)
	}
	return o.Inputs()
}

// Checksums returns the SHA-256 of each file that an instance is made from.
func Checksums(source string, o datasets.Options) (map[string]string, error) {
	p := Plan{Inputs: map[string]string{}}
	return p.Inputs, p.identify(&Item{Job: job.Job{Source: source, Options: o}, Named: true})
}

package suite

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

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
	Key        string            // a hash of all that decides its row
	Algorithms []string          // the names of those that run beside WGMV
	Inputs     map[string]string // the checksums of its files
	Named      bool              // the user named its source, and not just a folder around it
}

// A Plan lists the jobs of a suite in the order of their rows.
type Plan struct {
	Items  []Item
	Inputs map[string]string
	Passed []string // files in folders that are no networks
}

// Entries returns the plan as it is stored.
func (p *Plan) Entries() []job.Entry {
	entries := make([]job.Entry, len(p.Items))
	for i, item := range p.Items {
		entries[i] = item.Entry(item.Inputs)
		entries[i].Algorithms = item.Algorithms
	}
	return entries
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

// Plan lists the jobs. Each gets the algorithms of its dataset, and then those named here.
func (s *Suite) Plan(algorithms ...string) (*Plan, error) {
	if len(s.Datasets) == 0 {
		return nil, errors.New("the suite has no [[dataset]], and no --data was given")
	}
	p, seen := &Plan{Inputs: map[string]string{}}, map[string]bool{}
	names := s.datasetNames()
	for i, d := range s.Datasets {
		settings := d.Over(s.Settings)
		variants, bad := settings.variants()
		if bad != nil {
			return nil, bad.error
		}
		sources, err := p.sources(d)
		if err != nil {
			return nil, err
		}
		rivals, _ := settings.algorithms() // checked with the variants
		if rivals = slices.Compact(slices.Sorted(slices.Values(append(rivals, algorithms...)))); len(p.Items)+len(sources)*len(variants)*max(1, settings.Draws) > mostJobs {
			return nil, errTooMany
		}
		for _, item := range sources {
			usesK := datasets.UsesK(item.Source, variants[0].Options.Family)
			for _, j := range variants {
				if j.Dataset, j.Source, j.Name = names[i], item.Source, item.Name; !usesK {
					j.Options.K = "" // so that a list of k does not repeat the row
				}
				for draw := range max(1, settings.Draws) {
					if item.Job, item.Algorithms = j, rivals; settings.Draws > 0 {
						item.Options.Seed = ownSeed(j, draw)
					}
					if err := p.identify(&item); err != nil {
						return nil, err
					}
					if !seen[item.Key] {
						seen[item.Key], p.Items = true, append(p.Items, item)
					}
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
		if info, err := os.Stat(datasets.File(source)); isPath(source) && err != nil {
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
			for i, source := range datasets.Sources(file) {
				items, short, long = append(items, Item{Job: job.Job{Source: source}, Named: named && i == 0}), append(short, datasets.Name(source)), append(long, place+source[len(file):])
			}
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
	for _, file := range item.Files() {
		if _, known := p.Inputs[file]; !known {
			sum, unread := store.Checksum(file)
			if unread != nil && (item.Named || file != item.Source) {
				return unread
			}
			p.Inputs[file] = sum // if it is empty, the file's rows will say why
		}
		item.Inputs[file] = p.Inputs[file]
	}
	item.Key = item.Entry(item.Inputs).Key
	return nil
}

// ownSeed gives each combination of settings its own draws. The rule for ties
// is left out, so that the rules meet the same instances.
func ownSeed(j job.Job, draw int) uint64 {
	o := j.Options
	hash := store.Hash(j.Dataset, j.Name, o.Family, o.K, filepath.Base(o.Links), o.Costs, filepath.Base(o.Pairs), o.P, o.Q, o.Safe, o.Seed, draw)
	seed, _ := strconv.ParseUint(hash[:8], 16, 32) // the digits are hexadecimal
	return seed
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

// Checksums returns the SHA-256 of each file that an instance is made from.
func Checksums(source string, o datasets.Options) (map[string]string, error) {
	p := Plan{Inputs: map[string]string{}}
	return p.Inputs, p.identify(&Item{Job: job.Job{Source: source, Options: o}, Named: true})
}

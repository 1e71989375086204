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
	"strings"

	"pliable/datasets"
	"pliable/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/files"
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

	// Lender is the key of the plan's first job that differs from this one only in its rule for ties, if that is another.
	Lender string
}

// A Plan lists the jobs of a suite in the order of their rows.
type Plan struct {
	Items  []Item
	Inputs map[string]string
	Passed []string // files in folders that are no networks

	planned map[string]bool    // the keys of the items
	lenders map[job.Job]string // by their jobs without a rule for ties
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
	s.Settings = flags.Over(s.Settings)
	if len(paths) > 0 {
		s.Datasets = nil
	}
	for _, path := range paths {
		s.Datasets = append(s.Datasets, Dataset{Sources: []string{path}})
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
	if err := s.checkFetched(); err != nil {
		return nil, err
	}
	p := &Plan{Inputs: map[string]string{}, planned: map[string]bool{}, lenders: map[job.Job]string{}}
	for i, name := range s.datasetNames() {
		d := s.Datasets[i]
		d.Name, d.Settings = name, d.Over(s.Settings)
		if err := p.addDataset(d, algorithms); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// addDataset adds a job for each source, each combination of the settings, and each draw.
func (p *Plan) addDataset(d Dataset, algorithms []string) error {
	variants, bad := d.variants()
	if bad != nil {
		return bad.error
	}
	draws, _ := d.draws() // these two were checked with the variants
	own, _ := d.algorithms()
	algorithms = slices.Compact(slices.Sorted(slices.Values(append(own, algorithms...))))
	sources, err := p.sources(d)
	if err != nil {
		return err
	}
	if len(p.Items)+len(sources)*len(variants)*max(1, draws) > mostJobs {
		return errTooMany
	}
	seedOf := ownSeed
	if d.Settings[pairedKey] == true {
		seedOf = pairedSeed
	}
	for _, source := range sources {
		usesK := datasets.UsesK(source.Source, variants[0].Options.Family)
		for _, j := range variants {
			j.Dataset, j.Source, j.Name = d.Name, source.Source, source.Name
			if !usesK {
				j.Options.K = "" // so that a list of k does not repeat the row
			}
			for draw := range max(1, draws) {
				item := Item{Job: j, Algorithms: algorithms, Named: source.Named}
				if draws > 0 {
					item.Options.Seed = seedOf(j, draw)
				}
				if err := p.add(item); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// add appends an item, unless the plan has its job already.
func (p *Plan) add(item Item) error {
	if err := p.identify(&item); err != nil {
		return err
	}
	if p.planned[item.Key] {
		return nil
	}
	p.planned[item.Key] = true
	instance := item.Job
	instance.Ties = ""
	item.Lender = p.lenders[instance]
	p.lenders[instance] = cmp.Or(item.Lender, item.Key)
	p.Items = append(p.Items, item)
	return nil
}

// datasetNames names a dataset without a name after its first source.
func (s *Suite) datasetNames() []string {
	var short, long []string
	for _, d := range s.Datasets {
		first := d.Sources[0]
		name := datasets.Name(strings.TrimPrefix(first, collectionPrefix))
		if info, err := os.Stat(first); err == nil && info.IsDir() {
			whole, _ := filepath.Abs(first) // so that "." has a name
			name = filepath.Base(whole)
		}
		short = append(short, cmp.Or(d.Name, name))
		long = append(long, cmp.Or(d.Name, filepath.Clean(first)))
	}
	names := distinct(short, long)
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

// sources returns an item for each generator and each network of a dataset.
func (p *Plan) sources(d Dataset) (items []Item, err error) {
	var short, long []string
	for _, source := range d.Sources {
		files, isFolder, err := p.files(source)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			place := file
			if isFolder && len(d.Sources) == 1 {
				place = strings.TrimPrefix(file, filepath.Clean(source)+string(filepath.Separator))
			}
			for i, graph := range datasets.Sources(file) {
				items = append(items, Item{Job: job.Job{Source: graph}, Named: !isFolder && i == 0})
				short = append(short, datasets.Name(graph))
				long = append(long, place+graph[len(file):])
			}
		}
	}
	for i, name := range distinct(short, long) {
		items[i].Name = name
	}
	return items, nil
}

// files returns the networks in a folder, or else the source itself.
func (p *Plan) files(source string) (files []string, isFolder bool, err error) {
	if datasets.IsGenerator(source) {
		return []string{source}, false, nil
	}
	if name, isCollection := strings.CutPrefix(source, collectionPrefix); isCollection {
		files, err = collectionFiles(name)
		return files, true, err
	}
	if err := rereadable(source); err != nil {
		return nil, false, err
	}
	info, err := os.Stat(datasets.File(source))
	if err != nil {
		return nil, false, fmt.Errorf("%s: %w", source, errors.Unwrap(err))
	}
	if !info.IsDir() {
		return []string{source}, false, nil
	}
	files, passed, err := datasets.Files(source)
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s: the folder holds no network file", source)
	}
	p.Passed = append(p.Passed, passed...)
	return files, true, err
}

// standardInput is the name under which solve reads it.
const standardInput = "-"

// rereadable refuses an input that only its first reader would get, since each worker reads it anew.
func rereadable(path string) error {
	if files.IsStream(path) {
		return fmt.Errorf("%s: this command reads its input more than once, "+
			"so that cannot be standard input or a pipe; save it to a file first", path)
	}
	return nil
}

// identify sets an item's key. That depends on what its files hold, and not on where they lie.
func (p *Plan) identify(item *Item) error {
	item.Inputs = map[string]string{}
	for _, file := range item.Files() {
		if _, known := p.Inputs[file]; !known {
			if err := rereadable(file); err != nil {
				return err
			}
			sum, unread := files.Checksum(file)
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
// is left out, so that the rules meet the same instances. A suite names its instances
// for good, so no setting may be added here.
func ownSeed(j job.Job, draw int) uint64 {
	o := j.Options
	hash := files.Hash(j.Dataset, j.Name, o.Family, o.K, filepath.Base(o.Links), o.Costs, filepath.Base(o.Pairs),
		o.P, o.Q, o.Safe, o.Seed, draw)
	seed, _ := strconv.ParseUint(hash[:8], 16, 32) // the digits are hexadecimal
	return seed
}

// pairedSeed gives each source its own draws, which all combinations of settings then meet.
func pairedSeed(j job.Job, draw int) uint64 {
	j.Options = datasets.Options{Seed: j.Options.Seed}
	return ownSeed(j, draw)
}

// Changed returns a file of the item that is no longer as it was planned, or "".
func (item *Item) Changed() string {
	for _, file := range slices.Sorted(maps.Keys(item.Inputs)) {
		if sum, _ := files.Checksum(file); sum != item.Inputs[file] {
			return file
		}
	}
	return ""
}

// Checksums returns the SHA-256 of each file that an instance is made from.
func Checksums(source string, o datasets.Options) (map[string]string, error) {
	p := Plan{Inputs: map[string]string{}}
	item := Item{Job: job.Job{Source: source, Options: o}, Named: true}
	return p.Inputs, cmp.Or(rereadable(source), p.identify(&item))
}

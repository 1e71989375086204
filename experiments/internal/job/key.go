package job

import (
	"path/filepath"
	"slices"
	"strings"

	"pliable/datasets"
	"pliable/internal/files"
)

// An Entry is a job of a stored plan. Its files are named by what they hold, and not by where they lie.
type Entry struct {
	Key string
	Job
	Algorithms []string `json:",omitempty"`
}

// Files returns those that the job's instance is made from.
func (j *Job) Files() []string {
	if file := datasets.File(j.Source); file != "" {
		return append(j.Options.Inputs(), file)
	}
	return j.Options.Inputs()
}

// Paths returns the fields that may name a file.
func (j *Job) Paths() []*string {
	paths := []*string{&j.Source}
	for _, s := range Settings {
		if s.MayBeFile {
			paths = append(paths, s.field(j).(*string))
		}
	}
	return paths
}

// Entry returns the job's entry, given the checksums of its files.
func (j Job) Entry(sums map[string]string) Entry {
	for _, path := range j.Paths() {
		sum, isFile := sums[*path]
		if at := strings.LastIndexByte(*path, '#'); !isFile && at > 0 { // one graph of a file
			sum, isFile = sums[(*path)[:at]]
		}
		if isFile {
			*path = filepath.Base(*path) + " " + sum
		}
	}
	return Entry{Key: j.Hash(), Job: j}
}

// Stored keys fix how the settings of versions 1 and 2 are hashed. A new setting goes in neither list.
var (
	hashedInVersion1 = []string{
		"family", "k", "links", "costs", "capacity", "pairs", "seeds", "stop_after", "lp", "least_beta",
	}
	hashedInVersion2 = []string{"ties", "read_as", "names", "p", "q", "safe"}
)

// Hash is the key of an entry's job. A setting that version 1 lacks counts only
// where it is set, so that stored keys stay as they are.
func (j *Job) Hash() string {
	o := j.Options
	values := []any{
		j.Dataset, j.Name, j.Source,
		o.Family, o.K, o.Links, o.Costs, o.Capacity, o.Pairs, o.Seed, j.StopAfter, j.FullLP, j.LeastBeta,
	}
	var newer []string
	for _, s := range Settings {
		if !slices.Contains(hashedInVersion1, s.Key) && !slices.Contains(hashedInVersion2, s.Key) {
			newer = append(newer, s.Key)
		}
	}
	slices.Sort(newer) // so that the table can be put in any order
	for _, key := range slices.Concat(hashedInVersion2, newer) {
		s := SettingOf(key)
		if value := s.Get(j); value != s.Default {
			values = append(values, [2]string{strings.ReplaceAll(key, "_", " "), value})
		}
	}
	return files.Hash(values...)[:keyDigits]
}

const keyDigits = 20

// Identity is a hash of all that decides the rows of a plan.
func Identity(plan []Entry) string {
	keys := make([]string, len(plan))
	for i, e := range plan {
		keys[i] = strings.Join(append([]string{e.Key}, e.Algorithms...), " ")
	}
	return files.Hash(keys)
}

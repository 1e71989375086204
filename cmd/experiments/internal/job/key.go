package job

import (
	"path/filepath"
	"strings"

	"pliable/datasets"
	"pliable/internal/store"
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

// Entry returns the job's entry, given the checksums of its files.
func (j Job) Entry(sums map[string]string) Entry {
	for _, value := range []*string{&j.Source, &j.Options.Links, &j.Options.Pairs} {
		sum, isFile := sums[*value]
		if at := strings.LastIndexByte(*value, '#'); !isFile && at > 0 { // one graph of a file
			sum, isFile = sums[(*value)[:at]]
		}
		if isFile {
			*value = filepath.Base(*value) + " " + sum
		}
	}
	return Entry{Key: j.Hash(), Job: j}
}

// Hash is the key of an entry's job. An option that version 1 lacks counts only
// where it is set, so that stored keys stay as they are.
func (j *Job) Hash() string {
	o := j.Options
	values := []any{j.Dataset, j.Name, j.Source, o.Family, o.K, o.Links, o.Costs, o.Capacity, o.Pairs, o.Seed, j.StopAfter, j.FullLP, j.LeastBeta}
	for _, later := range [][2]string{{"ties", j.Ties}, {"read as", o.ReadAs}, {"names", o.Names}, {"p", o.P}, {"q", o.Q}, {"safe", o.Safe}} {
		if later[1] != "" {
			values = append(values, later)
		}
	}
	return store.Hash(values...)[:20]
}

// Identity is a hash of all that decides the rows of a plan.
func Identity(plan []Entry) string {
	keys := make([]string, len(plan))
	for i, e := range plan {
		keys[i] = strings.Join(append([]string{e.Key}, e.Algorithms...), " ")
	}
	return store.Hash(keys)
}

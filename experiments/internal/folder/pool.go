package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pliable/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
)

// A Pool is the rows of several folders, as one run of all their jobs would have given them. Merges,
// tables and reports all start from it. It depends on what the folders hold, and not on their names,
// their order, or how they were merged before.
//
// A job that several folders have gives one row. Different jobs keep their rows even if they are about
// one instance, as they do in a run; statistics count that instance once.
type Pool struct {
	Instances []Instance
	Repeated  int      // the rows that were left out, since another is of the same job
	Renamed   []string // the new names of the users' algorithms that shared one

	folders  []*Stored
	programs map[string]string // the fingerprints of the users' algorithms, by their names in the pool
	origins  []origins         // of each instance
}

// An origin is a row of one of the folders, or one of its attempts.
type origin struct {
	*Stored
	*Instance
	attempt *results.AlgorithmRow
}

// origins say where an instance of a pool has its row from, and each of its attempts.
type origins struct {
	row      origin
	attempts map[string]origin // by the algorithm's name in the pool
}

// NewPool reads the folders, and gives the rows of earlier versions the columns that statistics need.
func NewPool(ctx context.Context, dirs ...string) (*Pool, error) { return newPool(ctx, dirs, false) }

func newPool(ctx context.Context, dirs []string, everyColumn bool) (*Pool, error) {
	if len(dirs) == 0 {
		return nil, errors.New("no folder is named")
	}
	p := &Pool{programs: map[string]string{}}
	for _, dir := range distinctFolders(dirs) {
		s, err := Load(dir)
		if err != nil {
			return nil, err
		}
		p.folders = append(p.folders, s)
	}
	if err := upgrade(ctx, p.folders, everyColumn); err != nil {
		return nil, err
	}
	names := p.nameAlgorithms()
	jobs := map[string]*origins{}
	for _, s := range p.folders {
		for i, key := range s.keys() {
			from := origin{Stored: s, Instance: &s.Instances[i]}
			if jobs[key] == nil {
				jobs[key] = &origins{row: from, attempts: map[string]origin{}}
			} else {
				p.Repeated++
			}
			if err := jobs[key].offer(from, names[s]); err != nil {
				return nil, err
			}
		}
	}
	p.Instances = slices.Grow(p.Instances, len(jobs))
	for _, key := range p.order(jobs) {
		p.origins = append(p.origins, *jobs[key])
		p.Instances = append(p.Instances, jobs[key].instance())
	}
	return p, nil
}

// LacksRows reports whether the tables of some folder lack rows of its plan.
func (p *Pool) LacksRows() bool {
	return slices.ContainsFunc(p.folders, func(s *Stored) bool { return s.LacksRows })
}

// distinctFolders drops a folder that is named twice, and sorts the rest.
func distinctFolders(dirs []string) (distinct []string) {
	for _, dir := range slices.Sorted(slices.Values(dirs)) {
		if !slices.ContainsFunc(distinct, func(other string) bool { return files.Same(dir, other) }) {
			distinct = append(distinct, dir)
		}
	}
	return distinct
}

// keys names the job of each instance. A row of no known job is known by its labels and its
// instance, and by how many such rows come before it.
func (s *Stored) keys() []string {
	keys, seen := make([]string, len(s.Instances)), map[string]int{}
	for i, in := range s.Instances {
		keys[i] = store.ShortKey(in.Key)
		if keys[i] == "" {
			labels := job.Unproved(in.Row)
			labels.Status, labels.Detail = "", ""
			cells := files.Hash(labels, in.Row.InstanceHash, in.Row.N, in.Row.Links)
			keys[i] = fmt.Sprint(cells, " ", seen[cells])
			seen[cells]++
		}
	}
	return keys
}

// offer keeps a row if it got further than the job's others, and likewise each of its attempts.
// Of equals it keeps the faster, so that the order of the folders decides nothing.
func (o *origins) offer(from origin, names map[string]string) error {
	row, kept := &from.Row, &o.row.Row
	differ := func(a, b results.Text) bool { return a != "" && b != "" && a != b }
	bothEnded := row.Tied != "" && kept.Tied != "" // before WGMV has, the hash lacks its order for ties
	if differ(row.InstanceHash, kept.InstanceHash) || bothEnded && differ(row.OrderHash, kept.OrderHash) {
		return fmt.Errorf("%s and %s made different instances of %s from the same input and settings, "+
			"as when a later version reads a file differently; run the older folder's command again",
			o.row.Dir, from.Dir, words.Printable(row.Label()))
	}
	if row.IsFurther(kept) || !kept.IsFurther(row) && from.Timing.Total < o.row.Timing.Total {
		o.row = from
	}
	for i := range from.Attempts {
		from.attempt = &from.Attempts[i]
		a := from.attempt
		name := cmp.Or(names[string(a.Algorithm)], string(a.Algorithm))
		best := o.attempts[name].attempt
		if best == nil || a.IsFurther(best) || !best.IsFurther(a) && a.Seconds < best.Seconds {
			o.attempts[name] = from
		}
	}
	return nil
}

func (o *origins) instance() Instance {
	in := Instance{Entry: o.row.Entry, Row: o.row.Row, Timing: o.row.Timing}
	in.Algorithms = slices.Sorted(maps.Keys(o.attempts))
	for _, name := range in.Algorithms {
		a := *o.attempts[name].attempt
		a.Algorithm = results.Text(name)
		in.Attempts = append(in.Attempts, a)
	}
	return in
}

// nameAlgorithms returns, for each folder, what its users' algorithms are called in the pool.
// Different ones of one name each get the start of their fingerprint added.
func (p *Pool) nameAlgorithms() map[*Stored]map[string]string {
	const longestStem, digits = 33, 6 // a name has up to 40 characters
	tag := func(fingerprint string) string { return "-" + fingerprint[:min(len(fingerprint), digits)] }
	stem := func(name, fingerprint string) string {
		name = strings.TrimSuffix(name, tag(fingerprint)) // an earlier merge may have added it
		return name[:min(len(name), longestStem)]
	}
	programs, tagsOfStem := map[*Stored]map[string]string{}, map[string]map[string]bool{}
	for _, s := range p.folders {
		if s.Manifest != nil {
			programs[s] = s.Manifest.Fingerprints(s.Dir)
		}
		for name, fingerprint := range programs[s] {
			own := stem(name, fingerprint)
			if tagsOfStem[own] == nil {
				tagsOfStem[own] = map[string]bool{}
			}
			tagsOfStem[own][tag(fingerprint)] = true
		}
	}
	names := map[*Stored]map[string]string{}
	for s, own := range programs {
		names[s] = map[string]string{}
		for name, fingerprint := range own {
			pooled := name
			if len(p.folders) > 1 && len(tagsOfStem[stem(name, fingerprint)]) > 1 {
				pooled = stem(name, fingerprint) + tag(fingerprint)
			}
			if pooled != name {
				p.Renamed = append(p.Renamed, pooled)
			}
			names[s][name], p.programs[pooled] = pooled, fingerprint
		}
	}
	p.Renamed = slices.Compact(slices.Sorted(slices.Values(p.Renamed)))
	return names
}

// order returns the keys of the jobs. A folder that has them all gives its order, which is a suite's.
// Otherwise they are sorted by their labels, and that order yields to a suite's in later merges.
func (p *Pool) order(jobs map[string]*origins) []string {
	labels := map[string]*results.Row{} // of the job, since a row has more of them the further it got
	for key, from := range jobs {
		labels[key] = &from.row.Row
		if from.row.Source != "" {
			labels[key] = new(from.row.Blank())
		}
	}
	sorted := slices.SortedFunc(maps.Keys(jobs), func(a, b string) int {
		return cmp.Or(byLabels(labels[a], labels[b]), cmp.Compare(a, b))
	})
	var given [][]string
	for _, s := range p.folders {
		if keys := s.keys(); len(keys) == len(jobs) && hasNoRepeat(keys) && !slices.Equal(keys, sorted) {
			given = append(given, keys)
		}
	}
	if given == nil {
		return sorted
	}
	return slices.MinFunc(given, slices.Compare)
}

func hasNoRepeat(keys []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(keys)))) == len(keys)
}

// byLabels orders rows as a suite nests its settings.
func byLabels(a, b *results.Row) int {
	byNumber := func(x, y results.Number) int { return cmp.Compare(x.Float(), y.Float()) }
	if order := cmp.Or(cmp.Compare(a.Dataset, b.Dataset), cmp.Compare(a.Instance, b.Instance)); order != 0 {
		return order
	}
	return cmp.Or(
		cmp.Compare(a.LinkModel, b.LinkModel), cmp.Compare(a.CostModel, b.CostModel), cmp.Compare(a.Safe, b.Safe),
		byNumber(a.Seed, b.Seed), byNumber(results.Number(a.KGiven), results.Number(b.KGiven)),
		byNumber(a.P, b.P), byNumber(a.Q, b.Q), cmp.Compare(a.Ties, b.Ties),
	)
}

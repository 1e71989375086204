package plots

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pliable/experiments/folders"
	"pliable/internal/number/stats"
)

// A source is the rows of some folders.
type source struct {
	instances  []record
	algorithms []record // with WGMV's, on the instances that have others
}

// load makes a record of each row of some folders, and of each algorithm on it.
func load(dirs ...string) (*source, error) {
	c, err := folders.Open(context.Background(), dirs...)
	if err != nil {
		return nil, err
	}
	if len(c.Rows) == 0 {
		return nil, fmt.Errorf("%s has no rows", strings.Join(dirs, " and "))
	}
	return newSource(c), nil
}

func newSource(c *folders.Contents) *source {
	s := &source{instances: make([]record, len(c.Rows))}
	for i := range c.Rows {
		s.instances[i].Row = &c.Rows[i]
		if c.Timings[i].Total > 0 {
			s.instances[i].timing = &c.Timings[i]
		}
	}
	markRepeats(s.instances)
	for i, a := range c.Algorithms {
		r := s.instances[a.Row-1]
		r.algorithm = &c.Algorithms[i]
		s.algorithms = append(s.algorithms, r)
	}
	return s
}

// markRepeats numbers the instances.
func markRepeats(records []record) {
	first := map[string]int{}
	for i, r := range records {
		records[i].about = i
		if r.InstanceHash == "" {
			continue
		}
		identity := r.Identity()
		if at, seen := first[identity]; seen {
			records[i].about = at
			records[at].repeated, records[i].repeated = true, true
		} else {
			first[identity] = i
		}
	}
}

// once keeps one record of each instance, for each algorithm. Every statistic is of such records.
func once(records []record) []record {
	if !slices.ContainsFunc(records, func(r record) bool { return r.repeated }) {
		return records
	}
	identity := func(r record) string {
		if !r.repeated {
			return ""
		}
		return strconv.Itoa(r.about) + " " + r.cell("algorithm")
	}
	return stats.Once(records, identity, func(a, b record) bool {
		if a.IsFurther(b.Row) || b.IsFurther(a.Row) || a.algorithm == nil {
			return a.IsFurther(b.Row)
		}
		return a.algorithm.IsFurther(b.algorithm)
	})
}

package suite

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pliable/cmd/experiments/internal/job"
	"pliable/datasets"
)

// A keyError is a bad value of a setting.
type keyError struct {
	key string
	error
}

// variants returns a job, without a source, for each combination of the settings.
func (s Settings) variants() ([]job.Job, *keyError) {
	switch {
	case !slices.Contains([]string{"", "wgmv", "lp", "ilp"}, s.StopAfter):
		return nil, &keyError{"stop_after", fmt.Errorf("stop_after is %q; use wgmv, lp or ilp", s.StopAfter)}
	case !slices.Contains([]string{"", "lazy", "full"}, s.LP):
		return nil, &keyError{"lp", fmt.Errorf("lp is %q; use lazy or full", s.LP)}
	}
	jobs := []job.Job{{StopAfter: cmp.Or(s.StopAfter, "ilp"), FullLP: s.LP == "full", LeastBeta: s.LeastBeta != nil && *s.LeastBeta}}
	jobs[0].Options.Capacity = s.Capacity
	var badSeed error
	for _, axis := range []struct {
		key    string
		list   List
		ranges bool
		set    func(o *datasets.Options, value string)
	}{
		{"family", s.Family, false, func(o *datasets.Options, value string) { o.Family = value }},
		{"pairs", s.Pairs, false, func(o *datasets.Options, value string) { o.Pairs = value }},
		{"links", s.Links, false, func(o *datasets.Options, value string) { o.Links = value }},
		{"costs", s.Costs, false, func(o *datasets.Options, value string) { o.Costs = value }},
		{"seeds", s.Seeds, true, func(o *datasets.Options, value string) {
			if o.Seed, badSeed = strconv.ParseUint(cmp.Or(value, "1"), 10, 64); badSeed != nil {
				badSeed = fmt.Errorf("the seed %q is not a whole number", value)
			}
		}},
		{"k", s.K, true, func(o *datasets.Options, value string) { o.K = value }},
	} {
		values, err := words(axis.key, axis.list)
		if err == nil && axis.ranges && axis.list != nil {
			values, err = Expand(strings.Join(values, ","))
		}
		if len(jobs)*len(values) > mostJobs {
			err = errTooMany
		}
		var next []job.Job
		for _, j := range jobs {
			for i := 0; i < len(values) && err == nil; i++ {
				axis.set(&j.Options, values[i])
				next, err = append(next, j), cmp.Or(badSeed, j.Options.Check())
			}
		}
		if jobs = next; err != nil {
			return nil, &keyError{axis.key, err}
		}
	}
	return jobs, nil
}

// settle checks the settings of a table of a file, and takes their paths from its folder.
func (s *Settings) settle(at lines, table int, folder string) error {
	if _, bad := s.variants(); bad != nil {
		return at.name(table, bad.key, bad.error)
	}
	isFile := func(value string) bool { return datasets.Options{Links: value}.Inputs() != nil }
	if links, _ := words("links", s.Links); s.Links != nil {
		s.Links = within(folder, links, isFile)
	}
	s.Pairs = within(folder, []string{s.Pairs}, isFile)[0].(string)
	return nil
}

func isPath(source string) bool { return !datasets.IsGenerator(source) }

func within(folder string, values []string, isFile func(string) bool) []any {
	out := make([]any, len(values))
	for i, value := range values {
		if out[i] = value; isFile(value) && !filepath.IsAbs(value) {
			out[i] = filepath.Join(folder, value)
		}
	}
	return out
}

// lines finds keys in the text of a file, since the decoder keeps no positions.
type lines []string

func keyLines(text []byte) lines { return strings.Split(string(text), "\n") }

// name adds to err the line of a key in the top table (0) or in a dataset.
func (l lines) name(table int, key string, err error) error {
	if err == nil {
		return nil
	}
	found := 1
	for i, line := range l {
		before, _, _ := strings.Cut(line, "=")
		header := strings.HasPrefix(strings.TrimSpace(line), "[[")
		if header {
			table--
		}
		if table == 0 && (header || strings.EqualFold(strings.Trim(before, " \t\"'"), key)) {
			found = i + 1
		}
	}
	return fmt.Errorf("line %d: %w", found, err)
}

// signed returns the line of a k such as +2 without quotes, or 0.
func (l lines) signed() int {
	const quotedOrComment = `"[^"\n]*"|'[^'\n]*'|#.*`
	text := regexp.MustCompile(quotedOrComment).ReplaceAllString(strings.Join(l, "\n"), "")
	if at := regexp.MustCompile(`(?i)\bk\s*=\s*(\[[^\]]*)?\+`).FindStringIndex(text); at != nil {
		return 1 + strings.Count(text[:at[1]], "\n")
	}
	return 0
}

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
	"pliable/cmd/experiments/internal/rival"
	"pliable/datasets"
	"pliable/primaldual"
)

// A keyError is a bad value of a setting.
type keyError struct {
	key string
	error
}

// variants returns a job, without a source, for each combination of the settings.
func (s Settings) variants() ([]job.Job, *keyError) {
	base := job.Job{StopAfter: cmp.Or(s.StopAfter, "ilp"), FullLP: s.LP == "full", LeastBeta: s.LeastBeta != nil && *s.LeastBeta}
	base.Options.Capacity = s.Capacity
	switch _, badAlgorithm := s.algorithms(); {
	case !slices.Contains([]string{"", "wgmv", "lp", "ilp"}, s.StopAfter):
		return nil, &keyError{"stop_after", fmt.Errorf("stop_after is %q; use wgmv, lp or ilp", s.StopAfter)}
	case !slices.Contains([]string{"", "lazy", "full"}, s.LP):
		return nil, &keyError{"lp", fmt.Errorf("lp is %q; use lazy or full", s.LP)}
	case s.Draws < 0 || s.Draws > mostJobs:
		return nil, &keyError{"draws", fmt.Errorf("draws must be from 1 to the limit of %d", mostJobs)}
	case badAlgorithm != nil:
		return nil, &keyError{"algorithm", badAlgorithm}
	}
	jobs := []job.Job{base}
	var badSeed error
	for _, axis := range []struct {
		key    string
		list   List
		ranges bool
		set    func(j *job.Job, value string)
	}{
		{"family", s.Family, false, func(j *job.Job, value string) { j.Options.Family = value }},
		{"read_as", s.ReadAs, false, func(j *job.Job, value string) { j.Options.ReadAs = value }},
		{"names", s.Names, false, func(j *job.Job, value string) { j.Options.Names = value }},
		{"pairs", s.Pairs, false, func(j *job.Job, value string) { j.Options.Pairs = value }},
		{"links", s.Links, false, func(j *job.Job, value string) { j.Options.Links = value }},
		{"costs", s.Costs, false, func(j *job.Job, value string) { j.Options.Costs = value }},
		{"safe", s.Safe, true, func(j *job.Job, value string) { j.Options.Safe = value }},
		{"seeds", s.Seeds, true, func(j *job.Job, value string) {
			if j.Options.Seed, badSeed = strconv.ParseUint(cmp.Or(value, "1"), 10, 64); badSeed != nil {
				badSeed = fmt.Errorf("the seed %q is not a whole number", value)
			}
		}},
		{"k", s.K, true, func(j *job.Job, value string) { j.Options.K = value }},
		{"p", s.P, true, func(j *job.Job, value string) { j.Options.P = value }},
		{"q", s.Q, true, func(j *job.Job, value string) { j.Options.Q = value }},
		{"ties", s.Ties, true, func(j *job.Job, value string) {
			if j.Ties = value; value == primaldual.First {
				j.Ties = ""
			}
		}},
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
				axis.set(&j, values[i])
				next, err = append(next, j), cmp.Or(badSeed, j.Options.Check(), primaldual.Ties{Rule: j.Ties}.Check())
			}
		}
		if jobs = next; err != nil {
			return nil, &keyError{axis.key, err}
		}
	}
	return jobs, nil
}

// algorithms returns the names of the built-in ones. A file can give no command, so opening one runs nothing.
func (s Settings) algorithms() ([]string, error) {
	names, err := words("algorithm", s.Algorithm)
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" || name == "wgmv" })
	for _, name := range names {
		if !slices.Contains(rival.Builtin(), name) {
			return nil, fmt.Errorf("the algorithm %q is none of %s; your own command goes on the command line, after --algorithm", name, strings.Join(rival.Builtin(), ", "))
		}
	}
	return names, err
}

// Jobs returns a job, without a source, for each combination of each dataset's settings.
func (s *Suite) Jobs() (jobs [][]job.Job, sources [][]string) {
	for _, d := range s.Datasets {
		variants, _ := d.Over(s.Settings).variants() // settings that are not valid have no jobs
		own, _ := words("sources", d.Sources)
		jobs, sources = append(jobs, variants), append(sources, own)
	}
	return jobs, sources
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

func keyLines(text string) lines { return strings.Split(text, "\n") }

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
	text := regexp.MustCompile(quotedOrComment).ReplaceAllStringFunc(strings.Join(l, "\n"), func(quoted string) string {
		if key := strings.Trim(quoted, `"'`); strings.EqualFold(key, "k") {
			return key
		}
		return ""
	})
	if at := regexp.MustCompile(`(?i)\bk\s*=\s*(\[[^\]]*)?\+`).FindStringIndex(text); at != nil {
		return 1 + strings.Count(text[:at[1]], "\n")
	}
	return 0
}

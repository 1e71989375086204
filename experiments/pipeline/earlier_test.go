package pipeline_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pliable/certificate"
	"pliable/experiments/folders"
	"pliable/experiments/pipeline"
	"pliable/internal/number/plain"
)

// The folders of testdata were written by the releases of those versions, and never change. They are about a ring
// of four with the same links in two orders. WGMV's ratio is 1 with random-links.csv, and 1.5 with turned.csv.
// Version 2 has counted one instance twice. Version 3 has counted one for each seed, for the name of its file.
var earlier = []struct {
	dir, k, links, seeds string
	algorithms           []string
	stored, corrected    string // count and ratio_mean
}{
	{"testdata/version2", "+1,3", "testdata/turned.csv", "1", []string{"greedy"}, "2 1.5", "1 1.5"},
	{"testdata/version3", "+1", "testdata/random-links.csv,testdata/turned.csv", "1,2", nil, "3 1.166666666667", "2 1.25"},
}

func countAndMean(t *testing.T, dir string) string {
	all := plain.Where(plain.Read([]byte(read(t, dir, "ratio_by_k.csv"))), "dataset", "all")[0]
	return all["count"] + " " + all["ratio_mean"]
}

func caveats(t *testing.T, dir string) string {
	t.Helper()
	verdict, err := pipeline.Verify(t.Context(), dir, certificate.Checker{}, nil)
	check(t, err)
	return strings.Join(verdict.Caveats, "\n")
}

func TestEarlierFoldersVerifyAndTheirSummariesAreCorrected(t *testing.T) {
	t.Parallel()
	for _, c := range earlier {
		dir := copyOf(t, c.dir)
		rows := read(t, dir, "results.csv")
		const warning = "counted the rows otherwise than this one does in ratio_by_k.csv"
		if said := caveats(t, dir); countAndMean(t, dir) != c.stored || !strings.Contains(said, warning) {
			t.Errorf("%s: %s", c.dir, said)
		}
		for _, want := range []int{8, 0} {
			if changed, err := folders.CorrectSummaries(t.Context(), dir); err != nil || len(changed) != want {
				t.Errorf("%s: %v are corrected (%v), want %d", c.dir, changed, err, want)
			}
		}
		if said := caveats(t, dir); countAndMean(t, dir) != c.corrected || strings.Contains(said, "otherwise") ||
			read(t, dir, "results.csv") != rows {
			t.Errorf("%s: %s and %s", c.dir, countAndMean(t, dir), said)
		}
		write(t, filepath.Join(dir, "ratio_by_n.csv"), strings.Replace(read(t, dir, "ratio_by_n.csv"), "1.5", "1.4", 1))
		refused(t, verify(t, dir), "ratio_by_n.csv is missing or is not the summary")
	}
}

func TestEarlierFoldersGoOnAndMergeAsTodaysDo(t *testing.T) {
	t.Parallel()
	for _, c := range earlier {
		o := pipeline.Options{
			Data: []string{"cycle:n=4"}, Algorithms: append(c.algorithms, "mine=echo [0,1,2,3]"),
			Settings: pipeline.Settings{"k": c.k, "links": c.links, "seed": c.seeds},
		}
		today := run(t, o).Folder
		for _, lost := range []string{"", "state", "manifest.json"} {
			var log strings.Builder
			o.Out, o.Log = copyOf(t, c.dir), &log
			if lost == "manifest.json" && c.dir == "testdata/version2" { // with no ledger either, nothing there is known as ours
				continue
			}
			check(t, os.RemoveAll(filepath.Join(o.Out, cmp.Or(lost, "nothing"))))
			rows := len(run(t, o).Rows)
			begunBy := `"begun_by": ` + c.dir[len(c.dir)-1:]
			if !strings.Contains(log.String(), fmt.Sprintf("%d of %[1]d instances are finished", rows)) ||
				!strings.Contains(read(t, o.Out, "manifest.json"), begunBy) {
				t.Errorf("%s without %q: %s", c.dir, lost, &log)
			}
			sameTables(t, "continued", "r*", o.Out, today)
			check(t, verify(t, o.Out))
		}
		alone, both := merge(t, c.dir), merge(t, today, c.dir)
		sameTables(t, "merged", "r*", alone, today)
		sameTables(t, "merged", "algorithms", both, today)
		check(t, errors.Join(verify(t, alone), verify(t, both)))
	}
	manifest := read(t, merge(t, "testdata/version3", "testdata/version2"), "manifest.json")
	if !strings.Contains(manifest, `"read_by": 2`) || !strings.Contains(manifest, `"begun_by": 2`) {
		t.Error(manifest)
	}
	if manifest := read(t, merge(t, "testdata/version3"), "manifest.json"); strings.Contains(manifest, "read_by") {
		t.Error(manifest)
	}
}

func TestAFolderOfVersion3IsStillHeldToItsOwnColumns(t *testing.T) {
	t.Parallel()
	for pattern, want := range map[string]string{`,h[0-9a-f]{16},'`: "instance_hash is", `,'\+1,`: "k_given is"} {
		dir := copyOf(t, "testdata/version3")
		blank := map[bool]string{true: ",,'", false: ",,"}[want == "instance_hash is"]
		write(t, filepath.Join(dir, "results.csv"), regexp.MustCompile(pattern).ReplaceAllString(read(t, dir, "results.csv"), blank))
		refused(t, verify(t, dir), want)
	}
}

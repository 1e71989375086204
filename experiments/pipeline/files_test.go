package pipeline_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pliable/experiments"
	"pliable/experiments/folders"
	"pliable/experiments/pipeline"
	"pliable/experiments/results"
	"pliable/internal/number/plain"
	"pliable/plots"
)

// snapshot returns the text of every file in a folder.
func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	texts := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			texts[name] = read(t, dir, name)
		}
		return err
	}))
	return texts
}

// untouched demands that a folder is at the end of the test as it is now.
func untouched(t *testing.T, dir string) {
	before := snapshot(t, dir)
	t.Cleanup(func() {
		if !maps.Equal(before, snapshot(t, dir)) {
			t.Errorf("%s has changed", dir)
		}
	})
}

func ringAt(out, k string) pipeline.Options {
	o := ringWith(out)
	o.Settings["k"], o.Algorithms = k, []string{"greedy"}
	return o
}

func tryRun(t *testing.T, o pipeline.Options) error {
	_, err := pipeline.Run(t.Context(), "small-cuts", o)
	return err
}

func TestRowsOutliveTheLossOfOtherFiles(t *testing.T) {
	t.Parallel()
	original := run(t, ringAt("", "3,4")).Folder
	for _, lost := range []string{
		"manifest.json", "manifest.json state", "manifest.json plan.json state", "certificates", "certificates state covers",
		"results.csv", "pliable-files.txt state",
	} {
		dir := copyOf(t, original)
		for _, name := range strings.Fields(lost) {
			check(t, os.RemoveAll(filepath.Join(dir, name)))
		}
		refused(t, tryRun(t, ringAt(dir, "4,5")), "would drop 1 of its rows, such as cycle:n=5 k=3")
		without := ringAt(dir, "3,4")
		without.Algorithms = nil
		refused(t, tryRun(t, without), "the algorithm greedy, which this command lacks")
		run(t, ringAt(dir, "3,4"))
		sameTables(t, "without "+lost, "results", dir, original)
		if !strings.Contains(lost, "certificates") {
			sameTables(t, "nothing is solved again without "+lost, "timings", dir, original)
		}
		check(t, verify(t, dir))
		if strings.Contains(read(t, dir, "manifest.json"), "begun_by") {
			t.Errorf("without %s it counts as an earlier version's", lost)
		}
	}
	for _, lost := range []string{"results.csv", "algorithms.csv"} { // then only the plan says whose the files are
		dir := copyOf(t, original)
		check(t, errors.Join(os.Remove(filepath.Join(dir, lost)), os.RemoveAll(filepath.Join(dir, "state"))))
		without := ringAt(dir, "3,4")
		without.Algorithms = nil
		refused(t, tryRun(t, without), "the algorithm greedy, which this command lacks")
		refused(t, tryRun(t, ringAt(dir, "4")), "would drop 1 of its rows")
		run(t, ringAt(dir, "3,4"))
		sameTables(t, "without "+lost, "algorithms", dir, original)
	}
	dir := copyOf(t, original)
	write(t, filepath.Join(dir, "results.csv"), "dataset;instance\n")
	run(t, ringAt(dir, "3,4"))
	write(t, filepath.Join(dir, "results.csv"), "dataset;instance\n")
	journal := filepath.Join(dir, "state", "journal.txt")
	write(t, journal, strings.Replace(read(t, journal), `{"Row"`, "", 1))
	refused(t, tryRun(t, ringAt(dir, "5")), "not separated by commas")
}

func TestARepeatMendsWhatIsDamagedAndDoesNoMore(t *testing.T) {
	t.Parallel()
	first := run(t, ringAt("", "3..5"))
	before := open(t, first.Folder)
	for _, name := range []results.Text{first.Rows[0].Certificate, first.Algorithms[3].Cover} {
		path := filepath.Join(first.Folder, string(name))
		write(t, path, read(t, path)[:len(read(t, path))-3])
	}
	var log strings.Builder
	o := ringAt(first.Folder, "3..5")
	o.Log = &log
	run(t, o)
	check(t, verify(t, o.Out))
	if after := open(t, o.Out); !strings.Contains(log.String(), "2 certificates or covers are damaged") ||
		!slices.Equal(after.Timings[1:], before.Timings[1:]) || after.Algorithms[5] != before.Algorithms[5] {
		t.Errorf("%s%v", &log, after.Timings)
	}
}

// linkedCopy is as cp -rs makes one.
func linkedCopy(t *testing.T, dir string) string {
	copied := t.TempDir()
	for name := range snapshot(t, dir) {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(copied, name)), 0o700))
		check(t, os.Symlink(filepath.Join(dir, name), filepath.Join(copied, name)))
	}
	return copied
}

func TestNothingIsWrittenThroughALinkIntoAnotherFolder(t *testing.T) {
	t.Parallel()
	original := run(t, ringAt("", "3")).Folder
	write(t, filepath.Join(original, "tables", "mine.tex"), "")
	untouched(t, original)
	for _, overwrite := range []bool{false, true} {
		o := ringAt(linkedCopy(t, original), "3,4")
		o.Overwrite = overwrite
		run(t, o)
		check(t, verify(t, o.Out))
	}
	for _, name := range []string{"certificates", "state", "tables"} {
		o := ringAt(t.TempDir(), "4")
		check(t, os.Symlink(filepath.Join(original, name), filepath.Join(o.Out, name)))
		refused(t, tryRun(t, o), "is a link into the result folder")
	}
	dangling := ringAt(t.TempDir(), "4")
	check(t, os.Symlink("nowhere", filepath.Join(dangling.Out, "covers")))
	refused(t, tryRun(t, dangling), "a folder that is not there")

	_, err := pipeline.Merge(t.Context(), []string{linkedCopy(t, original)}, pipeline.Options{Out: original, Overwrite: true})
	refused(t, err, "--overwrite would delete")
}

func TestSubfoldersMayLieOnAnotherDisk(t *testing.T) {
	t.Parallel()
	first, disk := run(t, ringAt("", "3")), t.TempDir()
	for _, name := range []string{"certificates", "state"} {
		check(t, os.Rename(filepath.Join(first.Folder, name), filepath.Join(disk, name)))
		check(t, os.Symlink(filepath.Join(disk, name), filepath.Join(first.Folder, name)))
	}
	var log strings.Builder
	o := ringAt(first.Folder, "4")
	o.Overwrite, o.Log = true, &log
	run(t, o)
	check(t, verify(t, o.Out))
	left := snapshot(t, disk) // both certificates, and the journal
	if len(left) != 3 || left[string(first.Rows[0].Certificate)] == "" || strings.Count(log.String(), "is a link") != 1 {
		t.Errorf("%s%v", &log, slices.Sorted(maps.Keys(left)))
	}
	if rows := run(t, ringAt(o.Out, "4,5")).Rows; len(rows) != 2 {
		t.Error(rows)
	}
}

func TestResultsAreNotNetworksAndNoInputIsReplaced(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	write(t, filepath.Join(data, "ring.csv"), "a,b\nb,c\nc,a\n")
	_, err := pipeline.Hunt(t.Context(), pipeline.Search{Source: "cycle:n=4", Evaluations: 1}, pipeline.Options{Out: data + "/hunt"})
	check(t, err)
	var last *pipeline.Outcome
	for _, out := range []string{data + "/sub/results", data + "/sub/results", data, data} {
		last = run(t, pipeline.Options{Out: out, Data: []string{data}, Settings: pipeline.Settings{"k": "3"}})
		if len(last.Rows) != 1 {
			t.Errorf("a run into %s has the rows %v", out, last.Rows)
		}
	}
	alias := filepath.Join(t.TempDir(), "proof.json.gz")
	check(t, os.Symlink(filepath.Join(data, string(last.Rows[0].Certificate)), alias))
	suite := write(t, filepath.Join(t.TempDir(), "s.toml"), fmt.Sprintf("[[dataset]]\nsources = %q\n", alias))
	_, err = pipeline.Run(t.Context(), suite, pipeline.Options{Out: data})
	refused(t, err, "the results would replace "+alias)
}

func TestAFolderComesBackFromWindows(t *testing.T) {
	t.Parallel()
	dir := run(t, ringAt("", "3")).Folder
	check(t, plots.Report(dir))
	for name, text := range snapshot(t, dir) {
		if utf8.ValidString(text) && !strings.HasPrefix(name, "covers") {
			text = "\ufeff" + text
		}
		if utf8.ValidString(text) {
			write(t, filepath.Join(dir, name), strings.ReplaceAll(text, "\n", "\r\n"))
		}
	}
	check(t, verify(t, dir))
	outdated, err := plots.Outdated(dir)
	changed, unwritten := folders.CorrectSummaries(t.Context(), dir)
	if outdated != nil || changed != nil || errors.Join(err, unwritten) != nil {
		t.Error(outdated, changed, err, unwritten)
	}
	run(t, ringAt(dir, "3,4"))
}

// pandas writes 3 as 3.0 in a column with an empty cell, and a spreadsheet saves fewer digits.
func TestRowsThatOtherProgramsHaveSavedAreTheSameRows(t *testing.T) {
	t.Parallel()
	original := run(t, ringAt("", "3,4")).Folder
	dir := copyOf(t, original)
	rows := plain.Read([]byte(read(t, dir, "results.csv")))
	for _, r := range rows {
		r["k"], r["k_given"], r["ratio"] = r["k"]+".0", r["k_given"]+".0", fmt.Sprintf("%.5f", r.Number("ratio"))
	}
	write(t, filepath.Join(dir, "results.csv"), string(plain.CSV(rows)))
	check(t, os.RemoveAll(filepath.Join(dir, "state")))
	if got := open(t, dir).Rows[0]; got.K != "3" || got.KGiven != "3" {
		t.Errorf("%+v", got)
	}
	sameTables(t, "merged", "*", merge(t, dir), original)
	run(t, ringAt(dir, "3,4"))
	sameTables(t, "repeated", "*", dir, original)
}

func TestATableSaysWhatWasFilteredOut(t *testing.T) {
	t.Parallel()
	table := func(dir, format string, q plots.Query) string {
		var text strings.Builder
		check(t, plots.Table(&text, format, q, dir))
		return text.String()
	}
	dir := run(t, ringAt("", "3..5")).Folder
	reorder(t, dir, "algorithms.csv", func(lines []string) []string { return lines[3:] }) // all of one row, and WGMV's of one
	q := plots.Query{Rows: []string{"algorithm"}, Statistics: []string{"count", "missing"}}
	if got := table(dir, "csv", q); !strings.HasSuffix(got, "wgmv,2,0\ngreedy,2,1\n") {
		t.Error(got)
	}
	const warning = "Some rows of the run are missing"
	before := table(dir, "text", plots.Query{})
	reorder(t, dir, "results.csv", func(lines []string) []string { return lines[1:] })
	if got := table(dir, "text", plots.Query{}); !strings.Contains(got, warning) || strings.Contains(before, warning) {
		t.Error(got)
	}
	reorder(t, dir, "results.csv", func(lines []string) []string {
		return append(lines, "Total"+strings.Repeat(",", strings.Count(lines[0], ","))+"\n")
	})
	refused(t, plots.Table(io.Discard, "text", plots.Query{}, dir), "line 4 has no status")
}

func TestAnAlgorithmHasItsRatioIfAnyRowOfTheInstanceHasTheOptimum(t *testing.T) {
	t.Parallel()
	short := ringWith("", experiments.Algorithm{Name: "mine", Cover: everyLink})
	short.Settings["stop-after"] = "lp"
	var got strings.Builder
	q := plots.Query{Rows: []string{"algorithm"}, Statistics: []string{"count", "max"}}
	check(t, plots.Table(&got, "csv", q, run(t, short).Folder, run(t, ringWith("")).Folder))
	if !strings.HasSuffix(got.String(), "\nmine,1,3.333333333333\n") { // ten links against three
		t.Error(&got)
	}
}

func TestTheCellsOfAnAtlasAreNotReplacedThroughALink(t *testing.T) {
	t.Parallel()
	dir, disk := copyOf(t, "../../cmd/experiments/testdata/version1/atlas"), filepath.Join(t.TempDir(), "cells")
	check(t, errors.Join(os.Rename(filepath.Join(dir, "cells"), disk), os.Symlink(disk, filepath.Join(dir, "cells"))))
	untouched(t, disk)
	_, err := pipeline.Hunt(t.Context(), pipeline.Search{}, pipeline.Options{Out: dir, Overwrite: true, Settings: pipeline.Settings{"k": "2"}})
	refused(t, err, "through a link")
}

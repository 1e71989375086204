package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// edit changes a file of a folder.
func edit(t *testing.T, dir, name string, change func(string) string) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if changed := change(string(data)); err != nil || changed == string(data) {
		t.Fatal("nothing changes in", name, err)
	} else {
		put(t, filepath.Join(dir, name), changed)
	}
}

func replacing(pattern, with string) func(string) string {
	return func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, with) }
}

func TestAFolderIsHeldToItsPlan(t *testing.T) {
	t.Parallel()
	honest := t.TempDir()
	must(t, "experiments", "run", "small-cuts", "--data", "mesh:n=10", "--data", "staircase:m=2", "--k", "+2",
		"--seed", "1,2", "--algorithm", "greedy", "--out", honest)
	const first = `(?m)^(mesh:n=10,mesh:n=10,small-cuts,distance,1,.*\n)`
	for _, c := range []struct{ file, pattern, with, reason string }{
		{"results.csv", first, "", "has 3 rows, but the plan has 4"},
		{"results.csv", first, "$1$1", "has 5 rows"},
		{"results.csv", first + `(.*\n)`, "$2$1", "in another order than the plan"},
		{"results.csv", "^dataset,", "ratio,dataset,", "ratio is repeated"},
		{"results.csv", ",all,", ",new,", "link_model is"},
		{"results.csv", `,optimal,,(.*),certificates/mesh[^,]*`, ",error,,$1,", "its record"},
		{"results.csv", `,,,(\d*),given,`, ",,7,$1,given,", "bound_best is"},
		{"plan.json", `"K":"\+2"`, `"K":"+3"`, "does not match its key"},
		{"ratio_by_n.csv", `(?m)^all,`, "any,", "not the summary"},
		{"algorithms.csv", `(?m)^.*,greedy,.*json,1,.*\n`, "", "should be that of greedy"},
		{"algorithms.csv", `,greedy,ok,(\d+),[^,]*`, ",greedy,ok,$1,0.5", "ratio is"},
		{"covers", `^\[\d+,?`, "[", "do not cover"},
	} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(honest)); err != nil {
			t.Fatal(err)
		}
		if covers, _ := filepath.Glob(filepath.Join(dir, "covers", "*")); c.file == "covers" {
			c.file = filepath.Join("covers", filepath.Base(covers[0]))
		}
		edit(t, dir, c.file, replacing(c.pattern, c.with))
		verify := exec.Command("experiments", "verify", dir)
		if said, _ := verify.CombinedOutput(); verify.ProcessState.ExitCode() != 1 ||
			!strings.Contains(string(said), c.reason) {
			t.Errorf("%+v: %s", c, said)
		}
	}
	if out := must(t, "experiments", "verify", honest); !strings.Contains(out, "report.html match the rows") {
		t.Error(out)
	}
	edit(t, honest, "tables/ratio_by_k.tex", replacing(`1\.`, "2."))
	if out := must(t, "experiments", "verify", honest); !strings.Contains(out, "another version: tables/ratio_by_k.tex.") {
		t.Error(out)
	}
}

func TestAFolderOfVersion1IsHeldToItsSettings(t *testing.T) {
	t.Parallel()
	for pattern, with := range map[string]string{
		`(?m)^pairs,.*\n`: "", `(?m)^(pairs,.*\n)`: "$1$1", `(?m)^pairs,`: "cuts,",
		`,optimal,,(.*),certificates/cycle.*`: ",error,,$1,",
	} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS("testdata/version1/run")); err != nil {
			t.Fatal(err)
		}
		edit(t, dir, "results.csv", replacing(pattern, with))
		if said, err := exec.Command("experiments", "verify", dir).CombinedOutput(); err == nil ||
			!strings.Contains(string(said), "has planned") {
			t.Errorf("%s: %s", pattern, said)
		}
	}
}

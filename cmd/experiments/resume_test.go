//go:build tools

// These tests make the same folder in two ways, and compare every file.

package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

const many = "[[dataset]]\nsources = 'geometric:n=10'\nk = '+1..+4'\nseeds = '1..15'\n"

func TestAKilledRunEndsLikeAnUnbrokenOne(t *testing.T) {
	t.Parallel()
	file, whole, broken := put(t, filepath.Join(t.TempDir(), "many.toml"), many), t.TempDir(), t.TempDir()
	must(t, "experiments", "run", file, "--out", whole, "--jobs", "1")

	// A limit on the size of files stands in for a full disk.
	out, err := exec.Command("sh", "-c", `ulimit -f 2; exec experiments run "$0" --out "$1"`, file,
		broken).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "writing "+broken) {
		t.Fatalf("a full disk gives %v: %s", err, out)
	}
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		before, run := finished(broken), start(t, "run", file, "--out", broken, "--jobs", "3")
		await(t, "more is done", func() bool { return finished(broken) >= min(60, before+5) })
		children := workers(t, run)
		_ = run.Process.Signal(signal)
		_ = run.Wait()
		await(t, "the workers have ended", func() bool {
			return !slices.ContainsFunc(children, func(pid int) bool {
				stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
				return err == nil && !strings.Contains(string(stat), ") Z")
			})
		})
	}
	must(t, "experiments", "run", file, "--out", broken)
	sameResults(t, whole, broken)
}

func TestAWiderCommandEndsLikeAFreshRun(t *testing.T) {
	t.Parallel()
	grown, fresh := t.TempDir(), t.TempDir()
	base := []string{"run", "small-cuts", "--data", "mesh:n=12", "--out"}
	must(t, "experiments", append(base, grown, "--k", "+2")...)
	wider := []string{"--k", "+1..+3", "--data", "cycle:n=8", "--algorithm", "greedy", "--ties", "first,random"}
	if said, err := exec.Command("experiments", slices.Concat(base, []string{grown},
		wider)...).CombinedOutput(); err != nil || !strings.Contains(string(said), "1 of 12 instances are finished already") {
		t.Fatalf("%v: %s", err, said)
	}
	must(t, "experiments", slices.Concat(base, []string{fresh}, wider)...)
	sameResults(t, grown, fresh)
}

// byClock are the starts of the names of files that hold times.
var byClock = []string{
	"state/", "provenance.json", "timings.csv", "algorithm_timings.csv", "tables/instances", "tables/algorithms",
	"figures/cost_against_time", "figures/solved_in_time", "report.html",
}

// sameResults compares two folders, but for what depends on the clock.
func sameResults(t *testing.T, a, b string) {
	t.Helper()
	var contents [2]map[string]string
	for i, folder := range []string{a, b} {
		contents[i] = map[string]string{}
		err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
			clocked := slices.ContainsFunc(byClock, func(start string) bool { return strings.HasPrefix(name, start) })
			if err != nil || entry.IsDir() || clocked {
				return err
			}
			data, err := os.ReadFile(filepath.Join(folder, name))
			contents[i][name] = string(data)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range slices.Concat(slices.Collect(maps.Keys(contents[0])), slices.Collect(maps.Keys(contents[1]))) {
		if one, found := contents[0][name]; !found || one != contents[1][name] {
			t.Fatalf("%s differs", name)
		}
	}
}

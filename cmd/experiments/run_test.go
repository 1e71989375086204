package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/gocarina/gocsv"

	"pliable/cmd/experiments/internal/suite"
	"pliable/experiments/results"
)

func TestBuiltInSuites(t *testing.T) {
	for _, name := range suite.Names() {
		t.Run(name, func(t *testing.T) {
			out := t.TempDir()
			must(t, "experiments", "run", name, "--out", out)
			must(t, "experiments", "verify", out)
			rows := rowsOf(t, out)
			has := func(test func(r results.Row) bool) bool { return slices.ContainsFunc(rows, test) }
			if has(func(r results.Row) bool {
				return r.Status != results.Optimal || r.BoundBest == "" && r.Dataset != "subsets"
			}) {
				t.Error("a row is not optimal, or has no bound")
			}
			if name == "least-beta" && has(func(r results.Row) bool { return !(r.BetaLeast.Float() <= max(1, r.Beta.Float())) }) {
				t.Error("a least β is missing, or above the formula's")
			}
			for i := 0.0; i <= 6 && name == "small-cuts"; i++ {
				if len(rows) < 500 || !has(func(r results.Row) bool { return r.Beta.Float() == i }) ||
					!has(func(r results.Row) bool { return r.Lambda.Float() == i && r.K.Float() == i+4 }) {
					t.Errorf("%d rows, and perhaps none with β = %v, or with that λ and k = λ+4", len(rows), i)
				}
			}
		})
	}
}

// slow is an instance that no test waits for.
const slow = `sources = "geometric:n=70"` + "\nk = 9\n"

const many = "[[dataset]]\nsources = 'geometric:n=16'\nk = '+1..+4'\nseeds = '1..30'\n"

func finished(folder string) int {
	records, _ := filepath.Glob(filepath.Join(folder, "state", "[0-9a-f]*.json"))
	return len(records)
}

// workers returns the child processes of a run.
func workers(t *testing.T, run *exec.Cmd) (pids []int) {
	t.Helper()
	files, _ := filepath.Glob("/proc/[0-9]*/stat")
	if len(files) == 0 {
		t.Skip("finding the workers needs /proc")
	}
	for _, file := range files {
		stat, _ := os.ReadFile(file)
		if fields := strings.Fields(string(stat)); len(fields) > 3 && fields[3] == strconv.Itoa(run.Process.Pid) {
			pid, _ := strconv.Atoi(fields[0])
			pids = append(pids, pid)
		}
	}
	return pids
}

func start(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	run := exec.CommandContext(t.Context(), "experiments", args...)
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	return run
}

func TestAKilledRunEndsLikeAnUnbrokenOne(t *testing.T) {
	file, whole, broken := put(t, filepath.Join(t.TempDir(), "many.toml"), many), t.TempDir(), t.TempDir()
	must(t, "experiments", "run", file, "--out", whole, "--jobs", "1")

	// A limit on the size of files stands in for a full disk.
	out, err := exec.Command("sh", "-c", `ulimit -f 2; exec experiments run "$0" --out "$1"`, file, broken).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "writing "+broken) {
		t.Fatalf("a full disk gives %v: %s", err, out)
	}
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		before, run := finished(broken), start(t, "run", file, "--out", broken, "--jobs", "3")
		await(t, "more is done", func() bool { return finished(broken) >= min(120, before+10) })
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

func TestACrashCostsOneRowAndASecondRunIsRefused(t *testing.T) {
	file, out := put(t, filepath.Join(t.TempDir(), "crash.toml"), "[[dataset]]\nsources = 'tree:'\n[[dataset]]\n"+slow+"[[dataset]]\nsources = 'cycle:'\n"), t.TempDir()
	run := start(t, "run", file, "--out", out, "--jobs", "1", "--time-limit", "10m")
	await(t, "the first is done", func() bool { return finished(out) == 1 })
	if said, err := exec.Command("experiments", "run", file, "--out", out).CombinedOutput(); err == nil || !strings.Contains(string(said), "another run") {
		t.Errorf("a second run gives %v: %s", err, said)
	}
	if err := syscall.Kill(workers(t, run)[0], syscall.SIGABRT); err != nil {
		t.Fatal(err)
	}
	if _ = run.Wait(); run.ProcessState.ExitCode() != 1 {
		t.Errorf("the run ends with %v", run.ProcessState)
	}
	if rows := rowsOf(t, out); rows[1].Status != results.Error || !strings.Contains(string(rows[1].Detail), "crashed") || rows[2].Status != results.Optimal {
		t.Errorf("%+v", rows)
	}
}

func TestLimitsMarkARowAndHigherOnesRetryIt(t *testing.T) {
	file, out := put(t, filepath.Join(t.TempDir(), "limits.toml"), "[[dataset]]\n"+slow+"[[dataset]]\nsources = 'cycle:'\n"), t.TempDir()
	timings := func(flags ...string) []string {
		must(t, "experiments", append([]string{"run", file, "--out", out}, flags...)...)
		must(t, "experiments", "verify", out)
		data, _ := os.ReadFile(filepath.Join(out, "timings.csv"))
		return strings.Split(string(data), "\n")[1:]
	}
	if timings("--memory-limit", "1MiB"); rowsOf(t, out)[0].Status != results.MemoryLimit {
		t.Errorf("%+v", rowsOf(t, out))
	}
	first, same, higher := timings("--time-limit", "2s"), timings("--time-limit", "2s"), timings("--time-limit", "3s")
	if !slices.Equal(first, same) || first[0] == higher[0] || first[1] != higher[1] {
		t.Errorf("the wrong rows were retried:\n%s\n%s\n%s", first, same, higher)
	}
	if r := rowsOf(t, out)[0]; r.Status != results.TimeLimit || r.ILPOpt != "" || !(r.ILPLower.Float() < r.ILPUpper.Float()) {
		t.Errorf("%+v", r)
	}
}

// testdata/version1 was written by the first release, and never changes.
func TestFoldersOfVersion1Open(t *testing.T) {
	copied := t.TempDir()
	if err := os.CopyFS(copied, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	run, cells := filepath.Join(copied, "run"), filepath.Join(copied, "atlas")
	for _, folder := range []string{run, cells} {
		must(t, "experiments", "verify", folder)
		must(t, "experiments", "report", folder)
	}
	must(t, "experiments", "hunt", "--k", "2", "--out", cells)
	said, err := exec.Command("experiments", "run", filepath.Join(copied, "suite.toml"), "--out", run).CombinedOutput()
	if err != nil || !strings.Contains(string(said), "2 of 2 instances are finished already") {
		t.Errorf("%v: %s", err, said)
	}
}

func TestThePublishedAtlasHasItsRatios(t *testing.T) {
	const folder = "../../docs/atlas"
	rows, err := results.ReadAtlas(folder)
	if err != nil || len(rows) != 45 {
		t.Fatal(len(rows), err)
	}
	for _, r := range rows { // the LP is quick, and the optimum lies between it and the links to b
		out := must(t, "experiments", "solve", filepath.Join(folder, string(r.Graph)), "--links", filepath.Join(folder, string(r.Links)), "--k", string(r.K), "--stop-after", "lp", "--format", "csv")
		var got []results.Row
		if err := gocsv.UnmarshalString(out, &got); err != nil {
			t.Fatal(err)
		}
		if most := got[0].RatioLP.Float(); got[0].Lambda != r.Lambda || r.Ratio.Float() > most || r.Ratio.Float() < most/1.001 || r.Ratio.Float() < 0.97*r.Floor.Float() {
			t.Errorf("%+v, but solve gives %+v", r, got[0])
		}
	}
}

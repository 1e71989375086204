package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"pliable/experiments/results"
	"pliable/internal/files/store"
)

// slow is an instance that no test waits for.
const slowSource, slowK = "geometric:n=400", "15"

const slow = "sources = '" + slowSource + "'\nlinks = 'nearest:20'\nk = " + slowK + "\n"

func finished(folder string) int {
	return len(store.ReadJournal(folder)) + len(store.RecordFiles(folder))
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

func TestACrashCostsOneRowAndASecondRunIsRefused(t *testing.T) {
	t.Parallel()
	file, out := put(t, filepath.Join(t.TempDir(), "crash.toml"),
		"[[dataset]]\nsources = 'tree:'\n[[dataset]]\n"+slow+"[[dataset]]\nsources = 'cycle:'\n"), t.TempDir()
	run := start(t, "run", file, "--out", out, "--jobs", "1", "--time-limit", "10m")
	await(t, "the first is done", func() bool { return finished(out) == 1 })
	if said, err := exec.Command("experiments", "run", file, "--out", out).CombinedOutput(); err == nil ||
		!strings.Contains(string(said), "another run") {
		t.Errorf("a second run gives %v: %s", err, said)
	}
	if err := syscall.Kill(workers(t, run)[0], syscall.SIGABRT); err != nil {
		t.Fatal(err)
	}
	if _ = run.Wait(); run.ProcessState.ExitCode() != 1 {
		t.Errorf("the run ends with %v", run.ProcessState)
	}
	if rows := rowsOf(t, out); rows[1].Status != results.Error ||
		!strings.Contains(string(rows[1].Detail), "crashed") || rows[2].Status != results.Optimal {
		t.Errorf("%+v", rows)
	}
}

// testdata/version1 was written by the first release, and never changes.
func TestFoldersOfVersion1Open(t *testing.T) {
	t.Parallel()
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

// .ci/run proves its ratios again.
func TestThePublishedAtlasIsNearItsFloor(t *testing.T) {
	t.Parallel()
	const folder = "../../docs/atlas"
	rows, err := results.ReadAtlas(folder)
	if err != nil || len(rows) != 45 {
		t.Fatal(len(rows), err)
	}
	for _, r := range rows {
		if r.Ratio.Float() < 0.99*r.Floor.Float() {
			t.Errorf("%+v is far below its floor", r)
		}
	}
}

func TestInterruptAndMemoryLimitKeepWhatIsProved(t *testing.T) {
	t.Parallel()
	proof := filepath.Join(t.TempDir(), "proof.json")
	solve := exec.CommandContext(t.Context(), "experiments", "solve", slowSource, "--links", "nearest:20", "--k",
		slowK, "--time-limit", "10m", "--certificate", proof)
	var out strings.Builder
	solve.Stdout = &out
	said, err := solve.StderrPipe()
	if err != nil || solve.Start() != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(said); lines.Scan(); {
		if strings.Contains(lines.Text(), "a gap of") {
			_ = solve.Process.Signal(os.Interrupt)
		}
	}
	if _ = solve.Wait(); solve.ProcessState.ExitCode() != 130 || !strings.Contains(out.String(), "Optimum (not proved)") {
		t.Errorf("%v: %s", solve.ProcessState, &out)
	}
	must(t, "experiments", "verify", proof)
	if out := must(t, "experiments", "solve", slowSource, "--links", "nearest:20", "--k", slowK, "--memory-limit",
		"1MiB"); !strings.Contains(out, "memory_limit") {
		t.Error(out)
	}
}

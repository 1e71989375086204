package runner

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/suite"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/limits"
)

func TestArrayLimitIsTheClustersLeast(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	if got := new(queue).arrayLimit(t.Context()); got != 1001 {
		t.Errorf("without scontrol the limit is %d", got)
	}
	script := "#!/bin/sh\necho 'MaxArraySize      = 50'\necho 'SchedulerParameters = bf_continue,max_array_tasks=7'\n"
	if err := os.WriteFile(filepath.Join(folder, "scontrol"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	if got := new(queue).arrayLimit(t.Context()); got != 7 {
		t.Errorf("the limit is %d, want 7", got)
	}
}

func TestTheUsersOptionsAreKept(t *testing.T) {
	for options, want := range map[string]string{
		"--mem-bind=local": "--mem=1280M --mem-bind=local " +
			".*=0-3$", "--mem-per-cpu=1G": "=log --mem-per-cpu=1G", "--mem 2G": "=log --mem 2G",
		"--array=0-99%2": "--array=0-3%2$", "-a %5": "--array=0-3%5$",
	} {
		got := strings.Join((&queue{options: strings.Fields(options)}).arguments("log",
			batch{Tasks: 4, Limits: folder.Limits{Memory: 1 << 30}}), " ")
		if !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s gives %s", options, got)
		}
	}
}

// fake puts a script on the PATH in the place of one of Slurm's commands.
func fake(t *testing.T, name, script string) {
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
}

func TestSqueueGetsTheClusterAndNoFilter(t *testing.T) {
	fake(t, "squeue", `[ "$1" = --clusters=far ] && echo 'CLUSTER: far'; [ -n "$SQUEUE_PARTITION" -o "$1" != --clusters=far -o "$4" = --name=gone ] || echo '7_[0-3] PENDING Priority'`)
	t.Setenv("SQUEUE_PARTITION", "other")
	for _, options := range []string{"--clusters=far", "-M far", "-Mfar"} {
		if queued, reason, err := (&queue{options: strings.Fields(options)}).look(t.Context()); !queued ||
			reason != "Priority" || err != nil {
			t.Error(options, queued, reason, err)
		}
	}
	if queued, _, err := (&queue{name: "gone", options: []string{"-Mfar"}}).look(t.Context()); queued || err != nil {
		t.Error("the cluster's name counts as a job", err)
	}
}

func TestARecordThatAppearsLateIsNoFailure(t *testing.T) {
	fake(t, "squeue", "")
	item, dir := suite.Item{Key: "0123456789abcdef0123"}, t.TempDir()
	r := &Run{Folder: dir, state: folder.ReadState(dir), Plan: &suite.Plan{}, done: map[string]folder.Instance{}, Progress: func(int, int) {},
		Note: func(string) { // it is told of the wait
			_ = files.WriteJSON(filepath.Join(dir, folder.RecordName(item.Key)),
				folder.Record{Row: results.Row{Status: results.Error}, Limits: folder.Limits{Time: limits.DefaultTime, Memory: 1}})
		}}
	if pending, err := r.await(t.Context(), &queue{}, []suite.Item{item}, time.Hour); len(pending) > 0 || err != nil {
		t.Error(pending, err)
	}
}

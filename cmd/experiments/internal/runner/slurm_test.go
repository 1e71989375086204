package runner

import (
	"os"
	"path/filepath"
	"testing"
)

func TestArrayLimitIsTheClustersLeast(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	if got := arrayLimit(t.Context()); got != 1001 {
		t.Errorf("without scontrol the limit is %d", got)
	}
	script := "#!/bin/sh\necho 'MaxArraySize      = 50'\necho 'SchedulerParameters = bf_continue,max_array_tasks=7'\n"
	if err := os.WriteFile(filepath.Join(folder, "scontrol"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	if got := arrayLimit(t.Context()); got != 7 {
		t.Errorf("the limit is %d, want 7", got)
	}
}

package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestADamagedRecordOfRunsIsNotReplaced(t *testing.T) {
	const damaged = `[{"go_version": "go1.26"},]`
	folder := t.TempDir()
	path := filepath.Join(folder, RunsFile)
	if err := os.WriteFile(path, []byte(damaged), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := WriteRuns(folder, []Run{{Go: "go1.27"}}); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
	if kept, _ := os.ReadFile(path); string(kept) != damaged {
		t.Errorf("the file is now %s", kept)
	}
}

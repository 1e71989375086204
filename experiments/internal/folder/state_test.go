package folder

import (
	"os"
	"path/filepath"
	"testing"

	"pliable/experiments/results"
	"pliable/internal/files/store"
)

const oneKey, otherKey = "0123456789abcdef0123", "fedcba9876543210fedc"

func put(t *testing.T, s *State, key string, status results.Status) {
	t.Helper()
	if err := s.Store(RecordName(key), Record{Row: results.Row{Status: status}}); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, dir, key string, want results.Status) {
	t.Helper()
	var got results.Status
	if r := ReadState(dir).Record(key); r != nil {
		got = r.Row.Status
	}
	if got != want {
		t.Errorf("the record has the status %q, want %q", got, want)
	}
}

// A kill or a full disk can end the journal at any byte.
func TestAJournalThatIsCutShortKeepsItsWholeLines(t *testing.T) {
	dir := t.TempDir()
	s, path := ReadState(dir), filepath.Join(dir, store.JournalFile)
	put(t, s, oneKey, results.TimeLimit)
	first, _ := os.ReadFile(path)
	put(t, s, oneKey, results.Optimal)
	s.Abandon()
	both, _ := os.ReadFile(path)
	expect(t, dir, oneKey, results.Optimal)
	for end := len(first); end < len(both); end += 7 {
		if err := os.WriteFile(path, both[:end], 0o600); err != nil {
			t.Fatal(err)
		}
		expect(t, dir, oneKey, results.TimeLimit)
	}
	s = ReadState(dir)
	put(t, s, otherKey, results.Trivial)
	s.Abandon()
	expect(t, dir, oneKey, results.TimeLimit)
	expect(t, dir, otherKey, results.Trivial)
}

func TestTheLatestRecordStandsWhoeverWroteIt(t *testing.T) {
	dir := t.TempDir()
	s := ReadState(dir)
	put(t, s, oneKey, results.TimeLimit)
	task := ReadTaskState(dir)
	put(t, task, oneKey, results.Error)
	put(t, task, otherKey, results.Optimal)
	expect(t, dir, oneKey, results.Error)

	s.FindFiles()
	if err := s.Store(RecordName(oneKey), nil); err != nil {
		t.Fatal(err)
	}
	expect(t, dir, oneKey, "")
	if err := s.Close(); err != nil || store.RecordFiles(dir) != nil {
		t.Error(err, store.RecordFiles(dir))
	}
	expect(t, dir, otherKey, results.Optimal)
}

func TestAJournalIsNotSharedWithALinkedCopy(t *testing.T) {
	dir, copied := t.TempDir(), t.TempDir()
	s := ReadState(dir)
	put(t, s, oneKey, results.TimeLimit)
	s.Abandon()
	if err := os.Mkdir(filepath.Join(copied, "state"), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.Link(filepath.Join(dir, store.JournalFile), filepath.Join(copied, store.JournalFile)); err != nil {
		t.Fatal(err)
	}
	s = ReadState(copied)
	put(t, s, oneKey, results.Optimal)
	s.Abandon()
	expect(t, copied, oneKey, results.Optimal)
	expect(t, dir, oneKey, results.TimeLimit)
}

package store

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"

	"pliable/internal/files"
)

// JournalFile has a line for each record of a run: its name, a space, and its JSON. A later line of
// the same name replaces an earlier one.
const JournalFile = "state/journal.txt"

// JournalLine begins with the line break, which so ends a line that a full disk has cut short.
func JournalLine(name string, record []byte) []byte {
	return append([]byte("\n"+name+" "), record...)
}

// ReadJournal returns the records of a folder's journal by their names. It passes over damaged lines.
func ReadJournal(folder string) map[string][]byte {
	records := map[string][]byte{}
	text, _ := os.ReadFile(filepath.Join(folder, JournalFile)) // the tables stand in for one that is lost
	for line := range bytes.SplitSeq(files.UnixText(text), []byte("\n")) {
		if name, record, _ := bytes.Cut(line, []byte(" ")); json.Valid(record) {
			records[string(name)] = record
		}
	}
	return records
}

// RecordFiles returns the names of the records that have files of their own.
func RecordFiles(folder string) []string { return matching(folder, "state", recordFile) }

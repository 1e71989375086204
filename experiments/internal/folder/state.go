package folder

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/primaldual"
)

// A State is the records and attempts of a folder, from which a repeated run goes on.
//
// The process that holds the folder's lock appends them to one journal, since a file for each would take
// longer than most instances do. The tasks of a Slurm job cannot share a journal, so they write a file for
// each, as versions 1 to 3 did. Such a file goes before the journal, until [State.Close] moves it there.
//
// The methods may be called side by side.
type State struct {
	dir    string
	isTask bool

	lock     sync.Mutex
	lines    map[string][]byte // those of the journal, by name
	stored   map[string]Record // those that this process has stored, which need not be parsed
	ownFiles map[string]bool   // the names that have a file
	journal  *os.File          // nil until the first line is added
}

// ReadState returns that of a folder. Only the holder of the folder's lock may change it.
func ReadState(dir string) *State {
	s := &State{dir: dir, lines: store.ReadJournal(dir), stored: map[string]Record{}, ownFiles: map[string]bool{}}
	s.FindFiles()
	return s
}

// ReadTaskState is [ReadState] for a task of a Slurm job, which needs no lock to change it.
func ReadTaskState(dir string) *State {
	s := ReadState(dir)
	s.isTask = true
	return s
}

// RecordName is that of an instance's record or, given a name, of that algorithm's attempt.
func RecordName(key string, algorithm ...string) string {
	return path.Join("state", strings.Join(append([]string{key}, algorithm...), ".")+".json")
}

// IsOfTask reports whether it was read by [ReadTaskState].
func (s *State) IsOfTask() bool { return s.isTask }

// FindFiles takes note of the records that tasks have written since the state was read.
func (s *State) FindFiles() {
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, name := range store.RecordFiles(s.dir) {
		s.ownFiles[name] = true
	}
}

// Each calls visit with the key of each record, and with the key and the algorithm of each attempt.
func (s *State) Each(visit func(key, algorithm string)) {
	s.lock.Lock()
	names := slices.AppendSeq(slices.Collect(maps.Keys(s.lines)), maps.Keys(s.ownFiles))
	s.lock.Unlock()
	for _, name := range names {
		key, algorithm, _ := strings.Cut(strings.TrimSuffix(path.Base(name), ".json"), ".")
		visit(key, algorithm)
	}
}

// text returns the JSON of a name, or nil.
func (s *State) text(name string) []byte {
	s.lock.Lock()
	text, hasFile := s.lines[name], s.ownFiles[name]
	s.lock.Unlock()
	var own json.RawMessage
	if hasFile && files.ReadJSON(filepath.Join(s.dir, name), &own) == nil {
		return own
	}
	return text
}

// parse replaces a value by that of a name, and reports whether there is one.
func (s *State) parse(name string, value any) bool {
	text := s.text(name)
	return text != nil && json.Unmarshal(text, value) == nil
}

// Record returns nil if the record or its certificate is missing or damaged.
func (s *State) Record(key string) *Record {
	name := RecordName(key)
	s.lock.Lock()
	var r Record
	if !s.ownFiles[name] {
		r = s.stored[name]
	}
	s.lock.Unlock()
	if r.Row.Status == "" && !s.parse(name, &r) {
		return nil
	}
	if r.Row.Status == "" || !Whole(s.dir, r.Row.Certificate) {
		return nil
	}
	r.Row.Ties = cmp.Or(r.Row.Ties, primaldual.First)
	return &r
}

// Attempt returns nil if the attempt or its cover is missing or damaged.
func (s *State) Attempt(key, algorithm string) *Attempt {
	a := &Attempt{}
	if !s.parse(RecordName(key, algorithm), a) || a.Row.Status == "" || !Whole(s.dir, a.Row.Cover) {
		return nil
	}
	return a
}

// Store sets the record or the attempt of a name. Storing nil forgets it.
func (s *State) Store(name string, record any) error {
	text, err := json.Marshal(record)
	if err != nil {
		return err
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.isTask {
		s.ownFiles[name] = true
		if err := store.Enter(s.dir, name); err != nil {
			return err
		}
		return files.WriteBytes(filepath.Join(s.dir, name), text)
	}
	if err := s.openJournal(); err != nil {
		return err
	}
	if _, err := s.journal.Write(store.JournalLine(name, text)); err != nil {
		return fmt.Errorf("writing %s: %w", s.journal.Name(), err)
	}
	s.lines[name] = text
	delete(s.stored, name)
	if r, isRecord := record.(*Record); isRecord {
		s.stored[name] = *r
	}
	if !s.ownFiles[name] {
		return nil
	}
	delete(s.ownFiles, name)
	if err := os.Remove(filepath.Join(s.dir, name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// openJournal writes the journal anew before it appends to it. That drops
// the lines that were replaced, and the file may be a link to that of a copy of the folder.
func (s *State) openJournal() error {
	if s.journal != nil {
		return nil
	}
	if err := store.Enter(s.dir, store.JournalFile); err != nil {
		return err
	}
	file := filepath.Join(s.dir, store.JournalFile)
	err := files.Write(file, func(w io.Writer) (err error) {
		for _, name := range slices.Sorted(maps.Keys(s.lines)) {
			if text := s.lines[name]; err == nil && !bytes.Equal(text, []byte("null")) {
				_, err = w.Write(store.JournalLine(name, text))
			}
		}
		return err
	})
	if err == nil {
		s.journal, err = os.OpenFile(file, os.O_WRONLY|os.O_APPEND, 0)
	}
	return err
}

// Close moves the records that have files into the journal, and closes that. No task may be running.
func (s *State) Close() (err error) {
	for name := range maps.Clone(s.ownFiles) {
		if text := s.text(name); text != nil && err == nil {
			err = s.Store(name, json.RawMessage(text))
		}
	}
	s.Abandon()
	return err
}

// Abandon closes the journal, and leaves the files of tasks as they are.
func (s *State) Abandon() {
	if s.journal != nil {
		_ = s.journal.Close() // each line was written when it was stored
		s.journal = nil
	}
}

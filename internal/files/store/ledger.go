package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"pliable/internal/files"
)

// LedgerFile lists the files that this program has written into a folder, one to a line.
const LedgerFile = "pliable-files.txt"

const ledgerHeader = "# The files that experiments wrote here. It replaces and deletes no others.\n"

// A Ledger knows which files of a folder are this program's. Only those are ever replaced or deleted.
// A name is entered before its file is written, so a killed run leaves no file unaccounted for.
// Names are relative to the folder, with slashes. Its methods may be called side by side.
type Ledger struct {
	folder string
	lock   sync.Mutex
	names  map[string]bool
	stored bool // the folder has a file of its own
}

// slurmFile matches the files of a job array, whose names Slurm completes.
var slurmFile = lazily(`^state/slurm-(batch|\d+_\d+\.log)$`)

// ReadLedger returns a folder's ledger. For a folder without one, it recognises the files of earlier versions.
func ReadLedger(folder string) (*Ledger, error) {
	l := &Ledger{folder: folder, names: map[string]bool{}}
	return l, l.read()
}

func (l *Ledger) read() error {
	text, err := os.ReadFile(filepath.Join(l.folder, LedgerFile))
	l.stored = err == nil && !isLink(filepath.Join(l.folder, LedgerFile)) // lines must not be added to another's
	names := strings.Split(string(files.UnixText(text)), "\n")
	if errors.Is(err, fs.ErrNotExist) {
		names, err = recognise(l.folder)
	}
	for _, name := range slices.Concat(names, matching(l.folder, "state", slurmFile)) {
		if filepath.IsLocal(name) && !strings.HasPrefix(name, "#") {
			l.names[name] = true
		}
	}
	return err
}

// Has reports whether a name is in the ledger.
func (l *Ledger) Has(name string) bool {
	l.lock.Lock()
	defer l.lock.Unlock()
	return l.names[name]
}

// Names returns all the program's files, with the two that no ledger lists.
func (l *Ledger) Names() []string {
	l.lock.Lock()
	defer l.lock.Unlock()
	return append(slices.Collect(maps.Keys(l.names)), LedgerFile, manifestFile)
}

// free reports a name that someone else's file has taken, or that leads into another result folder.
func (l *Ledger) free(names ...string) error {
	for _, name := range names {
		if err := l.checkSubfolder(path.Dir(name)); err != nil {
			return err
		}
		if l.Has(name) {
			continue
		}
		file := filepath.Join(l.folder, name)
		if _, err := os.Lstat(file); err == nil {
			return fmt.Errorf("%s is in the way, and this program did not write it; move it, or use another folder", file)
		}
	}
	return nil
}

// Claim enters names that are about to be written, unless someone else's file has one of them.
func (l *Ledger) Claim(names ...string) error {
	if err := l.free(names...); err != nil {
		return err
	}
	return l.Adopt(names...)
}

// Adopt enters names that are known to be this program's.
func (l *Ledger) Adopt(names ...string) error {
	l.lock.Lock()
	defer l.lock.Unlock()
	var fresh []string
	for _, name := range names {
		if !l.names[name] {
			l.names[name] = true
			fresh = append(fresh, name)
		}
	}
	if !l.stored {
		return l.store()
	}
	return Enter(l.folder, fresh...)
}

// Write claims a name, and replaces its file by data.
func (l *Ledger) Write(name string, data []byte) error {
	if err := l.Claim(name); err != nil {
		return err
	}
	return files.WriteBytes(filepath.Join(l.folder, name), data)
}

// Enter adds names to the ledger of an open folder without reading it. That is for workers,
// whose files are named after the keys of their jobs and so can be no one else's.
func Enter(folder string, names ...string) error {
	if len(names) == 0 {
		return nil
	}
	file, err := os.OpenFile(filepath.Join(folder, LedgerFile), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err == nil {
		// The first line break ends a line that a full disk has cut short.
		_, err = file.WriteString("\n" + strings.Join(names, "\n") + "\n")
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", filepath.Join(folder, LedgerFile), err)
	}
	return nil
}

// WriteEntered is [Enter] for one name, followed by the writing of its file as [files.WriteQuickly] does it.
func WriteEntered(folder, name string, data []byte) error {
	if err := Enter(folder, name); err != nil {
		return err
	}
	return files.WriteQuickly(filepath.Join(folder, name), func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Sweep deletes those of the program's files that are obsolete, and the drafts that killed writes have left.
// Behind a linked subfolder it deletes only records, since a copy of this folder may need the rest.
func (l *Ledger) Sweep(obsolete func(name string) bool) error {
	l.lock.Lock()
	defer l.lock.Unlock()
	root, err := os.OpenRoot(l.folder) // so that no link leads out of the folder
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	for _, draft := range l.drafts() {
		_ = root.Remove(draft) // one that stays does no harm
	}
	emptied := map[string]bool{}
	for name := range l.names {
		if !obsolete(name) || l.isElsewhere(name) && !isRecord(name) {
			continue
		}
		remove := root.Remove
		if l.isElsewhere(name) {
			remove = func(name string) error { return os.Remove(filepath.Join(l.folder, name)) }
		}
		if err := remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s: %w", l.folder, err)
		}
		delete(l.names, name)
		emptied[path.Dir(name)] = true
	}
	for dir := range emptied {
		for ; dir != "."; dir = path.Dir(dir) {
			if info, err := root.Lstat(dir); err == nil && info.IsDir() {
				_ = root.Remove(dir) // this fails if it holds anything
			}
		}
	}
	return l.store()
}

// draftName matches what [Write] calls a file before it is whole: a dot, its name, and a random number.
var draftName = lazily(`^\.(.*\D)\d{6,}$`)

func (l *Ledger) drafts() (drafts []string) {
	dirs := map[string]bool{".": true}
	for name := range l.names {
		dirs[path.Dir(name)] = true
	}
	for dir := range dirs {
		entries, _ := os.ReadDir(filepath.Join(l.folder, dir)) // it need not exist
		for _, entry := range entries {
			match := draftName().FindStringSubmatch(entry.Name())
			if match != nil && l.accounts(path.Join(dir, match[1])) {
				drafts = append(drafts, path.Join(dir, entry.Name()))
			}
		}
	}
	return drafts
}

// accounts is Has for a caller that holds the lock, and also true of the two files that no ledger lists.
func (l *Ledger) accounts(name string) bool {
	return l.names[name] || name == LedgerFile || name == manifestFile
}

// Others returns the folder's files that this program did not write, but for hidden ones.
func (l *Ledger) Others() (names []string) {
	l.lock.Lock()
	defer l.lock.Unlock()
	_ = fs.WalkDir(os.DirFS(l.folder), ".", func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != "." && strings.HasPrefix(path.Base(name), "."); {
		case err != nil: // what cannot be read is not listed
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && !l.accounts(name):
			names = append(names, name)
		}
		return nil
	})
	return names
}

// holdsResults reports whether any of the program's files exists, but for a report, which can be made again.
func (l *Ledger) holdsResults() bool {
	for name := range l.names {
		ofReport := name == ReportFile || strings.HasPrefix(name, "tables/") || strings.HasPrefix(name, "figures/")
		if !ofReport && !l.isElsewhere(name) && Holds(l.folder, name) {
			return true
		}
	}
	return false
}

// owned returns the first of some paths, which may be anywhere, that leads to one of the program's files.
func (l *Ledger) owned(paths []string) string {
	own, dirs := map[string]bool{}, map[string]string{}
	for name := range l.names {
		dir := path.Dir(name)
		if dirs[dir] == "" {
			dirs[dir] = files.Resolve(filepath.Join(l.folder, dir))
		}
		own[filepath.Join(dirs[dir], path.Base(name))] = true
	}
	for _, file := range paths {
		if len(own) > 0 && own[files.Resolve(file)] {
			return file
		}
	}
	return ""
}

func (l *Ledger) store() error {
	lines := append(slices.Sorted(maps.Keys(l.names)), "")
	err := files.WriteBytes(filepath.Join(l.folder, LedgerFile), []byte(ledgerHeader+strings.Join(lines, "\n")))
	l.stored = l.stored || err == nil
	return err
}

// matching returns the names in a subfolder that fit a pattern.
func matching(folder, dir string, pattern func() *regexp.Regexp) (names []string) {
	entries, _ := os.ReadDir(filepath.Join(folder, dir)) // it need not exist
	for _, entry := range entries {
		if name := path.Join(dir, entry.Name()); pattern().MatchString(name) {
			names = append(names, name)
		}
	}
	return names
}

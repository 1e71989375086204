package store

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"pliable/internal/files"
)

// A user may move a subfolder, such as certificates/, to a larger disk, and leave a symbolic link in its
// place. Files are then written there. A link into another result folder is refused, since that folder's
// files would be replaced. A link in the place of a single file is replaced, and never written through.

// subfolders are those that the program writes into, but for the cells of an atlas.
var subfolders = []string{"state", "certificates", "covers", "tables", "figures"}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

func isRecord(name string) bool {
	return name == JournalFile || recordFile().MatchString(name) || slurmFile().MatchString(name)
}

// isElsewhere reports whether one of the folders above a name is a link.
func (l *Ledger) isElsewhere(name string) bool {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if isLink(filepath.Join(l.folder, dir)) {
			return true
		}
	}
	return false
}

// checkSubfolder refuses one that is a link into another result folder, or to nothing.
func (l *Ledger) checkSubfolder(dir string) error {
	for ; dir != "."; dir = path.Dir(dir) {
		link := filepath.Join(l.folder, dir)
		if !isLink(link) {
			continue
		}
		if !Holds(l.folder, dir) {
			return fmt.Errorf("%s is a link to a folder that is not there", link)
		}
		if owner := l.otherOwner(files.Resolve(link)); owner != "" {
			return fmt.Errorf("%s is a link into the result folder %s, whose files would be replaced; "+
				"put a copy in its place", link, owner)
		}
	}
	return nil
}

// otherOwner returns the result folder, other than this one, that has written into a folder, or "".
func (l *Ledger) otherOwner(target string) string {
	for dir := target; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if !IsResultFolder(dir) || files.Same(dir, l.folder) {
			continue
		}
		inside, _ := filepath.Rel(dir, target) // one is above the other
		first, _, _ := strings.Cut(filepath.ToSlash(inside), "/")
		if first == "." || first == "cells" || slices.Contains(subfolders, first) {
			return dir
		}
	}
	return ""
}

// IsResultFolder reports whether this program has written into a folder.
func IsResultFolder(folder string) bool {
	m, _ := ReadManifest(folder) // another program's manifest is none
	return m != nil || Holds(folder, LedgerFile)
}

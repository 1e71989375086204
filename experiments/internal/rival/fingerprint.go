package rival

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"pliable/internal/files"
)

// Fingerprint is a hash of the command, and of the programs and files that it names. A name
// stands for one fingerprint in a folder. What a script imports or opens by itself is not seen.
// That of a function is a hash of its version, or else of the program that holds it.
func (r Rival) Fingerprint() string {
	if r.Function != nil {
		return files.Hash(r.Name, "function", r.functionVersion())[:20]
	}
	var hidden []string
	for i, word := range r.Command {
		// A word may be a command of its own, as after sh -c, or an option with a value.
		for _, part := range strings.FieldsFunc(word, separates) {
			seen := part == word && isFile(word) && (i > 0 || strings.Contains(word, "/")) // by the former fingerprint
			if path := ownProgram(part); path != "" && !seen {
				hidden = append(hidden, checksum(path))
			}
		}
	}
	if hidden == nil {
		return r.FormerFingerprint()
	}
	return files.Hash(r.FormerFingerprint(), hidden)[:20]
}

func separates(c rune) bool { return strings.ContainsRune(" \t\n;|&='\"", c) }

// FormerFingerprint is that of version 2, which saw only the files that a whole word names by a path.
func (r Rival) FormerFingerprint() string {
	words := slices.Clone(r.Command)
	for i, word := range words {
		if isFile(word) && (i > 0 || strings.Contains(word, "/")) {
			words[i] = checksum(word)
		}
	}
	return files.Hash(r.Name, strings.Join(words, "\x00"))[:20]
}

// The system's programs are left out, so that an update of its Python does not close a folder.
var systemFolders = []string{"/bin", "/sbin", "/usr/bin", "/usr/sbin"}

// Other files in a word are left out, since they may be logs that change with each run.
var scriptExtensions = []string{".py", ".sh", ".r", ".jl", ".js", ".rb", ".pl", ".m", ".sage", ".jar"}

// ownProgram returns the path of the script or of the program on the PATH that a word names, or "".
func ownProgram(word string) string {
	if isFile(word) && slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(word))) {
		return word
	}
	path, err := exec.LookPath(word)
	if err != nil {
		return ""
	}
	target, err := filepath.EvalSymlinks(path) // a virtual environment links to the system's Python
	ofSystem := func(path string) bool { return slices.Contains(systemFolders, filepath.Dir(path)) }
	if err != nil || ofSystem(path) || ofSystem(target) {
		return ""
	}
	return path
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// checksums spares reading a large program again for each instance.
var checksums sync.Map

// checksum is "" for a file that cannot be read.
func checksum(path string) string {
	const large = 1 << 20
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	state := struct {
		path    string
		size    int64
		changed time.Time
	}{path, info.Size(), info.ModTime()}
	if sum, known := checksums.Load(state); known {
		return sum.(string)
	}
	sum, _ := files.Checksum(path)
	if info.Size() > large {
		checksums.Store(state, sum)
	}
	return sum
}

func (r Rival) functionVersion() string {
	if r.Version != "" {
		return r.Version
	}
	return thisProgram()
}

var thisProgram = sync.OnceValue(func() string {
	path, _ := os.Executable() // without it, no worker starts either
	return checksum(path)
})

// FingerprintOf returns that of a user's program, or else of the built-in algorithm.
func FingerprintOf(programs map[string]string, name string) string {
	if fingerprint, isProgram := programs[name]; isProgram {
		return fingerprint
	}
	return Rival{Name: name}.Fingerprint()
}

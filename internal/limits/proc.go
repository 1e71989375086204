package limits

import (
	"os"
	"strconv"
	"strings"
	"sync"
)

// An ownFile is one of this process under /proc. It stays open, since a worker
// needs it for every instance, and opening it takes longer than using it.
// It is nil where there is no such file, and then has no text and refuses any.
type ownFile func() *os.File

func openOwn(name string, flag int) ownFile {
	return sync.OnceValue(func() *os.File {
		file, _ := os.OpenFile("/proc/self/"+name, flag, 0)
		return file
	})
}

var (
	ownPages  = openOwn("statm", os.O_RDONLY)
	ownStatus = openOwn("status", os.O_RDONLY)
	ownReset  = openOwn("clear_refs", os.O_WRONLY)
)

func (f ownFile) read() string {
	var text [4096]byte // what is needed stands near the start
	length, _ := f().ReadAt(text[:], 0)
	return string(text[:length])
}

// fieldIn returns what follows a name and a colon in a text of /proc, or "".
func fieldIn(text, name string) string {
	for line := range strings.Lines(text) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// sizeIn returns a field such as "12 kB" in bytes, or 0.
func sizeIn(text, name string) int64 {
	kibibytes, _ := strconv.ParseInt(strings.TrimSuffix(fieldIn(text, name), " kB"), 10, 64)
	return kibibytes << 10
}

package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "a.csv")
	if err := WriteBytes(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Write(path, func(w io.Writer) error { _, _ = io.WriteString(w, "half"); return io.ErrShortWrite })
	data, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); !errors.Is(err, io.ErrShortWrite) || string(data) != "old" ||
		len(files) != 1 {
		t.Errorf("got %v, %q and %v", err, data, files)
	}
}

func TestReadCSVRefusesARepeatedOrMissingColumn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	for text, want := range map[string]string{"a,b,a\n1,2,3\n": "repeated", "b\n1\n": "missing", "a;b\n": "commas"} {
		if err := WriteBytes(path, []byte(text)); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadCSV[struct {
			A string `csv:"a"`
		}](path, "a"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

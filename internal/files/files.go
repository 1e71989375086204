// Package files reads, writes and hashes files. Every file is replaced by an atomic
// rename, so the old one stands until the new one is whole.
package files

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gocarina/gocsv"
	"github.com/google/renameio/v2"
)

// Write replaces a file by what fill writes, making its folder if need be.
// A symbolic link is replaced itself, so the file that it leads to stays as it is.
func Write(path string, fill func(io.Writer) error) error { return writing(path, replace(path, fill)) }

// WriteQuickly is [Write] for the many small files of a run. One that is new is written in place and is not
// forced to the disk, which takes a fraction of the time. So a kill or a power cut can leave it cut short,
// and its readers must be able to tell.
func WriteQuickly(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil { // as when it exists, or its folder does not
		return Write(path, fill)
	}
	if err := errors.Join(buffered(file, fill), file.Close()); err != nil {
		return writing(path, errors.Join(err, os.Remove(path)))
	}
	return nil
}

func writing(path string, err error) error {
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func replace(path string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := renameio.NewPendingFile(path,
		renameio.WithTempDir(filepath.Dir(path)), renameio.WithPermissions(0o666))
	if err != nil {
		return err
	}
	defer func() { _ = file.Cleanup() }()
	if err := buffered(file, fill); err != nil {
		return err
	}
	return file.CloseAtomicallyReplace()
}

func buffered(file io.Writer, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 1<<14)
	return errors.Join(fill(w), w.Flush())
}

// WriteBytes replaces a file by data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteJSON replaces a file by value, indented.
func WriteJSON(path string, value any) error {
	return Write(path, func(w io.Writer) error { return EncodeJSON(w, value) })
}

// EncodeJSON writes value, indented.
func EncodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// ReadJSON fills value from a file.
func ReadJSON(path string, value any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(UnixText(data), value); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// ReadJSONIfAny leaves value as it is if the file does not exist.
func ReadJSONIfAny(path string, value any) error {
	if err := ReadJSON(path, value); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// WriteCSV replaces a file by a header and rows.
func WriteCSV[Row any](path string, rows []Row) error {
	return Write(path, func(w io.Writer) error { return gocsv.Marshal(rows, w) })
}

// ReadCSV reads a file that has at least the given columns.
func ReadCSV[Row any](path string, columns ...string) ([]Row, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	data = UnixText(data)
	header, _ := csv.NewReader(bytes.NewReader(data)).Read()
	if len(header) == 1 && strings.ContainsAny(header[0], ";\t") {
		return nil, fmt.Errorf("%s: line 1: its cells are not separated by commas; save it with those", path)
	}
	seen := map[string]bool{}
	for _, column := range header {
		name := strings.ToLower(strings.TrimSpace(column))
		if seen[name] {
			return nil, fmt.Errorf("%s: line 1: the column %s is repeated", path, column)
		}
		seen[name] = true
	}
	for _, column := range columns {
		if !slices.Contains(header, column) {
			return nil, fmt.Errorf("%s: line 1: the column %s is missing", path, column)
		}
	}
	var rows []Row
	if err := gocsv.UnmarshalBytes(data, &rows); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

// Same reports whether two paths lead to one file or folder that exists.
func Same(a, b string) bool {
	one, noOne := os.Stat(a)
	other, noOther := os.Stat(b)
	return noOne == nil && noOther == nil && os.SameFile(one, other)
}

// UnixText undoes what Windows does to a text: a byte order mark, and a carriage return at each line's end.
func UnixText(data []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(data, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
}

// IsStream reports whether a path is "-", for standard input, or a pipe or a device. Those can be read only once.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

package files

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// WriteOutput is [Write] for a path that the user has named. A link or a device, such as
// /dev/stdout, is written through, as a shell would.
func WriteOutput(path string, fill func(io.Writer) error) error {
	if info, err := os.Lstat(path); err != nil || info.Mode().IsRegular() {
		return Write(path, fill)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err == nil {
		err = errors.Join(buffered(file, fill), file.Close())
	}
	return writing(path, err)
}

// CheckOutputs refuses an output that is an input or another output, under whatever name.
// An empty path is none, and the input "-" is standard input. Devices and pipes may be shared.
func CheckOutputs(inputs []string, outputs ...string) error {
	places := map[string]string{}
	for _, output := range outputs {
		existing, missing := os.Stat(output)
		if output == "" || missing == nil && !existing.Mode().IsRegular() {
			continue
		}
		for _, input := range inputs {
			read, err := os.Stat(input)
			if input == "-" {
				read, err = os.Stdin.Stat()
			}
			if missing == nil && err == nil && os.SameFile(existing, read) {
				return fmt.Errorf("writing %s would replace the input %s; choose another name", output, input)
			}
		}
		place := Resolve(output)
		if other, taken := places[place]; taken {
			return fmt.Errorf("%s and %s are one file, and each output needs its own", other, output)
		}
		places[place] = output
	}
	return nil
}

// Resolve returns a whole path without symbolic links, as far as the path exists.
func Resolve(path string) string {
	if !filepath.IsAbs(path) {
		here, _ := os.Getwd()                           // without one, the path cannot be used either
		path = here + string(filepath.Separator) + path // cleaning would misread link/..
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	dir, name := filepath.Split(strings.TrimRight(path, string(filepath.Separator)))
	if dir == "" {
		return path
	}
	return filepath.Join(Resolve(dir), name)
}

package read

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"regexp"
	"strings"
	"sync"

	"pliable/datasets/internal/network"
	"pliable/internal/text/unicodetext"
)

var errTooLarge = errors.New("the content is larger than the limit of 1 GiB")

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Text returns a file's content, unzipped, in UTF-8, with \n line ends.
func Text(path string) (string, error) {
	if path == Stdin {
		return textOf(os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", errors.Unwrap(err)
	}
	defer func() { _ = file.Close() }()
	return textOf(file)
}

func textOf(file *os.File) (string, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errors.New("this is a folder, not a file")
	case info.Size() > network.MaxBytes:
		return "", errTooLarge
	}
	data, err := readAll(file, info.Size())
	if err == nil && isGzip(data) {
		data, err = unpack("gzip", func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
	} else if err == nil && isBzip2(data) {
		data, err = unpack("bzip2", func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(data)), nil })
	}
	if err != nil {
		return "", err
	}
	return decode(data)
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// isBzip2 also asks for the mark of the first block, after the digit of its size, since a text may start with BZh.
func isBzip2(data []byte) bool {
	return len(data) > 9 && string(data[:3]) == "BZh" && string(data[4:10]) == "1AY&SY"
}

func readAll(r io.Reader, size int64) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	n, err := buffer.ReadFrom(io.LimitReader(r, network.MaxBytes+1))
	if n > network.MaxBytes {
		return nil, errTooLarge
	}
	return buffer.Bytes(), err
}

// unpack measures the content before it allocates for it.
func unpack(kind string, open func() (io.Reader, error)) ([]byte, error) {
	var size int64
	r, err := open()
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, network.MaxBytes+1))
	}
	if size > network.MaxBytes {
		return nil, errTooLarge
	}
	if err == nil {
		r, err = open()
	}
	if err != nil {
		return nil, fmt.Errorf("the %s data is damaged: %w", kind, err)
	}
	return readAll(r, size)
}

func decode(data []byte) (string, error) {
	for _, binary := range [][2]string{
		{"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"},
		{"\xd0\xcf\x11\xe0", "an Excel file; save it as CSV"},
		{"\xfd7zXZ", "xz data; unpack it with unxz"}, {"\x28\xb5\x2f\xfd", "zstd data; unpack it with unzstd"},
		{"\x80\x04\x95", "a Python pickle; write the graph with NetworkX's write_graphml"},
		{"\x80\x05\x95", "a Python pickle; write the graph with NetworkX's write_graphml"},
		{"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
		{"MATLAB 5", "a MATLAB file; write the matrix with writematrix"},
	} {
		if bytes.HasPrefix(data, []byte(binary[0])) {
			return "", errors.New("this is " + binary[1])
		}
	}
	text, err := unicodetext.Decode(data)
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", network.ErrorAt(lineOf(text, at), "a zero byte: this is not a text file")
	}
	return text, err
}

func lineOf(text string, offset int) int {
	return 1 + strings.Count(text[:min(offset, len(text))], "\n")
}

// lines yields each line, trimmed, with its number.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if !yield(number, strings.TrimSpace(line)) {
				return
			}
		}
	}
}

// pattern compiles an expression when it is first used, so that the program starts sooner.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

package certificate

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
)

// Read reads a certificate file, gzipped or not, without checking its proof.
func Read(path string) (*Certificate, error) {
	c, _, err := Checker{}.read(context.Background(), path)
	return c, err
}

// read also returns what is left of the file's budget.
func (ch Checker) read(ctx context.Context, path string) (*Certificate, *budget, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	c, b := &Certificate{}, ch.budget(ctx, int64(len(data)))
	if err = c.decode(data, b); c.Format == Format && c.Version > latest {
		err = fmt.Errorf("the format is version %d, and this program reads up to version %d", c.Version, latest)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, b, nil
}

func (c *Certificate) decode(data []byte, b *budget) (err error) {
	defer catch(&err)
	var r io.Reader = bytes.NewReader(data)
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if r, err = gzip.NewReader(r); err != nil {
			return err
		}
	}
	d := &decoder{budget: b, in: bufio.NewReader(r), line: 1, memory: b.raised(baseMemory + memoryPerByte*int64(len(data))), keys: map[reflect.Type][]string{}}
	d.value(reflect.ValueOf(c).Elem())
	const mostSpace = 1 << 16
	if rest, err := io.ReadAll(io.LimitReader(d.in, mostSpace)); err != nil || len(rest) == mostSpace || len(bytes.Trim(rest, " \t\r\n")) > 0 {
		return errors.New("the file is damaged after the certificate's end")
	}
	return nil
}

// Write writes c as JSON, gzipped if compress is set.
func (c *Certificate) Write(w io.Writer, compress bool) error {
	if !compress {
		return json.NewEncoder(w).Encode(c.raised())
	}
	zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	return errors.Join(c.Write(zipped, false), zipped.Close())
}

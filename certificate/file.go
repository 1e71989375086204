package certificate

import (
	"bufio"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
)

// Read reads a certificate file, gzipped or not, without checking its proof.
func Read(path string) (*Certificate, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	c, err := decode(bufio.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

func decode(buffered *bufio.Reader) (c *Certificate, err error) {
	var r io.Reader = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		if r, err = gzip.NewReader(r); err != nil {
			return nil, err
		}
	}
	c = &Certificate{}
	decoder := json.NewDecoder(r)
	decoder.DisallowUnknownFields()
	switch err = decoder.Decode(c); {
	case c.Format == Format && c.Version > Version:
		return nil, fmt.Errorf("the format is version %d, and this program reads up to version %d", c.Version, Version)
	case err != nil:
		return nil, fmt.Errorf("not a certificate: %w", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("the file is damaged after the certificate's end")
	}
	return c, nil
}

// Write writes c as JSON, gzipped if compress is set.
func (c *Certificate) Write(w io.Writer, compress bool) error {
	if !compress {
		return json.NewEncoder(w).Encode(c)
	}
	zipped, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	return errors.Join(c.Write(zipped, false), zipped.Close())
}

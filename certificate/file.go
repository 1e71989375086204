package certificate

import (
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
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
	c, b, err := ch.decode(ctx, data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return c, b, nil
}

func (ch Checker) decode(ctx context.Context, data []byte) (*Certificate, *budget, error) {
	c, b := &Certificate{}, ch.budget(ctx, int64(len(data)))
	err := attempt(func() { newDecoder(data, b).document(c) })
	if c.Format == Format && c.Version > latest { // its new keys may have stopped the decoder
		return nil, nil, fmt.Errorf("the format is version %d, and this program reads up to version %d", c.Version, latest)
	}
	return c, b, err
}

// Write writes c as JSON, gzipped if compress is set.
func (c *Certificate) Write(w io.Writer, compress bool) error {
	if !compress {
		return json.NewEncoder(w).Encode(c.raised())
	}
	zipped := compressors.Get().(*gzip.Writer)
	defer compressors.Put(zipped)
	zipped.Reset(w)
	return errors.Join(c.Write(zipped, false), zipped.Close())
}

// compressors are kept, since making one takes longer than compressing a small certificate.
var compressors = sync.Pool{New: func() any {
	zipped, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // the level is valid
	return zipped
}}

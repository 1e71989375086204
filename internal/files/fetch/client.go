package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"pliable/internal/files"
)

// Origin is where the collections are published.
const Origin = "https://raw.githubusercontent.com"

const (
	tries      = 4
	timePerTry = 5 * time.Minute // the largest file has under a megabyte
)

// A Client gets files from a server, through the proxy that the environment names.
type Client struct {
	From     string        // Origin, or a mirror of it
	Pause    time.Duration // before the second try; it doubles with each further one
	Progress func(bytes, total int)
	Note     func(string)
}

// Check refuses an address that is none.
func (c Client) Check() error {
	address, err := url.Parse(c.From)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
		return fmt.Errorf("%q is no address such as https://mirror.example.org/path", c.From)
	}
	return nil
}

// Fetch makes the cache hold a collection. It asks only for the files that are missing or have changed.
func (c Client) Fetch(ctx context.Context, collection *Collection) error {
	dir, err := collection.Dir()
	if err != nil {
		return err
	}
	done, total := 0, 0
	for _, f := range collection.files {
		total += f.size
	}
	for _, f := range collection.files {
		data, _ := os.ReadFile(filepath.Join(dir, f.name)) // what cannot be read does not match
		if !f.matches(data) {
			data, err = c.download(ctx, collection.folder, f, func(bytes int) { c.Progress(done+bytes, total) })
			if err != nil {
				return err
			}
		}
		if err := f.keep(dir, data); err != nil {
			return err
		}
		done += f.size
	}
	return nil
}

// keep stores a file with the networks that it holds.
func (f file) keep(dir string, data []byte) error {
	networks, err := f.networks(data)
	if err != nil {
		return err
	}
	networks[f.name] = data
	for name, data := range networks {
		path := filepath.Join(dir, name)
		if holds(path, data) {
			continue
		}
		if err := files.WriteBytes(path, data); err != nil {
			return err
		}
	}
	return nil
}

// A refusal is an answer that another try would not change.
type refusal struct{ error }

func (c Client) download(ctx context.Context, folder string, f file, progress func(int)) ([]byte, error) {
	base, err := url.Parse(c.From)
	if err != nil {
		return nil, err
	}
	address := base.JoinPath(folder, f.name)
	for try := 1; ; try++ {
		data, err := get(ctx, address.String(), f, progress)
		if err == nil {
			return data, nil
		}
		if _, refused := errors.AsType[refusal](err); refused || try == tries || ctx.Err() != nil {
			return nil, fmt.Errorf("%s: %w", address.Redacted(), err)
		}
		c.Note(fmt.Sprintf("%s: %v; trying again", f.name, err))
		select {
		case <-ctx.Done():
		case <-time.After(c.Pause << (try - 1)):
		}
	}
}

// get makes one try, and returns only the bytes that were published.
func get(ctx context.Context, address string, f file, progress func(int)) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, timePerTry)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, refusal{err}
	}
	request.Header.Set("Accept-Encoding", "identity") // or an archive might be unpacked on the way
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err) // the caller names the address
	}
	defer func() { _ = response.Body.Close() }()
	if status := response.StatusCode; status != http.StatusOK {
		err := fmt.Errorf("the server answers %d %s", status, http.StatusText(status))
		if status >= http.StatusInternalServerError || status == http.StatusTooManyRequests {
			return nil, err
		}
		return nil, refusal{err}
	}
	data, err := io.ReadAll(io.TeeReader(io.LimitReader(response.Body, int64(f.size)+1), &counter{tell: progress}))
	if err == nil && !f.matches(data) {
		err = errors.New("its SHA-256 checksum is not that of the published file")
	}
	return data, err
}

// A counter tells how many bytes it has been given so far.
type counter struct {
	bytes int
	tell  func(int)
}

func (c *counter) Write(data []byte) (int, error) {
	c.bytes += len(data)
	c.tell(c.bytes)
	return len(data), nil
}

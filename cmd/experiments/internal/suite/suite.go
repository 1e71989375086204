// Package suite reads suite files and turns them into jobs. docs/suites.md
// describes the format.
package suite

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"pliable/internal/unicodetext"

	"github.com/pelletier/go-toml/v2"
)

// Version is that of the format of suite files.
const Version = 2

// A Suite is a suite file.
type Suite struct {
	Version     int      `toml:"version" json:"version"`
	Name        string   `toml:"name" json:"name"`
	About       string   `toml:"about" json:"-"`
	TimeLimit   Duration `toml:"-" json:"time_limit"`
	MemoryLimit Size     `toml:"-" json:"memory_limit"`
	Settings
	Datasets []Dataset `toml:"dataset" json:"datasets"`
}

// A Dataset is a named group of files, folders and generators.
type Dataset struct {
	Name    string `toml:"name" json:"name"`
	Sources List   `toml:"sources" json:"sources"`
	Settings
}

// Settings may stand at the top of a suite, in a dataset, and as flags.
type Settings struct {
	Family    string `toml:"family" json:"family,omitempty"`
	K         List   `toml:"k" json:"k,omitempty"`
	Links     List   `toml:"links" json:"links,omitempty"`
	Costs     List   `toml:"costs" json:"costs,omitempty"`
	Capacity  string `toml:"capacity" json:"capacity,omitempty"`
	Pairs     string `toml:"pairs" json:"pairs,omitempty"`
	Seeds     List   `toml:"seeds" json:"seeds,omitempty"`
	StopAfter string `toml:"stop_after" json:"stop_after,omitempty"`
	LP        string `toml:"lp" json:"lp,omitempty"`
	LeastBeta *bool  `toml:"least_beta" json:"least_beta,omitempty"`

	// From version 2.
	Ties      List   `toml:"ties" json:"ties,omitempty"`
	Algorithm List   `toml:"algorithm" json:"algorithm,omitempty"`
	Draws     int    `toml:"draws" json:"draws,omitempty"`
	P         List   `toml:"p" json:"p,omitempty"`
	Q         List   `toml:"q" json:"q,omitempty"`
	Safe      List   `toml:"safe" json:"safe,omitempty"`
	Names     string `toml:"names" json:"names,omitempty"`
	ReadAs    string `toml:"read_as" json:"read_as,omitempty"`
}

// A List is a string, a number, or an array of those.
type List any

func words(key string, list List) ([]string, error) {
	switch value := list.(type) {
	case nil:
		return []string{""}, nil
	case string:
		return []string{value}, nil
	case int64:
		return []string{strconv.FormatInt(value, 10)}, nil
	case float64:
		return []string{strconv.FormatFloat(value, 'f', -1, 64)}, nil
	case []any:
		var all []string
		for _, item := range value {
			more, err := words(key, item)
			if err != nil {
				return nil, err
			}
			all = append(all, more...)
		}
		if len(all) > 0 {
			return all, nil
		}
	}
	return nil, fmt.Errorf("%s must be a string, a number, or an array of them that is not empty", key)
}

// Over returns s, with base's values where it has none.
func (s Settings) Over(base Settings) Settings {
	for field, value := range reflect.ValueOf(&s).Elem().Fields() {
		if value.IsZero() {
			value.Set(reflect.ValueOf(base).FieldByIndex(field.Index))
		}
	}
	return s
}

//go:embed builtin/*.toml
var builtin embed.FS

// Names lists the built-in suites, the main one first.
func Names() []string {
	files, _ := fs.Glob(builtin, "builtin/*.toml") // the pattern is well formed
	names := []string{"small-cuts"}
	for _, file := range files {
		if name := strings.TrimSuffix(filepath.Base(file), ".toml"); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Text returns the file of a built-in suite.
func Text(name string) ([]byte, error) {
	text, err := builtin.ReadFile("builtin/" + name + ".toml")
	if err != nil {
		return nil, fmt.Errorf("%q is no built-in suite; they are %s", name, strings.Join(Names(), ", "))
	}
	return text, nil
}

// Open reads a built-in suite or a suite file.
func Open(name string) (*Suite, error) {
	text, err := Text(name)
	if err != nil {
		var unread error
		if text, unread = os.ReadFile(name); unread != nil && strings.ContainsAny(name, "./") {
			return nil, unread
		} else if unread != nil {
			return nil, err
		}
	}
	s, err := parse(text, filepath.Dir(name))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	s.Name = cmp.Or(s.Name, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	return s, nil
}

// The default limits.
const (
	DefaultTime   = Duration(time.Minute)
	DefaultMemory = Size(4 << 30)
)

func parse(data []byte, folder string) (*Suite, error) {
	file := struct {
		Suite
		Time   any `toml:"time_limit"`
		Memory any `toml:"memory_limit"`
	}{Suite{Version: Version}, DefaultTime, DefaultMemory}
	text, err := unicodetext.Decode(data)
	if err != nil {
		return nil, err
	}
	err = toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&file)
	s := &file.Suite
	if s.Version > Version {
		return nil, fmt.Errorf("the file is of version %d, and this program reads up to version %d", s.Version, Version)
	}
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return nil, fmt.Errorf("line %d: unknown key %q; experiments list small-cuts prints a suite with every key", line, strings.Join(unknown.Errors[0].Key(), "."))
	} else if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		return nil, fmt.Errorf("line %d: %s", line, plainly(bad, keyLines(text)[min(line, len(keyLines(text)))-1]))
	} else if err != nil {
		return nil, errors.New(plainly(err, ""))
	}
	at := keyLines(text)
	if line := at.signed(); line > 0 {
		return nil, fmt.Errorf(`line %d: TOML drops the sign of a bare number; write k = "+2" for λ+2, or k = 2`, line)
	}
	err = cmp.Or(at.name(0, "time_limit", s.TimeLimit.Set(fmt.Sprint(file.Time))), at.name(0, "memory_limit", s.MemoryLimit.Set(fmt.Sprint(file.Memory))))
	err = cmp.Or(err, s.settle(at, 0, folder))
	for i := range s.Datasets {
		d := &s.Datasets[i]
		sources, bad := words("sources", d.Sources)
		if bad == nil && slices.Contains(sources, "") {
			bad = errors.New("a dataset needs sources: files, folders or generators")
		}
		d.Sources = within(folder, sources, isPath)
		err = cmp.Or(err, at.name(i+1, "sources", bad), d.settle(at, i+1, folder))
	}
	return s, err
}

// plainly words a fault of the decoder at a line without the names of Go's types.
func plainly(err error, line string) string {
	message := strings.TrimPrefix(err.Error(), "toml: ")
	if !regexp.MustCompile(`cannot (decode|store)|of type|struct|slice|suite\.|interface`).MatchString(message) {
		return message
	}
	key, _, _ := strings.Cut(line, "=")
	switch key = strings.ToLower(strings.Trim(key, " \t\"'[]")); key {
	case "version", "draws":
		return key + " must be a whole number, without quotes"
	case "least_beta":
		return key + " must be true or false, without quotes"
	case "dataset", "":
		return "each dataset must start with the line [[dataset]]"
	}
	return fmt.Sprintf("%.40s must be one string, in quotes", key)
}

// Package rival runs the algorithms that are set beside WGMV: the built-in ones, and the user's programs.
package rival

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/shlex"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/worker"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/store"
	"pliable/primaldual"
)

// A Rival is a built-in algorithm, or a name with a command.
type Rival struct {
	Name    string
	Command []string `json:",omitempty"`
}

// Builtin lists the names that need no command.
func Builtin() (names []string) {
	for _, a := range experiments.Algorithms(primaldual.Ties{}) {
		names = append(names, a.Name)
	}
	return names
}

// Parse reads the values of --algorithm. WGMV always runs, so its name is passed over.
func Parse(values []string) (rivals []Rival, err error) {
	for _, value := range values {
		name, command, own := strings.Cut(value, "=")
		r, builtin := Rival{Name: name}, name == "wgmv" || slices.Contains(Builtin(), name)
		switch r.Command, err = shlex.Split(command); {
		case !own && !builtin:
			return nil, fmt.Errorf("unknown algorithm %q; use %s, or NAME=COMMAND for your own", name, strings.Join(Builtin(), ", "))
		case own && (builtin || !IsName(name)):
			return nil, fmt.Errorf("%q cannot name your algorithm; use up to 40 letters, digits, '.', '+', '-' and '_', and no built-in name", name)
		case own && (err != nil || len(r.Command) == 0):
			return nil, fmt.Errorf("the command of %s is empty, or has a quotation mark that is not closed", name)
		case own:
			if _, err := exec.LookPath(r.Command[0]); err != nil {
				return nil, fmt.Errorf("the command of %s cannot run: %w", name, err)
			}
		}
		if at := slices.IndexFunc(rivals, func(other Rival) bool { return strings.EqualFold(other.Name, name) }); at >= 0 && !slices.Equal(rivals[at].Command, r.Command) {
			return nil, fmt.Errorf("two algorithms are named %s", name)
		} else if at < 0 && name != "wgmv" {
			rivals = append(rivals, r)
		}
	}
	return rivals, nil
}

// Fingerprint is a hash of the command and of the files that its arguments name, such as a script.
func (r Rival) Fingerprint() string {
	words := slices.Clone(r.Command)
	for i, word := range words {
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() && (i > 0 || strings.Contains(word, "/")) {
			words[i], _ = store.Checksum(word) // one that cannot be read counts as empty
		}
	}
	return store.Hash(r.Name, strings.Join(words, "\x00"))[:20]
}

// An Order asks for a rival's cover of the instance of a certificate.
type Order struct {
	Rival
	Certificate string
	Seed        uint64
	Time        time.Duration
	Memory      int64
}

// An Answer has the links if they are a cover.
type Answer struct {
	Row   results.AlgorithmRow
	Links []int
}

// Task is what an order gives to a worker.
var Task = worker.Task[Order, Answer]{Name: "algorithm", Do: func(o Order, _ func(Answer)) (a Answer, err error) {
	ctx, cancel := job.WithTimeLimit(context.Background(), o.Time)
	defer cancel()
	j := job.Job{Options: datasets.Options{Seed: o.Seed}}
	loaded, err := datasets.Load(context.Background(), o.Certificate, j.Options)
	if err != nil {
		return a, err
	}
	program := &program{Order: o}
	algorithm := experiments.Algorithm{Name: o.Name, Cover: program.cover}
	if len(o.Command) == 0 {
		algorithm = experiments.Algorithms(j.TiesOf(loaded))[slices.Index(Builtin(), o.Name)]
	} else if program.input, err = json.Marshal(experiments.Statement(ctx, loaded.Instance)); err != nil {
		return a, err
	}
	if a.Row, a.Links = algorithm.Run(ctx, loaded.Instance); program.outgrown {
		a.Row.Status = results.MemoryLimit
	}
	return a, nil
}}

// Do runs the order in a worker. Whatever the algorithm does ends in a row; the error means that the run cannot go on.
func (o Order) Do(ctx context.Context, w *worker.Worker) (Answer, error) {
	limited, cancel := job.WithTimeLimit(ctx, o.Time+2*job.Grace)
	defer cancel()
	if len(o.Command) > 0 {
		defer w.Close() // and with it whatever the program has left running
	}
	start := time.Now()
	a, err := Task.Call(limited, w, o, Answer{})
	if err == nil || ctx.Err() != nil {
		return a, ctx.Err()
	}
	a.Row = results.AlgorithmRow{Algorithm: results.Text(o.Name), Status: results.Error, Detail: results.Text(err.Error()), Seconds: time.Since(start).Seconds()}
	if errors.Is(err, worker.ErrMemory) {
		a.Row.Status = results.MemoryLimit
	} else if errors.Is(err, context.DeadlineExceeded) {
		a.Row.Status, a.Row.Detail = results.TimeLimit, results.Text("stopped in "+o.Name)
	}
	return a, nil
}

// IsName reports whether a name is safe in a file's name and in a cell.
func IsName(name string) bool { return names().MatchString(name) }

var names = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z0-9][\w.+-]{0,39}$`) })

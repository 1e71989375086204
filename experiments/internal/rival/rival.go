// Package rival names the algorithms that are set beside WGMV: the built-in ones, and the user's
// programs and functions. Package solve runs them.
package rival

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/google/shlex"

	"pliable/family"
)

// A Rival is a built-in algorithm, or a name with a command or a function.
type Rival struct {
	Name    string
	Command []string `json:",omitempty"`
	Given   string   `json:",omitempty"` // the value of --algorithm

	Function func(context.Context, *family.Instance) ([]int, error) `json:"-"`
	Version  string                                                 `json:"-"` // stands for the function's code, if it is set
}

// IsOwn reports whether the algorithm is the user's.
func (r Rival) IsOwn() bool { return len(r.Command) > 0 || r.Function != nil }

// Builtin lists the names that need no command, in the order of [pliable/experiments.Algorithms].
func Builtin() []string { return []string{"greedy", "wgmv-local", "layers", "rounding"} }

// Named returns the user's algorithm of that name, or else the built-in algorithm.
func Named(rivals []Rival, name string) Rival {
	for _, r := range rivals {
		if r.Name == name {
			return r
		}
	}
	return Rival{Name: name}
}

// Parse reads the values of --algorithm, and adds the user's functions.
// WGMV always runs, so its name is passed over.
func Parse(values []string, functions ...Rival) (rivals []Rival, err error) {
	var all []Rival
	for _, value := range values {
		r, err := parse(value)
		if err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	for _, f := range functions {
		if err := checkOwnName(f.Name); err != nil {
			return nil, err
		}
		if f.Function == nil {
			return nil, fmt.Errorf("the algorithm %s has no function", f.Name)
		}
	}
	for _, r := range append(all, functions...) {
		// Names become parts of files' names, in which some systems ignore case.
		at := slices.IndexFunc(rivals, func(other Rival) bool { return strings.EqualFold(other.Name, r.Name) })
		if at >= 0 && (r.Function != nil || !slices.Equal(rivals[at].Command, r.Command)) {
			return nil, fmt.Errorf("two algorithms are named %s", r.Name)
		}
		if at < 0 && r.Name != "wgmv" {
			rivals = append(rivals, r)
		}
	}
	return rivals, nil
}

func isBuiltin(name string) bool { return name == "wgmv" || slices.Contains(Builtin(), name) }

func checkOwnName(name string) error {
	if isBuiltin(name) || !IsName(name) {
		return fmt.Errorf("%q cannot name your algorithm; "+
			"use up to 40 letters, digits, '.', '+', '-' and '_', and no built-in name", name)
	}
	return nil
}

func parse(value string) (Rival, error) {
	name, command, own := strings.Cut(value, "=")
	switch {
	case !own && isBuiltin(name):
		return Rival{Name: name}, nil
	case !own:
		return Rival{}, fmt.Errorf("unknown algorithm %q; use %s, or NAME=COMMAND for your own",
			name, strings.Join(Builtin(), ", "))
	}
	if err := checkOwnName(name); err != nil {
		return Rival{}, err
	}
	words, err := shlex.Split(command)
	if err != nil || len(words) == 0 {
		return Rival{}, fmt.Errorf("the command of %s is empty, or has a quotation mark that is not closed", name)
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return Rival{}, fmt.Errorf("the command of %s cannot run: %w", name, err)
	}
	return Rival{Name: name, Command: words, Given: value}, nil
}

// IsName reports whether a name is safe in a file's name and in a cell.
func IsName(name string) bool { return safeName.MatchString(name) }

var safeName = regexp.MustCompile(`^[A-Za-z0-9][\w.+-]{0,39}$`)

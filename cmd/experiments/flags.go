package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pliable/internal/text/words"
)

// A choice is a flag with a fixed set of values.
type choice struct {
	value   *string
	allowed []string
}

func (c choice) String() string { return *c.value }

func (c choice) Type() string { return strings.Join(c.allowed, "|") }

func (c choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("use one of %s", strings.Join(c.allowed, ", "))
	}
	*c.value = value
	return nil
}

// addChoice adds a flag whose default is the first allowed value.
func addChoice(cmd *cobra.Command, value *string, name, usage string, allowed ...string) {
	*value = allowed[0]
	cmd.Flags().Var(choice{value, allowed}, name, usage)
	suggest(cmd, name, allowed...)
}

func suggest(cmd *cobra.Command, flag string, values ...string) {
	completions := cobra.FixedCompletions(values, cobra.ShellCompDirectiveDefault)
	_ = cmd.RegisterFlagCompletionFunc(flag, completions) // fails only for an unknown flag
}

// A single flag says so if it is given twice.
type single struct {
	pflag.Value
	flag *pflag.Flag
	cmd  *cobra.Command
}

func (s single) Set(value string) error {
	if s.flag.Changed {
		say(s.cmd.ErrOrStderr(), "note: --%s is given more than once; the last value, %s, counts",
			s.flag.Name, words.Printable(value))
	}
	return s.Value.Set(value)
}

func noteRepeats(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, list := flag.Value.(pflag.SliceValue); !list {
			flag.Value = single{flag.Value, flag, cmd}
		}
	})
}

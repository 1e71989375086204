package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/suite"
	"pliable/cmd/experiments/internal/worker"
	"pliable/datasets"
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

// A settingFlag holds the text of a setting's flag.
type settingFlag struct {
	*job.Setting
	text string
	job  *job.Job // takes the value; nil where the text is a list for a suite
}

func (s *settingFlag) String() string { return s.text }

func (s *settingFlag) Type() string {
	switch {
	case s.Choices != nil:
		return strings.Join(s.Choices, "|")
	case s.job == nil && s.Kind.IsList():
		return "list"
	}
	return "string"
}

func (s *settingFlag) Set(text string) error {
	s.text = text
	if s.job == nil {
		return nil // the suite checks it
	}
	return s.Setting.Set(s.job, text)
}

// instanceFlags are the flags that every command with a GRAPH shares.
type instanceFlags struct {
	job.Job    // without a source
	limit      suite.Duration
	memory     suite.Size
	algorithms []string
	lists      bool // the command takes a list where a suite does, and leaves Job as it is
}

// oneK is the help of --k where it takes one value.
var oneK = job.SettingOf("k").Help

// addInstanceFlags adds a flag for each setting that defines the instance.
func addInstanceFlags(cmd *cobra.Command, kUsage string) *instanceFlags {
	f := &instanceFlags{}
	f.add(cmd, kUsage)
	return f
}

func (f *instanceFlags) add(cmd *cobra.Command, kUsage string) {
	f.Job, f.limit = job.New(), suite.DefaultTime
	cmd.Flags().SortFlags = false
	for _, s := range job.Settings {
		if s.OfInstance {
			f.addSetting(cmd, &s)
		}
	}
	cmd.Flag("k").Usage = kUsage
	cmd.Flags().Var(&f.limit, "time-limit", "wall-clock time for one instance, such as 90s or 10m")
	var names []string
	for _, family := range datasets.Families() {
		names = append(names, family.Name)
	}
	suggest(cmd, "family", names...)
}

func (f *instanceFlags) addSetting(cmd *cobra.Command, s *job.Setting) {
	value, help := &settingFlag{Setting: s, text: s.Default}, s.Help
	if !f.lists {
		value.job = &f.Job
	} else if s.Kind.IsList() {
		help += "; may be a list"
	}
	cmd.Flags().Var(value, s.Flag, help)
	if values := slices.Concat(s.Choices, s.Suggest); values != nil {
		suggest(cmd, s.Flag, values...)
	}
}

// addSolverFlags adds the flags of the commands that compare.
func (f *instanceFlags) addSolverFlags(cmd *cobra.Command) {
	for _, s := range job.Settings {
		if !s.OfInstance && s.Flag != "" {
			f.addSetting(cmd, &s)
		}
	}
	cmd.Flags().StringArrayVar(&f.algorithms, "algorithm", nil,
		"also run "+strings.Join(rival.Builtin(), ", ")+", or your own NAME=COMMAND; may be repeated")
	suggest(cmd, "algorithm", rival.Builtin()...)
	f.memory = suite.DefaultMemory
	cmd.Flags().Var(&f.memory, "memory-limit", "resident memory for one instance")
}

// rivals returns the algorithms of the command line.
func (f *instanceFlags) rivals(cmd *cobra.Command) ([]rival.Rival, error) {
	rivals, err := rival.Parse(f.algorithms)
	if slices.ContainsFunc(rivals, func(r rival.Rival) bool { return r.Command != nil }) && !worker.SeesOthers() {
		say(cmd.ErrOrStderr(),
			"note: this system has no /proc, so the memory limit does not hold for your own programs")
	}
	return rivals, err
}

// givenSettings returns those whose flags the user has set, as a suite holds them.
func givenSettings(cmd *cobra.Command) suite.Settings {
	given := suite.Settings{}
	for _, s := range job.Settings {
		flag := cmd.Flag(s.Flag)
		if flag == nil || !flag.Changed {
			continue
		}
		if text := flag.Value.String(); s.Kind == job.Array {
			given[s.Key] = suite.Split(text)
		} else if s.Kind != job.One || text != "" {
			given[s.Key] = text
		}
	}
	return given
}

// instanceFlagNames returns the flags of the settings that define an instance, but for some.
func instanceFlagNames(except ...string) (names []string) {
	for _, s := range job.Settings {
		if s.OfInstance && !slices.Contains(except, s.Flag) {
			names = append(names, s.Flag)
		}
	}
	return names
}

// job returns the one that the flags describe for a source.
func (f *instanceFlags) job(source string) job.Job {
	j := f.Job
	j.Dataset, j.Source = datasets.Name(source), source
	return j
}

// load makes the instance and prints the notes on it.
func (f *instanceFlags) load(ctx context.Context, cmd *cobra.Command, source string) (*datasets.Loaded, error) {
	loaded, err := datasets.Load(ctx, source, f.Options)
	if err != nil {
		return nil, err
	}
	for _, note := range loaded.Notes {
		say(cmd.ErrOrStderr(), "note: %s", note)
	}
	return loaded, nil
}

// limited returns the command's context with the time limit.
func (f *instanceFlags) limited(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	return job.WithTimeLimit(cmd.Context(), time.Duration(f.limit))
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

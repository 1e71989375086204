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
	"pliable/datasets"
	"pliable/internal/words"
	"pliable/primaldual"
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

// A textFlag is a flag that takes any text.
type textFlag string

func (t *textFlag) String() string { return string(*t) }

func (*textFlag) Type() string { return "list" }

func (t *textFlag) Set(value string) error {
	*t = textFlag(value)
	return nil
}

func suggest(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveDefault)) // fails only for an unknown flag
}

// instanceFlags are the flags that every command with a GRAPH shares.
type instanceFlags struct {
	datasets.Options
	limit         suite.Duration
	stopAfter, lp string
	ties          string
	memory        suite.Size
	algorithms    []string
}

func addInstanceFlags(cmd *cobra.Command, kUsage string) *instanceFlags {
	f, flags := &instanceFlags{limit: suite.DefaultTime}, cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.K, "k", "", kUsage)
	flags.StringVar(&f.Links, "links", "", "all, new, nearest:N, random:N, or a file of source,target,cost (default all)")
	flags.StringVar(&f.Costs, "costs", "", "distance, distance:m, unit or uniform:LO-HI (default distance, or uniform:1-100 without coordinates)")
	flags.StringVar(&f.Capacity, "capacity", "", "the edge attribute to use (default capacity, else weight, else 1)")
	flags.StringVar(&f.Family, "family", "", "the set family; experiments list names them (default what the file implies, or small-cuts)")
	flags.StringVar(&f.Pairs, "pairs", "", "random:N or a file of source,target, for the families that connect pairs")
	flags.StringVar(&f.P, "p", "", "for --family flexible: each cut needs p safe edges, or p+q edges (default the edge connectivity)")
	flags.StringVar(&f.Q, "q", "", "for --family flexible (default the least that the network fails)")
	flags.StringVar(&f.Safe, "safe", "", "for --family flexible: draw this share of the edges as safe, such as 0.5")
	flags.StringVar(&f.ReadAs, "read-as", "", "the network's format, or how to read a doubtful one; experiments list names the words")
	flags.StringVar(&f.Names, "names", "", "id or label: how files of links and pairs name the nodes (default id, unless only labels fit)")
	flags.Uint64Var(&f.Seed, "seed", 1, "the seed of every random choice")
	flags.Var(&f.limit, "time-limit", "wall-clock time for one instance, such as 90s or 10m")
	suggest(cmd, "links", "all", "new", "nearest:5", "random:10")
	suggest(cmd, "costs", "distance", "unit", "uniform:1-100")
	var names []string
	for _, family := range families {
		names = append(names, family[0])
	}
	suggest(cmd, "family", names...)
	return f
}

const oneK = "cover the cuts below k: 5, or +2 for λ+2 (default +1)"

// addSolverFlags adds the flags of the commands that compare.
func (f *instanceFlags) addSolverFlags(cmd *cobra.Command) {
	addChoice(cmd, &f.stopAfter, "stop-after", "the last phase to run", "ilp", "lp", "wgmv")
	addChoice(cmd, &f.lp, "lp", "add rows when violated, or solve all of (P) and (D) as two models", "lazy", "full")
	f.addTies(cmd)
	cmd.Flags().StringArrayVar(&f.algorithms, "algorithm", nil, "also run "+strings.Join(rival.Builtin(), ", ")+", or your own NAME=COMMAND; may be repeated")
	suggest(cmd, "algorithm", rival.Builtin()...)
	f.memory = suite.DefaultMemory
	cmd.Flags().Var(&f.memory, "memory-limit", "resident memory for one instance")
}

func (f *instanceFlags) addTies(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.ties, "ties", "", "which tight link WGMV takes: first, random or spread (default first)")
	suggest(cmd, "ties", primaldual.First, primaldual.Random, primaldual.Spread)
}

// job returns the one that the flags describe for a source.
func (f *instanceFlags) job(source string) job.Job {
	return job.Job{Dataset: datasets.Name(source), Source: source, Options: f.Options, StopAfter: f.stopAfter, FullLP: f.lp == "full", Ties: f.ties}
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
		say(s.cmd.ErrOrStderr(), "note: --%s is given more than once; the last value, %s, counts", s.flag.Name, words.Printable(value))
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

package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"pliable/cmd/experiments/internal/hunt"
	"pliable/cmd/experiments/internal/rival"
	"pliable/cmd/experiments/internal/suite"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
	"pliable/plots"
)

type huntFlags struct {
	*instanceFlags
	*folderFlags
	lambda, method       string
	maximize             string
	fromScratch, pliable bool
	evaluations          int
}

func huntCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hunt [GRAPH]",
		Short: "Search for the instances on which WGMV, or another algorithm, does worst",
		Long: `Hunt searches for the instance with the highest ratio in each cell, that is, at each k and
minimum cut λ. It writes atlas.csv, with a certified instance for each cell.

With a GRAPH it keeps that network and its links, and searches the costs: for WGMV's ratio,
or with --maximize for the integrality gap or another algorithm's ratio. If the file holds
several graphs, they are searched in turn. With --pliable it searches set families that
need not come from a graph. What it finds is a lower bound on the worst case.

The time limit is for each cell, summed over the processors and over repeats of the
command. Repeat the command with a higher limit to continue the search.`,
		Example: `  experiments hunt --k 3..5 --lambda 1..4 --time-limit 10s --out results/atlas
  experiments hunt germany50.gml --k +2 --time-limit 30s
  experiments hunt small.g6 --k +3 --maximize gap`,
		Args: cobra.MaximumNArgs(1),
	}
	f := &huntFlags{instanceFlags: addInstanceFlags(cmd, "a list such as 3,5 or 2..10; with a GRAPH, 5 or +2 for λ+2")}
	cmd.Flag("time-limit").Usage = "search time for each cell, or for the GRAPH"
	cmd.Flags().StringVar(&f.lambda, "lambda", "", "a list such as 1..9 (default every λ below k)")
	cmd.Flags().BoolVar(&f.fromScratch, "from-scratch", false, "start from no known construction")
	cmd.Flags().BoolVar(&f.pliable, "pliable", false, "search among γ-pliable families, and not only small cuts")
	cmd.Flags().StringVar(&f.maximize, "maximize", "wgmv",
		"with a GRAPH: gap for the integrality gap, or an algorithm as in solve --algorithm")
	suggest(cmd, "maximize", append([]string{"gap", "wgmv"}, rival.Builtin()...)...)
	addChoice(cmd, &f.method, "method", "how to search the costs of a GRAPH; vertices is for the gap, and its default",
		hunt.NelderMead, hunt.CMAES, hunt.Random, hunt.Vertices)
	cmd.Flags().IntVar(&f.evaluations, "evaluations", 0, "stop after so many cost vectors of a GRAPH")
	f.folderFlags = addFolderFlags(cmd, "results/atlas, or results/costs-GRAPH")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		foreign, mode := append(instanceFlagNames("k", "seed"), "method", "evaluations", "maximize"), "without a GRAPH"
		if len(args) == 1 {
			foreign, mode = []string{"lambda", "from-scratch", "costs", "pliable"}, "with a GRAPH"
		} else if f.pliable {
			foreign, mode = append(foreign, "k", "lambda"), "with --pliable"
		}
		for _, name := range foreign {
			if cmd.Flags().Changed(name) {
				return fmt.Errorf("--%s has no meaning for a hunt %s", name, mode)
			}
		}
		if len(args) == 1 {
			return f.huntCosts(cmd, args[0])
		} else if f.pliable {
			return f.huntPliable(cmd)
		}
		return f.huntAtlas(cmd)
	}
	return cmd
}

// largestK keeps the capacities within what the ILP can round reliably.
const largestK = 1000

func (f *huntFlags) cells() ([]hunt.Cell, error) {
	numbers := func(flag, list string) (values []int64, err error) {
		words, err := suite.Expand(list)
		for _, word := range words {
			value, bad := strconv.ParseUint(word, 10, 32)
			if bad != nil || value < 1 || value > largestK {
				return nil, fmt.Errorf("--%s has %q, which is not a whole number from 1 to the limit of %d",
					flag, word, largestK)
			}
			values = append(values, int64(value))
		}
		return values, err
	}
	if f.Options.K == "" {
		return nil, errors.New("hunt needs --k, such as --k 3..5; see experiments hunt --help")
	}
	ks, badK := numbers("k", f.Options.K)
	lambdas, badLambda := numbers("lambda", cmp.Or(f.lambda, fmt.Sprint("1..", largestK)))
	var cells []hunt.Cell
	for _, k := range ks {
		for _, lambda := range lambdas {
			if lambda < k {
				cells = append(cells, hunt.Cell{K: k, Lambda: lambda})
			}
		}
	}
	if err := cmp.Or(badK, badLambda); err != nil || len(cells) > 0 {
		return cells, err
	}
	return nil, errors.New("no cell has λ below k, and elsewhere there is nothing to cover")
}

// openAtlas takes the folder of a search of patterns, which will write some files besides its state and report.
func (f *huntFlags) openAtlas(cmd *cobra.Command, format, name string, files []string) (*hunt.Atlas, func(), error) {
	settings := map[string]any{"seed": f.Options.Seed, "from_scratch": f.fromScratch}
	manifest := store.Manifest{Format: format, Name: name, Settings: settings, Identity: files.Hash(settings)}
	folder, unlock, err := f.open(cmd, name, manifest, store.Opening{
		Writes: append(files, store.SearchFile, store.ReportFile),
	})
	return &hunt.Atlas{
		Folder: folder, Time: time.Duration(f.limit), Seed: f.Options.Seed, FromScratch: f.fromScratch, Jobs: f.jobs,
	}, unlock, err
}

func (f *huntFlags) huntAtlas(cmd *cobra.Command) error {
	cells, err := f.cells()
	if err != nil {
		return err
	}
	files := []string{store.AtlasFile}
	for _, cell := range cells {
		files = append(files, store.CellFiles(cell.Folder())...)
	}
	a, unlock, err := f.openAtlas(cmd, store.Atlas, "atlas", files)
	if err != nil {
		return err
	}
	defer unlock()
	bar, folder := newProgress(cmd, "seconds searched"), a.Folder
	a.Cells, a.Progress = cells, bar.seconds
	efforts, err := a.Run(cmd.Context())
	bar.end()
	if err == nil {
		err = plots.Report(folder)
	}
	if err != nil {
		return failure{err}
	}
	t := words.Table(cmd.OutOrStdout())
	say(t, "k\tλ\tβ\tratio\tfloor\tbound\torigin\tbest gadget searched\tits limit\tpatterns tried")
	for _, e := range efforts {
		r := e.Proved
		say(t, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%d nodes\t%.4f\t%d",
			r.K, r.Lambda, r.Beta, short(r.Ratio, 4), short(r.Floor, 4), r.BoundBest, r.Origin,
			e.Nodes(), e.Limit(), e.Patterns)
	}
	say(t, "\nThe atlas is %s; open %s.",
		filepath.Join(folder, store.AtlasFile), filepath.Join(folder, "report.html"))
	return t.Flush()
}

func (f *huntFlags) huntPliable(cmd *cobra.Command) error {
	a, unlock, err := f.openAtlas(cmd, store.Families, "pliable", []string{store.FamilyFile, store.CertificateFile})
	if err != nil {
		return err
	}
	defer unlock()
	bar, folder := newProgress(cmd, "seconds searched"), a.Folder
	a.Progress = bar.seconds
	e, result, err := a.Pliable(cmd.Context())
	bar.end()
	if err == nil {
		err = plots.Report(folder)
	}
	if err != nil {
		return failure{err}
	}
	t := words.Table(cmd.OutOrStdout())
	say(t, "In %s, %d patterns went to the SAT solver, and %d of them were not decided. "+
		"The largest that closed has %d nodes.", e.Spent.Round(time.Second), e.Patterns, e.Undecided, e.Largest)
	say(t, "Proved: %s is γ-pliable and has the ratio %s. With more copies of its gadget, the ratio approaches %.4f.",
		filepath.Join(folder, store.FamilyFile), short(result.Row.Ratio, 4), e.Limit())
	say(t, "\nComputed within a model, and not proved: the largest weight per core that a witness tree can have.\n")
	say(t, "cores that may meet at a set\tby the paper's rules\tif sparse\twith the obstruction\tif sparse")
	for cores := 2; cores <= 4; cores++ {
		cells := []string{strconv.Itoa(cores)}
		for _, rules := range []hunt.Rules{{}, {Sparse: true}, {Obstruction: true}, {Sparse: true, Obstruction: true}} {
			rules.Cores = cores
			cells = append(cells, hunt.Heaviest(rules).RatString())
		}
		say(t, "%s", strings.Join(cells, "\t"))
	}
	return t.Flush()
}

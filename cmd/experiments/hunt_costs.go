package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"pliable/cmd/experiments/internal/hunt"
	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/suite"
	"pliable/datasets"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
	"pliable/plots"
)

// costSearch returns the search that the flags describe, without its folder.
func (f *huntFlags) costSearch(cmd *cobra.Command, source string) (*hunt.Costs, error) {
	goal, err := hunt.ParseGoal(f.maximize)
	if err != nil {
		return nil, err
	}
	c := &hunt.Costs{
		Sources: datasets.Sources(source), Options: f.Options, Method: f.method, Goal: goal,
		Time: time.Duration(f.limit), Evaluations: f.evaluations, Jobs: f.jobs,
	}
	if goal.Gap && !cmd.Flags().Changed("method") {
		c.Method = hunt.Vertices
	}
	if c.Method == hunt.Vertices && !goal.Gap {
		return nil, errors.New("--method vertices is only for --maximize gap")
	}
	return c, nil
}

// loadForHunt prints the notes on an instance, but not that on its default costs, which a hunt replaces.
func (f *huntFlags) loadForHunt(cmd *cobra.Command, source string) (*datasets.Loaded, error) {
	in, err := datasets.Load(cmd.Context(), source, f.Options)
	if err != nil {
		return nil, err
	}
	named := *f.instanceFlags
	if in.CostModel != "given" {
		named.Options.Costs = "unit"
	}
	return named.load(cmd.Context(), cmd, source)
}

func (f *huntFlags) huntCosts(cmd *cobra.Command, source string) error {
	c, err := f.costSearch(cmd, source)
	if err != nil {
		return err
	}
	inputs, err := suite.Checksums(c.Sources[0], f.Options)
	if err != nil {
		return err
	}
	in, err := f.loadForHunt(cmd, c.Sources[0])
	if err != nil {
		return err
	}
	name := "costs-" + store.Slug(datasets.Name(source))
	settings := map[string]any{"source": source, "options": f.Options, "method": c.Method}
	// WGMV's ratio has no setting, so that a folder of an earlier release stays the same work.
	if r := c.Goal.Rival; r != nil {
		settings["maximize"], settings["program"] = r.Name, r.Fingerprint()
		name += "-" + store.Slug(r.Name)
	} else if c.Goal.Gap {
		settings["maximize"] = "gap"
		name += "-gap"
	}
	manifest := store.Manifest{
		Format: store.Costs, Name: in.Name, Settings: settings, Inputs: inputs, Identity: files.Hash(settings, inputs),
	}
	if len(c.Sources) > 1 {
		manifest.Name = datasets.Name(source)
	}
	folder, unlock, err := f.open(cmd, name, manifest, store.Opening{Writes: append(c.Files(), store.ReportFile)})
	if err != nil {
		return err
	}
	defer unlock()
	bar := newProgress(cmd, "seconds searched")
	c.Folder, c.Progress = folder, bar.seconds
	worst, err := c.Run(cmd.Context(), in)
	bar.end()
	if err == nil && c.Goal.IsWGMV() { // the report would present WGMV's ratio as the find
		err = plots.Report(folder)
	}
	if err != nil {
		return failure{err}
	}
	return printWorst(cmd.OutOrStdout(), c, worst)
}

// refuseOtherGoal returns an error for the folder of a hunt that did not maximize WGMV's ratio,
// since a report would present that ratio as the find.
func refuseOtherGoal(dir string) error {
	m, err := store.ReadManifest(dir)
	if err != nil || m == nil || m.Format != store.Costs {
		return err
	}
	settings, _ := m.Settings.(map[string]any)
	goal, other := settings["maximize"].(string)
	if !other {
		return nil
	}
	return fmt.Errorf("%s holds a hunt with --maximize %s, and a report shows only WGMV's ratio; "+
		"repeat the hunt's command to print what it found", dir, words.Printable(goal))
}

// printWorst returns a failure if the goal's algorithm has found no cover.
func printWorst(out io.Writer, c *hunt.Costs, w *hunt.Worst) (err error) {
	r, a := &w.Row, &w.Answer.Row
	effort := fmt.Sprintf("in %d evaluations by %s", w.Effort.Evaluations, c.Method)
	if graphs := len(c.Sources); graphs > 1 {
		effort += fmt.Sprintf(", on %d of the %d graphs", min(w.Effort.Rounds, graphs), graphs)
	}
	proof, again := filepath.Join(c.Folder, store.CertificateFile), solveCommandOf(w.Job)
	say(out, "%s\n", headline(r))
	switch {
	case c.Goal.IsWGMV():
		say(out, "Worst ratio found: %s, %s.", short(r.Ratio, 4), effort)
		say(out, "WGMV pays %s where the optimum is %s. The proof is %s.", r.WGMVCost, r.ILPOpt, proof)
	case c.Goal.Gap:
		say(out, "Largest integrality gap found: %s, %s.", short(r.IntegralityGap, 4), effort)
		say(out, "The optimum is %s where the LP optimum is %s. The proof is %s.", r.ILPOpt, r.LPOpt, proof)
	case a.Status == results.Covered:
		say(out, "Worst ratio found: %s, %s.", short(a.Ratio, 4), effort)
		say(out, "%s pays %s where the optimum is %s. Its links are in %s, and the proof of the optimum is %s.",
			a.Algorithm, a.Cost, r.ILPOpt, filepath.Join(c.Folder, hunt.CoverFile), proof)
		const rounding = 1e-9
		if a.Ratio.Float() < w.Effort.Best.Ratio-rounding {
			say(out, "It did worse on these costs during the search, so its answers vary from run to run.")
		}
	default:
		say(out, "Costs on which %s gives no cover were found, %s.", a.Algorithm, effort)
		err = failure{fmt.Errorf("%s gives no cover (%s: %s)", a.Algorithm, a.Status, words.Printable(a.Detail))}
	}
	if rival := c.Goal.Rival; rival != nil {
		again = append(again, "--algorithm", cmp.Or(rival.Given, rival.Name))
	}
	if c.Goal.IsWGMV() {
		say(out, "Open %s, or solve it again: %s", filepath.Join(c.Folder, store.ReportFile), words.Shell(again))
	} else {
		say(out, "Solve it again: %s", words.Shell(again))
	}
	return err
}

// solveCommandOf returns the words of the command that solves a job's instance.
func solveCommandOf(j job.Job) []string {
	line := []string{"experiments", "solve", j.Source}
	for _, s := range job.Settings {
		if value := s.Get(&j); s.OfInstance && value != s.Default {
			line = append(line, "--"+s.Flag, value)
		}
	}
	return line
}

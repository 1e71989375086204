package hunt

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"pliable/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/files/store"
	"pliable/internal/text/words"
)

// Summary returns a table of the cells, and says where the atlas is.
func (a *Atlas) Summary(efforts []*Effort) string {
	var text strings.Builder
	t := words.Table(&text)
	words.Say(t, "k\tλ\tβ\tratio\tfloor\tbound\torigin\tbest gadget searched\tits limit\tpatterns tried")
	for _, e := range efforts {
		r := e.Proved
		words.Say(t, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%d nodes\t%.4f\t%d",
			r.K, r.Lambda, r.Beta, words.Fixed(r.Ratio, 4), words.Fixed(r.Floor, 4), r.BoundBest, r.Origin,
			e.Nodes(), e.Limit(), e.Patterns)
	}
	words.Say(t, "\nThe atlas is %s.", filepath.Join(a.Folder, store.AtlasFile))
	_ = t.Flush() // a string takes any write
	return text.String()
}

// PliableSummary says what a search of γ-pliable families has proved, and what [Heaviest] suggests.
func (a *Atlas) PliableSummary(e *Effort, ratio results.Number) string {
	var text strings.Builder
	t := words.Table(&text)
	words.Say(t, "In %s, %d patterns went to the SAT solver, and %d of them were not decided. "+
		"The largest that closed has %d nodes.", e.Spent.Round(time.Second), e.Patterns, e.Undecided, e.Largest)
	words.Say(t, "Proved: %s is γ-pliable and has the ratio %s. With more copies of its gadget, the ratio approaches %.4f.",
		filepath.Join(a.Folder, store.FamilyFile), words.Fixed(ratio, 4), e.Limit())
	words.Say(t, "\nComputed within a model, and not proved: the largest weight per core that a witness tree can have.\n")
	words.Say(t, "cores that may meet at a set\tby the paper's rules\tif sparse\twith the obstruction\tif sparse")
	for cores := 2; cores <= 4; cores++ {
		cells := []string{strconv.Itoa(cores)}
		for _, rules := range []Rules{{}, {Sparse: true}, {Obstruction: true}, {Sparse: true, Obstruction: true}} {
			rules.Cores = cores
			cells = append(cells, Heaviest(rules).RatString())
		}
		words.Say(t, "%s", strings.Join(cells, "\t"))
	}
	_ = t.Flush() // a string takes any write
	return text.String()
}

// Summary describes the find of a cost search, and gives the command that solves it again.
func (c *Costs) Summary(w *Worst) string {
	var text strings.Builder
	say := func(format string, args ...any) { words.Say(&text, format, args...) }
	r, a := &w.Row, &w.Answer.Row
	effort := fmt.Sprintf("in %d evaluations by %s", w.Effort.Evaluations, c.Method)
	if graphs := len(c.Sources); graphs > 1 {
		effort += fmt.Sprintf(", on %d of the %d graphs", min(w.Effort.Rounds, graphs), graphs)
	}
	proof := filepath.Join(c.Folder, store.CertificateFile)
	say("%s\n", r.Headline())
	switch {
	case c.Goal.IsWGMV():
		say("Worst ratio found: %s, %s.", words.Fixed(r.Ratio, 4), effort)
		say("WGMV pays %s where the optimum is %s. The proof is %s.", r.WGMVCost, r.ILPOpt, proof)
	case c.Goal.Gap:
		say("Largest integrality gap found: %s, %s.", words.Fixed(r.IntegralityGap, 4), effort)
		say("The optimum is %s where the LP optimum is %s. The proof is %s.", r.ILPOpt, r.LPOpt, proof)
	case a.Status == results.Covered:
		say("Worst ratio found: %s, %s.", words.Fixed(a.Ratio, 4), effort)
		say("%s pays %s where the optimum is %s. Its links are in %s, and the proof of the optimum is %s.",
			a.Algorithm, a.Cost, r.ILPOpt, filepath.Join(c.Folder, CoverFile), proof)
		const rounding = 1e-9
		if a.Ratio.Float() < w.Effort.Best.Ratio-rounding {
			say("It did worse on these costs during the search, so its answers vary from run to run.")
		}
	default:
		say("Costs on which %s gives no cover were found, %s.", a.Algorithm, effort)
	}
	again := solveCommandOf(w.Job)
	if own := c.Goal.Rival; own != nil {
		again = append(again, "--algorithm", cmp.Or(own.Given, own.Name))
	}
	say("Solve it again: %s", words.Shell(again))
	return text.String()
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

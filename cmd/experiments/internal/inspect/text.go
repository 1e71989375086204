package inspect

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"pliable/family"
	"pliable/internal/number/exact"
	"pliable/internal/text/words"
	"pliable/primaldual/analysis"
)

// WriteText writes the report for people. Long lists are cut short; the JSON has them whole.
func (r *Report) WriteText(w io.Writer) error {
	t := words.Table(w)
	r.writeClass(t)
	switch {
	case r.solution == nil:
		words.Say(t, "\nThere is no cover: no link covers %s.", r.sets(r.noCover))
	case len(r.trace) == 0:
		words.Say(t, "\nThe family is empty, so WGMV has nothing to do.")
	default:
		r.writeTrace(t)
		r.writeTree(t)
		r.writeChecks(t)
	}
	return t.Flush()
}

func (r *Report) sets(sets ...family.Set) string {
	names := make([]string, len(sets))
	for i, s := range sets {
		names[i] = words.Set(r.in.Nodes, s)
	}
	return words.Some(names, 6)
}

func (r *Report) link(i int) string {
	return words.Printable(r.in.Nodes[r.in.Links[i].U] + " – " + r.in.Nodes[r.in.Links[i].V])
}

func fraction(x *big.Rat) string {
	if x.IsInt() {
		return x.RatString()
	}
	return x.RatString() + " = " + x.FloatString(3)
}

func (r *Report) writeClass(t io.Writer) {
	words.Say(t, "%s: %d nodes, %d links\n", words.Printable(r.in.Name), len(r.in.Nodes), len(r.in.Links))
	for _, p := range r.properties() {
		why := ""
		switch {
		case p.Answer != analysis.No:
		case p.key == "sparse":
			why = fmt.Sprintf("%s crosses the cores %s", r.sets(p.Sets[0]), r.sets(p.Sets[1:]...))
		case len(p.Sets) == 3:
			why = fmt.Sprintf("the core C = %s crosses S1 = %s and S2 = %s, but S2∖(S1∪C) = %s is not in F",
				r.sets(p.Sets[0]), r.sets(p.Sets[1]), r.sets(p.Sets[2]), r.sets(p.Missing...))
		case len(p.Missing) == 0:
			why = "in F: " + r.sets(p.Sets...)
		default:
			why = fmt.Sprintf("in F: %s; not in F: %s", r.sets(p.Sets...), r.sets(p.Missing...))
		}
		words.Say(t, "%s\t%s\t%s", p.name, p.Answer, why)
	}
	switch c := r.class; {
	case c.Beta == 0:
		words.Say(t, "least β\t%s\t\n\nDeciding takes at most 20000 sets, 256 classes of nodes, 10^8 steps and "+
			"half the time limit.", analysis.Undecided)
	case c.Crossing == nil:
		words.Say(t, "least β\t1\tno core crosses a set\n")
	default:
		words.Say(t, "least β\t%d\tthe core %s crosses %s\n", c.Beta, r.sets(c.Crossing[0]), r.sets(c.Crossing[1:]...))
	}
	if ratio := r.class.Ratio(); ratio != nil {
		words.Say(t, "The ratio that follows from this class is %s.", fraction(ratio))
	} else if r.theory == "" {
		words.Say(t, "No bound on the ratio follows from this class.")
	}
	if r.theory != "" {
		words.Say(t, "%s", r.theory)
	}
}

func (r *Report) writeTrace(t io.Writer) {
	words.Say(t, "\nIteration\tcores\traise\tlink added\treverse delete\tΣ d(C) / cores\tthe cores")
	for i, it := range r.trace {
		names := make([]string, len(it.Cores))
		for c, core := range it.Cores {
			names[c] = fmt.Sprintf("{%d nodes}", len(core))
			if len(core) <= 3 && c < 4 {
				names[c] = r.sets(core)
			}
		}
		words.Say(t, "%d\t%d\t%s\t%s\t%s\t%s\t%s", i+1, len(it.Cores), exact.Decimal(r.raise(it)), r.link(it.Link),
			map[bool]string{true: "dropped", false: "kept"}[r.dropped(it)], it.Quantity().FloatString(3), words.Some(names, 4))
	}
	words.Say(t, "\nLemma 6's quantity is largest in iteration %d, at %s.", r.worst+1,
		fraction(r.trace[r.worst].Quantity()))
}

func (r *Report) writeTree(t io.Writer) {
	if r.tree == nil {
		words.Say(t, "\nNo laminar witness family was found in iteration %d; only a pliable family is sure to "+
			"have one.", r.chosen+1)
		return
	}
	words.Say(t, "\nThe witness family of iteration %d weighs %d on %d cores.\n\n"+
		"Set\tparent\tcolour\tlink\tweight\tnodes", r.chosen+1, r.tree.Weight(), len(r.tree.Cores))
	words.Say(t, "S0\t\t%s\t\t\tall", colour(r.tree.Nodes[0]))
	for i, n := range r.tree.Nodes[1:] {
		words.Say(t, "S%d\tS%d\t%s\t%s\t%d\t%s", i+1, n.Parent, colour(n), r.link(n.Link), n.Weight, r.sets(n.Set))
	}
	words.Say(t, "\nShortcut edge\tweight\twhite chain\tcase in Lemma 17")
	name := func(e analysis.Edge) string { return fmt.Sprintf("S%d – S%d", e.Lower, e.Upper) }
	for _, e := range r.tree.Edges {
		var chain []string
		for _, i := range e.Chain {
			chain = append(chain, fmt.Sprint("S", i))
		}
		words.Say(t, "%s\t%d\t%s\t%s", name(e), e.Weight, strings.Join(chain, " ⊂ "), e.Case)
	}
	words.Say(t, "\nBad pairs: %d", len(r.tree.BadPairs))
	for _, pair := range r.tree.BadPairs {
		words.Say(t, "  %s below %s", name(r.tree.Edges[pair[0]]), name(r.tree.Edges[pair[1]]))
	}
}

func colour(n analysis.Node) string {
	if n.Black {
		return "black"
	}
	return "white"
}

func (r *Report) writeChecks(t io.Writer) {
	if r.checked > 0 {
		words.Say(t, "\nLemma\tclaim\ton %d of %d iterations", r.checked, len(r.trace))
	}
	for _, c := range r.checks {
		outcome := "holds"
		if c.Breach != "" {
			outcome = "FAILS: " + c.Breach
		}
		if !c.Applies {
			outcome = "its hypotheses are not known to hold"
		}
		words.Say(t, "%d\t%s\t%s", c.Lemma, c.Claim, outcome)
	}
}

func (r *Report) dropped(it analysis.Iteration) bool {
	return !slices.Contains(r.solution.Cover, it.Link)
}

package analysis_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pliable/datasets"
	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/internal/number/bounds"
	"pliable/primaldual/analysis"
)

// definitions holds the properties as the paper states them.
type definitions struct {
	proper, uncrossable, semi, pliable, gamma, sparse bool
	beta                                              int64
}

// residuals calls visit on every residual family. A link set matters only by its components.
func residuals(sets []uint, n int, j []family.Link, roots []int, visit func([]uint)) {
	v := len(j) + len(roots)
	if v == n {
		visit(brute.Uncovered(sets, j))
		return
	}
	residuals(sets, n, j, append(slices.Clip(roots), v), visit)
	for _, root := range roots {
		residuals(sets, n, append(slices.Clip(j), family.Link{U: root, V: v}), roots, visit)
	}
}

func mostDisjoint(sets []uint, taken uint) (most int64) {
	for i, s := range sets {
		if s&taken == 0 {
			most = max(most, 1+mostDisjoint(sets[i+1:], taken|s))
		}
	}
	return most
}

func define(sets []uint, n int) definitions {
	all, d := uint(1)<<n-1, definitions{true, true, true, true, true, true, 1}
	has := func(s uint) bool { return slices.Contains(sets, s) }
	for _, a := range sets {
		for x := range all {
			d.proper = d.proper && has(all^a) && (x&^a != 0 || has(x) || has(a^x))
		}
		for _, b := range sets {
			meet, join, left, right := has(a&b), has(a|b), has(a&^b), has(b&^a)
			d.uncrossable = d.uncrossable && (meet && join || left && right)
			d.semi = d.semi && (meet && (join || left || right) || left && right)
			d.pliable = d.pliable && len(slices.DeleteFunc([]uint{a & b, a | b, a &^ b, b &^ a}, has)) <= 2
		}
	}
	residuals(sets, n, nil, nil, func(left []uint) {
		crossedBy := map[uint]int{}
		for _, core := range brute.Cores(left) {
			crossed := slices.DeleteFunc(slices.Clone(left), func(s uint) bool { return s&core == 0 || s&^core == 0 || core&^s == 0 || s|core == all })
			d.beta = max(d.beta, mostDisjoint(crossed, 0))
			for _, inner := range crossed {
				crossedBy[inner]++
				d.sparse = d.sparse && crossedBy[inner] == 1
				for _, outer := range crossed {
					rest := outer &^ inner &^ core
					d.gamma = d.gamma && (inner&^outer != 0 || rest == 0 || slices.Contains(left, rest))
				}
			}
		}
	})
	d.gamma = d.gamma && d.pliable
	return d
}

// closed adds random corners to a family until it is pliable, if it can.
func closed(t *rapid.T, c brute.Case) brute.Case {
	all := uint(1)<<len(c.Nodes) - 1
	c.Sets = c.Sets[:min(len(c.Sets), 4)]
	for i := 0; i < len(c.Sets); i++ {
		for _, b := range c.Sets[:i] {
			a := c.Sets[i]
			missing := slices.DeleteFunc([]uint{a & b, a | b, a &^ b, b &^ a}, func(s uint) bool { return slices.Contains(c.Sets, s) })
			for _, s := range rapid.Permutation(missing).Draw(t, "corners")[:max(0, len(missing)-2)] {
				if s != 0 && s != all && !slices.Contains(c.Sets, s) {
					c.Sets = append(c.Sets, s)
				}
			}
		}
	}
	var sets []family.Set
	for _, s := range c.Sets {
		sets = append(sets, brute.Set(s))
	}
	c.Family = family.NewExplicit(sets)
	return c
}

func TestClassifyMatchesTheDefinitions(t *testing.T) {
	seen := map[definitions]bool{}
	brute.Check(t, 2500, func(t *rapid.T) {
		c := brute.Any(t, 6)
		if rapid.Bool().Draw(t, "close") {
			c = closed(t, brute.Draw(t, brute.Explicit, 7))
		}
		class := analysis.Classify(t.Context(), c.Instance)
		yes := func(v analysis.Verdict) bool {
			inFamily := func(s family.Set) bool { return c.Family.Contains(s) }
			if v.Answer == analysis.Undecided || (v.Answer == analysis.No) != (len(v.Sets) > 0) ||
				len(slices.DeleteFunc(slices.Clone(v.Sets), inFamily)) > 0 || slices.ContainsFunc(v.Missing, inFamily) {
				t.Fatalf("the verdict %+v shows nothing", v)
			}
			return v.Answer == analysis.Yes
		}
		got := definitions{yes(class.Proper), yes(class.Uncrossable), yes(class.SemiUncrossable), yes(class.Pliable), yes(class.GammaPliable), yes(class.Sparse), class.Beta}
		if want := define(c.Sets, len(c.Nodes)); got != want {
			t.Fatalf("%b is %+v, want %+v", c.Sets, got, want)
		}
		seen[got] = true
	})
	for name, kind := range map[string]func(definitions) bool{
		"pliable but not γ":        func(d definitions) bool { return d.pliable && !d.gamma },
		"γ but not semi":           func(d definitions) bool { return d.gamma && !d.semi },
		"semi but not uncrossable": func(d definitions) bool { return d.semi && !d.uncrossable },
		"not sparse":               func(d definitions) bool { return !d.sparse },
		"β above 1":                func(d definitions) bool { return d.beta > 1 },
	} {
		found := false
		for d := range seen {
			found = found || kind(d)
		}
		if !found {
			t.Errorf("no family was %s", name)
		}
	}
}

func TestSmallCutsAreAsCorollary4Says(t *testing.T) {
	brute.Check(t, 600, func(t *rapid.T) {
		c := brute.Draw(t, brute.SmallCuts, 8)
		f, class := c.Family.(family.SmallCuts), analysis.Classify(t.Context(), c.Instance)
		lambda := f.Lambda(t.Context())
		if class.GammaPliable.Answer != analysis.Yes || class.Sparse.Answer != analysis.Yes || class.Beta < 1 || class.Beta > max(1, bounds.Beta(f.K, lambda)) {
			t.Fatalf("%+v", class)
		}
		if bounds.SmallCuts(f.K, lambda) == 2 && class.Uncrossable.Answer != analysis.Yes {
			t.Fatal("the bound is 2, but the family is not uncrossable")
		}
	})
}

func load(t *testing.T, source string) *family.Instance {
	t.Helper()
	in, err := datasets.Load(t.Context(), source, datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in.Instance
}

func TestTheBodyOfASpiderCrossesEveryLeg(t *testing.T) {
	if class := analysis.Classify(t.Context(), load(t, "spider:legs=4")); class.Beta != 4 || class.Ratio().RatString() != "5" {
		t.Errorf("β is %d and the ratio %v", class.Beta, class.Ratio())
	}
}

func TestALargeFamilyIsNotDecided(t *testing.T) {
	if class := analysis.Classify(t.Context(), load(t, "spider:legs=30")); class.Pliable.Answer != analysis.Undecided || class.Beta != 0 || class.Ratio() != nil {
		t.Errorf("%+v", class)
	}
}

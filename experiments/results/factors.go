package results

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"pliable/internal/number/stats"
)

// A factor is a column whose effect on the ratio is sought.
type factor struct {
	column  string
	level   func(*Row) string
	numeric bool
	// namedByUser says that its levels may be files, whose names must not decide which way they are compared.
	namedByUser bool
	// ofNetwork says that only different networks can differ in it. Any other factor is a setting,
	// whose levels are compared on one network, or on draws of one generator.
	ofNetwork bool
	// moves names the other factors that cannot be held while this one changes.
	moves []string
}

// k, λ, β and k − λ have only two degrees of freedom. So k, β and k − λ are varied at a fixed λ, and λ at a
// fixed k − λ.
var factors = [factorCount]factor{
	{column: "cost_model", level: func(r *Row) string { return string(r.CostModel) }},
	{column: "ties", level: func(r *Row) string { return string(cmp.Or(r.Ties, "first")) }},
	{column: "link_model", level: func(r *Row) string { return string(r.LinkModel) }, namedByUser: true},
	{
		column: "beta", level: func(r *Row) string { return string(r.Beta) }, numeric: true,
		moves: []string{"k", "excess"},
	},
	{column: "k", level: func(r *Row) string { return string(r.K) }, numeric: true, moves: []string{"beta", "excess"}},
	{
		column: "excess", level: func(r *Row) string { return string(r.Excess()) }, numeric: true,
		moves: []string{"k", "beta"},
	},
	{
		column: "lambda", level: func(r *Row) string { return string(r.Lambda) }, numeric: true, ofNetwork: true,
		moves: []string{"k", "beta"},
	},
	{column: "n", level: func(r *Row) string { return string(r.N) }, numeric: true, ofNetwork: true},
	{column: "p", level: func(r *Row) string { return string(r.P) }, numeric: true},
	{column: "q", level: func(r *Row) string { return string(r.Q) }, numeric: true},
}

const factorCount = 10

// A unit is a row as the comparisons see it.
type unit struct {
	*Row
	stats.Trial                     // without its stratum, which depends on the factor
	levels      [factorCount]string // in the order of the factors
	source      string              // the dataset and the generator

	// What strata are made of, as numbers.
	codes    [factorCount]int // the levels
	settings int              // those that are no factors
	network  int              // the file's graph, or the generator
	kind     int              // the generator without what sets n and λ; the same for all files
}

// placeOf returns that of a column among the factors.
func placeOf(column string) int {
	return slices.IndexFunc(factors[:], func(f factor) bool { return f.column == column })
}

// A stratum is the same for the units that a comparison takes to be alike. What it does not hold is 0.
type stratum struct {
	settings, network, cuts int
	codes                   [factorCount]int
}

// numbers names values by the order of their first use.
type numbers[Value comparable] map[Value]int

func (n numbers[Value]) of(value Value) int {
	number, seen := n[value]
	if !seen {
		number = len(n)
		n[value] = number
	}
	return number
}

var sizeOrLambda = regexp.MustCompile(`\b(n|rows|columns|m|lambda)=\d+|[:, ]`)

// A coder makes units whose numbers can be compared.
type coder struct {
	texts    numbers[string]
	kinds    map[string]int // by generator
	datasets stats.Datasets
}

func newCoder(rows []Row) coder {
	c := coder{numbers[string]{}, map[string]int{}, stats.Datasets{}}
	for i := range rows {
		c.datasets.Add(string(rows[i].Dataset), cmp.Or(rows[i].generator(), string(rows[i].Instance)))
	}
	return c
}

func (c coder) unit(r *Row) *unit {
	u, generator := &unit{Row: r}, r.generator()
	for i := range factors {
		u.levels[i] = factors[i].level(r)
		u.codes[i] = c.texts.of(u.levels[i])
	}
	dataset := c.datasets.Stratum(string(r.Dataset))
	if r.asReleased() {
		dataset = string(r.Dataset)
	}
	settings := strings.Join([]string{
		dataset, string(r.Family), string(r.Safe), string(r.Pairs), string(r.Capacity), string(r.Places),
	}, "\x00")
	if r.K == "" {
		settings += "\x00" + string(r.KGiven)
	}
	if _, seen := c.kinds[generator]; !seen {
		c.kinds[generator] = c.texts.of(sizeOrLambda.ReplaceAllString(generator, ""))
	}
	u.source = dataset + "\x00" + generator
	u.settings, u.kind = c.texts.of(settings), c.kinds[generator]
	u.network = c.texts.of(cmp.Or(generator, string(r.GraphHash), string(r.Instance)))
	graph, draw := r.Clusters()
	u.Trial.Clusters = [2]int{c.texts.of(graph), c.texts.of(draw)}
	u.Low, u.High = ratioBounds(r)
	return u
}

// ratioBounds returns what is proved about a row's ratio. The upper bound may be infinite.
func ratioBounds(r *Row) (low, high float64) {
	if r.Ratio != "" {
		return r.Ratio.Float(), r.Ratio.Float()
	}
	lows := known([]float64{1, r.WGMVCost.Float() / r.ILPUpper.Float()})
	highs := known([]float64{math.Inf(1), highestRatio(r), r.RatioLP.Float(), r.RatioDual.Float(), r.BoundBest.Float()})
	return slices.Max(lows), slices.Min(highs)
}

// strata returns a function that numbers the units that are alike in all but the factor.
func (f *factor) strata() func(*unit) int {
	free, all := []int{placeOf(f.column)}, numbers[stratum]{}
	for _, column := range f.moves {
		free = append(free, placeOf(column))
	}
	return func(u *unit) int {
		s := stratum{settings: u.settings, network: u.network, codes: u.codes}
		if f.ofNetwork {
			s.network = u.kind
		}
		for _, place := range free {
			s.codes[place] = 0
		}
		return all.of(s)
	}
}

// A level is the trials at one value of a factor, or in a range of values.
type level struct {
	name   string
	trials []stats.Trial
}

// A number with more than mostLevels values, such as the size of real networks, is cut into so many ranges.
const mostLevels, ranges = 12, 4

// levels are sorted by number or by name.
func (f *factor) levels(units []*unit) (all []level) {
	places, byName, count := numbers[string]{}, map[string][]stats.Trial{}, 0
	column, stratumOf := placeOf(f.column), f.strata()
	for _, u := range units {
		if name := u.levels[column]; name != "" {
			t := u.Trial
			t.Stratum = stratumOf(u)
			byName[name] = append(byName[name], t)
			places.of(name)
			count++
		}
	}
	names := slices.SortedFunc(maps.Keys(byName), func(a, b string) int {
		if f.numeric {
			return cmp.Or(cmp.Compare(Number(a).Float(), Number(b).Float()), places[a]-places[b])
		}
		if units[0].asReleased() {
			return places[a] - places[b]
		}
		return cmp.Compare(a, b)
	})
	for _, name := range names {
		all = append(all, level{name, byName[name]})
	}
	if f.numeric && len(all) > mostLevels {
		return inRanges(all, count)
	}
	return all
}

// inRanges joins neighbouring levels so that each range has about the same share of the trials.
func inRanges(levels []level, trials int) (joined []level) {
	first, seen := 0, 0
	var own []stats.Trial
	for i, l := range levels {
		own = append(own, l.trials...)
		seen += len(l.trials)
		if seen*ranges < trials*(len(joined)+1) {
			continue
		}
		name := l.name
		if i > first {
			name = levels[first].name + ".." + name
		}
		joined = append(joined, level{name, own})
		first, own = i+1, nil
	}
	return joined
}

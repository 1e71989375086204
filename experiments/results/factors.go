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
var factors = []factor{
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

// A unit is a row as the comparisons see it.
type unit struct {
	*Row
	stats.Trial                   // without its stratum, which depends on the factor
	levels      map[string]string // by column
	settings    string            // those that are no factors
	network     string            // the file's graph, or the generator
	kind        string            // the generator without what sets n and λ; empty for a file
}

// numbers names strings by the order of their first use.
type numbers map[string]int

func (n numbers) of(name string) int {
	if _, seen := n[name]; !seen {
		n[name] = len(n)
	}
	return n[name]
}

var sizeOrLambda = regexp.MustCompile(`\b(n|rows|columns|m|lambda)=\d+|[:, ]`)

func newUnit(r *Row, clusters numbers) *unit {
	u := &unit{Row: r, levels: map[string]string{}, network: r.generator()}
	for _, f := range factors {
		u.levels[f.column] = f.level(r)
	}
	u.settings = strings.Join([]string{
		string(r.Dataset), string(r.Family), string(r.Safe), string(r.Pairs), string(r.Capacity), string(r.Places),
	}, "\x00")
	if r.K == "" {
		u.settings += "\x00" + string(r.KGiven)
	}
	if u.network != "" {
		u.kind = sizeOrLambda.ReplaceAllString(u.network, "")
	} else {
		u.network = string(cmp.Or(r.GraphHash, r.Instance))
	}
	graph, draw := r.Clusters()
	u.Trial.Clusters = [2]int{clusters.of(graph), clusters.of(draw)}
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

// stratum is the same for the units that are alike in all but the factor.
func (f *factor) stratum(u *unit) string {
	parts := []string{u.settings, u.network}
	if f.ofNetwork {
		parts[1] = u.kind
	}
	for _, other := range factors {
		if other.column != f.column && !slices.Contains(f.moves, other.column) {
			parts = append(parts, u.levels[other.column])
		}
	}
	return strings.Join(parts, "\x00")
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
	places, strata, byName, count := numbers{}, numbers{}, map[string][]stats.Trial{}, 0
	for _, u := range units {
		if name := u.levels[f.column]; name != "" {
			t := u.Trial
			t.Stratum = strata.of(f.stratum(u))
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

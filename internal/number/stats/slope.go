package stats

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Point is a trial at a value of a numeric factor.
type Point struct {
	Trial
	X float64
	// Source names what it was drawn from. A study fixes how many draws each source gets, so
	// what sets the sources apart is no chance, and is kept out of the standard error.
	Source string
}

// A Line is the least-squares fit of some points, with one slope and an intercept for each stratum.
// So only points of one stratum are compared, and a stratum in which X does not vary is left out.
type Line struct {
	Low, High float64 // the least and the most that the slope can be, given the bounds
	From, To  float64 // the range of X
	Points    []Point // those that are not left out

	meanX    []float64 // by stratum
	leverage float64   // the most by which the slope moves if one value does by 1
}

// Fit returns a line without points if X varies in no stratum. The strata must be numbered from 0.
func Fit(all []Point) Line {
	type spread struct{ count, sum, least, most float64 }
	var strata []spread
	for _, p := range all {
		for len(strata) <= p.Stratum {
			strata = append(strata, spread{least: math.Inf(1), most: math.Inf(-1)})
		}
		s := strata[p.Stratum]
		strata[p.Stratum] = spread{s.count + 1, s.sum + p.X, min(s.least, p.X), max(s.most, p.X)}
	}
	l := Line{From: math.Inf(1), To: math.Inf(-1), meanX: make([]float64, len(strata)), Points: make([]Point, 0, len(all))}
	var squares, farthest float64
	for _, p := range all {
		s := strata[p.Stratum]
		if s.least == s.most {
			continue
		}
		l.Points = append(l.Points, p)
		l.From, l.To = min(l.From, p.X), max(l.To, p.X)
		l.meanX[p.Stratum] = s.sum / s.count
		x, low := l.centred(p, lowestSlope)
		_, high := l.centred(p, highestSlope)
		l.Low += x * low
		l.High += x * high
		squares += x * x
		farthest = max(farthest, math.Abs(x))
	}
	l.Low, l.High, l.leverage = l.Low/squares, l.High/squares, farthest/squares
	return l
}

// An extreme says at which of their bounds the values are taken.
type extreme bool

const lowestSlope, highestSlope extreme = false, true

// centred returns a point's distance from the mean X of its stratum, and its value at an extreme.
func (l Line) centred(p Point, e extreme) (x, y float64) {
	x = p.X - l.meanX[p.Stratum]
	if x > 0 && e == highestSlope || x < 0 && e == lowestSlope {
		return x, p.High
	}
	return x, p.Low
}

// Clusters returns how many there are of a kind.
func (l Line) Clusters(kind int) int {
	seen := map[int]bool{}
	for _, p := range l.Points {
		seen[p.Clusters[kind]] = true
	}
	return len(seen)
}

// Interval misses the true slope with about the given chance. It is NaN if the clusters are too few,
// or a value has no upper bound. The standard error is from a jackknife over whole clusters of both kinds.
// As in [Contrast.Interval], it is never less than the most that one value can do by being off by unseen.
func (l Line) Interval(chance, unseen float64) (low, high float64) {
	if !Enough(l.Clusters(0), l.Clusters(1)) {
		return math.NaN(), math.NaN()
	}
	lowError, freedom := l.standardError(lowestSlope)
	highError := lowError
	if slices.ContainsFunc(l.Points, Point.isOpen) {
		highError, _ = l.standardError(highestSlope)
	}
	if math.IsNaN(lowError + highError) {
		return math.NaN(), math.NaN()
	}
	student := distuv.StudentsT{Sigma: 1, Nu: max(1, freedom)}.Quantile(1 - chance/2)
	least := unseen * l.leverage
	return l.Low - student*max(least, lowError), l.High + student*max(least, highError)
}

// standardError also returns its degrees of freedom.
func (l Line) standardError(e extreme) (standardError, freedom float64) {
	first, freedom := jackknife(l.leaveOut(e, 0, 0))
	if !slices.ContainsFunc(l.Points, Point.hasTwoClusters) {
		return math.Sqrt(first), freedom
	}
	second, secondFreedom := jackknife(l.leaveOut(e, 1, 1))
	both, _ := jackknife(l.leaveOut(e, 0, 1))
	return math.Sqrt(max(first+second-both, first, second)), min(freedom, secondFreedom)
}

// An omission is what a jackknife knows of one cluster.
type omission struct {
	slope  float64 // without the cluster; NaN if there is none then
	weight float64 // its part of the sum of squares of X
	source string  // the first of those of its points
}

// jackknife returns the variance of the slope, as the sum of those within each source. The sources
// with a single cluster count as one. The degrees of freedom are fewer if a few clusters decide
// the slope, as when two of a hundred graphs have another X (Carter, Schnepel and Steigerwald 2017).
func jackknife(omissions []omission) (variance, freedom float64) {
	bySource := map[string][]float64{}
	var weights, squares float64
	for _, o := range omissions {
		bySource[o.source] = append(bySource[o.source], o.slope)
		weights += o.weight
		squares += o.weight * o.weight
	}
	var groups [][]float64
	var single []float64
	for _, source := range slices.Sorted(maps.Keys(bySource)) {
		if slopes := bySource[source]; len(slopes) > 1 {
			groups = append(groups, slopes)
		} else {
			single = append(single, slopes...)
		}
	}
	switch len(single) {
	case 0:
	case 1: // it has none to vary against, so no source is kept apart
		groups = [][]float64{slices.Concat(append(groups, single)...)}
	default:
		groups = append(groups, single)
	}
	for _, slopes := range groups {
		variance += stat.PopVariance(slopes, nil) * float64(len(slopes)-1)
	}
	effective := weights * weights / squares
	return variance, effective * (1 - float64(len(groups))/float64(len(omissions)))
}

// sums are those from which least squares follow.
type sums struct{ count, x, y, xx, xy float64 }

func (s sums) with(x, y float64) sums {
	return sums{s.count + 1, s.x + x, s.y + y, s.xx + x*x, s.xy + x*y}
}

func (s sums) without(part sums) sums {
	return sums{s.count - part.count, s.x - part.x, s.y - part.y, s.xx - part.xx, s.xy - part.xy}
}

// A fraction is a slope, as the sum of products about the means over the sum of squares.
type fraction struct{ products, squares float64 }

func (s sums) fraction() fraction {
	if s.count == 0 {
		return fraction{}
	}
	return fraction{s.xy - s.x*s.y/s.count, s.xx - s.x*s.x/s.count}
}

// leaveOut omits in turn each cluster of the kinds i and j together.
func (l Line) leaveOut(e extreme, i, j int) (omissions []omission) {
	type part struct{ cluster, stratum int }
	var order []part // of first use, so that sums are the same in every run
	var whole fraction
	clusters, strata, parts := map[[2]int]int{}, make([]sums, len(l.meanX)), map[part]sums{}
	for _, p := range l.Points {
		name := [2]int{p.Clusters[i], p.Clusters[j]}
		cluster, seen := clusters[name]
		if !seen {
			cluster = len(omissions)
			clusters[name] = cluster
			omissions = append(omissions, omission{source: p.Source})
		}
		x, y := l.centred(p, e)
		omissions[cluster].weight += x * x
		omissions[cluster].source = min(omissions[cluster].source, p.Source)
		key := part{cluster, p.Stratum}
		own := parts[key]
		if own.count == 0 {
			order = append(order, key)
		}
		parts[key] = own.with(x, y)
		strata[p.Stratum] = strata[p.Stratum].with(x, y)
		whole = fraction{whole.products + x*y, whole.squares + x*x}
	}
	rests := slices.Repeat([]fraction{whole}, len(omissions))
	for _, key := range order {
		before, after := strata[key.stratum].fraction(), strata[key.stratum].without(parts[key]).fraction()
		rests[key.cluster].products += after.products - before.products
		rests[key.cluster].squares += after.squares - before.squares
	}
	const lastBits = 1e-9
	for cluster, rest := range rests {
		omissions[cluster].slope = math.NaN()
		if rest.squares > whole.squares*lastBits {
			omissions[cluster].slope = rest.products / rest.squares
		}
	}
	return omissions
}

// A Turn is a value of X up to which the points rise and after which they fall, or the other way round.
type Turn struct {
	At     float64
	IsPeak bool
	Height float64 // the least by which the points change along the higher side
}

// Turn fits two lines that meet at some X (Simonsohn 2018), and needs both slopes to be surely other than 0.
// If the points have no turn, it finds one with about the given chance at most.
func (l Line) Turn(chance, unseen float64) (turn Turn, found bool) {
	candidates := l.innerValues()
	sorted := slices.SortedFunc(slices.Values(l.Points), func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	sureChange := func(side Line) float64 { // it is not above 0 if the side may be level
		low, high := side.Interval(chance/float64(len(candidates)), unseen)
		return max(low, -high) * (side.To - side.From)
	}
	surest := 0.0
	for _, x := range candidates {
		from := sort.Search(len(sorted), func(i int) bool { return sorted[i].X >= x })
		to := sort.Search(len(sorted), func(i int) bool { return sorted[i].X > x })
		before, after := Fit(sorted[:to]), Fit(sorted[from:])
		peak, dip := before.Low > 0 && after.High < 0, before.High < 0 && after.Low > 0
		if !peak && !dip {
			continue
		}
		if first, second := sureChange(before), sureChange(after); min(first, second) > surest {
			turn, surest = Turn{At: x, IsPeak: peak, Height: max(first, second)}, min(first, second)
		}
	}
	return turn, surest > 0
}

// innerValues returns the values of X but the least and the most or, if those are many, some that are evenly spread.
func (l Line) innerValues() []float64 {
	const most = 5
	var values []float64
	for _, p := range l.Points {
		if l.From < p.X && p.X < l.To {
			values = append(values, p.X)
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) <= most {
		return values
	}
	spread := make([]float64, most)
	for i := range spread {
		spread[i] = values[(2*i+1)*len(values)/(2*most)]
	}
	return spread
}

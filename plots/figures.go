package plots

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"pliable/experiments/results"
	"pliable/internal/figure"
)

// pictures returns nil in the place of each that has nothing to show.
func (d *run) pictures(timings []results.Timing) []*picture {
	var all []*picture
	for _, by := range []axis{byK, byLambda, byBeta, byLeast, byDataset} {
		caption := fmt.Sprintf("WGMV’s cost over %s, by %s.", d.measure.words, by.name)
		all = append(all, d.distribution("ratio_by_"+by.Column, caption, by, d.measure))
	}
	gap := measure{label: "OPT / LP", of: func(r *results.Row) results.Number { return r.IntegralityGap }}
	bySlack := axis{name: "k − λ"}
	bySlack.Key = func(r *results.Row) results.Number {
		if r.Lambda == "" {
			return ""
		}
		return results.Number(strconv.FormatFloat(r.K.Float()-r.Lambda.Float(), 'g', 12, 64))
	}
	return append(all, d.bounds(), d.gaps(), d.distribution("integrality_gap", "The integrality gap of (P), by k − λ.", bySlack, gap), solvedInTime(timings))
}

// along returns a plot with the bins on one axis, the other axis, and a function
// that places a value in a bin. Datasets go down the side, where their names have room.
func (d *run) along(by axis, label string) (p *plot.Plot, all []bin, values *plot.Axis, at func(bin int, value float64) plotter.XY) {
	if by.name != byDataset.name {
		p = figure.NewPlot(by.name, label)
		p.Add(rules(false))
		return p, bins(d.rows, by.Key), &p.Y, func(bin int, value float64) plotter.XY { return plotter.XY{X: float64(bin), Y: value} }
	}
	p, all = figure.NewPlot(label, ""), datasetBins(d.rows)
	p.Add(rules(true))
	slices.Reverse(all)
	return p, all, &p.X, func(bin int, value float64) plotter.XY { return plotter.XY{X: value, Y: float64(bin)} }
}

// finish names the bins of a plot from along, and says how many instances it lacks.
func (d *run) finish(p *plot.Plot, all []bin, values *plot.Axis, of func(*results.Row) results.Number, keys []figure.Key) figure.Figure {
	lacking := 0
	for i := range d.rows {
		if of(&d.rows[i]) == "" {
			lacking++
		}
	}
	if lacking > 0 {
		p.X.Label.Text += fmt.Sprintf("   (%d unsolved, not shown)", lacking)
	}
	if values == &p.Y {
		nominal(&p.X, all)
		return figure.Of(p, plotHeight, keys...)
	}
	nominal(&p.Y, all)
	return figure.Of(p, max(plotHeight*0.6, 55+12*vg.Length(len(all))), keys...)
}

func (d *run) distribution(name, caption string, by axis, m measure) *picture {
	p, all, scale, at := d.along(by, m.label)
	var means plotter.XYs
	for i, b := range all {
		values := b.values(m.of)
		box, err := plotter.NewBoxPlot(min(16, 125/vg.Length(len(all))), float64(i), plotter.Values(values))
		if len(values) == 0 || err != nil {
			continue
		}
		if box.Horizontal = scale == &p.X; box.Horizontal {
			box.Width = 8
		}
		box.FillColor, box.GlyphStyle, box.CapWidth = figure.Sky, ring, box.Width/2
		box.BoxStyle, box.WhiskerStyle, box.MedianStyle = figure.Line(figure.Black, 0.5), figure.Line(figure.Black, 0.5), figure.Line(figure.Black, 1.3)
		p.Add(box)
		means = append(means, at(i, stat.Mean(values, nil)))
	}
	if means == nil {
		return nil
	}
	keys := append(addSeries(p, figure.Key{Label: "mean", Mark: triangle}, means),
		figure.Key{Label: "median", Line: figure.Line(figure.Black, 1.3)}, figure.Key{Label: "middle half", Mark: draw.GlyphStyle{Color: figure.Sky, Radius: 4, Shape: draw.BoxGlyph{}}}, figure.Key{Label: "outlier", Mark: ring})
	scale.Min = 1
	roundTicks(scale)
	return &picture{Name: name, Caption: caption + " Whiskers reach at most 1.5 box lengths.", Figure: d.finish(p, all, scale, m.of, keys)}
}

func (d *run) bounds() *picture {
	by := byBeta
	if !by.Known(d.rows) {
		by = byDataset
	}
	p, all, scale, at := d.along(by, d.measure.label)
	series := func(key figure.Key, of func(*results.Row) results.Number, pick func([]float64) float64) []figure.Key {
		var points plotter.XYs
		for i, b := range all {
			// A bound holds for a bin only if each measured row has one.
			lacks := func(r *results.Row) bool { return d.measure.of(r) != "" && of(r) == "" }
			if values := b.values(of); len(values) > 0 && !slices.ContainsFunc(b.rows, lacks) {
				points = append(points, at(i, pick(values)))
			}
		}
		if scale == &p.X { // datasets have no order
			key.Line.Width = 0
		}
		return addSeries(p, key, points)
	}
	keys := slices.Concat(
		series(betaBoundKey, func(r *results.Row) results.Number { return r.BoundBeta }, last),
		series(bestBoundKey, func(r *results.Row) results.Number { return r.BoundBest }, last),
		series(figure.Key{Label: "worst", Line: figure.Line(figure.Orange, 1), Mark: triangle}, d.measure.of, last),
		series(figure.Key{Label: "mean", Line: figure.Line(figure.Blue, 1), Mark: disc}, d.measure.of, func(values []float64) float64 { return stat.Mean(values, nil) }))
	if keys == nil {
		return nil
	}
	scale.Scale, scale.Tick.Marker, scale.Min, scale.Max = excess{}, excess{}, 1, max(2, scale.Max)*1.15
	caption := "The worst and the mean measured ratio against the proven bounds, by " + by.name + ". The scale is stretched near 1."
	return &picture{Name: "worst_against_bounds", Caption: caption, Figure: d.finish(p, all, scale, d.measure.of, keys)}
}

// gaps shows each value as a share of the optimum.
func (d *run) gaps() *picture {
	p, all, scale, at := d.along(byDataset, "mean value / OPT")
	var points [4]plotter.XYs
	for i, b := range all {
		var shares [4][]float64
		for _, r := range b.rows {
			if ratio := r.Ratio.Float(); r.Ratio != "" && r.RatioDual != "" && r.IntegralityGap != "" {
				for j, share := range []float64{ratio / r.RatioDual.Float(), 1 / r.IntegralityGap.Float(), 1, ratio} {
					shares[j] = append(shares[j], share)
				}
			}
		}
		if shares[0] != nil {
			for j := range points {
				points[j] = append(points[j], at(i, stat.Mean(shares[j], nil)))
			}
			addSeries(p, figure.Key{Line: figure.Line(figure.Grey, 0.6)}, plotter.XYs{last(points[0]), last(points[3])})
		}
	}
	if points[0] == nil {
		return nil
	}
	var keys []figure.Key
	for j, key := range []figure.Key{{Label: "WGMV’s dual", Mark: square}, {Label: "LP", Mark: disc}, {Label: "OPT", Mark: cross}, {Label: "WGMV’s cover", Mark: triangle}} {
		keys = append(keys, addSeries(p, key, points[j])...)
	}
	roundTicks(scale)
	caption := "Where the gap lies: WGMV’s dual, the LP optimum and WGMV’s cover as shares of the optimum, by dataset."
	return &picture{Name: "where_the_gap_lies", Caption: caption, Figure: d.finish(p, all, scale, measures[0].of, keys)}
}

func solvedInTime(timings []results.Timing) *picture {
	const least = 1e-5
	var wgmv, lp, optimum []float64
	count := 0
	for _, t := range timings {
		if t.Status == results.Trivial || t.Status == results.Infeasible {
			continue
		}
		if count++; t.List > 0 { // a phase is over if the next has begun
			wgmv = append(wgmv, t.WGMV)
		}
		if t.ILP > 0 || t.LP > 0 && t.Status == results.Approximate {
			lp = append(lp, t.WGMV+t.List+t.LP)
		}
		if t.Status == results.Optimal {
			optimum = append(optimum, t.Total)
		}
	}
	p := figure.NewPlot("seconds", fmt.Sprintf("instances solved, of %d", count))
	p.Add(rules(false))
	var keys []figure.Key
	for i, seconds := range [][]float64{wgmv, lp, optimum} {
		slices.Sort(seconds)
		var steps plotter.XYs
		for solved, s := range seconds {
			if s = max(s, least); math.IsInf(s, 0) || math.IsNaN(s) {
				continue
			}
			steps = append(steps, plotter.XY{X: s, Y: float64(solved)}, plotter.XY{X: s, Y: float64(solved + 1)})
		}
		keys = append(keys, addSeries(p, []figure.Key{
			{Label: "WGMV", Line: figure.Line(figure.Orange, 1, 1, 1.5)}, {Label: "LP", Line: figure.Line(figure.Blue, 1, 4, 2)}, {Label: "proved optimum", Line: figure.Line(figure.Black, 1)},
		}[i], steps)...)
	}
	if keys == nil {
		return nil
	}
	p.Y.Min, p.Y.Max = 0, max(5, float64(count))
	roundTicks(&p.Y)
	var ticks plot.ConstantTicks
	for power := int(math.Floor(math.Log10(p.X.Min))); len(ticks) < 2 || last(ticks).Value < p.X.Max; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: strconv.FormatFloat(math.Pow10(power), 'f', -1, 64)})
	}
	p.X.Scale, p.X.Tick.Marker, p.X.Min, p.X.Max = plot.LogScale{}, ticks, ticks[0].Value, last(ticks).Value
	return &picture{Name: "solved_in_time", Caption: "How many instances are solved within a given wall-clock time each.", Figure: figure.Of(p, plotHeight, keys...)}
}

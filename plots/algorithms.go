package plots

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"pliable/experiments/results"
	"pliable/internal/figure"
	"pliable/internal/number/stats"
)

// rivals returns the main records of the algorithms that were run, and the style of each algorithm.
func (d *run) rivals() (records []record, style func(name string) figure.Key) {
	records = filter(once(d.algorithms), func(r record) bool {
		return d.isMain(r) && r.algorithm.Status != results.Skipped
	})
	names := levels(records, "algorithm")
	return records, func(name string) figure.Key {
		i := slices.Index(names, name)
		colour := []color.Color{figure.Orange, figure.Blue, figure.Green, figure.Black, figure.Grey}[i%5]
		dashes := [][]vg.Length{nil, {4, 2}, {1, 1.5}, {5, 1.5, 1, 1.5}}[i%4]
		shape := []draw.GlyphDrawer{
			draw.PyramidGlyph{}, draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PlusGlyph{}, draw.CrossGlyph{},
			draw.RingGlyph{},
		}[i%6]
		return figure.Key{
			Label: figure.Label(name, 20), Line: figure.Line(colour, 1.1, dashes...),
			Mark: draw.GlyphStyle{Color: colour, Radius: 3, Shape: shape},
		}
	}
}

func (d *run) profilePicture() *picture {
	records, style := d.rivals()
	return d.sideBySide("performance_profile", "Performance profile: the share of instances on which an algorithm "+
		"is within a factor of the cheapest algorithm. A failure never is. The scale is stretched near 1.",
		records, func(own []record) panel { return profile(own, style) })
}

func (d *run) costAgainstTimePicture() *picture {
	records, style := d.rivals()
	return d.byCostModel("cost_against_time", "Each algorithm’s mean cost over the least of any algorithm, against "+
		"its median time, on the instances that all of them covered.",
		records, func(own []record) panel { return costAgainstTime(own, style) })
}

// factorsOf returns, for each algorithm, its costs over the cheapest on the same instance.
func factorsOf(records []record) (byName map[string][]float64, instances int) {
	cheapest, byName := map[int]float64{}, map[string][]float64{}
	covered := filter(records, func(r record) bool { return r.cell("cost") != "" })
	for _, r := range covered {
		if old, seen := cheapest[r.about]; !seen || r.number("cost") < old {
			cheapest[r.about] = r.number("cost")
		}
	}
	for _, r := range covered {
		if cost := r.number("cost"); cheapest[r.about] > 0 {
			byName[r.cell("algorithm")] = append(byName[r.cell("algorithm")], cost/cheapest[r.about])
		} else if cost == 0 {
			byName[r.cell("algorithm")] = append(byName[r.cell("algorithm")], 1)
		}
	}
	return byName, len(cheapest)
}

func profile(records []record, style func(string) figure.Key) panel {
	byName, instances := factorsOf(records)
	p, most := panel{Plot: figure.NewPlot("factor", fmt.Sprintf("share of %d", instances))}, 1.1
	for _, own := range byName {
		most = max(most, slices.Max(own)*1.02)
	}
	p.Add(gridLines(false))
	for _, name := range levels(records, "algorithm") {
		if points, key := staircase(byName[name], 1/float64(instances)), style(name); points != nil {
			key.Mark = draw.GlyphStyle{}
			points = append(points[1:], plotter.XY{X: most, Y: last(points).Y})
			p.keys = append(p.keys, addSeries(p.Plot, key, points)...)
		}
	}
	if p.keys == nil {
		return panel{}
	}
	p.Y.Min, p.Y.Max, p.X.Scale, p.X.Tick.Marker, p.X.Min, p.X.Max = 0, 1, ratioScale{}, ratioScale{}, 1, most
	roundTicks(&p.Y)
	return p
}

func costAgainstTime(records []record, style func(string) figure.Key) panel {
	records, _ = setApart(records)
	records = filter(records, record.comparable)
	byName, instances := factorsOf(records)
	p := panel{Plot: figure.NewPlot("median seconds", "cost / least"), note: fmt.Sprint(instances)}
	p.Add(gridLines(false))
	for _, g := range groupBy(filter(records, func(r record) bool { return r.cell("cost") != "" }), "algorithm") {
		if seconds := known(g.records, "seconds"); seconds != nil && byName[g.key[0]] != nil {
			key := style(g.key[0])
			key.Line.Width = 0
			at := plotter.XY{X: max(leastSeconds, stats.Quantile(seconds, 0.5)), Y: stat.Mean(byName[g.key[0]], nil)}
			p.keys = append(p.keys, addSeries(p.Plot, key, plotter.XYs{at})...)
		}
	}
	if p.keys == nil {
		return panel{}
	}
	p.Y.Min = 1
	roundTicks(&p.Y)
	logTicks(&p.X)
	return p
}

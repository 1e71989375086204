package plots

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"pliable/internal/figure"
)

const plotHeight, leastPanelHeight = 2.35 * vg.Inch, 0.95 * vg.Inch

// tallest is the most height for each unit of width. At 140 mm it leaves room on a page for the caption.
const tallest = 1.3

// A bin is the records at one place of an axis.
type bin struct {
	label   string
	records []record
}

// nominal names the places 0, 1, … of an axis.
func nominal(a *plot.Axis, all []bin) {
	ticks := make(plot.ConstantTicks, len(all))
	for i, b := range all {
		ticks[i] = plot.Tick{Value: float64(i), Label: b.label}
	}
	a.Tick.Marker, a.Min, a.Max = ticks, -0.5, float64(len(all))-0.5
}

// The steps of an axis in a low panel, and in a whole figure.
const coarseSteps, fineSteps = 3.5, 6

func roundTicks(a *plot.Axis) { ticksOf(a, coarseSteps) }

// ticksOf fits an axis to its data, with ticks at multiples of 1, 2 or 5.
func ticksOf(a *plot.Axis, steps float64) {
	a.Max = max(a.Max, a.Min+0.02)
	rough := (a.Max - a.Min) / steps
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	var ticks plot.ConstantTicks
	const lastBits, mostTicks = 1e-9, 12
	decimals := max(0, int(math.Ceil(-math.Log10(step)-lastBits)))
	fallShort := func() bool { return len(ticks) < 2 || last(ticks).Value < a.Max-lastBits }
	for at := math.Floor(a.Min/step + lastBits); fallShort() && len(ticks) < mostTicks; at++ {
		ticks = append(ticks, plot.Tick{Value: at * step, Label: strconv.FormatFloat(at*step, 'f', decimals, 64)})
	}
	a.Tick.Marker, a.Min, a.Max = ticks, ticks[0].Value, last(ticks).Value
}

// ratioScale is a scale for ratios that is logarithmic in ratio - 0.98, so that 1.05
// and 6 can both be read.
type ratioScale struct{}

func (ratioScale) Normalize(low, high, x float64) float64 {
	stretch := func(ratio float64) float64 { return math.Log(max(ratio, 1) - 0.98) }
	return (stretch(x) - stretch(low)) / (stretch(high) - stretch(low))
}

func (ratioScale) Ticks(_, high float64) (ticks []plot.Tick) {
	ratios := []float64{1, 1.05, 1.2, 2, 5, 20, 100}
	if high < 2 { // a short axis has room for more
		ratios = []float64{1, 1.02, 1.05, 1.1, 1.2, 1.5}
	}
	for _, ratio := range ratios {
		if ratio <= high {
			ticks = append(ticks, plot.Tick{Value: ratio, Label: strconv.FormatFloat(ratio, 'f', -1, 64)})
		}
	}
	return ticks
}

// gridLines returns faint lines at the ticks of one axis.
func gridLines(upright bool) *plotter.Grid {
	if upright {
		return &plotter.Grid{Vertical: figure.Line(figure.Light, 0.4)}
	}
	return &plotter.Grid{Horizontal: figure.Line(figure.Light, 0.4)}
}

// addSeries plots points in the style of a key, and returns the key unless there are none.
func addSeries(p *plot.Plot, key figure.Key, points plotter.XYs) []figure.Key {
	if len(points) == 0 {
		return nil
	}
	if key.Line.Width > 0 {
		p.Add(&plotter.Line{XYs: points, LineStyle: key.Line})
	}
	if key.Mark.Shape != nil {
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: key.Mark})
	}
	return []figure.Key{key}
}

// The marks, which differ in shape as well as in colour.
var (
	disc     = draw.GlyphStyle{Color: figure.Blue, Radius: 2.2, Shape: draw.CircleGlyph{}}
	triangle = draw.GlyphStyle{Color: figure.Orange, Radius: 2.8, Shape: draw.PyramidGlyph{}}
	square   = draw.GlyphStyle{Color: figure.Green, Radius: 2.4, Shape: draw.SquareGlyph{}}
	cross    = draw.GlyphStyle{Color: figure.Black, Radius: 2.4, Shape: draw.PlusGlyph{}}
	hoop     = draw.GlyphStyle{Color: figure.Black, Radius: 2, Shape: draw.RingGlyph{}}
	ring     = draw.GlyphStyle{Color: figure.Grey, Radius: 1.3, Shape: draw.RingGlyph{}}
)

// The bounds and the worst ratios look the same in every figure.
var (
	betaBoundKey = figure.Key{Label: "6 − 1/(β+1)", Line: figure.Line(figure.Black, 0.7, 1, 1.5), Mark: cross}
	bestBoundKey = figure.Key{Label: "best bound", Line: figure.Line(figure.Green, 0.8, 4, 2), Mark: square}
	floorKey     = figure.Key{Label: "worst known", Line: figure.Line(figure.Grey, 0.8), Mark: hoop}
	worstKey     = figure.Key{Label: "worst measured", Line: figure.Line(figure.Orange, 1), Mark: triangle}
)

// bins groups records by a number. Neighbouring values share a bin if their labels would not fit.
func bins(records []record, by string) []bin {
	groups := slices.DeleteFunc(groupBy(records, by), func(g group) bool { return g.key[0] == "" })
	name := func(g group) string { return strconv.FormatFloat(parse(g.key[0]), 'g', 5, 64) }
	for size := 1; ; size++ {
		var all []bin
		widest := 0
		for chunk := range slices.Chunk(groups, size) {
			b := bin{label: name(chunk[0])}
			if len(chunk) > 1 {
				b.label += dash + name(last(chunk))
			}
			for _, g := range chunk {
				b.records = append(b.records, g.records...)
			}
			all, widest = append(all, b), max(widest, utf8.RuneCountInString(b.label), 2)
		}
		const lettersOnAxis = 48
		if len(all)*(widest+1) <= lettersOnAxis || len(all) <= 1 {
			return all
		}
	}
}

// datasetBins returns the first datasets; the tables have them all.
func datasetBins(records []record) (all []bin) {
	const most = 20
	for _, g := range groupBy(records, "dataset") {
		if len(all) < most {
			all = append(all, bin{figure.Label(g.key[0], 16), g.records})
		} else {
			all[most-1] = bin{"the others", slices.Concat(all[most-1].records, g.records)}
		}
	}
	return all
}

// logTicks gives an axis a logarithmic scale, with ticks at the powers of ten.
func logTicks(a *plot.Axis) {
	var ticks plot.ConstantTicks
	for power := int(math.Floor(math.Log10(a.Min))); len(ticks) < 2 || last(ticks).Value < a.Max; power++ {
		value := math.Pow10(power)
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 64)})
	}
	a.Scale, a.Tick.Marker, a.Min, a.Max = plot.LogScale{}, ticks, ticks[0].Value, last(ticks).Value
}

package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"pliable/experiments/results"
	"pliable/internal/figure"
	"pliable/internal/files/store"
	"pliable/plots/internal/tabular"
)

func atlasReport(folder string) (*report, error) {
	rows, err := results.ReadAtlas(folder)
	if err != nil {
		return nil, err
	}
	isIncomplete := func(r results.AtlasRow) bool {
		return slices.Contains([]results.Number{r.K, r.Lambda, r.Beta, r.Ratio, r.Floor}, "")
	}
	if len(rows) == 0 || slices.ContainsFunc(rows, isIncomplete) {
		return nil, fmt.Errorf("%s has no rows, or one without its k, lambda, beta, ratio and floor",
			filepath.Join(folder, store.AtlasFile))
	}
	list := tabular.Table{
		Name: "atlas", Header: []string{"k", "λ", "β", "ratio", "floor", "bound by β", "best bound", "origin"},
		Caption: "The worst certified ratio of WGMV's cost to the optimum that was found at each k and λ. The " +
			"floor is the ratio that the best known construction approaches as it grows.",
	}
	r := &report{Title: "The worst-case atlas of WGMV", Gallery: "The gadgets"}
	cells, above := map[[2]results.Number]string{}, 0
	for _, row := range rows {
		list.Rows = append(list.Rows, []string{
			string(row.K), string(row.Lambda), string(row.Beta), fixed(row.Ratio, 3), fixed(row.Floor, 3),
			fixed(row.BoundBeta, 2), fixed(row.BoundBest, 2), string(row.Origin),
		})
		at := [2]results.Number{row.K, row.Lambda}
		cells[at] = fixed(row.Ratio, 2)
		if isAboveFloor(row) {
			cells[at], above = "†"+cells[at], above+1
		}
		// The cells with the bound 2 all have the same gadget, a star, so at most one of them is drawn.
		isNew := row.BoundBest != "2" || len(r.Drawings) == 0
		if c := readCertificate(folder, store.Beside(row.Graph, store.GadgetFile)); c != nil && isNew {
			caption := fmt.Sprintf("The instance for k = %s and λ = %s in small. At its full size it has the ratio %s.",
				row.K, row.Lambda, fixed(row.Ratio, 3))
			name := "gadget_" + store.Slug(fmt.Sprintf("k%s lambda%s", row.K, row.Lambda))
			r.Drawings = append(r.Drawings, &picture{Name: name, Caption: caption, Figure: covers(c, "")})
		}
	}
	worst := slices.MaxFunc(rows,
		func(a, b results.AtlasRow) int { return cmp.Compare(a.Ratio.Float(), b.Ratio.Float()) })
	r.Summary = []string{
		fmt.Sprintf("The worst certified ratio is %s, at k = %s and λ = %s.",
			fixed(worst.Ratio, 3), worst.K, worst.Lambda),
		fmt.Sprintf("In %d of %d cells, the instance is above the floor: the ratio that the best known construction "+
			"approaches as it grows.", above, len(rows)),
	}
	r.Instances, r.Pictures = list, []*picture{heatMap(rows), atlasByBeta(rows)}
	const aboutGrid = "The worst certified ratio of WGMV's cost to the optimum that was found at each k and λ. " +
		"Those marked † are above the floor."
	r.Tables = []tabular.Table{grid("atlas_grid", aboutGrid, cells), list}
	return r, nil
}

func isAboveFloor(r results.AtlasRow) bool { return r.Ratio.Float() > r.Floor.Float() }

// heatCells draws each cell in a shade that darkens with its ratio.
type heatCells struct {
	rows        []results.AtlasRow
	ks, lambdas []results.Number
}

func (t heatCells) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for _, r := range t.rows {
		i, j := float64(slices.Index(t.ks, r.K)), float64(slices.Index(t.lambdas, r.Lambda))
		box := vg.Rectangle{
			Min: vg.Point{X: x(i - 0.47), Y: y(j - 0.46)}, Max: vg.Point{X: x(i + 0.47), Y: y(j + 0.46)},
		}
		const palest, darkest = 1.5, 5.0 // ratios
		dark := min(1, max(0, (r.Ratio.Float()-palest)/(darkest-palest)))
		c.SetColor(color.RGBA{uint8(245 - 240*dark), uint8(250 - 185*dark), uint8(255 - 125*dark), 0xff})
		c.Fill(box.Path())
		style := figure.Text(min(7.5, box.Size().X/2.6, box.Size().Y))
		if dark > 0.55 {
			style.Color = figure.White
		}
		c.FillText(style, vg.Point{X: x(i), Y: y(j)}, fixed(r.Ratio, 2))
		if isAboveFloor(r) {
			c.StrokeLines(figure.Line(figure.Black, 0.9),
				[]vg.Point{box.Min, {X: box.Max.X, Y: box.Min.Y}, box.Max, {X: box.Min.X, Y: box.Max.Y}, box.Min})
		}
	}
}

// spacedLabels returns a place for each key, and names as many as have room.
func spacedLabels(keys []results.Number) []bin {
	places := make([]bin, len(keys))
	for i := 0; i < len(keys); i += 1 + len(keys)/16 {
		places[i].label = string(keys[i])
	}
	return places
}

func heatMap(rows []results.AtlasRow) *picture {
	t := heatCells{rows: rows}
	for _, r := range rows {
		t.ks, t.lambdas = append(t.ks, r.K), append(t.lambdas, r.Lambda)
	}
	t.ks, t.lambdas = sortedKeys(t.ks), sortedKeys(t.lambdas)
	p := figure.NewPlot("k", "λ")
	p.Add(t)
	nominal(&p.X, spacedLabels(t.ks))
	nominal(&p.Y, spacedLabels(t.lambdas))
	frame := figure.Key{
		Label: "above the floor", Mark: draw.GlyphStyle{Color: figure.Black, Radius: 4, Shape: draw.SquareGlyph{}},
	}
	var keys []figure.Key
	if slices.ContainsFunc(rows, isAboveFloor) {
		keys = append(keys, frame)
	}
	height := 55 + min(200, 18*vg.Length(len(t.lambdas)))
	return chart("atlas", "The worst certified ratio at each k and λ.", p, height, keys...)
}

func atlasByBeta(rows []results.AtlasRow) *picture {
	p := figure.NewPlot("β", "WGMV / OPT")
	p.Add(gridLines(false))
	var betas []results.Number
	for _, r := range rows {
		betas = append(betas, r.Beta)
	}
	betas = sortedKeys(betas)
	var found plotter.XYs
	var most [3]plotter.XYs
	for i, beta := range betas {
		for j := range most {
			most[j] = append(most[j], plotter.XY{X: float64(i), Y: 1})
		}
		for _, r := range rows {
			for j, x := range []results.Number{r.BoundBeta, r.BoundBest, r.Floor} {
				if r.Beta == beta && x != "" {
					most[j][i].Y = max(most[j][i].Y, x.Float())
				}
			}
			if r.Beta == beta {
				found = append(found, plotter.XY{X: float64(i), Y: r.Ratio.Float()})
			}
		}
	}
	keys := slices.Concat(
		addSeries(p, betaBoundKey, most[0]),
		addSeries(p, bestBoundKey, most[1]),
		addSeries(p, figure.Key{Label: "floor", Line: figure.Line(figure.Blue, 1), Mark: disc}, most[2]),
		addSeries(p, figure.Key{Label: "cell", Mark: triangle}, found))
	p.Y.Min = 1
	ticksOf(&p.Y, fineSteps)
	nominal(&p.X, spacedLabels(betas))
	caption := "Each cell’s worst certified ratio against β, with the highest floor and the weakest bounds " +
		"of the cells of that β."
	return chart("atlas_by_beta", caption, p, plotHeight, keys...)
}

func sortedKeys(keys []results.Number) []results.Number {
	keys = slices.Clone(keys)
	slices.SortFunc(keys,
		func(a, b results.Number) int { return cmp.Or(cmp.Compare(a.Float(), b.Float()), cmp.Compare(a, b)) })
	return slices.Compact(keys)
}

// grid lays cells out with k down and λ across.
func grid(name, caption string, cells map[[2]results.Number]string) tabular.Table {
	var ks, lambdas []results.Number
	for at := range cells {
		ks, lambdas = append(ks, at[0]), append(lambdas, at[1])
	}
	ks, lambdas = sortedKeys(ks), sortedKeys(lambdas)
	t := tabular.Table{
		Name: name, Caption: caption, Header: []string{"k"},
		Groups: []tabular.Group{{Span: 1}, {Title: "λ", Span: len(lambdas)}},
	}
	for _, lambda := range lambdas {
		t.Header = append(t.Header, string(lambda))
	}
	for _, k := range ks {
		row := []string{string(k)}
		for _, lambda := range lambdas {
			row = append(row, cells[[2]results.Number{k, lambda}])
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

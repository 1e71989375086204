package figure

import (
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdf is a canvas with a Unicode font. gonum's own has only Windows-1252, and so
// no λ or β. It has one typeface and opaque colours, which is all that the style uses.
type pdf struct {
	doc           *fpdf.Fpdf
	width, height vg.Length
}

func newPDF(width, height vg.Length) *pdf {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.SetCatalogSort(true) // with fixed dates, equal figures are equal files
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.AddUTF8FontFromBytes("sans", "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	doc.TransformBegin()
	return &pdf{doc, width, height}
}

func (p *pdf) Size() (width, height vg.Length) { return p.width, p.height }

func (p *pdf) SetLineWidth(w vg.Length) { p.doc.SetLineWidth(w.Points()) }

func (p *pdf) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, length := range pattern {
		dashes[i] = length.Points()
	}
	p.doc.SetDashPattern(dashes, offset.Points())
}

func (p *pdf) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	rgb := color.NRGBAModel.Convert(c).(color.NRGBA)
	for _, set := range []func(r, g, b int){p.doc.SetDrawColor, p.doc.SetFillColor, p.doc.SetTextColor} {
		set(int(rgb.R), int(rgb.G), int(rgb.B))
	}
}

func (p *pdf) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	p.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (p *pdf) Translate(by vg.Point) {
	p.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (p *pdf) Scale(x, y float64) { p.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (p *pdf) Push() { p.doc.TransformBegin() }

func (p *pdf) Pop() { p.doc.TransformEnd() }

func (p *pdf) Stroke(path vg.Path) { p.trace(path, "D") }

func (p *pdf) Fill(path vg.Path) { p.trace(path, "F") }

// at undoes fpdf's turning of the page upside down.
func (p *pdf) at(point vg.Point) (x, y float64) {
	return point.X.Points(), (p.height - point.Y).Points()
}

// trace takes lines and arcs; this package draws its curves as lines.
func (p *pdf) trace(path vg.Path, style string) {
	for i, part := range path {
		switch part.Type {
		case vg.MoveComp:
			p.doc.MoveTo(p.at(part.Pos))
		case vg.CloseComp:
			p.doc.ClosePath()
		case vg.ArcComp:
			const steps = 24
			for step := range steps + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(step)/steps)
				point := part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius))
				if i+step == 0 {
					p.doc.MoveTo(p.at(point))
				}
				p.doc.LineTo(p.at(point))
			}
		default:
			p.doc.LineTo(p.at(part.Pos))
		}
	}
	p.doc.DrawPath(style)
}

func (p *pdf) FillString(face font.Face, point vg.Point, text string) {
	p.doc.SetFont("sans", "", face.Font.Size.Points())
	x, y := p.at(point)
	p.doc.Text(x, y, text)
}

func (p *pdf) DrawImage(vg.Rectangle, image.Image) { p.doc.SetErrorf("a figure holds no images") }

func (p *pdf) WriteTo(w io.Writer) (int64, error) {
	p.doc.TransformEnd()
	return 0, p.doc.Output(w)
}

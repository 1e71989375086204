package figure

import (
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
// No figure relies on them alone: shapes and dashes say the same.
var (
	Black  = color.Gray{0x20}
	Grey   = color.Gray{0x80}
	Light  = color.Gray{0xdd}
	White  = color.Gray{0xff}
	Blue   = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	Sky    = color.RGBA{0xbb, 0xe1, 0xf6, 0xff}
	Orange = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	Green  = color.RGBA{0x00, 0x9e, 0x73, 0xff}
)

// Ramp has colours for values in order. They go from dark to light, as those of viridis do.
var Ramp = []color.Color{
	color.RGBA{0x44, 0x01, 0x54, 0xff}, color.RGBA{0x41, 0x44, 0x87, 0xff}, color.RGBA{0x2a, 0x78, 0x8e, 0xff},
	color.RGBA{0x1f, 0xa1, 0x87, 0xff}, color.RGBA{0x5c, 0xb8, 0x4a, 0xff}, color.RGBA{0xb0, 0xb5, 0x1c, 0xff},
	color.RGBA{0xf0, 0xa0, 0x10, 0xff},
}

// Text returns the style of text that is centred on its point.
func Text(size vg.Length) text.Style {
	return text.Style{
		Color: Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: text.XCenter, YAlign: text.YCenter, Handler: plot.DefaultTextHandler,
	}
}

// Line returns the style of a line.
func Line(c color.Color, width vg.Length, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width, Dashes: dashes}
}

// Label shortens a user's name, and replaces what the font cannot show.
func Label[Name ~string](name Name, most int) string {
	face := font.DefaultCache.Lookup(Text(8).Font, 8).Face
	runes := []rune(strings.Map(func(r rune) rune {
		if glyph, _ := face.GlyphIndex(nil, r); glyph == 0 || r > 0xffff || !unicode.IsGraphic(r) {
			return '?'
		}
		return r
	}, string(name)))
	if len(runes) > most {
		runes = append(runes[:most-1], '…')
	}
	return string(runes)
}

// NewPlot returns an empty plot with labelled axes.
func NewPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = Text(8.5).Font, Text(7.5).Font
		axis.LineStyle, axis.Tick.LineStyle, axis.Tick.Length = Line(Black, 0.5), Line(Black, 0.5), 3
		axis.Padding, axis.Label.Padding = 3, 3
	}
	return p
}

// A Key is an entry of a legend: a line, a mark, or both.
type Key struct {
	Label string
	Line  draw.LineStyle
	Mark  draw.GlyphStyle
}

// Legend draws keys in lines at the top of c, and returns what is left of it.
func Legend(c draw.Canvas, keys ...Key) draw.Canvas {
	style := Text(7.5)
	style.XAlign = text.XLeft
	x, y := c.Min.X, c.Max.Y-5
	for _, key := range keys {
		sample := vg.Length(7)
		if key.Line.Width > 0 {
			sample = 16
		}
		width := sample + 3 + style.Width(key.Label)
		if x > c.Min.X && x+width > c.Max.X {
			x, y = c.Min.X, y-10
		}
		if key.Line.Width > 0 {
			c.StrokeLine2(key.Line, x, y, x+sample, y)
		}
		c.DrawGlyph(key.Mark, vg.Point{X: x + sample/2, Y: y})
		c.FillText(style, vg.Point{X: x + sample + 3, Y: y}, key.Label)
		x += width + 9
	}
	if len(keys) > 0 {
		c.Max.Y = y - 9
	}
	return c
}

// Of returns a plot as a figure of a column's width.
func Of(p *plot.Plot, height vg.Length, keys ...Key) Figure {
	return Figure{Column, height, func(c draw.Canvas) { p.Draw(Legend(c, keys...)) }}
}

// Disc draws a node.
func Disc(c draw.Canvas, at vg.Point, radius vg.Length, fill color.Color) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: Black, Radius: radius + 0.4, Shape: draw.CircleGlyph{}}, at)
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: fill, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

// Tag writes text on a white ground, as on a line.
func Tag(c draw.Canvas, style text.Style, at vg.Point, label string) {
	half := vg.Point{X: style.Width(label)/2 + 0.5, Y: style.Font.Size * 0.45}
	c.SetColor(White)
	c.Fill(vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}.Path())
	c.FillText(style, at.Add(vg.Point{Y: style.Font.Size * 0.1}), label) // digits have no descenders
}

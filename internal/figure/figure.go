// Package figure holds what all pictures share: one style, and the writing of
// PDF, SVG and PNG.
package figure

import (
	"bytes"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"pliable/internal/files"
)

// Formats are the extensions that a figure can have.
var Formats = []string{".pdf", ".svg", ".png"}

// The widths of a column and of a page of a two-column paper.
const (
	Column = 3.4 * vg.Inch
	Page   = 7 * vg.Inch
)

// A Figure can be drawn any number of times.
type Figure struct {
	Width, Height vg.Length
	Draw          func(draw.Canvas)
}

// CheckName refuses a file name, other than "", of no known format.
func CheckName(path string) error {
	if path != "" && !slices.Contains(Formats, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("cannot draw to %s; the name must end in .pdf, .svg or .png", path)
	}
	return nil
}

// Encode returns the figure in one of the Formats.
func (f Figure) Encode(format string) ([]byte, error) {
	var canvas interface {
		vg.CanvasSizer
		io.WriterTo
	}
	switch format {
	case ".pdf":
		canvas = newPDF(f.Width, f.Height)
	case ".svg":
		canvas = &svg{Canvas: vgsvg.New(f.Width, f.Height)}
	default:
		canvas = raster{vgimg.NewWith(vgimg.UseWH(f.Width, f.Height), vgimg.UseDPI(300))}
	}
	c := draw.New(canvas)
	if _, white := canvas.(raster); !white { // an image starts so, and filling it is a fifth of the work
		c.SetColor(White)
		c.Fill(c.Path())
	}
	f.Draw(draw.Crop(c, 2, -3, 2, -3))
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	return out.Bytes(), err
}

// A raster is written as PNG at the fastest compression. The usual one takes longer than all the drawing.
type raster struct{ *vgimg.Canvas }

func (r raster) WriteTo(w io.Writer) (int64, error) {
	var out bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, r.Image()); err != nil {
		return 0, err
	}
	return out.WriteTo(w)
}

// Save writes the figure in the format that the name gives.
func (f Figure) Save(path string) error {
	if err := CheckName(path); err != nil {
		return err
	}
	data, err := f.Encode(strings.ToLower(filepath.Ext(path)))
	if err != nil {
		return err
	}
	return files.WriteOutput(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

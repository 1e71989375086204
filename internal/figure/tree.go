package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Branch is a node of a rooted tree, with the edge to its parent.
type Branch struct {
	Parent      int // an earlier branch, or -1
	Name, Label string
	Black       bool
	Line        draw.LineStyle
}

// A Tree has a title, and its branches.
type Tree struct {
	Title    string
	Branches []Branch
}

// places returns each branch's column and depth, and how many there are of each.
func (t Tree) places() (at [][2]float64, columns, depth float64) {
	children, at := make([][]int, len(t.Branches)), make([][2]float64, len(t.Branches))
	for i := 1; i < len(t.Branches); i++ {
		children[t.Branches[i].Parent] = append(children[t.Branches[i].Parent], i)
	}
	var place func(i int, level float64)
	place = func(i int, level float64) {
		for _, child := range children[i] {
			place(child, level+1)
		}
		if below := children[i]; len(below) > 0 {
			at[i] = [2]float64{(at[below[0]][0] + at[below[len(below)-1]][0]) / 2, level}
		} else {
			at[i], columns, depth = [2]float64{columns + 0.5, level}, columns+1, max(depth, level)
		}
	}
	place(0, 0)
	return at, columns, depth
}

// Trees draws trees side by side, with the root on top.
func Trees(keys []Key, trees ...Tree) Figure {
	_, columns, depth := trees[0].places()
	width := min(30*vg.Inch, max(Page, vg.Length(columns)*26*vg.Length(len(trees))))
	return Figure{width, min(20*vg.Inch, max(130, 60+26*vg.Length(depth))), func(c draw.Canvas) {
		c = Legend(c, keys...)
		for i, t := range trees {
			t.draw(draw.Tiles{Rows: 1, Cols: len(trees), PadX: 14}.At(c, i, 0))
		}
	}}
}

func (t Tree) draw(c draw.Canvas) {
	c.FillText(Text(9), vg.Point{X: c.Center().X, Y: c.Max.Y - 5}, t.Title)
	c = draw.Crop(c, 0, -8, 8, -24)
	places, columns, depth := t.places()
	at := func(i int) vg.Point {
		return vg.Point{X: c.X(places[i][0] / columns), Y: c.Y(1 - places[i][1]/max(1, depth))}
	}
	above := func(i int, share float64) vg.Point {
		return at(i).Add(vg.Point{Y: c.Size().Y * vg.Length(share/depth)})
	}
	for i, b := range t.Branches[1:] {
		c.StrokeLines(b.Line, []vg.Point{at(i + 1), above(i+1, 0.7), at(b.Parent)})
	}
	name := Text(6)
	name.XAlign, name.Color = draw.XLeft, Grey
	for i, b := range t.Branches {
		if i > 0 {
			Tag(c, Text(7), above(i, 0.42), b.Label)
		}
		fill := White
		if b.Black {
			fill = Black
		}
		Disc(c, at(i), 3, fill)
		c.FillText(name, at(i).Add(vg.Point{X: 4, Y: 3.5}), b.Name)
	}
}

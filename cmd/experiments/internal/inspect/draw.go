package inspect

import (
	"errors"
	"fmt"
	"strconv"

	"gonum.org/v1/plot/vg/draw"

	"pliable/internal/figure"
)

// Draw draws the witness family beside its shortcut tree.
func (r *Report) Draw(path string) error {
	if r.tree == nil {
		return errors.New("there is no witness tree to draw")
	}
	plain, heavy, bad := figure.Line(figure.Grey, 0.7), figure.Line(figure.Blue, 2), figure.Line(figure.Orange, 2, 3, 1.5)
	whole := figure.Tree{Title: fmt.Sprintf("Witness family of iteration %d: weight %d on %d cores", r.chosen+1,
		r.tree.Weight(), len(r.tree.Cores))}
	for i, n := range r.tree.Nodes {
		whole.Branches = append(whole.Branches, figure.Branch{
			Parent: n.Parent, Name: fmt.Sprint("S", i), Label: strconv.Itoa(n.Weight), Black: n.Black, Line: plain,
		})
	}
	inBadPair := map[int]bool{}
	for _, pair := range r.tree.BadPairs {
		inBadPair[pair[0]], inBadPair[pair[1]] = true, true
	}
	short, place := figure.Tree{Title: "Shortcut tree", Branches: whole.Branches[:1:1]}, map[int]int{}
	for i, e := range r.tree.Edges {
		b := whole.Branches[e.Lower]
		b.Parent, b.Label = place[e.Upper], strconv.Itoa(e.Weight)
		if e.Case != "" {
			b.Label, b.Line = b.Label+" ("+e.Case+")", heavy
		}
		if inBadPair[i] {
			b.Line = bad
		}
		for _, node := range append([]int{e.Lower}, e.Chain...) {
			whole.Branches[node].Line = b.Line
		}
		place[e.Lower], short.Branches = len(short.Branches), append(short.Branches, b)
	}
	return figure.Trees([]figure.Key{
		{Label: "owns a core", Mark: draw.GlyphStyle{Color: figure.Black, Radius: 3, Shape: draw.CircleGlyph{}}},
		{Label: "owns none", Mark: draw.GlyphStyle{Color: figure.Black, Radius: 3, Shape: draw.RingGlyph{}}},
		{Label: "heavy chain (its case in Lemma 17)", Line: heavy},
		{Label: "bad pair", Line: bad}, {Label: "Numbers are weights."},
	}, whole, short).Save(path)
}

package inspect

import (
	"context"
	"io"
	"slices"

	"pliable/family"
	"pliable/internal/families/familyfile"
	"pliable/internal/files"
)

// WriteClosure stores sets as an explicit family on in's nodes, with links on which
// Lemma 6's quantity is a true ratio. The links of the minimal cover cost 1000 for
// each core that they cover. If some node is in no set, a link from each core to
// it costs 1001, and those alone are a cover.
func WriteClosure(ctx context.Context, path string, in *family.Instance, sets []family.Set, cover []int) error {
	const unit = 1000
	_, cores := in.Residual(ctx)
	priced := &family.Instance{Nodes: in.Nodes}
	for _, i := range cover {
		l, cost := in.Links[i], int64(0)
		for _, core := range cores {
			if l.Covers(core) {
				cost += unit
			}
		}
		priced.Links = append(priced.Links, family.Link{U: l.U, V: l.V, Cost: cost})
	}
	inside := slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...))))
	if outside := family.Set(inside).Complement(len(in.Nodes)); len(outside) > 0 {
		for _, core := range cores {
			priced.Links = append(priced.Links, family.Link{U: core[0], V: outside[0], Cost: unit + 1})
		}
	}
	return files.WriteOutput(path, func(w io.Writer) error { return familyfile.Encode(w, priced, sets) })
}

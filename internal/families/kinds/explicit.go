package kinds

import (
	"context"
	"errors"

	"pliable/certificate"
	"pliable/family"
)

var explicit = Kind{
	Name:  certificate.Explicit,
	About: "a list of sets from a JSON file",
	Build: func(_ context.Context, from Source) (family.Family, error) {
		sets, listed := from.Sets()
		if !listed {
			return nil, errors.New(`an explicit family needs a JSON file with "nodes" and "sets"`)
		}
		return family.NewExplicit(sets), nil
	},
	Restore: func(_ int, stated *certificate.Family) family.Family {
		sets := make([]family.Set, len(stated.Sets))
		for i, s := range stated.Sets {
			sets[i] = s
		}
		return family.NewExplicit(sets)
	},
	view: viewOf(func(f *family.Explicit) View {
		return View{State: func() (stated certificate.Family) {
			for s := range f.Sets(context.Background()) {
				stated.Sets = append(stated.Sets, append([]int{}, s...))
			}
			return stated
		}}
	}),
}

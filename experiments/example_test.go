package experiments_test

import (
	"context"
	"fmt"
	"iter"
	"log"

	"pliable/experiments"
	"pliable/family"
)

// stretches is the family of the runs of 2 or 3 neighbours on a line of so many nodes.
type stretches int

func (stretches) Contains(s family.Set) bool {
	return (len(s) == 2 || len(s) == 3) && s[len(s)-1]-s[0] == len(s)-1
}

func (n stretches) Sets(context.Context) iter.Seq[family.Set] {
	return func(yield func(family.Set) bool) {
		for v := range int(n) - 1 {
			if !yield(family.Set{v, v + 1}) || v+2 < int(n) && !yield(family.Set{v, v + 1, v + 2}) {
				return
			}
		}
	}
}

// A family of one's own needs two methods. It gets the same proofs, and the bound of its class.
func Example_ownFamily() {
	in := &family.Instance{Nodes: []string{"a", "b", "c", "d", "e", "f"}, Family: stretches(6)}
	for u := range in.Nodes {
		for v := range u {
			in.Links = append(in.Links, family.Link{U: u, V: v, Cost: int64(2 + u*v%5)})
		}
	}
	result, err := experiments.Compare(context.Background(), in, experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Row.WGMVCost, result.Row.ILPOpt, result.Certificate.Verify())
	// Output: 4 4 <nil>
}

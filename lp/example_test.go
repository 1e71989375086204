package lp_test

import (
	"context"
	"fmt"
	"log"

	"pliable/family"
	"pliable/lp"
)

func ExampleSolver() {
	ctx := context.Background()
	triangle := &family.Instance{
		Nodes:  []string{"a", "b", "c"},
		Links:  []family.Link{{U: 0, V: 1, Cost: 1}, {U: 1, V: 2, Cost: 1}, {U: 0, V: 2, Cost: 1}},
		Family: family.SmallCuts{N: 3, K: 1},
	}
	solver := lp.NewSolver(ctx, triangle, nil, []int{0, 1, 2})
	pair, err := solver.Lazy(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("LP", pair.Value, "ILP", solver.Integer(ctx, nil).Upper)
	solver.Close()
	// Output: LP 3/2 ILP 2
}

package primaldual_test

import (
	"context"
	"fmt"
	"log"

	"pliable/family"
	"pliable/primaldual"
)

func ExampleSolve() {
	in := &family.Instance{
		Nodes:  []string{"s", "middle", "t"},
		Links:  []family.Link{{U: 0, V: 1, Cost: 2}, {U: 1, V: 2, Cost: 2}, {U: 0, V: 2, Cost: 5}},
		Family: family.SteinerForest{N: 3, Pairs: [][2]int{{0, 2}}},
	}
	solution, err := primaldual.Solve(context.Background(), in)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("links", solution.Cover, "cost", in.Cost(solution.Cover), "dual", solution.DualValue.RatString())
	// Output: links [0 1] cost 4 dual 4
}

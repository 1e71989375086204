package family_test

import (
	"context"
	"fmt"

	"pliable/family"
)

func ExampleSmallCuts() {
	path := family.SmallCuts{N: 3, K: 2, Edges: []family.Edge{{U: 0, V: 1, Capacity: 1}, {U: 1, V: 2, Capacity: 2}}}
	fmt.Println("λ =", path.Lambda(context.Background()))
	fmt.Println("cores:", path.Cores(context.Background(), nil))
	// Output:
	// λ = 1
	// cores: [[0] [1 2]]
}

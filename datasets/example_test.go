package datasets_test

import (
	"context"
	"fmt"
	"log"

	"pliable/datasets"
)

func ExampleLoad() {
	in, err := datasets.Load(context.Background(), "grid:rows=2,columns=3", datasets.Options{K: "+1", Links: "new"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(in.Nodes), "nodes and", len(in.Links), "links, priced by", in.CostModel)
	// Output: 6 nodes and 8 links, priced by distance
}

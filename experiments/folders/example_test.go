package folders_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"pliable/experiments/folders"
	"pliable/experiments/pipeline"
)

func ExampleOpen() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	settings := pipeline.Settings{"k": "3", "costs": "unit", "ties": "first,spread"}
	options := pipeline.Options{Out: dir, Data: []string{"cycle:n=6"}, Settings: settings}
	if _, err := pipeline.Run(context.Background(), "small-cuts", options); err != nil {
		log.Fatal(err)
	}

	contents, err := folders.Open(context.Background(), dir)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range contents.Rows {
		fmt.Println(row.Ties, row.WGMVCost, row.ILPOpt)
	}
	// Output:
	// first 5 3
	// spread 3 3
}

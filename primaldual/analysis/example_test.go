package analysis_test

import (
	"context"
	"fmt"
	"log"

	"pliable/datasets"
	"pliable/primaldual/analysis"
)

func ExampleClassify() {
	ctx := context.Background()
	in, err := datasets.Load(ctx, "spider:legs=3", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	class := analysis.Classify(ctx, in.Instance)
	fmt.Println(class.Uncrossable.Answer, class.GammaPliable.Answer, class.Beta, class.Ratio())
	// Output: no yes 3 5/1
}

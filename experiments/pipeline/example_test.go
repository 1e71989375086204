package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/experiments/pipeline"
	"pliable/family"
)

// scratch returns a new folder, and a function that deletes it.
func scratch() (dir string, remove func()) {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	return dir, func() { _ = os.RemoveAll(dir) }
}

func ExampleRun() {
	out, remove := scratch()
	defer remove()

	everyLink := func(_ context.Context, in *family.Instance) ([]int, error) {
		return family.Set{}.Complement(len(in.Links)), nil
	}
	run, err := pipeline.Run(context.Background(), "small-cuts", pipeline.Options{
		Out: out, Data: []string{"cycle:n=6"}, Settings: pipeline.Settings{"k": "+1", "costs": "unit"},
		Functions: []experiments.Algorithm{{Name: "mine", Cover: everyLink}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(run.Rows[0].Label(), "has the optimum", run.Rows[0].ILPOpt)
	for _, a := range run.Algorithms {
		fmt.Println(a.Algorithm, "pays", a.Cost)
	}
	// Output:
	// cycle:n=6 k=3 has the optimum 3
	// wgmv pays 5
	// mine pays 15
}

// runRing fills a folder with the rows of a ring of six nodes.
func runRing(out, k string) {
	options := pipeline.Options{Out: out, Data: []string{"cycle:n=6"}, Settings: pipeline.Settings{"k": k}}
	if _, err := pipeline.Run(context.Background(), "small-cuts", options); err != nil {
		log.Fatal(err)
	}
}

func ExampleMerge() {
	dir, remove := scratch()
	defer remove()
	mine, yours := filepath.Join(dir, "mine"), filepath.Join(dir, "yours")
	runRing(mine, "3,4")
	runRing(yours, "4,5")

	ours, err := pipeline.Merge(context.Background(), []string{mine, yours}, pipeline.Options{Out: dir + "/ours"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(ours.Rows), "rows;", ours.Repeated, "was in both")
	// Output: 3 rows; 1 was in both
}

func ExampleVerify() {
	dir, remove := scratch()
	defer remove()
	runRing(dir, "3,4")

	verdict, err := pipeline.Verify(context.Background(), dir, certificate.Checker{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Claims[0])
	// Output: Verified: 2 rows match their certificates, and the summaries match the rows. They are the rows of the plan.
}

func ExampleSolver() {
	solver := pipeline.Solver{Settings: pipeline.Settings{"k": "3", "costs": "unit"}}
	defer solver.Close()
	found, err := solver.Solve(context.Background(), "cycle:n=6")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Row.CostModel, found.Row.Seed, found.Row.WGMVCost, found.Row.ILPOpt)
	// Output: unit 1 5 3
}

func ExampleHunt() {
	out, remove := scratch()
	defer remove()

	search := pipeline.Search{Source: "cycle:n=5", Maximize: "gap", Evaluations: 20}
	find, err := pipeline.Hunt(context.Background(), search, pipeline.Options{Out: out, Jobs: 1})
	if err != nil {
		log.Fatal(err)
	}
	proof, err := certificate.Read(filepath.Join(find.Folder, "certificate.json.gz"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("The optimum is above the LP's:", proof.Values().Opt.Cmp(proof.Values().LP) > 0)
	// Output: The optimum is above the LP's: true
}

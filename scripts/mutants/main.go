// Mutants changes the code in one small way at a time, and lists the changes that no test notices.
// Run it from the module's root, by `make mutants`.
//
//	mutants -refusals
//
// switches off each refusal of the checker in turn, and fails unless every one is noticed.
//
//	mutants [-seed N] [-sample N] [-least PERCENT] [-tests PACKAGES] [FOLDER|FILE...]
//
// swaps a seeded sample of operators, by default in the code that computes what we print above the rows.
//
// All the changes are put behind one switch in an overlay of the sources, so the tests are compiled
// once and no file is changed. These are the mutant schemata of Untch, Offutt and Harrold.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
)

// aboveTheRows are the statistics, tables, findings, figures, pooling and folders, and what a hunt reports.
// Of plots it leaves out the drawings of networks.
var aboveTheRows = strings.Fields(`internal/number/stats internal/files/store experiments/results
	experiments/internal/folder experiments/internal/verify experiments/internal/runner/carry.go
	experiments/internal/runner/keeps.go experiments/internal/hunt/summary.go experiments/internal/hunt/verify.go plots plots/internal/tabular -plots/network.go -plots/routes.go`)

func main() {
	log.SetFlags(0)
	ofChecker := flag.Bool("refusals", false, "switch off the checker's refusals, in place of swapping operators")
	seed := flag.Uint64("seed", 1, "of the sample")
	sample := flag.Int("sample", 100, "how many operators to swap")
	least := flag.Float64("least", 85, "the percentage that must be noticed")
	tests := flag.String("tests", "./...", "the packages whose tests are run, with commas between")
	flag.Parse()
	var err error
	if *ofChecker {
		err = tryRefusals()
	} else {
		err = tryOperators(flag.Args(), strings.Split(*tests, ","), *seed, *sample, *least)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func tryRefusals() error {
	const folder, quickTests = "certificate", "^TestRefus"
	all, err := find([]string{folder}, refusals)
	if err != nil {
		return err
	}
	unnoticed, err := try(all, []string{"./" + folder}, quickTests)
	if err != nil {
		return err
	}
	if unnoticed > 0 {
		return fmt.Errorf("%d of %d refusals are not tested", unnoticed, len(all))
	}
	fmt.Printf("Each of the %d refusals has a test that fails without it.\n", len(all))
	return nil
}

func tryOperators(targets, tests []string, seed uint64, sample int, least float64) error {
	if len(targets) == 0 {
		targets = aboveTheRows
	}
	random := rand.New(rand.NewPCG(seed, 0))
	all, err := find(targets, func(f file) ([]mutant, error) { return operators(f, random), nil })
	if err != nil {
		return err
	}
	var chosen []mutant
	for _, i := range slices.Sorted(slices.Values(random.Perm(len(all))[:min(max(1, sample), len(all))])) {
		chosen = append(chosen, all[i])
	}
	unnoticed, err := try(chosen, tests, "")
	if err != nil {
		return err
	}
	noticed := len(chosen) - unnoticed
	share := 100 * float64(noticed) / float64(len(chosen))
	fmt.Printf("The tests notice %d of %d swaps (%.0f%%), drawn from %d operators with the seed %d.\n",
		noticed, len(chosen), share, len(all), seed)
	if share < least {
		return fmt.Errorf("that is below %g%%", least)
	}
	return nil
}

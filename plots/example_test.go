package plots_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"pliable/plots"
)

func ExampleReport() {
	folder, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	rows := "dataset,instance,k,status,ratio\nrings,a,3,optimal,1\nrings,b,3,optimal,1.5\n"
	err = errors.Join(os.WriteFile(filepath.Join(folder, "results.csv"), []byte(rows), 0o600), plots.Report(folder))
	files, _ := filepath.Glob(filepath.Join(folder, "*", "ratio_by_k.*"))
	for _, file := range files {
		fmt.Println(filepath.Base(file))
	}
	if err = errors.Join(err, os.RemoveAll(folder)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ratio_by_k.pdf
	// ratio_by_k.png
	// ratio_by_k.svg
	// ratio_by_k.md
	// ratio_by_k.tex
}

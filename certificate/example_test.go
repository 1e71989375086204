package certificate_test

import (
	"context"
	"fmt"
	"log"

	"pliable/datasets"
	"pliable/experiments"
)

func ExampleCertificate_Verify() {
	ctx := context.Background()
	in, err := datasets.Load(ctx, "spider:legs=3", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := experiments.Compare(ctx, in.Instance, experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	proof := result.Certificate // or certificate.Read("proof.json")
	fmt.Println(proof.Verify())
	proof.WGMV.Cost--
	fmt.Println(proof.Verify())
	// Output:
	// <nil>
	// wgmv: the links cost 15000, not the claimed value
}

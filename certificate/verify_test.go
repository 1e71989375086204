package certificate_test

import (
	"encoding/json"
	"go/build"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/internal/families/brute"
)

type proof = certificate.Certificate

// Whatever the checker accepts must be true, also after the instance is changed under the proof.
func TestAcceptedClaimsAreTrue(t *testing.T) {
	brute.Check(t, 1500, func(t *rapid.T) {
		c := brute.Any(t, 7)
		result, err := experiments.Compare(t.Context(), c.Instance, experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p := result.Certificate
		if err := p.Verify(); err != nil {
			t.Fatal(err)
		}
		if p.ILP == nil {
			return
		}
		p.WGMV, p.LP = nil, nil
		link, other := rapid.IntRange(0, len(c.Links)-1).Draw(t, "link"), brute.Edges(t, len(c.Nodes), 1, 1, 3)[0]
		c.Links[link].U, c.Links[link].V = other.U, other.V
		if !slices.Contains(p.ILP.Cover, link) {
			c.Links[link].Cost /= other.Capacity
		}
		p.Instance.Links[link] = [3]int64{int64(other.U), int64(other.V), c.Links[link].Cost}
		p.Checksum = p.Instance.Checksum()
		if p.Verify() == nil && c.Optimum() != p.ILP.Lower {
			t.Fatalf("accepted the optimum %d, but it is %d", p.ILP.Lower, c.Optimum())
		}
	})
}

func TestTheCheckerImportsOnlyTheStandardLibrary(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pkg.Imports {
		if strings.HasPrefix(path, "pliable") || strings.Contains(path, ".") {
			t.Errorf("it imports %s", path)
		}
	}
}

// FuzzVerify feeds the checker's own decoder. Whatever is then accepted must be true by brute force.
func FuzzVerify(f *testing.F) {
	seeds := []*proof{
		cycle3(), path3(), pointToPoint(), bySubsets(),
		counted(), spanned(), split(), byUnions(), forestOfPairs(),
	}
	for _, kind := range datasets.Families() {
		options := datasets.Options{Family: kind.Name}
		if kind.Name == datasets.Flexible {
			options.Safe = "0.4"
		}
		in, err := datasets.Load(f.Context(), "cycle:n=5", options)
		if err != nil { // an explicit family needs a file
			in, err = datasets.FromCertificate(explicit())
		}
		if err != nil {
			f.Fatal(err)
		}
		result, err := experiments.Compare(f.Context(), in.Instance, experiments.Options{})
		if err != nil {
			f.Fatal(err)
		}
		seeds = append(seeds, result.Certificate)
	}
	for _, c := range seeds {
		c.Seal()
		data, _ := json.Marshal(c)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := certificate.Decode(data)
		if err != nil {
			return
		}
		var standard proof
		if err := json.Unmarshal(data, &standard); err != nil && data[0] != 0x1f {
			t.Fatalf("accepted what is not JSON: %v", err)
		}
		const steps, nodes, links = 1 << 24, 8, 16
		c.Checksum = c.Instance.Checksum()
		if certificate.VerifyAsMarked(c, steps) == nil && len(c.Instance.Nodes) <= nodes && len(c.Instance.Links) <= links {
			holdToBruteForce(t, c)
		}
	})
}

func holdToBruteForce(t *testing.T, c *proof) {
	in, err := datasets.FromCertificate(c)
	if err != nil { // its costs are beyond the solvers, and would overflow here too
		return
	}
	truth := brute.Case{Instance: in.Instance}
	for mask := range uint(1 << len(in.Nodes)) {
		if in.Family.Contains(brute.Set(mask)) {
			truth.Sets = append(truth.Sets, mask)
		}
	}
	optimum := truth.Optimum()
	if c.Uncovered != nil && optimum != math.MaxInt64 {
		t.Error("accepted that a feasible instance has no cover")
	}
	if c.ILP != nil && (c.ILP.Lower > optimum || c.ILP.Upper < optimum) {
		t.Errorf("accepted %d to %d, but the optimum is %d", c.ILP.Lower, c.ILP.Upper, optimum)
	}
	if c.LP != nil && c.LP.Value.Cmp(big.NewRat(optimum, 1)) > 0 {
		t.Errorf("accepted an LP optimum of %v above the optimum %d", c.LP.Value, optimum)
	}
	if w := c.WGMV; w != nil {
		rest := slices.DeleteFunc(truth.InOrder(), func(link int) bool { return slices.Contains(w.Order, link) })
		run, feasible := truth.WGMV(slices.Concat(w.Order, rest))
		if !feasible || truth.Cost(run.Cover) != w.Cost || run.Dual.Cmp(w.Dual) != 0 {
			t.Errorf("accepted %+v as WGMV's, which gives %+v", w, run)
		}
	}
}

package certificate_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pliable/certificate"
)

// These tests take a second. By the name of their file they run last, so that most mutants end before them.

func written(t *testing.T, c *proof, compress bool) []byte {
	var out bytes.Buffer
	c.Seal()
	if err := c.Write(&out, compress); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func store(t *testing.T, c *proof) string {
	path := filepath.Join(t.TempDir(), "proof.json.gz")
	if err := os.WriteFile(path, written(t, c, true), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRefusesDamagedJSON(t *testing.T) {
	c := cycle3()
	c.Instance.Places = make([][2]float64, 3)
	text, zipped := string(written(t, c, false)), written(t, c, true)
	if _, err := certificate.Decode([]byte(text)); err != nil {
		t.Fatal(err)
	}
	with := func(old, new string) string { return strings.Replace(text, old, new, 1) }
	zipped[len(zipped)-5]++ // the checksum of gzip
	for _, damage := range []struct{ content, reason string }{
		{text[:len(text)/2], "ends early"},
		{text + "{}", "damaged after"},
		{text + strings.Repeat(" ", 1<<16) + "{}", "damaged after"},
		{string(zipped), "damaged after"},
		{"\x1f\x8b", "gzip header"},
		{with(`"version":3`, `"version":5,"more":1`), "is version 5"},
		{with(`"inequalities":[`, `"inequalities":[`+strings.Repeat(`{"lemma":{"inequalities":[`, 4)), "nested more than"},
		{with(`"lambda":`, `"lambda"=`), `found '='`},
		{with(`"lambda":`, `"lambda":0,"lambda":`), `"lambda" is repeated`},
		{with(`"lambda":`, `"Lambda":`), `"Lambda" is unknown`},
		{with(`"name":"",`, ``), `"name" is missing`},
		{with(`"lambda":2`, `"lambda":null`), "a claim is null"},
		{with(`"lambda":2`, `"lambda":02`), "plain digits"},
		{with(`"lambda":2`, `"lambda":99999999999999999999`), "plain digits"},
		{with(`"places":[[0,`, `"places":[[1e999,`), "not a number"},
		{with(`"places":[[0,`, `"places":[[.5,`), "not a number"},
		{with(`"name":""`, "\"name\":\"\xff\""), "valid JSON in UTF-8"},
		{with(`"name":""`, `"name":"\x"`), "valid JSON in UTF-8"},
		{with(`"dual":"3"`, `"dual":"03"`), "not a fraction"},
		{with(`"dual":"3"`, `"dual":"3/01"`), "not a fraction"},
		{with(`"dual":"3"`, `"dual":"3/0"`), "not a fraction"},
		{with(`"links":[[`, `"links":[[0,1],[`), "fewer than its 3"},
		{with(`"links":[[`, `"links":[[0,`), "more than its 3"},
		{with(`"nodes":["","",""]`, `"nodes":none`), "neither a list nor null"},
		{with(`"name":""`, `"name":"`+strings.Repeat("a", 1<<20+1)+`"`), "the length of a value"},
	} {
		if _, err := certificate.Decode([]byte(damage.content)); err == nil || !strings.Contains(err.Error(), damage.reason) {
			t.Errorf("got %v, want %q", err, damage.reason)
		}
	}
}

func TestRefusesWhatIsTooDear(t *testing.T) {
	exceeds := func(err error, what string) {
		t.Helper()
		if !errors.Is(err, certificate.ErrLimit) || !strings.Contains(err.Error(), what) {
			t.Errorf("got %v, want the limit on %s", err, what)
		}
	}
	c := cycle3()
	c.Seal()
	exceeds(certificate.VerifyAsMarked(c, 100), "work")

	const terminals = 32
	c = instance(terminals, nil, certificate.Family{Kind: certificate.SteinerForest})
	c.ILP = &certificate.ILP{Method: certificate.BySubsets}
	for pair := range int64(terminals / 2) {
		c.Instance.Links = append(c.Instance.Links, [3]int64{2 * pair, 2*pair + 1, 0})
		c.Instance.Family.Demands = append(c.Instance.Family.Demands, [3]int64{2 * pair, 2*pair + 1, 1})
		c.ILP.Cover = append(c.ILP.Cover, int(pair))
	}
	c.Seal()
	exceeds(c.Verify(), "the terminals")
	c.Instance.Family.Demands, c.ILP.Method = c.Instance.Family.Demands[:1], certificate.ByUnions
	c.Seal()
	exceeds(c.Verify(), "the groups")

	// Every union of up to 31 parts is in the family, and all parts are near each other.
	const n = 40
	c = instance(n, nil, certificate.Family{Kind: certificate.ConstrainedForest, K: 32})
	c.ILP = &certificate.ILP{Inequalities: []inequality{{RHS: 1}}, Tree: []step{{}}}
	var earlier []int
	for v := range n {
		q := &c.ILP.Inequalities[0]
		q.Parts, q.Near = append(q.Parts, []int{v}), append(q.Near, earlier)
		earlier = append(earlier, v)
		c.Instance.Links = append(c.Instance.Links, [3]int64{0, int64(v), 0})
	}
	c.ILP.Cover = earlier[1:]
	c.Seal()
	exceeds(c.Verify(), "one inequality")

	var bomb bytes.Buffer // each step takes over 100 bytes of memory, and a hundredth of a byte here
	zipper := gzip.NewWriter(&bomb)
	_, err := zipper.Write([]byte(`{"ilp":{"tree":[` + strings.Repeat("{},", 1<<20)))
	if err := errors.Join(err, zipper.Close()); err != nil {
		t.Fatal(err)
	}
	_, err = certificate.Decode(bomb.Bytes())
	exceeds(err, "size")

	c = instance(400_010, nil, certificate.Family{Kind: certificate.SmallCuts, K: 1})
	c.FamilySize = new(0)
	c.Seal()
	exceeds(certificate.VerifyAsMarked(c, 1<<40), "the depth")
}

func TestLimitsCanBeRaised(t *testing.T) {
	c := cycle3()
	c.Instance.Name = strings.Repeat("a", 2<<20)
	path := store(t, c)
	if _, err := (certificate.Checker{}).File(t.Context(), path); !errors.Is(err, certificate.ErrLimit) {
		t.Errorf("got %v, want the limit", err)
	}
	if v, err := (certificate.Checker{Factor: 3}).File(t.Context(), path); err != nil || !v.Replayed {
		t.Error(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (certificate.Checker{}).Check(ended, c); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context has ended", err)
	}
}

func TestALargeInstanceIsSaidNotToBeReplayed(t *testing.T) {
	c := cycle3()
	for v := int64(3); v < 20_001; v++ {
		c.Instance.Nodes = append(c.Instance.Nodes, "v")
		c.Instance.Family.Edges = append(c.Instance.Family.Edges, [3]int64{0, v, 9})
	}
	c.LP, c.ILP, c.FamilySize = nil, nil, nil
	c.WGMV.Y, c.WGMV.Dual = []y{{Set: []int{1, 2}, Value: rat(2, 1)}}, rat(2, 1)
	c.Seal()
	if v, err := (certificate.Checker{}).Check(t.Context(), c); err != nil || v.Replayed {
		t.Error(v.Replayed, err)
	}
	_, err := (certificate.Checker{Factor: 2}).Check(t.Context(), c)
	if err == nil || !strings.Contains(err.Error(), "not WGMV's dual") {
		t.Error(err)
	}
}

func TestALongChainOfSumsIsChecked(t *testing.T) {
	c := cycle3()
	for range 100_000 {
		last := len(c.ILP.Inequalities) - 1
		c.ILP.Inequalities = append(c.ILP.Inequalities, inequality{Sum: []int{last}, Weights: []int64{1}, Divisor: 1, RHS: 3})
	}
	c.ILP.Tree = []step{{Rows: []int{len(c.ILP.Inequalities) - 1}, Y: []int64{1}}}
	c.Seal()
	if err := c.Verify(); err != nil {
		t.Error(err)
	}
}

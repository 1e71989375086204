package certificate_test

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
)

// triangle has three links of cost 2, all tight at once. WGMV buys the first two.
func triangle(t *testing.T) *proof {
	in, err := datasets.Load(t.Context(), "cycle:n=3", datasets.Options{Costs: "uniform:2-2"})
	if err != nil {
		t.Fatal(err)
	}
	result, err := experiments.Compare(t.Context(), in.Instance, experiments.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Certificate
}

// Each forgery is a cover of tight links with a feasible dual, so only the replay can refuse it.
func TestOnlyWGMVsOwnAnswerPasses(t *testing.T) {
	for name, m := range map[string]struct {
		change func(c *proof)
		reason string
	}{
		"every link":            {func(c *proof) { c.WGMV.Cover, c.WGMV.Cost = []int{0, 1, 2}, 6 }, "not WGMV's cover"},
		"and no λ":              {func(c *proof) { c.WGMV.Cover, c.WGMV.Cost, c.Lambda = []int{0, 1, 2}, 6, nil }, "not WGMV's cover"},
		"another minimal cover": {func(c *proof) { c.WGMV.Cover = []int{1, 2} }, "not WGMV's cover"},
		"that, with its order":  {func(c *proof) { c.WGMV.Cover, c.WGMV.Order = []int{1, 2}, []int{2, 1} }, ""},
		"another dual": {func(c *proof) {
			c.WGMV.Y, c.WGMV.Dual = []certificate.Y{{Set: []int{0}, Value: big.NewRat(2, 1)}}, big.NewRat(2, 1)
		}, "not WGMV's dual"},
	} {
		c := triangle(t)
		m.change(c)
		c.Seal()
		if err := c.Verify(); (err == nil) != (m.reason == "") || err != nil && !strings.Contains(err.Error(), m.reason) {
			t.Errorf("%s: got %v, want %q", name, err, m.reason)
		}
	}
}

func store(t *testing.T, c *proof) string {
	var out bytes.Buffer
	path := filepath.Join(t.TempDir(), "proof.json.gz")
	if c.Seal(); errors.Join(c.Write(&out, true), os.WriteFile(path, out.Bytes(), 0o600)) != nil {
		t.Fatal("cannot write", path)
	}
	return path
}

func TestLimitsRefuseAndCanBeRaised(t *testing.T) {
	c := triangle(t)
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
	if _, err := (certificate.Checker{Factor: 3}).File(ended, path); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context has ended", err)
	}
}

func TestALargeInstanceIsSaidNotToBeReplayed(t *testing.T) {
	c := triangle(t)
	for v := int64(3); v < 20_001; v++ {
		c.Instance.Nodes, c.Instance.Family.Edges = append(c.Instance.Nodes, "v"), append(c.Instance.Family.Edges, [3]int64{0, v, 9})
	}
	c.LP, c.ILP, c.FamilySize = nil, nil, nil
	c.WGMV.Y, c.WGMV.Dual = []certificate.Y{{Set: []int{1, 2}, Value: big.NewRat(2, 1)}}, big.NewRat(2, 1)
	path := store(t, c)
	if v, err := (certificate.Checker{}).File(t.Context(), path); err != nil || v.Replayed {
		t.Error(v.Replayed, err)
	}
	if _, err := (certificate.Checker{Factor: 2}).File(t.Context(), path); err == nil || !strings.Contains(err.Error(), "not WGMV's dual") {
		t.Error(err)
	}
}

package certificate_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"pliable/certificate"
)

// These tests are written by hand, with no solver. Each case changes a true certificate so that one
// refusal alone stands in its way, or so that the message is that refusal's. `make mutants` holds them to that.

type (
	inequality = certificate.Inequality
	step       = certificate.Step
	y          = certificate.Y
)

func rat(a, b int64) *big.Rat { return big.NewRat(a, b) }

func instance(n int, links [][3]int64, f certificate.Family) *proof {
	in := certificate.Instance{Nodes: make([]string, n), CostUnit: rat(1, 1), CapacityUnit: rat(1, 1), Links: links, Family: f}
	return &proof{Instance: in}
}

// cycle3 is a triangle at k = 3 with links of cost 2. Its LP optimum is 3, and its optimum 4.
func cycle3() *proof {
	edges := [][3]int64{{0, 1, 1}, {0, 2, 1}, {1, 2, 1}}
	c := instance(3, [][3]int64{{0, 1, 2}, {0, 2, 2}, {1, 2, 2}}, certificate.Family{Kind: certificate.SmallCuts, K: 3, Edges: edges})
	singletons := func() []y {
		return []y{{Set: []int{0}, Value: rat(1, 1)}, {Set: []int{1}, Value: rat(1, 1)}, {Set: []int{2}, Value: rat(1, 1)}}
	}
	c.Lambda, c.FamilySize = new(int64(2)), new(3)
	c.WGMV = &certificate.WGMV{Cost: 4, Cover: []int{0, 1}, Dual: rat(3, 1), Y: singletons()}
	c.LP = &certificate.LP{Value: rat(3, 1), Y: singletons()}
	for link := range 3 {
		c.LP.X = append(c.LP.X, certificate.X{Link: link, Value: rat(1, 2)})
	}
	c.ILP = &certificate.ILP{
		Lower: 4, Upper: 4, Cover: []int{0, 1},
		Inequalities: []inequality{
			{Parts: [][]int{{0}}, RHS: 1}, {Parts: [][]int{{1}}, RHS: 1}, {Parts: [][]int{{2}}, RHS: 1},
			{Sum: []int{0, 1, 2}, Weights: []int64{1, 1, 1}, Divisor: 2, RHS: 2},
			{Parts: [][]int{{0}, {1}, {2}}, Near: [][]int{{}, {0}, {0, 1}}, RHS: 2},
			{Parts: [][]int{{0}, {1}, {2}}, Unit: rat(1, 1), RHS: 3},
		},
		Tree: []step{ // without link 0 the other two are needed, and with it one more
			{Branch: new(0)},
			{Rows: []int{0, 1}, Y: []int64{1, 1}},
			{Rows: []int{2}, Y: []int64{1}},
		},
	}
	return c
}

// path3 asks to connect the ends of the path 0, 1, 2. Its dual is nested and its proof directed.
func path3() *proof {
	f := certificate.Family{Kind: certificate.SteinerForest, Demands: [][3]int64{{0, 2, 1}}}
	c := instance(3, [][3]int64{{0, 1, 1}, {1, 2, 3}}, f)
	c.WGMV = &certificate.WGMV{Cost: 4, Cover: []int{0, 1}, Dual: rat(4, 1), Y: []y{
		{Set: []int{0}, Value: rat(1, 1)},
		{Set: []int{1}, Holds: []int{0}, Value: rat(1, 1)},
		{Set: []int{2}, Value: rat(2, 1)},
	}}
	c.ILP = &certificate.ILP{
		Lower: 4, Upper: 4, Cover: []int{0, 1},
		Directed:     &certificate.Directions{Pairs: [][2]int{{0, 2}}},
		Inequalities: []inequality{{Out: []int{0}, RHS: 1}, {Out: []int{0, 1}, RHS: 1}},
		Tree:         []step{{Rows: []int{0, 1}, Y: []int64{1, 3}}},
	}
	return c
}

// bySubsets is path3 with a further link, and with the bound left to the checker.
func bySubsets() *proof {
	c := path3()
	c.Instance.Links = append(c.Instance.Links, [3]int64{0, 2, 9})
	c.ILP = &certificate.ILP{Lower: 4, Upper: 4, Cover: []int{0, 1}, Method: certificate.BySubsets}
	return c
}

// of returns the maker of an instance on three nodes with no claims.
func of(f certificate.Family) func() *proof {
	return func() *proof {
		own := f
		own.Edges, own.Demands, own.Safe = slices.Clone(f.Edges), slices.Clone(f.Demands), slices.Clone(f.Safe)
		return instance(3, [][3]int64{{0, 1, 1}}, own)
	}
}

var (
	smallCuts    = of(certificate.Family{Kind: certificate.SmallCuts, K: 2, Edges: [][3]int64{{0, 1, 1}, {1, 2, 1}}})
	explicit     = of(certificate.Family{Kind: certificate.Explicit, Sets: [][]int{{0}}})
	constrained  = of(certificate.Family{Kind: certificate.ConstrainedForest, K: 2})
	augmentation = of(certificate.Family{Kind: certificate.Augmentation, Demands: [][3]int64{{0, 1, 1}}})
	flexible     = of(certificate.Family{Kind: certificate.Flexible, P: 1, Q: 1, Edges: [][3]int64{{0, 1, 1}}})
)

func pointToPoint() *proof {
	c := path3()
	c.Instance.Family.Kind = certificate.PointToPoint
	c.ILP.Directed.Pairs = nil
	return c
}

type forgery struct {
	base   func() *proof
	change func(c *proof)
	reason string // empty if the certificate stays true
}

func refuses(t *testing.T, forgeries map[string]forgery) {
	t.Helper()
	const steps = 1 << 40
	for name, f := range forgeries {
		c := f.base()
		c.Format, c.Version = certificate.Format, certificate.Latest
		f.change(c)
		if c.Checksum == "" && c.Instance.CostUnit != nil && c.Instance.CapacityUnit != nil {
			c.Checksum = c.Instance.Checksum() // as a forger would
		}
		err := certificate.VerifyAsMarked(c, steps)
		if (err == nil) != (f.reason == "") || err != nil && !strings.Contains(err.Error(), f.reason) {
			t.Errorf("%s: got %v, want %q", name, err, f.reason)
		}
	}
}

func TestRefusesNoTrueCertificate(t *testing.T) {
	for _, base := range []func() *proof{cycle3, path3, bySubsets, pointToPoint, smallCuts, explicit, constrained, augmentation, flexible} {
		refuses(t, map[string]forgery{base().Instance.Family.Kind: {base, func(*proof) {}, ""}})
	}
}

func TestRefusesABadInstance(t *testing.T) {
	family := func(c *proof) *certificate.Family { return &c.Instance.Family }
	refuses(t, map[string]forgery{
		"another format":   {cycle3, func(c *proof) { c.Format = "other" }, "not of the format"},
		"too low":          {cycle3, func(c *proof) { c.Version = 2 }, "in a version from 3"},
		"too high":         {cycle3, func(c *proof) { c.Version++ }, "not of the format"},
		"checksum":         {cycle3, func(c *proof) { c.Checksum = "old" }, "checksum"},
		"no nodes":         {smallCuts, func(c *proof) { c.Instance.Nodes = nil }, "no nodes"},
		"cost unit":        {smallCuts, func(c *proof) { c.Instance.CostUnit = rat(0, 1) }, "units must be positive"},
		"capacity unit":    {smallCuts, func(c *proof) { c.Instance.CapacityUnit = rat(0, 1) }, "units must be positive"},
		"places":           {smallCuts, func(c *proof) { c.Instance.Places = make([][2]float64, 1) }, "a place for every"},
		"a negative cost":  {smallCuts, func(c *proof) { c.Instance.Links[0][2] = -1 }, "out of range"},
		"an unknown node":  {smallCuts, func(c *proof) { c.Instance.Links[0][1] = 3 }, "unknown node"},
		"a huge cost":      {smallCuts, func(c *proof) { c.Instance.Links[0][2] = 1<<62 + 1 }, "out of range"},
		"huge capacities":  {smallCuts, func(c *proof) { family(c).Edges[0][2] = 1 << 62 }, "add up to more"},
		"an unknown kind":  {smallCuts, func(c *proof) { family(c).Kind = "other" }, "unknown kind"},
		"a foreign key":    {smallCuts, func(c *proof) { family(c).P = 1 }, "has no p"},
		"k of 0":           {smallCuts, func(c *proof) { family(c).K = 0 }, "k is out of range"},
		"a huge k":         {smallCuts, func(c *proof) { family(c).K = 1 << 62 }, "k is out of range"},
		"a size of 0":      {constrained, func(c *proof) { family(c).K = 0 }, "k is out of range"},
		"too large a size": {constrained, func(c *proof) { family(c).K = 4 }, "k is out of range"},
		"a unit of nodes":  {constrained, func(c *proof) { c.Instance.CapacityUnit = rat(2, 1) }, "must be 1"},
		"a demand of 2":    {path3, func(c *proof) { family(c).Demands[0][2] = 2 }, "must have the value 1"},
		"a huge demand":    {augmentation, func(c *proof) { family(c).Demands[0][2] = 1 << 61 }, "above 2^60"},
		"q of 0":           {flexible, func(c *proof) { family(c).Q = 0 }, "from 1 to 2^20"},
		"a huge p":         {flexible, func(c *proof) { family(c).P = 1 << 21 }, "from 1 to 2^20"},
		"a negative node":  {explicit, func(c *proof) { family(c).Sets = [][]int{{-1}} }, "increasing list"},
		"too high a node":  {explicit, func(c *proof) { family(c).Sets = [][]int{{3}} }, "increasing list"},
		"a repeated node":  {explicit, func(c *proof) { family(c).Sets = [][]int{{1, 1}} }, "increasing list"},
	})
}

func TestRefusesFalseFacts(t *testing.T) {
	wide := func() *proof { // it has 2^39 - 1 cuts
		return instance(40, nil, certificate.Family{Kind: certificate.ConstrainedForest, K: 21})
	}
	refuses(t, map[string]forgery{
		"λ too high":          {cycle3, func(c *proof) { *c.Lambda++ }, "has a cut below"},
		"λ too low":           {cycle3, func(c *proof) { *c.Lambda-- }, "no cut of value"},
		"λ of no network":     {explicit, func(c *proof) { c.Lambda = new(int64(1)) }, "not small cuts"},
		"the size":            {cycle3, func(c *proof) { *c.FamilySize++ }, "does not have"},
		"beyond counting":     {wide, func(c *proof) { c.FamilySize = new(1<<39 - 1) }, "does not have"},
		"truly uncovered":     {smallCuts, func(c *proof) { c.Uncovered = &[]int{2} }, ""},
		"covered":             {smallCuts, func(c *proof) { c.Uncovered = &[]int{0} }, "covers the set"},
		"uncovered, not in F": {smallCuts, func(c *proof) { c.Uncovered = &[]int{0, 1, 2} }, "not in the family"},
		"uncovered, no set":   {smallCuts, func(c *proof) { c.Uncovered = &[]int{1, 0} }, "increasing list"},
	})
}

func TestRefusesAFalseLP(t *testing.T) {
	refuses(t, map[string]forgery{
		"x falls short":     {cycle3, func(c *proof) { c.LP.X[0].Value, c.LP.X[1].Value = rat(1, 4), rat(3, 4) }, "do not cover"},
		"x costs more":      {cycle3, func(c *proof) { c.LP.X[0].Value = rat(1, 1) }, "the links cost 4"},
		"a negative link":   {cycle3, func(c *proof) { c.LP.X[0].Link = -1 }, "is unknown"},
		"too high a link":   {cycle3, func(c *proof) { c.LP.X[0].Link = 3 }, "is unknown"},
		"a repeated link":   {cycle3, func(c *proof) { c.LP.X[0].Link = 1 }, "is repeated"},
		"an x of 0":         {cycle3, func(c *proof) { c.LP.X[0].Value = rat(0, 1) }, "no positive value"},
		"no value":          {cycle3, func(c *proof) { c.LP.Value = nil }, "y adds up to 3"},
		"y adds up to less": {cycle3, func(c *proof) { c.LP.Y = c.LP.Y[1:] }, "y adds up to 2"},
		"y overloads":       {cycle3, func(c *proof) { c.LP.Y[0].Set = []int{1} }, "beyond its cost"},
		"y outside F":       {cycle3, func(c *proof) { c.LP.Y[0].Set = []int{0, 1, 2} }, "not in the family"},
		"y on no set":       {cycle3, func(c *proof) { c.LP.Y[0].Set = []int{2, 1} }, "increasing list"},
		"a y of 0":          {cycle3, func(c *proof) { c.LP.Y = append(c.LP.Y, y{Set: []int{0}, Value: rat(0, 1)}) }, "no positive value"},
		"a nested y":        {cycle3, func(c *proof) { c.LP.Y[1].Holds = []int{0} }, "only WGMV's dual"},
	})
}

func TestRefusesWhatIsNotWGMVs(t *testing.T) {
	dual := func(c *proof, sets ...y) {
		c.WGMV.Y, c.WGMV.Dual = sets, new(big.Rat)
		for _, d := range sets {
			c.WGMV.Dual.Add(c.WGMV.Dual, d.Value)
		}
	}
	spare := func() *proof { // the sets {0} and {0, 1}: WGMV covers both with link 0, and raises only the first
		c := instance(3, [][3]int64{{0, 2, 2}}, certificate.Family{Kind: certificate.Explicit, Sets: [][]int{{0}, {0, 1}}})
		c.WGMV = &certificate.WGMV{Cost: 2, Cover: []int{0}, Dual: rat(2, 1), Y: []y{{Set: []int{0}, Value: rat(2, 1)}}}
		return c
	}
	refuses(t, map[string]forgery{
		"the cost":         {cycle3, func(c *proof) { c.WGMV.Cost-- }, "the links cost 4"},
		"a slack link":     {cycle3, func(c *proof) { c.WGMV.Y[0].Value, c.WGMV.Dual = rat(1, 2), rat(5, 2) }, "not tight"},
		"every link":       {cycle3, func(c *proof) { c.WGMV.Cover, c.WGMV.Cost = []int{0, 1, 2}, 6 }, "not WGMV's cover"},
		"and no λ":         {cycle3, func(c *proof) { c.WGMV.Cover, c.WGMV.Cost, c.Lambda = []int{0, 1, 2}, 6, nil }, "not WGMV's cover"},
		"another cover":    {cycle3, func(c *proof) { c.WGMV.Cover = []int{1, 2} }, "not WGMV's cover"},
		"with its order":   {cycle3, func(c *proof) { c.WGMV.Cover, c.WGMV.Order = []int{1, 2}, []int{2, 1} }, ""},
		"a set left out":   {cycle3, func(c *proof) { dual(c, y{Set: []int{0}, Value: rat(2, 1)}) }, "beyond its claimed value"},
		"the true dual":    {spare, func(*proof) {}, ""},
		"a negative order": {cycle3, func(c *proof) { c.WGMV.Order = []int{-1} }, "of the order"},
		"too high order":   {cycle3, func(c *proof) { c.WGMV.Order = []int{3} }, "of the order"},
		"a repeated order": {cycle3, func(c *proof) { c.WGMV.Order = []int{0, 0} }, "of the order"},
		"a set that is never a core": {spare, func(c *proof) {
			dual(c, y{Set: []int{0}, Value: rat(1, 1)}, y{Set: []int{0, 1}, Value: rat(1, 1)})
		}, "beyond its claimed value"},
		"nested, not in F": {path3, func(c *proof) { c.WGMV.Y[2].Holds = []int{1} }, "set 2 is not in the family"},
		"nested charges":   {pointToPoint, func(c *proof) { c.WGMV.Y[2].Holds = []int{1} }, "set 2 is not in the family"},
		"nested cuts":      {cycle3, func(c *proof) { c.WGMV.Y[1].Holds = []int{0} }, "cannot hold others"},
		"a node twice":     {path3, func(c *proof) { c.WGMV.Y[1].Set = []int{0, 1} }, "listed twice"},
		"holds negative":   {path3, func(c *proof) { c.WGMV.Y[1].Holds = []int{-1} }, "not before it"},
		"holds later":      {path3, func(c *proof) { c.WGMV.Y[1].Holds = []int{2} }, "not before it"},
		"holds twice":      {path3, func(c *proof) { c.WGMV.Y[1].Holds = []int{0, 0} }, "held already"},
		"nested overload":  {path3, func(c *proof) { c.WGMV.Y[1].Value, c.WGMV.Dual = rat(2, 1), rat(5, 1) }, "link 1 beyond its cost"},
	})
}

func TestRefusesAFalseInequality(t *testing.T) {
	const sum, partition, deficiency = 3, 4, 5
	row := func(c *proof, i int) *inequality { return &c.ILP.Inequalities[i] }
	many := func() *proof { // a star whose 65 leaves are small cuts
		c := instance(66, nil, certificate.Family{Kind: certificate.Explicit})
		c.ILP = &certificate.ILP{Inequalities: []inequality{{RHS: 1}}, Tree: []step{{}}}
		for v := range 65 {
			row(c, 0).Parts = append(row(c, 0).Parts, []int{v})
		}
		return c
	}
	refuses(t, map[string]forgery{
		"a foreign key":     {cycle3, func(c *proof) { row(c, sum).Parts = [][]int{{0}} }, "a sum has no parts"},
		"a right side of 0": {cycle3, func(c *proof) { row(c, sum).RHS = 0 }, "not from 1 to 2^20"},
		"a huge right side": {cycle3, func(c *proof) { row(c, sum).RHS = 1<<20 + 1 }, "not from 1 to 2^20"},

		"ν":                {cycle3, func(c *proof) { row(c, partition).RHS = 3 }, "above p - ν"},
		"more than p":      {cycle3, func(c *proof) { row(c, 0).RHS = 2 }, "above p - ν"},
		"65 parts":         {many, func(*proof) {}, "at most 64 parts"},
		"too much near":    {cycle3, func(c *proof) { row(c, 0).Near = [][]int{{}, {}} }, "no more than those"},
		"negative near":    {cycle3, func(c *proof) { row(c, partition).Near[1][0] = -1 }, "not before it"},
		"near itself":      {cycle3, func(c *proof) { row(c, partition).Near[1][0] = 1 }, "not before it"},
		"an empty part":    {cycle3, func(c *proof) { row(c, partition).Parts[0] = nil }, "is empty"},
		"parts that meet":  {cycle3, func(c *proof) { row(c, partition).Parts[1] = []int{0} }, "meets an earlier"},
		"a part is no set": {cycle3, func(c *proof) { row(c, 0).Parts[0] = []int{2, 1} }, "increasing list"},

		"rounded too far":  {cycle3, func(c *proof) { row(c, sum).RHS++ }, "above the rounded sum"},
		"a weight missing": {cycle3, func(c *proof) { row(c, sum).Sum = []int{0, 1} }, "a weight for each"},
		"a divisor of 0":   {cycle3, func(c *proof) { row(c, sum).Divisor = 0 }, "a divisor from 1"},
		"a huge divisor":   {cycle3, func(c *proof) { row(c, sum).Divisor = 1 << 21 }, "a divisor from 1"},
		"a negative row":   {cycle3, func(c *proof) { row(c, sum).Sum[0] = -1 }, "not an earlier one"},
		"a sum of itself":  {cycle3, func(c *proof) { row(c, sum).Sum[0] = sum }, "not an earlier one"},
		"a weight of 0":    {cycle3, func(c *proof) { row(c, sum).Weights[0] = 0 }, "its weight"},
		"a huge weight":    {cycle3, func(c *proof) { row(c, sum).Weights[0] = 1 << 21 }, "its weight"},
		"too many rows": {cycle3, func(c *proof) {
			row(c, sum).Sum, row(c, sum).Weights = make([]int, 1<<20+1), make([]int64, 1<<20+1)
		}, "up to 2^20 rows"},

		"lacks less":         {cycle3, func(c *proof) { row(c, deficiency).RHS++ }, "above what the parts lack"},
		"lacks nothing":      {cycle3, func(c *proof) { row(c, deficiency).Unit = rat(3, 1) }, "no whole unit"},
		"a negative unit":    {cycle3, func(c *proof) { row(c, deficiency).Unit = rat(-1, 1) }, "a positive fraction"},
		"a huge unit":        {cycle3, func(c *proof) { row(c, deficiency).Unit.SetFloat64(1 << 63) }, "a positive fraction"},
		"a huge denominator": {cycle3, func(c *proof) { row(c, deficiency).Unit = rat(1<<62-1, 1<<62) }, "a positive fraction"},
		"repeated parts":     {cycle3, func(c *proof) { row(c, deficiency).Parts[1] = []int{0} }, "meets an earlier"},
		"too fine a unit":    {cycle3, func(c *proof) { c.Instance.Family.K = 1 << 21 }, "at most 2^20 units"},
		"a cheaper tree": {cycle3, func(c *proof) {
			c.ILP.Cover, c.ILP.Lower, c.ILP.Upper = []int{0, 1, 2}, 6, 6
		}, "connecting them costs less"},
		"a cheaper tree on the parts": {cycle3, func(c *proof) { *row(c, deficiency) = inequality{Parts: [][]int{{0, 1}, {2}}, Unit: rat(1, 1), RHS: 2} }, "connecting them costs less"},
		"not small cuts": {path3, func(c *proof) {
			*row(c, 0) = inequality{Parts: [][]int{{0}}, Unit: rat(1, 1), RHS: 1}
		}, "needs small cuts or a constrained forest"},

		"no directions":    {path3, func(c *proof) { c.ILP.Directed = nil }, "needs a directed proof"},
		"the wrong way":    {path3, func(c *proof) { row(c, 0).Out = []int{2} }, "need not have"},
		"two arcs out":     {path3, func(c *proof) { row(c, 0).RHS = 2 }, "need not have"},
		"out of no set":    {path3, func(c *proof) { row(c, 1).Out = []int{1, 0} }, "increasing list"},
		"out of a sink":    {pointToPoint, func(c *proof) { row(c, 0).Out = []int{2} }, "need not have"},
		"an unasked pair":  {path3, func(c *proof) { c.ILP.Directed.Pairs[0][1] = 1 }, "do not connect"},
		"a negative pair":  {path3, func(c *proof) { c.ILP.Directed.Pairs[0][1] = -1 }, "do not connect"},
		"too high a pair":  {path3, func(c *proof) { c.ILP.Directed.Pairs[0][1] = 3 }, "do not connect"},
		"pairs of charges": {pointToPoint, func(c *proof) { c.ILP.Directed.Pairs = [][2]int{{0, 2}} }, "without pairs"},
		"directed cuts":    {cycle3, func(c *proof) { c.ILP.Directed = &certificate.Directions{} }, "can have a directed proof"},
	})
}

func TestRefusesAFalseTree(t *testing.T) {
	leaf := func(c *proof) *step { return &c.ILP.Tree[2] }
	dear := func() *proof { // cycle3 with a fourth link, which a bound fixes to zero; two others are then fixed to one
		c := cycle3()
		c.Instance.Links = append(c.Instance.Links, [3]int64{0, 1, 8})
		c.ILP.Tree = []step{{Zero: []int{3}}, {Branch: new(0)}, {Rows: []int{0}, Y: []int64{3}, One: []int{1}}}
		c.ILP.Tree = append(c.ILP.Tree, step{Rows: []int{1}, Y: []int64{1}}, step{Rows: []int{2}, Y: []int64{1}})
		return c
	}
	huge := func() *proof { // one set, and three links of 2^62, 2^62 and 1
		c := instance(2, [][3]int64{{0, 1, 1 << 62}, {0, 1, 1 << 62}, {0, 1, 1}}, certificate.Family{Kind: certificate.Explicit, Sets: [][]int{{0}}})
		c.ILP = &certificate.ILP{Lower: 1, Upper: 1, Cover: []int{2}, Inequalities: []inequality{{Parts: [][]int{{0}}, RHS: 1}}}
		c.ILP.Tree = []step{{Rows: []int{0}, Y: []int64{1}}}
		return c
	}
	refuses(t, map[string]forgery{
		"the cover's cost":   {cycle3, func(c *proof) { c.ILP.Upper++ }, "the links cost 4"},
		"a negative bound":   {cycle3, func(c *proof) { c.ILP.Lower = -1 }, "lower bound is negative"},
		"above the cover":    {cycle3, func(c *proof) { c.ILP.Lower++ }, "above the upper"},
		"above 2^62":         {huge, func(c *proof) { c.ILP.Cover, c.ILP.Lower, c.ILP.Upper = []int{0, 2}, 1<<62+1, 1<<62+1 }, "or 2^62"},
		"a dropped branch":   {cycle3, func(c *proof) { c.ILP.Tree = c.ILP.Tree[:2] }, "a branch is missing"},
		"a step too many":    {cycle3, func(c *proof) { c.ILP.Tree = append(c.ILP.Tree, step{}) }, "complete before"},
		"a weak leaf":        {cycle3, func(c *proof) { leaf(c).Y[0] = 0 }, "does not reach"},
		"a branch's bound":   {cycle3, func(c *proof) { c.ILP.Tree[0].Rows = []int{0} }, "holds no bound"},
		"a negative branch":  {cycle3, func(c *proof) { c.ILP.Tree[0].Branch = new(-1) }, "is unknown"},
		"too high a branch":  {cycle3, func(c *proof) { c.ILP.Tree[0].Branch = new(3) }, "is unknown"},
		"a branch twice":     {cycle3, func(c *proof) { *leaf(c) = step{Branch: new(0)} }, "fixed already"},
		"a weight too few":   {cycle3, func(c *proof) { leaf(c).Y = append(leaf(c).Y, 1) }, "differ in number"},
		"a negative shift":   {cycle3, func(c *proof) { leaf(c).Shift = -1 }, "shift is out of range"},
		"a huge shift":       {cycle3, func(c *proof) { leaf(c).Shift = 61 }, "shift is out of range"},
		"shifted too far":    {huge, func(c *proof) { c.ILP.Cover, c.ILP.Lower, c.ILP.Upper, c.ILP.Tree[0].Shift = []int{0}, 1<<62, 1<<62, 1 }, "shift is out"},
		"a negative row":     {cycle3, func(c *proof) { leaf(c).Rows[0] = -1 }, "is unknown"},
		"too high a row":     {cycle3, func(c *proof) { leaf(c).Rows[0] = 6 }, "is unknown"},
		"a negative weight":  {cycle3, func(c *proof) { leaf(c).Y[0] = -1 }, "is negative"},
		"a huge weight":      {cycle3, func(c *proof) { leaf(c).Y[0] = 1<<62 + 1 }, "pass 2^62"},
		"true fixings":       {dear, func(*proof) {}, ""},
		"zero without cause": {dear, func(c *proof) { c.ILP.Tree[0].Zero = []int{3, 2} }, "link 2 to zero"},
		"one without cause":  {dear, func(c *proof) { c.ILP.Tree[2].Y[0] = 1 }, "link 1 to one"},
		"zero twice":         {dear, func(c *proof) { c.ILP.Tree[0].Zero = []int{3, 3} }, "fixed already"},
		"one twice":          {dear, func(c *proof) { c.ILP.Tree[2].One = []int{1, 1} }, "fixed already"},
		"a gap that wraps round": {huge, func(c *proof) {
			c.Instance.Links = slices.Repeat([][3]int64{{0, 1, 1}}, 4)
			c.ILP.Tree[0].Y[0] = 1 << 62
		}, "numbers above 2^62"},

		"a false optimum": {bySubsets, func(c *proof) { c.ILP.Cover, c.ILP.Lower, c.ILP.Upper = []int{2}, 9, 9 }, "a cover that costs 4"},
		"another method":  {bySubsets, func(c *proof) { c.ILP.Method = "other" }, `"other" is unknown`},
		"of small cuts":   {cycle3, func(c *proof) { *c.ILP = byMethod(c, certificate.BySubsets) }, "is for a Steiner forest or"},
		"and a tree":      {bySubsets, func(c *proof) { c.ILP.Tree = []step{{}} }, "no keys of the other two"},
		"and directions":  {bySubsets, func(c *proof) { c.ILP.Directed = &certificate.Directions{} }, "no keys of the other two"},
	})
}

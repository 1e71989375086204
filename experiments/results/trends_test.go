package results

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func trendOf(t *testing.T, rows []Row, factor, held string) Trend {
	t.Helper()
	trends := Trends(rows)
	for _, e := range slices.Backward(trends) { // the one over all datasets comes last
		if e.Factor == factor && e.Held == held {
			return e
		}
	}
	t.Fatalf("no trend of %s with %s held in %v", factor, held, trends)
	return Trend{}
}

// named gives rows a dataset, and graphs of its own.
func named(dataset Text, rows []Row) []Row {
	for i := range rows {
		rows[i].Dataset, rows[i].Seed = dataset, rows[i].Seed+integer(len(dataset))
	}
	return rows
}

func TestWithoutATrendFewStudiesFindOneInAQuestion(t *testing.T) {
	const studies = 200
	random, wrong := rand.New(rand.NewPCG(2, 1)), map[string]int{}
	for range studies {
		found := map[string]bool{}
		for _, e := range Trends(slices.Concat(named("a", simulate(random, 12, 0.05, flat)), named("bb", simulate(random, 12, 0.05, flat)))) {
			found[e.Factor+" "+e.Held] = found[e.Factor+" "+e.Held] || e.Verdict == Rises || e.Verdict == Falls
			found["a shape"] = found["a shape"] || e.Shape != ""
			found["a disagreement"] = found["a disagreement"] || e.Disagreement != ""
		}
		for question, isFound := range found {
			if isFound {
				wrong[question]++
			}
		}
	}
	t.Log(wrong)
	for question, count := range wrong {
		if count > 1.5*risk*studies { // the count itself is drawn
			t.Errorf("%s is found in %d of %d studies", question, count, studies)
		}
	}
}

// The ratio depends on k − λ alone. So it falls with λ at a fixed k, and is flat in λ at a fixed k − λ.
func TestEachQuestionHoldsWhatItNames(t *testing.T) {
	rows := simulate(rand.New(rand.NewPCG(2, 2)), 400, 0.02, func(_, excess int) float64 { return 0.05 * float64(excess) })
	for question, want := range map[[2]string]struct {
		slope   float64
		verdict string
	}{
		{"excess", "lambda"}: {0.05, Rises}, {"lambda", "k"}: {-0.05, Falls}, {"lambda", "excess"}: {0, Flat},
		{"beta", "excess"}: {0, Flat}, {"excess", "beta"}: {0.05, Rises},
	} {
		e := trendOf(t, rows, question[0], question[1])
		if e.Verdict != want.verdict || !(e.Low.Float() < want.slope && want.slope < e.High.Float()) || e.Shape != "" {
			t.Errorf("%+v", e)
		}
	}
	e := trendOf(t, rows, "excess", "lambda")
	if got := fmt.Sprint(e.Per, e.From, e.To, e.Margin, e.Count, e.Unsolved, e.Graphs, e.Draws); got != "step130.053600 0 1200 1200" {
		t.Error(got)
	}
}

// The ratio depends on the number of cuts and on the size alone, and the cuts grow with β.
func TestSizesCountInDoublings(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	rows := simulate(random, 100, 0, flat)
	for i := range rows {
		r := &rows[i]
		doublings, growth := int(r.Beta.Float())+random.IntN(4), int(r.Seed.Float())%3
		r.FamilySize, r.N = integer(1<<doublings), integer(10<<growth)
		r.Ratio = number(1 + 0.03*float64(doublings) + 0.01*float64(growth))
	}
	if e := trendOf(t, rows, "family_size", "k lambda"); e.Slope != "0.03" || e.Per != "doubling" || e.From != "2" || e.To != "64" {
		t.Errorf("%+v", e)
	}
	if e := trendOf(t, rows, "beta", "family_size"); e.Slope != "0" || e.Verdict != Flat {
		t.Errorf("%+v", e)
	}
	if e := trendOf(t, rows, "beta", "lambda"); e.Verdict != Rises {
		t.Errorf("%+v", e)
	}
	if e := trendOf(t, rows, "n", "k lambda"); e.Verdict != Rises || !(e.Low.Float() < 0.01 && 0.01 < e.High.Float()) || e.To != "40" {
		t.Errorf("%+v", e)
	}
	rows[0].FamilySize = ""
	if e := trendOf(t, rows, "beta", "family_size"); e.Slope != "0" {
		t.Errorf("a row without a number of cuts gives %+v", e)
	}
}

func TestAHumpIsNamedAndIsNotFlat(t *testing.T) {
	for height, shape := range map[float64]string{0.2: "hump", -0.2: "dip"} {
		rows := simulate(rand.New(rand.NewPCG(2, 4)), 400, 0.02, func(lambda, _ int) float64 { return 0.2 + height*float64(1-lambda%2) })
		if e := trendOf(t, rows, "lambda", "excess"); e.Shape != shape || e.Turn != "2" || e.Verdict != Undecided {
			t.Errorf("%+v", e)
		}
	}
}

func TestDatasetsThatDisagreeAreNamed(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 5))
	with := func(dataset Text, slope float64) []Row {
		return named(dataset, simulate(random, 20, 0.01, func(_, excess int) float64 { return 0.2 + slope*float64(excess) }))
	}
	opposed := trendOf(t, slices.Concat(with("a", 0.05), with("bb", -0.05), with("ccc", 0)), "excess", "lambda")
	if opposed.Dataset != All || opposed.Disagreement != "falls in bb; flat in ccc; rises in a" {
		t.Errorf("%+v", opposed)
	}
	if alike := trendOf(t, slices.Concat(with("a", 0.05), with("bb", 0.02)), "excess", "lambda"); alike.Disagreement != "" {
		t.Errorf("%+v", alike)
	}
}

// Half of the risk is for the pooled line, and a quarter for each of the two others.
func TestTheRiskIsSharedWithinAQuestion(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 6))
	first, second := named("a", simulate(random, 400, 0.5, flat)), named("bb", simulate(random, 400, 0.5, flat))
	width := func(e Trend) float64 { return e.High.Float() - e.Low.Float() }
	both := Trends(slices.Concat(first, second))
	alone := width(trendOf(t, first, "excess", "lambda"))
	if got := width(both[0]) / alone; math.Abs(got-2.498/1.960) > 0.005 {
		t.Errorf("beside another, the interval of a dataset is %g times as wide", got)
	}
	pooled := width(trendOf(t, slices.Concat(first, second), "excess", "lambda"))
	asOne := width(trendOf(t, named("a", slices.Concat(first, second)), "excess", "lambda"))
	if math.Abs(pooled/asOne-2.241/1.960) > 0.005 {
		t.Errorf("the pooled interval is %g times as wide", pooled/asOne)
	}
}

func TestTimeOutsOnTheHighRatiosMakeNoTrend(t *testing.T) {
	rows := simulate(rand.New(rand.NewPCG(2, 7)), 100, 0.05, flat)
	unsolved := 0
	for i := range rows {
		if r := &rows[i]; r.Excess() == "3" && r.Ratio.Float() > 1.15 {
			r.Status, r.Ratio, r.RatioLP = TimeLimit, "", number(r.Ratio.Float()+0.1)
			unsolved++
		}
	}
	if e := trendOf(t, rows, "excess", "lambda"); e.Verdict != Undecided || e.Slope != "" || e.Unsolved != unsolved || e.Low == "" {
		t.Errorf("%+v", e)
	}
	rows = slices.DeleteFunc(rows, func(r Row) bool { return r.Ratio == "" })
	if e := trendOf(t, rows, "excess", "lambda"); e.Verdict != Falls {
		t.Errorf("without the unsolved rows there should be a false trend, but %+v", e)
	}
}

func TestTooFewGraphsGiveASlopeAndNoVerdict(t *testing.T) {
	rows := simulate(rand.New(rand.NewPCG(2, 8)), 3, 0, func(_, excess int) float64 { return float64(excess) })
	if e := trendOf(t, rows, "excess", "lambda"); e.Slope != "1" || e.Low != "" || e.Verdict != Undecided || e.Graphs != 9 {
		t.Errorf("%+v", e)
	}
}

func TestASmallSlopeOverALongRangeKeepsItsDigits(t *testing.T) {
	rows := simulate(rand.New(rand.NewPCG(2, 9)), 5, 0, func(_, excess int) float64 { return 0.123 * float64(excess) })
	for i := range rows {
		rows[i].K, rows[i].Lambda = rows[i].K+"000000", rows[i].Lambda+"000000"
	}
	if e := trendOf(t, rows, "excess", "lambda"); e.Slope != "1.23e-07" || e.Verdict != Rises {
		t.Errorf("%+v", e)
	}
}

func TestTheMarginFollowsTheMeanRatio(t *testing.T) {
	for ratio, want := range map[float64]Number{1.01: "0.03", 1.04: "0.04", 1.049: "0.04", 1.3: "0.05"} {
		rows := simulate(rand.New(rand.NewPCG(2, 10)), 20, 0, flat)
		for i := range rows {
			rows[i].Ratio = number(ratio)
		}
		if e := trendOf(t, rows, "excess", "lambda"); e.Margin != want || e.Verdict != Flat {
			t.Errorf("at %g: %+v", ratio, e)
		}
	}
}

func TestTrendsDoNotDependOnTheOrderOfTheRows(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 11))
	rows := simulate(random, 15, 0.05, flat)
	want := Trends(rows)
	random.Shuffle(len(rows), reflect.Swapper(rows))
	if got := Trends(rows); len(got) != 6 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Most ratios are 1, as on small networks. A few graphs have 1.3 from some k on, and many samples have none of those.
func TestRareExceptionsMakeNoFalseVerdict(t *testing.T) {
	const studies, share, size = 300, 0.06, 0.3 // at each step of k, that share of the graphs begins to be off
	random, misses := rand.New(rand.NewPCG(2, 12)), 0
	for range studies {
		rows, onset := simulate(random, 4, 0, flat), 0.0
		for i := range rows {
			excess := rows[i].Excess().Float()
			if excess == 1 {
				onset = random.Float64() / share
			}
			rows[i].Ratio = "1"
			if onset < excess-1 {
				rows[i].Ratio = number(1 + size)
			}
		}
		trend, effect := trendOf(t, rows, "excess", "lambda"), effectOf(t, rows, "excess")
		if trend.Verdict == Flat || effect.Verdict == NoEffect {
			t.Fatalf("the mean rises by %g, but %+v and %+v", 2*share*size, trend, effect)
		}
		if !(trend.Low.Float() < share*size && share*size < trend.High.Float()) {
			misses++
		}
	}
	if misses > risk*studies {
		t.Errorf("%d of %d intervals miss the slope", misses, studies)
	}
}

// Each source on the command line is a dataset of its own.
func TestDatasetsOfOneSourceAreComparedWithEachOther(t *testing.T) {
	rows := simulate(rand.New(rand.NewPCG(2, 13)), 20, 0.02, func(lambda, _ int) float64 { return 0.2 * float64(lambda) })
	together := trendOf(t, rows, "lambda", "excess")
	for i := range rows {
		rows[i].Dataset = rows[i].Instance
	}
	apart := trendOf(t, rows, "lambda", "excess")
	if apart.Slope != together.Slope || apart.Count != together.Count || apart.Verdict != Rises {
		t.Errorf("got %+v, want %+v", apart, together)
	}
	for i := range rows {
		rows[i].Instance += Text(fmt.Sprint(",n=", 16+i/3%2))
	}
	if trends := Trends(rows); slices.ContainsFunc(trends, func(e Trend) bool { return e.Factor == "lambda" }) {
		t.Errorf("datasets of two sources each are compared in %+v", trends)
	}
}

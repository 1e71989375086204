package folder

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"github.com/gocarina/gocsv"

	"pliable/experiments/results"
	"pliable/internal/number/plain"
)

func gridOf(t *testing.T, cells []plain.Row) []byte {
	t.Helper()
	var rows []results.Row
	if err := gocsv.UnmarshalBytes(plain.CSV(cells), &rows); err != nil {
		t.Fatal(err)
	}
	grid, err := gridSummary(rows)
	if err != nil {
		t.Fatal(err)
	}
	return grid
}

func TestTheGridAgainstASecondComputation(t *testing.T) {
	rows := plain.Draw(3, 12).Rows
	groups := map[[6]string][]plain.Row{}
	for _, r := range rows {
		size := "" // files of any size share a line
		r["generator"] = ""
		if r["dataset"] == "west" {
			r["generator"], size = "mesh", r["n"]
		}
		for _, dataset := range []string{r["dataset"], "all"} {
			key := [6]string{dataset, r["cost_model"], r["ties"], size, r["lambda"], r["k"]}
			groups[key] = append(groups[key], r)
		}
	}
	place := map[string]int{"east": 0, "west": 1, "all": 2}
	want := slices.SortedFunc(maps.Keys(groups), func(a, b [6]string) int {
		return cmp.Or(place[a[0]]-place[b[0]], slices.Compare(a[:], b[:]))
	})
	var got [][6]string
	for _, line := range plain.Read(gridOf(t, rows)) {
		key := [6]string{line["dataset"], line["cost_model"], line["ties"], line["n"], line["lambda"], line["k"]}
		got = append(got, key)
		own := plain.Once(groups[key])
		if own == nil {
			t.Fatalf("no row is in %v", key)
		}
		if line["beta"] != own[0]["beta"] || line["excess"] != own[0]["_excess"] ||
			!plain.Near(line["ratio_mean"], plain.Statistic(plain.Counted(own), "mean", "ratio"), 1e-9) ||
			!plain.Near(line["ratio_max"], plain.Statistic(plain.Counted(own), "max", "ratio"), 1e-9) {
			t.Errorf("%v is not the summary of %v", line, own)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestRowsWithoutAKOrALambdaMakeNoGrid(t *testing.T) {
	rows := plain.Draw(1, 1).Rows
	for i, r := range rows {
		r[[]string{"k", "lambda"}[i%2]] = ""
	}
	if grid := gridOf(t, rows); grid != nil {
		t.Errorf("got %s", grid)
	}
}

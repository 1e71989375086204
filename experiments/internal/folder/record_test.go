package folder

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pliable/datasets"
	"pliable/experiments/internal/job"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/limits"
)

func TestARetryNeverLosesAProof(t *testing.T) {
	record := func(status results.Status, lower results.Number, limit limits.Duration) Record {
		r := Record{Row: results.Row{Status: status, ILPLower: lower}, Limits: Limits{Time: limit}}
		if lower != "" {
			r.Row.Certificate, r.Row.WGMVCost = results.Text(lower), "20"
		}
		return r
	}
	old := record(results.TimeLimit, "10", 1)
	for _, c := range []struct {
		retry Record
		lower results.Number
	}{
		{record(results.TimeLimit, "11", 2), "11"},
		{record(results.TimeLimit, "9", 2), "10"},
		{record(results.MemoryLimit, "9", 2), "10"},
		{record(results.MemoryLimit, "", 2), "10"},
		{record(results.Error, "12", 2), "10"}, // a breach, whose values are not to be trusted
	} {
		got := c.retry.After(&old)
		keeps := got.Row.ILPLower == c.lower && got.Row.Certificate == results.Text(c.lower) && got.Proves()
		if !keeps || got.Row.Status != c.retry.Row.Status || !got.Stands(c.retry.Limits) {
			t.Errorf("%+v gives %+v", c.retry, got)
		}
	}
}

func TestARowIsTriedAgainOnlyUnderTheLimitThatItHit(t *testing.T) {
	for status, want := range map[results.Status]string{
		results.TimeLimit: "[true false true]", results.MemoryLimit: "[true true false]", results.Optimal: "[true true true]",
	} {
		r := &Record{Row: results.Row{Status: status}, Limits: Limits{Time: 1, Memory: 1}}
		a := &Attempt{Row: results.AlgorithmRow{Status: status}, Limits: r.Limits}
		var ofRecord, ofAttempt []bool
		for _, now := range []Limits{r.Limits, {Time: 2, Memory: 1}, {Time: 1, Memory: 2}} {
			ofRecord, ofAttempt = append(ofRecord, r.Stands(now)), append(ofAttempt, a.Stands(now))
		}
		if fmt.Sprint(ofRecord) != want || fmt.Sprint(ofAttempt) != want {
			t.Errorf("%s: %v and %v", status, ofRecord, ofAttempt)
		}
	}
	if unproved := (&Record{Row: results.Row{Status: results.TimeLimit, WGMVCost: "3"}}); unproved.Stands(Limits{}) {
		t.Error("values without a certificate stand")
	}
}

func TestARecordCountsOnlyWithItsFile(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"empty": "", "whole": "[]"} {
		if err := files.WriteBytes(filepath.Join(dir, name), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		status results.Status
		file   results.Text
		counts bool
	}{{"ok", "whole", true}, {"ok", "", true}, {"", "whole", false}, {"ok", "empty", false}, {"ok", "missing", false}} {
		s := ReadState(dir)
		err := errors.Join(
			s.Store(RecordName("key"), Record{Row: results.Row{Status: c.status, Certificate: c.file}}),
			s.Store(RecordName("key", "a"), Attempt{Row: results.AlgorithmRow{Status: c.status, Cover: c.file}}),
			s.Close())
		if err != nil || c.counts != (s.Record("key") != nil) || c.counts != (s.Attempt("key", "a") != nil) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestOnlySoManyFaultsAreListed(t *testing.T) {
	for count, last := range map[int]string{20: "19", 23: "and 3 more"} {
		err := InParallel(t.Context(), count, func(int, int) {}, func(i int) error { return fmt.Errorf("%d", i) })
		if !strings.HasPrefix(err.Error(), "0\n1\n") || !strings.HasSuffix(err.Error(), "\n"+last) {
			t.Error(err)
		}
	}
}

// Version 1 stored no plan. A family without a k was planned without one, whatever the suite gave.
func TestThePlanOfVersion1IsRecovered(t *testing.T) {
	inputs := map[string]string{"data/sets.json": "12ab", "data/ring.csv": "34cd"}
	m := &store.Manifest{Version: 1, Inputs: inputs, Settings: map[string]any{
		"k": "3,4", "datasets": []any{map[string]any{"name": "d", "sources": []string{"data", "cycle:"}}},
	}}
	var want []job.Entry
	var rows []results.Row
	for _, c := range [][3]string{
		{"data/ring.csv", "3", "small-cuts"}, {"data/ring.csv", "4", "small-cuts"}, {"cycle:", "3", "small-cuts"},
		{"data/sets.json", "", "explicit"}, {"data/ring.csv", "", "steiner-forest"}, {"cycle:", "", "point-to-point"},
	} {
		j := job.New()
		j.Dataset, j.Source, j.Name, j.Options.K = "d", c[0], datasets.Name(c[0]), c[1]
		want = append(want, j.Entry(inputs))
		rows = append(rows, results.Row{Dataset: "d", Instance: results.Text(j.Name), Seed: "1", Family: results.Text(c[2])})
	}
	rows[0].Certificate = results.Text(CertificateName(want[0].Key, &rows[0]))
	for i := range 3 { // so that no job with a k is used up yet
		want[i], want[i+3], rows[i], rows[i+3] = want[i+3], want[i], rows[i+3], rows[i]
	}
	if got, err := recoverPlan(t.TempDir(), m, rows); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v,\nwant %+v", got, err, want)
	}
	rows[0].Instance = "grid:"
	if _, err := recoverPlan(t.TempDir(), m, rows); err == nil || !strings.Contains(err.Error(), "row 1 (grid:)") {
		t.Error(err)
	}
}

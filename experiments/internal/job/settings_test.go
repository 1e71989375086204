package job

import (
	"reflect"
	"slices"
	"testing"

	"pliable/datasets"
)

// other returns a value of a setting that is not its default.
func other(s *Setting) string {
	switch {
	case s.Choices != nil:
		return s.Choices[1]
	case s.Kind == Switch:
		return "true"
	}
	return "7"
}

// changed names the fields, of a job and of its options, in which two jobs differ.
func changed(a, b reflect.Value) (names []string) {
	for field, value := range a.Fields() {
		otherValue := b.FieldByIndex(field.Index)
		if value.Kind() == reflect.Struct {
			names = append(names, changed(value, otherValue)...)
		} else if !value.Equal(otherValue) {
			names = append(names, field.Name)
		}
	}
	return names
}

func TestEveryFieldHasOneSetting(t *testing.T) {
	owners := map[string][]*Setting{}
	keys := map[string]bool{new(New()).Hash(): true}
	for _, s := range Settings {
		j := New()
		if err := s.Set(&j, other(&s)); err != nil || s.Get(&j) != other(&s) {
			t.Errorf("%s: got %q and %v", s.Key, s.Get(&j), err)
		}
		for _, name := range changed(reflect.ValueOf(j), reflect.ValueOf(New())) {
			owners[name] = append(owners[name], &s)
		}
		if keys[j.Hash()] {
			t.Errorf("%s does not give a job a key of its own", s.Key)
		}
		keys[j.Hash()] = true
	}
	for field := range reflect.TypeFor[datasets.Options]().Fields() {
		if own := owners[field.Name]; len(own) != 1 || !own[0].OfInstance || own[0].Flag == "" || own[0].Column == "" {
			t.Errorf("datasets.Options.%s needs one row in Settings, with OfInstance, a flag and a column", field.Name)
		}
	}
	for field := range reflect.TypeFor[Job]().Fields() {
		noSetting := slices.Contains([]string{"Dataset", "Source", "Name", "Options"}, field.Name)
		if !noSetting && len(owners[field.Name]) != 1 {
			t.Errorf("Job.%s needs one row in Settings", field.Name)
		}
	}
}

// The key is the one that the second release gives this job.
func TestStoredKeysStay(t *testing.T) {
	j := Job{
		Dataset: "d", Source: "tree:", Name: "n", StopAfter: "lp", FullLP: true, LeastBeta: true, Ties: "spread",
		Options: datasets.Options{
			Family: "flexible", K: "3", Links: "new", Costs: "unit", Capacity: "c", Pairs: "random:2", Seed: 5,
			ReadAs: "csv", Names: "id", P: "1", Q: "2", Safe: "0.5",
		},
	}
	if got := j.Hash(); got != "691667e2980efded4ef4" {
		t.Error(got)
	}
}

func TestEveryColumnOfASettingIsFilled(t *testing.T) {
	for _, s := range Settings {
		if s.Column == "" {
			continue
		}
		if fieldOfColumn()[s.Column] == nil {
			t.Fatalf("results.Row needs a field for the column %s", s.Column)
		}
		j := New()
		_ = s.Set(&j, other(&s))
		if row := Unproved(j.Blank()); s.cell(&row).String() != other(&s) {
			t.Errorf("%s is not in %+v", s.Key, row)
		}
	}
}
